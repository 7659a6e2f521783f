"""The order in which options are offered."""

import polars as pl

from sizing.model.evaluator import Evaluator
from sizing.selection.shortlist import PartBlocks

OPTIONS = 3

_RANKS = 1 << 24
_PREFERENCES = 32 * _RANKS


def preference(status: pl.Expr, has_kind: pl.Expr, has_backlash: pl.Expr) -> pl.Expr:
    """The order between series as one number; lower is better."""
    misses = (
        pl.col("series").ne_missing(pl.col("installed_series")),
        ~has_kind.fill_null(False),
        pl.col("is_general") & ~has_backlash,
    )
    order = status.cast(pl.Int64)
    for miss in misses:
        order = order * 2 + miss.cast(pl.Int64)
    return order * _RANKS + pl.col("rank")


def with_preference(
    evaluator: Evaluator, offered: PartBlocks, options: pl.DataFrame
) -> pl.DataFrame:
    """Add `series`, `rank` and `preference` to `options`, which have `row`, `slot` and `status`."""
    known = options.hstack(
        offered.slots[["series", "rank", "kind", "has_backlash"]][options["slot"]]
    )
    known = known.hstack(installed_traits(evaluator)[options["row"]])
    is_kind = pl.col("kind") == pl.col("installed_kind")
    order = preference(pl.col("status"), is_kind, pl.col("has_backlash"))
    return known.select(*options.columns, "series", "rank", preference=order)


def in_order(options: pl.DataFrame) -> pl.DataFrame:
    """By `row`, then `preference`. Sorting by one number is several times quicker than by two."""
    return options.sort(pl.col("row").cast(pl.Int64) * _PREFERENCES + pl.col("preference"))


def within_axis(running: pl.Expr) -> pl.Expr:
    """A running total over rows `in_order`, started afresh for each axis."""
    starts_axis = pl.col("row").ne_missing(pl.col("row").shift())
    return running - pl.when(starts_axis).then(running).forward_fill()


def installed_traits(evaluator: Evaluator) -> pl.DataFrame:
    return evaluator.columns(["installed_series", "installed_kind", "is_general"])


def series_key(frame: pl.DataFrame) -> pl.Series:
    return frame["row"].cast(pl.Int64) * _RANKS + frame["series"]


def rank_options(found: pl.DataFrame, changes: pl.DataFrame) -> pl.DataFrame:
    """`found` has one part for each series. A change of spider that is as good replaces it."""
    both = pl.concat(
        [changes.sort("rank").with_columns(spider_only=True), found.with_columns(spider_only=False)]
    ).sort("status", maintain_order=True)
    return (
        in_order(both.filter(series_key(both).is_first_distinct()))
        .with_columns(rank=within_axis(pl.int_range(pl.len())) + 1)
        .filter(pl.col("rank") <= OPTIONS)
        .select("row", "rank", "assembly", "status", "utilisation", "spider_only")
    )
