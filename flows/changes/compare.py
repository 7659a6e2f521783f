"""Pairs each axis of a new run with itself in the run before, and keeps those that differ."""

import math
from collections.abc import Sequence

import polars as pl

from flows.changes.causes import with_causes
from flows.store.fleet import Share
from flows.store.scope import FILE_NAME
from schemas.axes import AXIS_KEY
from schemas.changes import CHANGE_COLUMNS, SEVERITY
from schemas.column import polars_schema

# So many axes are compared at a time, which bounds the memory.
BATCH_AXES = 2_000_000

_SCHEMA = polars_schema(CHANGE_COLUMNS.values())
_OUTCOME = ("verdict", "part_id", "recommended_part_id")
_KEY = (*AXIS_KEY, "file_name")


def find_changes(run_id: str, pairs: Sequence[tuple[Share, Share]]) -> pl.DataFrame:
    """`changes`, from each share of the fleet that is replaced and the share that replaces it."""
    found = [_SCHEMA.to_frame()]
    for old, new in pairs:
        batches = math.ceil(max(old.audit.rows, new.audit.rows) / BATCH_AXES)
        differing = pl.concat(_differing(old, new, batch, batches) for batch in range(batches))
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


def _outcomes(share: Share, age: str, batch: int, batches: int) -> pl.LazyFrame:
    rows = share.run.scan("results").filter(share.scope.holds_row)
    if batches > 1:
        rows = rows.filter(pl.struct("machine", "axis_id").hash() % batches == batch)
    rows = rows.with_columns(file_name=pl.when(pl.col("plant").is_null()).then(FILE_NAME))
    # Only invalid rows can lack a key or share one. Those are paired in their order.
    is_invalid = pl.col("verdict") == "invalid"
    return pl.concat(
        [
            rows.filter(~is_invalid).with_columns(repeat=pl.lit(0, pl.Int64)),
            rows.filter(is_invalid).with_columns(repeat=pl.int_range(pl.len()).over(_KEY)),
        ]
    ).select(
        *_KEY,
        "repeat",
        pl.col("axis_index").alias(f"{age}_index"),
        pl.col(*_OUTCOME, "judged_part_id", "load_part_id", "coupling").name.prefix(f"{age}_"),
    )


def _differing(old: Share, new: Share, batch: int, batches: int) -> pl.DataFrame:
    before = _outcomes(old, "old", batch, batches)
    now = _outcomes(new, "new", batch, batches)
    was, became = (
        pl.col(f"{age}_verdict").replace_strict(SEVERITY, default=None, return_dtype=pl.Int8)
        for age in ("old", "new")
    )
    return (
        before.join(now, on=[*_KEY, "repeat"], how="full", coalesce=True, nulls_equal=True)
        .filter(
            pl.any_horizontal(pl.col(f"old_{n}").ne_missing(pl.col(f"new_{n}")) for n in _OUTCOME)
        )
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
