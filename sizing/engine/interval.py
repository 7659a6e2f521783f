"""A quantity in both readings at once.

An unknown is the interval of the values that it could have. A demand is lenient at its low end and
strict at its high end; a capacity the other way round. An interval also remembers which unknowns
made it wide, so that a `review` can name them.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import polars as pl

from sizing.engine.terms import define

UNBOUNDED = math.inf

Value = pl.Expr | float


def _expr(value: Value) -> pl.Expr:
    return value if isinstance(value, pl.Expr) else pl.lit(value, pl.Float64)


@dataclass(frozen=True, eq=False)
class Gap:
    """An unknown: a column of the list or the catalog, or a question that the maker leaves open."""

    place: Literal["list", "catalog", "maker"]
    column: str
    is_open: pl.Expr

    def only_if(self, condition: pl.Expr) -> Gap:
        return replace(self, is_open=self.is_open & condition)


def _merged(gaps: tuple[Gap, ...]) -> list[Gap]:
    merged: dict[tuple[str, str], Gap] = {}
    for gap in dict.fromkeys(gaps):
        if earlier := merged.get((gap.place, gap.column)):
            gap = replace(gap, is_open=earlier.is_open | gap.is_open)
        merged[gap.place, gap.column] = gap
    return list(merged.values())


def blank(column: str) -> Gap:
    return Gap("list", column, pl.col(column).is_null())


@dataclass(frozen=True, eq=False)
class Interval:
    """Arithmetic holds for quantities that are not negative.

    >>> demand = between(3, 5) * exact(10) + exact(1)
    >>> pl.select(low=demand.low, high=demand.high).row(0)
    (31.0, 51.0)
    """

    low: pl.Expr
    high: pl.Expr
    gaps: tuple[Gap, ...] = ()

    def __add__(self, other: Interval) -> Interval:
        return Interval(self.low + other.low, self.high + other.high, self.gaps + other.gaps)

    def __mul__(self, other: Interval | float) -> Interval:
        if not isinstance(other, Interval):
            return Interval(self.low * other, self.high * other, self.gaps)
        # Zero times an unbounded factor is still no demand.
        high = (self.high * other.high).fill_nan(0)
        return Interval(self.low * other.low, high, self.gaps + other.gaps)

    def __truediv__(self, other: Interval) -> Interval:
        # A demand of zero uses nothing of any limit, even of a limit of zero.
        low, high = (self.low / other.high).fill_nan(0), (self.high / other.low).fill_nan(0)
        return Interval(low, high, self.gaps + other.gaps)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low, self.gaps)

    def map(self, rising: Callable[[pl.Expr], pl.Expr]) -> Interval:
        return Interval(rising(self.low), rising(self.high), self.gaps)

    def owing_to(self, *gaps: Gap) -> Interval:
        return replace(self, gaps=self.gaps + gaps)

    def named(self, name: str) -> Interval:
        low, high = define(f"{name}.low", self.low), define(f"{name}.high", self.high)
        # An unknown that leaves no width behind is not worth asking for.
        return Interval(low, high, tuple(gap.only_if(low < high) for gap in _merged(self.gaps)))


def between(low: Value, high: Value) -> Interval:
    return Interval(_expr(low), _expr(high))


def exact(value: Value) -> Interval:
    return between(value, value)


def known_or(value: pl.Expr, low: Value, high: Value) -> Interval:
    return between(value.fill_null(low), value.fill_null(high))


def _pick(pick: Callable[..., pl.Expr], intervals: tuple[Interval, ...]) -> Interval:
    gaps = tuple(gap for interval in intervals for gap in interval.gaps)
    return Interval(pick(i.low for i in intervals), pick(i.high for i in intervals), gaps)


def largest(*intervals: Interval) -> Interval:
    return _pick(pl.max_horizontal, intervals)


def smallest(*intervals: Interval) -> Interval:
    return _pick(pl.min_horizontal, intervals)


def choose(*cases: tuple[pl.Expr, Interval], otherwise: Interval) -> Interval:
    """The interval of the first case that holds."""
    chosen = otherwise
    for condition, interval in reversed(cases):
        holds = condition.fill_null(False)
        chosen = Interval(
            pl.when(condition).then(interval.low).otherwise(chosen.low),
            pl.when(condition).then(interval.high).otherwise(chosen.high),
            tuple(gap.only_if(holds) for gap in interval.gaps)
            + tuple(gap.only_if(~holds) for gap in chosen.gaps),
        )
    return chosen
