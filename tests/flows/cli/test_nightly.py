"""Acceptances from one night to the next, through the command line."""

import json
from datetime import date

import pytest

from flows.cli.conclusion import exit_if_met
from flows.outcome import Outcome
from tests.flows.store.support import OVERLOADED, PART, ask, axis, write_list


def test_an_acceptance_is_remembered_until_it_lapses(site, command, monkeypatch):
    output, exports = site.folder / "output", site.folder / "exports"
    exports.mkdir()
    (exports / "accepted.csv").write_text(
        "Achse;Max. Auslastung;Gültig bis;Von;Grund\n"
        "dated;;30.06.2030;AB;Stillstand im Juli\n"
        "limited;1,2;31.12.2030;AB;knapp\n"
        "swapped;;31.12.2030;AB;alt\n"
        "respelt;;31.12.2030;AB;alt\n"
        "worse;;31.12.2030;AB;geplant\n"
        "relapsed;;31.12.2030;AB;alt\n"
        "hidden;;31.12.2030;AB;alt\n"
        "moved;;31.12.2030;AB;alt\n"
        "joined;;31.12.2030;AB;alt\n",
        encoding="utf-8",
    )

    def night(day, *arguments):
        monkeypatch.setattr("flows.run.accepted.entries.today", lambda: day)
        status, out, errors = command(*arguments, "--json", "--keep", "1")
        return status, json.loads(out) if out else errors

    def write(*more, **changes):
        names = ("dated", "limited", "swapped", "respelt", "relapsed", "moved", "joined")
        cells = dict.fromkeys(names, OVERLOADED | {"machine": "Mill 1"})
        cells |= {"worse": {}, "hidden": {"ambient_temp_c": "150"}}
        rows = (axis("W", name, **cells[name] | changes.get(name, {})) for name in cells)
        write_list(exports / "plant.csv", *rows, *more)

    def lapses():
        query = "SELECT DISTINCT axis_id, lapse, is_new FROM findings WHERE NOT is_accepted"
        return set(ask(output, query))

    last_day = date(2030, 6, 30)
    write()
    flags = ("--accepted", "exports/accepted.csv", "--fail-on", "review")
    status, shown = night(last_day, "run", "exports", *flags)
    assert (status, shown["accepted_counts"], shown["open_findings"]) == (0, {"fail": 8}, 0)
    assert night(last_day, "recheck", "--fail-on", "fail")[1]["added_run_ids"] == []

    changes = {
        "limited": {"motor_rated_torque_nm": "100"},
        "swapped": {"coupling": "ROTEX GS 38 92ShA 6.0 light"},
        "respelt": {"coupling": f"KTR {PART}"},
        "worse": OVERLOADED,
        "moved": {"machine": "Hoist 9"},
    }
    namesake = axis("W", "joined", machine="Hoist 9")
    mended = {"motor_rated_torque_nm": "43"}
    write(namesake, **changes, relapsed=mended, hidden={"ambient_temp_c": None})
    status, shown = night(last_day, "run", "exports", "--fail-on", "regression")
    assert (status, shown["regressions"], shown["accepted_regressions"]) == (0, 1, 1)
    assert lapses() == {
        ("limited", "utilisation", True),
        ("swapped", "coupling", True),
        ("moved", None, True),
    }
    about_moved = "SELECT message FROM input_issues WHERE raw_value = 'moved'"
    assert "was made for W / Mill 1 / moved" in ask(output, about_moved)[0][0]

    write(namesake, **changes)
    assert night(last_day, "run", "exports", "--fail-on", "new")[1]["alarms"] == {"appeared": 1}
    assert ("relapsed", "mended", True) in lapses()

    assert night(date(2030, 7, 1), "recheck", "--fail-on", "new")[0] == 1
    assert lapses() == {
        ("dated", "date", True),
        ("limited", "utilisation", False),
        ("swapped", "coupling", False),
        ("relapsed", "mended", False),
        ("moved", None, False),
    }
    status, shown = night(date(2030, 7, 2), "recheck", "--fail-on", "new")
    assert (status, shown["added_run_ids"]) == (0, [])

    (exports / "accepted.csv").unlink()
    status, message = night(last_day, "recheck")
    assert status == 2
    assert "accepted.csv: this file of accepted findings is gone" in message
    status, shown = night(last_day, "recheck", "--accepted", "none")
    assert (status, shown["accepted_findings"]) == (0, 0)


def test_an_outcome_made_without_findings_meets_fail_on_as_ever(tmp_path):
    outcome = Outcome("run", tmp_path, {"pass": 1, "fail": 1}, 1, ("run",))
    exit_if_met("new", outcome)
    for fail_on in ("fail", "review", "regression"):
        with pytest.raises(SystemExit):
            exit_if_met(fail_on, outcome)
