"""Looking a factor up in a maker's table."""

from collections.abc import Mapping

import polars as pl

from sizing.engine.interval import Interval


def first_at_or_above(value: pl.Expr, table: Mapping[float, float], beyond: float) -> pl.Expr:
    """The entry of the first column whose heading is at or above `value`.

    >>> temperatures = pl.DataFrame({"c": [30.0, 30.1, 41.0]})
    >>> temperatures.select(s=first_at_or_above(pl.col("c"), {30: 1, 40: 1.2}, 9))["s"].to_list()
    [1.0, 1.2, 9.0]
    """
    headings = pl.lit(pl.Series(list(table), dtype=pl.Float64))
    entries = pl.lit(pl.Series([*table.values(), beyond], dtype=pl.Float64))
    return entries.gather(headings.search_sorted(value.fill_null(0), side="left"))


def rising_factor(value: Interval, table: Mapping[float, float]) -> Interval:
    """A factor that grows with `value`. Past the table, it is at least the last entry."""
    low = first_at_or_above(value.low, table, beyond=max(table.values()))
    return Interval(low, first_at_or_above(value.high, table, beyond=float("inf")), value.unknowns)
