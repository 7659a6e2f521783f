"""The table `changes`: the axes whose result differs from the run before."""

from collections.abc import Sequence

import polars as pl

from flows.store.changes.causes import with_causes
from flows.store.changes.effects import TO_ORDER, effect
from flows.store.changes.old_and_new import differs
from flows.store.comparison import Comparison
from flows.store.fleet import index_among
from flows.store.telling_utilisation import IS_EXACT, TELLING, with_certain_load
from schemas.axes import AXIS_KEY
from schemas.changes import CHANGE_COLUMNS, SEVERITY
from schemas.column import polars_schema

# So many changed axes are explained at a time, which bounds the memory.
BATCH_AXES = 500_000

_SCHEMA = polars_schema(CHANGE_COLUMNS.values())
_OUTCOME = {
    **{name: pl.col(name) for name in ("verdict", "part_id", "recommended_part_id")},
    "order": TO_ORDER,
    "order_grade": pl.when(TO_ORDER.is_not_null()).then("recommended_grade"),
}
_HASH = pl.struct(value.alias(name) for name, value in _OUTCOME.items()).hash()
_DETAILS = (*AXIS_KEY, "judged_part_id", "load_part_id", "coupling", "first_remedy")
_UTILISATIONS = ("utilisation", "typical_utilisation")


def find_changes(run_id: str, comparisons: Sequence[Comparison]) -> pl.DataFrame:
    found = [_SCHEMA.to_frame()]
    for comparison in comparisons:
        both = comparison.with_values(comparison.axes, hash=_HASH)
        differing = both.filter(differs("hash")).sort("new_index", "old_index")
        for rows in differing.iter_slices(BATCH_AXES):
            found.append(_described(rows, comparison).with_columns(run_id=pl.lit(run_id)))
    changes = pl.concat(rows.select(_SCHEMA.names()) for rows in found)
    return changes.sort("axis_index", nulls_last=True, maintain_order=True)


def _described(rows: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    details = {name: pl.col(name) for name in (*_DETAILS, *_UTILISATIONS)}
    rows = _with_telling(comparison.with_values(rows, **_OUTCOME, **details), comparison)
    was, became = (
        pl.col(f"{age}_verdict").replace_strict(SEVERITY, default=None, return_dtype=pl.Int8)
        for age in ("old", "new")
    )
    rows = rows.with_columns(
        *(pl.coalesce(f"new_{name}", f"old_{name}").alias(name) for name in AXIS_KEY),
        previous_run_id=pl.lit(comparison.old.run.run_id),
        axis_index="new_index",
        change=pl.when(pl.col("old_index").is_null())
        .then(pl.lit("added"))
        .when(pl.col("new_index").is_null())
        .then(pl.lit("gone"))
        .otherwise(pl.lit("changed")),
        is_regression=(became > was).fill_null(False),
        effect=effect(comparison.new.audit.preferences["language"]),
    )
    return with_causes(rows, comparison)


def _with_telling(rows: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    """Put the figure that the reports show in place of each side's strict utilisation."""
    for age, side in comparison.sides.items():
        names = {name: f"{age}_{name}" for name in ("verdict", *_UTILISATIONS)}
        axes = rows.select(axis_index=f"{age}_index", **names)
        failing = axes.filter(verdict="fail")["axis_index"]
        checks = side.run.scan("checks").filter(index_among(failing))
        found = with_certain_load(axes.lazy(), checks).select(
            TELLING.alias(f"{age}_utilisation"), IS_EXACT.alias(f"{age}_is_exact")
        )
        rows = rows.with_columns(found.collect())
    return rows
