"""What became of a finding that a run no longer has. Not all that goes away is mended."""

from functools import cache

import polars as pl

from flows.store.findings.derive import AXIS_IDENTITY, FILE_IF_NO_PLANT
from flows.store.fleet import Subfleet, index_among
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.findings import INVALID_ROW
from sizing.checks import CHECKS

_status, _check = pl.col("status"), pl.col("check_name")


def explain_closed(gone: pl.DataFrame, old: Subfleet, new: Subfleet) -> pl.DataFrame:
    """`gone` has AXIS_IDENTITY, `old_index`, `check_name` and `first_seen`."""
    axes = (
        new.run.scan("results")
        .filter(pl.col("axis_id").is_in(gone["axis_id"].implode()))
        .select(*AXIS_KEY, FILE_IF_NO_PLANT, "axis_index", "verdict", "parts_matched")
        .unique(AXIS_IDENTITY, keep="first")
    )
    # A row that had no name cannot be found again.
    named = gone.lazy().drop_nulls("axis_id")
    rows = named.join(
        axes, on=AXIS_IDENTITY, how="left", nulls_equal=True, maintain_order="left"
    ).collect()

    judged = rows.filter(pl.col("verdict") != "invalid", _check != INVALID_ROW)
    rows = rows.join(
        _as_checked_now(judged, old, new),
        on=["axis_index", "check_name"],
        how="left",
        maintain_order="left",
    )
    outcome = (
        pl.when(pl.col("axis_index").is_null())
        .then(pl.lit("left_list"))
        .when(_check == INVALID_ROW)
        .then(pl.lit("mended"))
        .when(pl.col("verdict") == "invalid")
        .then(pl.lit("invalid"))
        .when(pl.col("deleted_columns").is_not_null())
        .then(pl.lit("value_deleted"))
        .when((_status == "review") | (pl.col("parts_matched") == 0))
        .then(pl.lit("review"))
        .otherwise(pl.lit("mended"))
    )
    return rows.select(
        "axis_index", *AXIS_KEY, "check_name", "first_seen", "deleted_columns", outcome=outcome
    )


def _as_checked_now(judged: pl.DataFrame, old: Subfleet, new: Subfleet) -> pl.DataFrame:
    """`axis_index` and `check_name`, with `status` if the check is made, and `deleted_columns`."""
    rows = judged.select("axis_index", "old_index", "check_name")
    nothing = pl.lit(None, pl.String)
    if rows.is_empty():
        return rows.with_columns(status=nothing, deleted_columns=nothing)
    checks = new.run.scan("checks").filter(index_among(rows["axis_index"].unique()))
    statuses = checks.select("axis_index", "check_name", "status").collect()
    rows = rows.join(statuses, on=["axis_index", "check_name"], how="left")
    if old.audit.run_id == new.audit.run_id:  # A re-check has the same cells.
        return rows.with_columns(deleted_columns=nothing)
    return _with_deleted_columns(rows, old, new)


def _with_deleted_columns(rows: pl.DataFrame, old: Subfleet, new: Subfleet) -> pl.DataFrame:
    checks_made = set(rows["check_name"])
    readers = {name: checks for name, checks in _readers().items() if checks & checks_made}
    both = rows.lazy()
    for age, subfleet, index in (("old", old, "old_index"), ("new", new, "axis_index")):
        cells = subfleet.axes(rows[index].unique()).select(
            *(_is_given(name).alias(f"{age}_has_{name}") for name in readers),
            pl.col("coupling").alias(f"{age}_coupling"),
            pl.col("axis_index").alias(index),
        )
        both = both.join(cells, on=index, how="left")
    deleted = pl.concat_str(
        pl.lit(None, pl.String),
        *(
            pl.when(
                pl.col(f"old_has_{name}"), ~pl.col(f"new_has_{name}"), _check.is_in(checks)
            ).then(pl.lit(name))
            for name, checks in readers.items()
        ),
        separator=", ",
        ignore_nulls=True,
    )
    is_replaced = (_status == "pass") & (pl.col("old_coupling") != pl.col("new_coupling"))
    return both.select(
        *rows.columns,
        deleted_columns=pl.when(deleted != "", ~is_replaced.fill_null(False)).then(deleted),
    ).collect()


def _is_given(name: str) -> pl.Expr:
    """Whether the list has a value of its own in this column. A default does not count."""
    is_default = filled_cells.has_any(pl.col("defaults_used"), name)
    return pl.col(name).is_not_null() & ~is_default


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
