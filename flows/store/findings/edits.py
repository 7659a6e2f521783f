"""Whether the cells that a finding's check reads were edited between two runs."""

from functools import cache

import polars as pl

from flows.store.changes.old_and_new import differs
from flows.store.comparison import Comparison
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from sizing.checks import CHECKS

_NOTHING = pl.lit(None, pl.String)


def with_edits(rows: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    """`rows`, which have both indices and `check_name`, with three more columns.

    `is_edited` says that such a cell differs, and `deleted_columns` names those that were emptied.
    `is_by_rules` says that nothing but a new version of the program can have changed the check.
    """
    has_new_rules_alone = comparison.has_other_rules and comparison.has_same_overlays
    is_by_rules = ~pl.col("is_edited") & has_new_rules_alone
    if rows.is_empty() or comparison.has_same_cells:
        rows = rows.with_columns(is_edited=False, deleted_columns=_NOTHING)
        return rows.with_columns(is_by_rules=is_by_rules)

    checks_made = set(rows["check_name"])
    readers = {
        name: pl.col("check_name").is_in(checks)
        for name, checks in _readers().items()
        if checks & checks_made
    }
    # A new program also fills columns that the old one left empty, which is nobody's edit.
    known = {h["column"] for each in comparison.old.audit.readings for h in each["headers"]}
    edits = (is_read & differs(name) for name, is_read in readers.items() if name in known)
    deletions = (pl.when(is_read, _is_deleted(n)).then(pl.lit(n)) for n, is_read in readers.items())
    deleted = pl.concat_str(_NOTHING, *deletions, separator=", ", ignore_nulls=True)
    both = comparison.with_cells(
        rows.select("old_index", "new_index", "check_name"), [*readers, "defaults_used"]
    )
    found = both.select(
        is_edited=pl.any_horizontal(differs("defaults_used"), *edits),
        deleted_columns=pl.when(deleted != "").then(deleted),
    )
    return rows.hstack(found).with_columns(is_by_rules=is_by_rules)


def _is_deleted(name: str) -> pl.Expr:
    """Whether the cell was emptied, or a default now stands in place of the list's own value."""
    was_default, is_default = (
        filled_cells.has_any(pl.col(f"{age}_defaults_used"), name) for age in ("old", "new")
    )
    is_lost = pl.col(f"new_{name}").is_null() | (is_default & ~was_default)
    return pl.col(f"old_{name}").is_not_null() & is_lost


@cache
def _readers() -> dict[str, set[str]]:
    """For each axis column, the names of the checks whose outcome it can change."""
    readers = {
        name: {check.name for check in CHECKS if name in check.inputs} for name in AXIS_COLUMNS
    }
    # These reach the checks through the catalog.
    readers["coupling"] = {check.name for check in CHECKS}
    readers["motor_type_code"] |= readers["motor_peak_torque_nm"] | readers["drive_shaft_mm"]
    readers["motor_iec_frame"] |= readers["drive_shaft_mm"]
    for name in ("drive_shaft_mm", "load_shaft_mm", "shaft_fit"):
        readers[name].add("hub_grip")
    return readers
