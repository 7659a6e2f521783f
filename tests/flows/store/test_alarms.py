"""Each way in which a plant changes overnight, and whether `--fail-on new` hears of it.

An audit costs a second, so every case is a list of its own in one folder, and all share three
nights: one before the change, one after it, and one that must be quiet.
"""

import json
import re
import shutil
from types import SimpleNamespace

import pytest

from flows.store.stored_run import stored_runs
from tests.flows.built_once import built_once
from tests.flows.store.support import PART, ROOT, ask, axis, call, night, write_list

STEEL, LARGER = "ROTEX GS 38 98ShA 6.0 steel", "ROTEX GS 42 98ShA 6.0 light"
DERATED = "ROTEX GS 42 92ShA 6.0 light"


def rated(torque_nm, **cells):
    """An axis fails its rated torque from 68 Nm on."""
    return {"motor_rated_torque_nm": str(torque_nm)} | cells


def pump(where, hours, torque_nm=70, **cells):
    return {"axis_id": None, "Standing": where, "Hours": hours} | rated(torque_nm, **cells)


FINE, FAILING, MENDED = rated(43), rated(70), rated(70, coupling=LARGER)
HOT = rated(43, ambient_temp_c="150")
TEN = [FINE] * 10
# For each plant: its axes on the first night, those from the second on, and the alarms.
CASES = {
    "steady": ([FAILING], [FAILING], set()),
    "breaks": ([FINE], [FAILING], {"appeared"}),
    "mended": ([FAILING], [MENDED], set()),
    "grown": ([FAILING], [rated(88)], {"grown"}),
    "creeping": ([FAILING], [rated(80)], set()),
    "lighter": ([rated(88)], [FAILING], set()),
    "replaced": ([FAILING], [rated(70, coupling=STEEL)], {"other_coupling"}),
    "respelt": ([FAILING], [rated(70, coupling=f"KTR {PART}")], set()),
    "cut": ([*TEN, FAILING], TEN, {"left_list"}),
    "tenth": (TEN, TEN[1:], {"axes_lost"}),
    "eleventh": ([*TEN, FINE], TEN, set()),
    "emptied": ([HOT], [rated(43, ambient_temp_c=None)], {"value_deleted"}),
    "unnamed": ([FAILING], [rated(70, coupling=None)], {"value_deleted", "axes_lost"}),
    "garbled": ([FAILING], [rated(70, coupling="see drawing")], {"review"}),
    "overlay": ([rated(43, coupling=DERATED)], [rated(43, coupling=DERATED)], {"catalog_lost"}),
    "sorted": (
        [pump("East", 1), pump("West", 2, 43)],
        [pump("West", 3, 43), pump("East", 4)],
        set(),
    ),
    "twins": (
        [pump("East", 1), pump("West", 2, coupling=LARGER)],
        [pump("West", 3), pump("East", 4, coupling=LARGER)],
        {"appeared"},
    ),
    "untagged-mended": (
        [pump("East", 1), pump("West", 2)],
        [pump("West", 3), pump("East", 4, coupling=LARGER)],
        set(),
    ),
    "untagged-swapped": (
        [pump("East", 1), pump("West", 2, 43)],
        [pump("Roof", 3, 43), pump("West", 4, 43)],
        {"left_list"},
    ),
    "accepted": ([FAILING, *TEN], [rated(88), *TEN], set()),
    "measured": ([rated(140, load_shaft_mm=None)], [rated(140)], set()),
    "class": ([FINE], [rated(70, machine_class="centrifugal_pump")], {"appeared"}),
    "starts": ([rated(43, starts_per_min=None)], [rated(70, starts_per_min="0.1")], {"appeared"}),
}


def write_cases(folder, turn):
    for plant, lists in CASES.items():
        rows = [axis(plant, f"X{n}") | cells for n, cells in enumerate(lists[turn])]
        if plant == "creeping" and turn == -2:
            rows[0] |= rated(88)
        if rows[0]["axis_id"] is None:
            rows = [{name: cell for name, cell in row.items() if cell is not None} for row in rows]
        write_list(folder / f"{plant}.csv", *rows)


