"""The one definition of a column, from which schemas, header matching and comments are made."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from schemas.text import Text


@dataclass(frozen=True)
class Column:
    name: str
    dtype: type[pl.DataType]
    label: Text
    """A short heading, without the unit."""
    description: str
    unit: str | None = None
    """The unit of the stored number. Other units are converted when a file is read."""
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    words: tuple[str, ...] = ()
    """The vocabulary; empty for free text."""
    required: bool = False
    aliases: tuple[str, ...] = ()
    """Other headers that mean this column, beside its name and labels."""
    empty_means_all: bool = False
    """An empty cell says something, so "?" or "n/a" is a fault and not read as empty."""

    def allows(self, value: pl.Expr) -> pl.Expr:
        """Whether `value` is within the range or the vocabulary; null if it is null."""
        bounds = ((value.gt, self.above), (value.ge, self.at_least), (value.le, self.at_most))
        return pl.all_horizontal(
            # NaN compares greater than any number, so a lower bound alone would let it through.
            value.is_finite() if self.dtype is pl.Float64 else True,
            value.is_in(self.words) if self.words else True,
            *(holds(bound) for holds, bound in bounds if bound is not None),
        )


def spellings(text: str) -> tuple[str, ...]:
    return tuple(text.split("; "))


def by_name(*columns: Column) -> dict[str, Column]:
    return {column.name: column for column in columns}


def polars_schema(columns: Iterable[Column]) -> pl.Schema:
    return pl.Schema({column.name: column.dtype() for column in columns})
