"""The manual's example: ROTEX GS 19 goes back to its 2012 ratings."""

import json
import shutil

import polars as pl

from flows.api import audit_axes
from flows.store.stored_run import stored_runs
from tests.flows.store.support import ROOT, call

PLANT, UPDATE = ROOT / "input/example-plant.csv", ROOT / "input/catalog-gs19-2012"
OUTCOME = ("plant", "machine", "axis_id", "verdict", "part_id", "recommended_part_id")


def test_exactly_the_affected_axes_appear_each_with_its_cause(plant_run, tmp_path):
    shutil.copytree(plant_run.path.parents[1], tmp_path / "output")
    done = call(
        tmp_path / "output", "recheck", "--catalog", UPDATE, "--fail-on", "regression", "--json"
    )
    assert done.exit_code == 1
    before, after = stored_runs(tmp_path / "output")
    assert json.loads(done.stdout)["run_id"] == after.run_id

    was = before.scan("results").select(OUTCOME).collect()
    now = audit_axes(pl.read_csv(PLANT, infer_schema=False), catalogs=[UPDATE]).results[OUTCOME]
    assert after.scan("results").select(OUTCOME).collect().equals(now)
    affected = now.join(was, on=OUTCOME, how="anti", nulls_equal=True, maintain_order="left")
    changes = after.scan("changes").collect()
    assert changes.rename(lambda name: name.removeprefix("new_"))[OUTCOME].equals(affected)
    assert changes["cause"].str.contains(r"^ROTEX GS 19 [^:]+: rated torque [\d.]+ → ").all()
    expected = "ROTEX GS 19 92ShA 6.0 steel: rated torque 12 → 10 Nm, maximum torque 24 → 20 Nm"
    assert expected in changes.filter(old_verdict="pass", new_verdict="fail")["cause"]