def play(project):
    exports, output, overlay = (project / name for name in ("exports", "output", "ours"))
    for folder in (exports, overlay):
        folder.mkdir()
    (project / "accepted.csv").write_text(
        "plant,axis_id,until,by,why\naccepted,X0,2999-12-31,A,b\n"
    )
    (overlay / "parts.csv").write_text(f"part_id,rated_torque_nm\n{DERATED},100\n")
    line = ("run", exports, "--catalog", overlay, "--accepted", project / "accepted.csv")
    write_cases(exports, 0)
    shutil.copy(ROOT / "tests/cases/nightly/monday.csv", exports / "week.csv")
    write_list(exports / "two-plants.csv", axis("first", "A"), axis("second", "B"))
    for name in ("gone.csv", "renamed.csv", "case.csv"):
        write_list(exports / name, axis({"gone.csv": "gone", "case.csv": "North"}.get(name), name))
    call(output, *line)

    write_cases(exports, 1)
    (overlay / "parts.csv").write_text("part_id,rated_torque_nm\n")
    shutil.copy(ROOT / "tests/cases/nightly/tuesday.csv", exports / "week.csv")
    write_list(exports / "two-plants.csv", axis("first", "A"))
    write_list(exports / "case.csv", axis("NORTH", "case.csv"))
    (exports / "gone.csv").unlink()
    (exports / "renamed.csv").rename(exports / "renamed-2.csv")
    second = night(output, *line)

    write_cases(exports, -2)
    third = night(output, *line, "--json")
    said = {"status": [second.exit_code, third.exit_code], "summary": second.stdout}
    (project / "said.json").write_text(json.dumps(said | {"third": json.loads(third.stdout)}))


@pytest.fixture(scope="module")
def nights(tmp_path_factory):
    project = built_once(tmp_path_factory, "alarms", play)
    said = json.loads((project / "said.json").read_text())
    runs = stored_runs(project / "output")
    return SimpleNamespace(output=project / "output", first=runs[0], second=runs[1], **said)


@pytest.mark.parametrize("plant", CASES)
def test_the_alarms_of_the_night_after(nights, plant):
    new = nights.second.scan("findings").filter("is_new", plant=plant).collect()
    lost = nights.second.scan("losses").filter(plant=plant).collect()
    assert {*new["alarm"], *lost["outcome"].fill_null(lost["alarm"])} == CASES[plant][2]


def test_the_next_night_hears_only_of_what_has_crept_by_a_quarter(nights):
    assert nights.status == [1, 1]
    assert ask(nights.output, "SELECT plant, alarm FROM findings WHERE is_new") == [
        ("creeping", "grown")
    ]
    assert (nights.third["alarms"], nights.third["new_findings"]) == ({"grown": 1}, 1)


def test_the_summary_names_each_kind(nights):
    for words in (
        "New findings: ",
        "Failing with another coupling: 1 axis\n  replaced / X0: Rated torque",
        "Utilisation grown by a quarter or more: 1 axis\n  grown / X0: Rated torque 103 % → 130 %",
        "No longer failing, but not mended: ",
        "– a value was deleted from the list: Radial misalignment",
        "Axes that are no longer judged: ",
        "The catalog file ours/parts.csv has no rows",
    ):
        assert words in nights.summary


def test_tuesday_has_news_although_no_verdict_got_worse(nights):
    assert not nights.second.scan("changes").filter("is_regression", plant="W").collect().height
    found = nights.second.scan("findings").filter(plant="W").collect()
    monday = nights.first.scan("findings").collect()["first_seen"][0]
    assert set(found.filter("is_new")["axis_id"]) == {"b", "e"}
    assert found.filter(axis_id="b", check_name="peak_torque")["first_seen"].item() == monday
    closed = (
        "SELECT DISTINCT axis_id, outcome, deleted_columns FROM closed_findings WHERE plant = 'W'"
    )
    assert set(ask(nights.output, closed)) == {
        ("c", "value_deleted", "radial_misalignment_mm"),
        ("d", "left_list", None),
    }


def test_what_the_lists_have_lost_is_an_alarm_once_and_a_warning_until_it_is_retired(nights):
    lost = "SELECT coalesce(plant, source_file) FROM losses WHERE judged_now = 0 ORDER BY ALL"
    names = ["North", "gone", "renamed.csv", "second", "unnamed"]
    assert [name for (name,) in ask(nights.output, lost)] == names
    about_files = "SELECT source_file, message FROM input_issues WHERE message LIKE '%retire%'"
    warnings = dict(ask(nights.output, about_files))
    for file, words in {
        "case.csv": 'spells otherwise, so its axes count twice.*retire "North"',
        "gone.csv": 'gone from its folder.*retire "gone"',
        "renamed.csv": 'counts them twice.*retire "renamed.csv"',
        "two-plants.csv": 'no longer has the plant.*retire "second"',
    }.items():
        assert re.search(words, warnings.pop(file))
    assert not warnings


def test_a_change_says_what_it_did(nights):
    changes = nights.second.scan("changes").collect()
    said = {plant: rest for plant, *rest in changes["plant", "cause", "effect"].rows()}
    assert said["starts"][0].startswith("Starts: empty → 6 an hour; ")
    assert said["class"][0].startswith("Kind of machine: empty → Centrifugal pump")
    assert re.match(r"utilisation ≤ \d+ % → (≥ )?\d+ %", said["breaks"][1])
    assert said["measured"][0] == "Load shaft: empty → 30 mm"
    assert re.search("can now be ordered: .*Ø32.*Ø30", said["measured"][1])
    assert said["mended"][0] == f"Installed coupling: “{PART}” → “{LARGER}”"
    assert "sorted" not in said
