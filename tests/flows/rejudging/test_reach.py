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
TABLES = ("results", "checks", "recommendations", "workings")


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reach")
    axes = pl.DataFrame([axis for axis, _ in sample(5, AXES)], infer_schema_length=None)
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
