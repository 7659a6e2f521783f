"""Pairs each axis of a new run with itself in the run before, and keeps those that differ."""

import math
from collections.abc import Iterator, Sequence

import polars as pl

from flows.store.changes.causes import with_causes
from flows.store.changes.old_and_new import differs
from flows.store.fleet import Subfleet
from flows.store.scope import FILE_NAME
from schemas.axes import AXIS_KEY
from schemas.changes import CHANGE_COLUMNS, SEVERITY
from schemas.column import polars_schema

# So many axes are compared at a time, which bounds the memory.
BATCH_AXES = 2_000_000

_SCHEMA = polars_schema(CHANGE_COLUMNS.values())
_OUTCOME = ("verdict", "part_id", "recommended_part_id")
_KEY = (*AXIS_KEY, "file_name")


def find_changes(run_id: str, pairs: Sequence[tuple[Subfleet, Subfleet]]) -> pl.DataFrame:
    """The table `changes`. Each pair is a subfleet that is replaced, and its replacement."""
    found = [_SCHEMA.to_frame()]
    for old, new in pairs:
        differing = pl.concat(map(_differing, _paired(old, new)))
        for rows in differing.sort("new_index", "old_index").iter_slices(BATCH_AXES // 4):
            found.append(
                with_causes(rows, old, new)
                .with_columns(
                    run_id=pl.lit(run_id),
                    previous_run_id=pl.lit(old.run.run_id),
                    axis_index="new_index",
                )
                .select(_SCHEMA.names())
            )
    return pl.concat(found).sort("axis_index", nulls_last=True, maintain_order=True)


def _paired(old: Subfleet, new: Subfleet) -> Iterator[pl.LazyFrame]:
    """Batches of axes, with the `old_` and the `new_` outcome side by side."""
    before, now = _outcomes(old, "old"), _outcomes(new, "new")
    if old.audit.run_id == new.audit.run_id:  # A re-check has the same rows in the same order.
        yield pl.concat([before.drop(_KEY), now], how="horizontal")
        return
    batches = math.ceil(max(old.audit.rows, new.audit.rows) / BATCH_AXES)
    for batch in range(batches):
        is_in_batch = pl.struct("machine", "axis_id").hash() % batches == batch
        some = (rows.filter(is_in_batch) if batches > 1 else rows for rows in (before, now))
        left, right = map(_with_repeats, some, ("old", "new"))
        yield left.join(right, on=[*_KEY, "repeat"], how="full", coalesce=True, nulls_equal=True)


def _outcomes(subfleet: Subfleet, age: str) -> pl.LazyFrame:
    return (
        subfleet.run.scan("results")
        .filter(subfleet.scope.holds_row)
        .select(
            *AXIS_KEY,
            pl.when(pl.col("plant").is_null()).then(FILE_NAME).alias("file_name"),
            pl.col("axis_index").alias(f"{age}_index"),
            pl.col(*_OUTCOME, "judged_part_id", "load_part_id", "coupling").name.prefix(f"{age}_"),
        )
    )


def _with_repeats(rows: pl.LazyFrame, age: str) -> pl.LazyFrame:
    """Only invalid rows can lack a key or share one. Those are paired in their order."""
    is_invalid = pl.col(f"{age}_verdict") == "invalid"
    valid = rows.filter(~is_invalid).with_columns(repeat=pl.lit(0, pl.Int64))
    invalid = rows.filter(is_invalid).with_columns(repeat=pl.int_range(pl.len()).over(_KEY))
    return pl.concat([valid, invalid])


def _differing(paired: pl.LazyFrame) -> pl.DataFrame:
    was, became = (
        pl.col(f"{age}_verdict").replace_strict(SEVERITY, default=None, return_dtype=pl.Int8)
        for age in ("old", "new")
    )
    return (
        paired.filter(pl.any_horizontal(map(differs, _OUTCOME)))
        .with_columns(
            change=pl.when(pl.col("old_index").is_null())
            .then(pl.lit("added"))
            .when(pl.col("new_index").is_null())
            .then(pl.lit("gone"))
            .otherwise(pl.lit("changed")),
            is_regression=(became > was).fill_null(False),
        )
        .collect()
    )
