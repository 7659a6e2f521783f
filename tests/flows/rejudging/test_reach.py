"""Carrying rows over is exact: no axis that a full audit would change is left out."""

import shutil
from random import Random

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from flows.judging import Preferences, judge_partition
from flows.rejudging import plan, reach, shares
from flows.steps import Steps
from flows.store.fleet import fleet
from tests.flows.rejudging import edits
from tests.flows.store.support import audit, recheck
from tests.reference.cases import MADE_UP_CATALOG_DIR
from tests.sizing.support import sample

AXES = 1500
# A plain motor, to which parts with backlash are offered first.
PUMP = {
    "axis_id": "pump",
    "coupling": "RADEX-NC 26",
    "application": "general",
    "starts_per_min": 6.7,
    "starts_under_load": True,
    "ambient_temp_c": 25.0,
    "operating_factor": 3.0,
    "motor_rated_torque_nm": 15.0,
    "motor_peak_torque_nm": 41.7,
    "load_inertia_kgm2": 0.00114,
    "drive_shaft_mm": 28.0,
    "load_shaft_mm": 20.0,
    "angular_misalignment_deg": 0.599,
}
TABLES = ("results", "checks", "recommendations", "workings")


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reach")
    rows = [PUMP, *(axis for axis, _ in sample(5, AXES))]
    axes = pl.DataFrame(rows, infer_schema_length=None)
    axes.write_parquet(folder / "axes.parquet")
    audit(folder / "axes.parquet", folder / "output", MADE_UP_CATALOG_DIR)
    return folder / "output"


def edited(share, kinds, seed=0):
    """Each edit is made to a part that is installed, one that is offered, and any."""
    catalog = share.run.catalog
    installed = share.scan("results").collect()["judged_part_id"].drop_nulls()
    offered = share.scan("recommendations").collect()["part_id"]
    for edit in kinds:
        dice, pools = (
            Random(f"{edit.__name__}{seed}"),
            (installed, offered, catalog.parts["part_id"]),
        )
        catalog = edit(catalog, [dice.choice(pool.sort().to_list()) for pool in pools])
    return catalog


def full_audit(share, catalog, run_id):
    axes = share.axes(share.indices).collect()
    return judge_partition(axes, catalog, Preferences(), run_id, Steps())


def reached_and_changed(share, catalog):
    tables, changed = full_audit(share, catalog, share.run.run_id), set()
    for name in TABLES:
        either = pl.concat([share.scan(name).collect(), tables[name]])
        changed |= set(either.filter(either.is_unique())["axis_index"])
    return set(reach.reached_axes(share, catalog, Preferences())), changed


@pytest.mark.parametrize("first", range(0, len(edits.EDITS), 2))
def test_every_axis_that_changes_is_reached_and_many_are_not(output, first):
    (share,) = fleet(output)
    reached, changed = reached_and_changed(share, edited(share, edits.EDITS[first : first + 2]))
    assert changed
    assert changed <= reached
    assert len(reached) < 0.75 * AXES


def test_a_part_that_was_not_offered_can_still_have_kept_out_its_sibling(output):
    (share,) = fleet(output)
    parts = share.run.catalog.parts.filter(series="ROTEX GS", size="24", hub="6.0 steel")
    catalog = edits.discontinued(share.run.catalog, parts["part_id"].to_list())
    assert share.scan("recommendations").filter(axis_index=0).collect()["part_id"].to_list() == [
        "RADEX-NC 36 DK 6.5",
        "ROTEX 24 64ShD 1a St",
        "EXD 28 92ShA N",
    ]
    reached, changed = reached_and_changed(share, catalog)
    assert 0 in changed
    assert changed <= reached


def test_a_recheck_in_many_partitions_equals_a_full_audit(output, tmp_path, monkeypatch):
    output = shutil.copytree(output, tmp_path / "output")
    (share,) = fleet(output)
    catalog = edited(share, [edits.new_variant])
    monkeypatch.setattr(plan, "load_catalog", lambda *_: catalog)
    for module in (shares, reach):
        monkeypatch.setattr(module, "PARTITION_AXES", 600)
    (run,) = recheck(output)
    expected = full_audit(share, catalog, run.run_id)
    for name in TABLES:
        found = run.scan(name).collect()
        assert_frame_equal(
            found, expected[name], check_row_order=name != "checks", check_exact=True
        )
    causes = run.scan("changes").collect()["cause"]
    assert len(causes)
    assert causes.str.contains("X: added to the catalog").all()
