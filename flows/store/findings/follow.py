"""Follows the findings of an earlier run into a new one, and decides which are worth an alarm."""

from typing import NamedTuple

import polars as pl

from flows.store.changes.old_and_new import differs
from flows.store.comparison import Comparison
from flows.store.findings.closed import explain_closed
from flows.store.findings.derive import INSTALLED, is_same_coupling
from flows.store.findings.edits import with_edits
from flows.store.findings.read import findings
from schemas.findings import INVALID_ROW

# A finding is told again when its utilisation has grown by this factor.
GROWTH = 1.25

_SAME = ["new_index", "check_name"]
_utilisation, _told = pl.col("utilisation"), pl.col("told_utilisation")


class Followed(NamedTuple):
    lasting: pl.DataFrame
    """`row`, `first_seen`, `told_utilisation` and `alarm` of each finding that both runs have."""
    closed: pl.DataFrame | None
    """See `explain_closed`."""


def follow(now: pl.DataFrame, comparison: Comparison) -> Followed:
    """`now` has the findings of the whole new run, numbered by `row`."""
    earlier = findings(comparison.old.run).select(
        "check_name",
        "first_seen",
        old_index="axis_index",
        was_accepted="is_accepted",
        # Until a finding is told again, its utilisation is handed on, so that creeping adds up.
        told_utilisation=pl.when(~pl.col("is_new")).then(_told).fill_null(_utilisation),
    )
    before = earlier.collect().join(comparison.axes, "old_index", maintain_order="left")
    found = now.select("row", "check_name", _utilisation, "is_ratio", new_index="axis_index")
    both = before.join(found, _SAME, "left", maintain_order="left")

    gone = both.filter(pl.col("row").is_null()).select(
        pl.when(pl.col("doubt").ne_missing("line")).then("new_index"),
        *("old_index", "check_name", "first_seen", "was_accepted"),
    )
    # Where it is in doubt which row is which, the finding may well be another machine's.
    lasting = both.filter(pl.col("row").is_not_null(), pl.col("doubt").is_null())
    return Followed(
        _with_alarms(lasting, comparison), explain_closed(gone, comparison) if gone.height else None
    )


def _with_alarms(lasting: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    is_unbounded = _utilisation.is_null() & pl.col("is_ratio") & _told.is_not_null()
    has_grown = ((_utilisation >= _told * GROWTH) | is_unbounded).fill_null(False)
    # Under other rules any figure may move, and growth is then measured from the new one.
    moved = lasting.filter(_utilisation.ne_missing(_told), comparison.has_other_rules)
    by_rules = with_edits(moved, comparison).filter("is_by_rules")["row"]
    is_by_rules = pl.col("row").is_in(by_rules.implode())
    alarm = (
        pl.when("was_accepted")
        .then(pl.lit("lapsed"))
        .when(pl.col("row").is_in(_on_other_coupling(lasting, comparison).implode()))
        .then(pl.lit("other_coupling"))
        .when(has_grown, ~is_by_rules)
        .then(pl.lit("grown"))
    )
    return lasting.select(
        "row", "first_seen", told_utilisation=pl.when(~is_by_rules).then(_told), alarm=alarm
    )


def _on_other_coupling(lasting: pl.DataFrame, comparison: Comparison) -> pl.Series:
    """The `row` of each finding whose axis now has another coupling."""
    if comparison.is_same_audit:
        return lasting["row"].clear()
    rows = lasting.filter(pl.col("check_name") != INVALID_ROW)
    rows = comparison.with_values(rows, installed=pl.struct(INSTALLED).hash())
    rows = rows.filter(differs("installed"))
    if rows.is_empty():
        return rows["row"]
    # The same stock number may have come to stand for another part.
    is_other_part = (pl.col("old_part_id") != pl.col("new_part_id")) & (
        not comparison.has_other_rules
    )
    is_other = ~is_same_coupling("old_", "new_") | is_other_part
    return comparison.with_results(rows, INSTALLED).filter(is_other)["row"]
