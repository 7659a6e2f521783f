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
class Unknown:
    """An unknown: a column of the list or the catalog, or a question that the maker leaves open."""

    place: Literal["list", "catalog", "maker"]
    column: str
    is_open: pl.Expr

    def only_if(self, condition: pl.Expr) -> Unknown:
        return replace(self, is_open=self.is_open & condition)


def _merged(unknowns: tuple[Unknown, ...]) -> list[Unknown]:
    merged: dict[tuple[str, str], Unknown] = {}
    for unknown in dict.fromkeys(unknowns):
        if earlier := merged.get((unknown.place, unknown.column)):
            unknown = replace(unknown, is_open=earlier.is_open | unknown.is_open)
        merged[unknown.place, unknown.column] = unknown
    return list(merged.values())


def empty_cell(column: str) -> Unknown:
    return Unknown("list", column, pl.col(column).is_null())


@dataclass(frozen=True, eq=False)
class Interval:
    """Arithmetic holds for quantities that are not negative.

    >>> demand = between(3, 5) * exact(10) + exact(1)
    >>> pl.select(low=demand.low, high=demand.high).row(0)
    (31.0, 51.0)
    """

    low: pl.Expr
    high: pl.Expr
    unknowns: tuple[Unknown, ...] = ()

    def __add__(self, other: Interval) -> Interval:
        return Interval(
            self.low + other.low, self.high + other.high, self.unknowns + other.unknowns
        )

    def __mul__(self, other: Interval | float) -> Interval:
        if not isinstance(other, Interval):
            return Interval(self.low * other, self.high * other, self.unknowns)
        # Zero times an unbounded factor is still no demand.
        high = (self.high * other.high).fill_nan(0)
        return Interval(self.low * other.low, high, self.unknowns + other.unknowns)

    def __truediv__(self, other: Interval) -> Interval:
        # A demand of zero uses nothing of any limit, even of a limit of zero.
        low, high = (self.low / other.high).fill_nan(0), (self.high / other.low).fill_nan(0)
        return Interval(low, high, self.unknowns + other.unknowns)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low, self.unknowns)

    def map(self, rising: Callable[[pl.Expr], pl.Expr]) -> Interval:
        return Interval(rising(self.low), rising(self.high), self.unknowns)

    def owing_to(self, *unknowns: Unknown) -> Interval:
        return replace(self, unknowns=self.unknowns + unknowns)

    def named(self, name: str) -> Interval:
        low, high = define(f"{name}.low", self.low), define(f"{name}.high", self.high)
        # An unknown that leaves no width behind is not worth asking for.
        return Interval(
            low, high, tuple(unknown.only_if(low < high) for unknown in _merged(self.unknowns))
        )


def between(low: Value, high: Value) -> Interval:
    return Interval(_expr(low), _expr(high))


def exact(value: Value) -> Interval:
    return between(value, value)


def known_or(value: pl.Expr, low: Value, high: Value) -> Interval:
    return between(value.fill_null(low), value.fill_null(high))


def _pick(pick: Callable[..., pl.Expr], intervals: tuple[Interval, ...]) -> Interval:
    unknowns = tuple(unknown for interval in intervals for unknown in interval.unknowns)
    return Interval(pick(i.low for i in intervals), pick(i.high for i in intervals), unknowns)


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
            tuple(unknown.only_if(holds) for unknown in interval.unknowns)
            + tuple(unknown.only_if(~holds) for unknown in chosen.unknowns),
        )
    return chosen
