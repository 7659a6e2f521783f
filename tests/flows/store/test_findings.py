import shutil

import polars as pl
from polars.testing import assert_frame_equal

from flows.run.pipeline import RecheckRequest, run_recheck
from flows.run.steps import Steps
from flows.store.findings.read import findings, time_of, trend
from flows.store.fleet import fleet
from flows.store.query import answer
from flows.store.stored_run import stored_runs
from tests.flows.store.support import ROOT, ask, history

KEY = ("plant", "machine", "axis_id", "check_name")


def view(output):
    with answer(output, "FROM findings") as rows:
        return pl.DataFrame(rows.fetchall(), rows.columns, orient="row", infer_schema_length=None)


def assert_view_is_as_read(output):
    read = pl.concat(findings(s.run).filter(s.scope.holds_row) for s in fleet(output)).collect()
    assert read.height > 3
    assert_frame_equal(view(output).cast(read.schema), read, check_row_order=False)
    return read


def test_each_plant_is_set_against_its_own_run_before(tmp_path_factory):
    output, (site, north, east) = history(tmp_path_factory)
    found = assert_view_is_as_read(output)
    old = found.filter(first_seen=time_of(site, "created_at"))
    assert set(old.select("plant", "axis_id").rows()) == {
        ("North", "other-maker"),
        ("North", None),
        ("South", None),
    }
    new = findings(north).filter("is_new").collect()
    assert set(new["axis_id"]) == {"garbled", "doubled", "new"}
    assert new.filter(axis_id="doubled").height == 2
    assert ask(output, "SELECT axis_id, outcome FROM closed_findings") == [("mended", "mended")]
    assert trend(east)["open_findings"].to_list()[1:] == [found.height] * 2


def test_runs_that_stored_no_findings_have_them_and_hand_them_on(tmp_path):
    output = shutil.copytree(ROOT / "tests/cases/format-1", tmp_path / "output")
    audit, recheck = (time_of(run, "created_at") for run in stored_runs(output))
    before = assert_view_is_as_read(output)
    since = before.filter(axis_id="other-maker").select("check_name", "first_seen", "is_new")
    assert set(since.rows()) == {("rated_torque", audit, False), ("peak_torque", recheck, True)}
    assert ask(output, "SELECT DISTINCT is_accepted FROM results") == [(False,)]

    (run,) = run_recheck(RecheckRequest(output, reports=()), Steps())
    lasting = assert_view_is_as_read(output).join(before, on=KEY, nulls_equal=True)
    assert lasting.select("first_seen", "is_new").unique().rows() == [(audit, False)]
    closed = ask(output, "SELECT count(*) FROM closed_findings")[0][0]
    assert closed == before.height - lasting.height
    assert trend(run)["open_findings"][0] == before.height


def test_one_file_serves_plants_that_were_audited_apart(tmp_path_factory):
    output, _ = history(tmp_path_factory)
    file = output.with_name("accepted.csv")
    file.write_text(
        "plant,axis_id,until,by,why\nNorth,new,2999-12-31,AB,known\nWest,W1,2999-12-31,AB,known\n"
    )
    run_recheck(RecheckRequest(output, reports=(), accepted=file), Steps())
    assert ask(output, "SELECT axis_id FROM results WHERE is_accepted") == [("new",)]
    warned_of = "SELECT DISTINCT source_row FROM input_issues WHERE source_file = 'accepted.csv'"
    assert ask(output, warned_of) == [(3,)]
    assert run_recheck(RecheckRequest(output, reports=()), Steps()) == []
