"""The two ends of a coupling, and the catalog figures of the part at each."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from sizing.engine.interval import UNBOUNDED, Interval, Unknown, known_or, smallest


@dataclass(frozen=True)
class Side:
    """One end of the coupling: a hub on a shaft."""

    name: str

    def part(self, column: str) -> pl.Expr:
        """A catalog column of the part whose hub is on this side."""
        return pl.col(f"{self.name}_part.{column}")

    def grip(self, column: str) -> pl.Expr:
        """What the grip table says of this hub on this shaft; see `grip_table.grip_by_fit`."""
        return pl.col(f"{self.name}_grip.{column}")

    @property
    def shaft_mm(self) -> pl.Expr:
        return pl.col(f"{self.name}_shaft_mm")

    @property
    def shaft_bin_mm(self) -> pl.Expr:
        return pl.col(f"{self.name}_shaft_bin_mm")


DRIVE, LOAD = SIDES = Side("drive"), Side("load")

# Both hubs belong to one series, size and variant, so either side tells the rest.
part = DRIVE.part


def unpublished(side: Side, column: str) -> Unknown:
    return Unknown("catalog", column, side.part(column).is_null())


def published(side: Side, column: str) -> Interval:
    """A catalog figure; where it is missing, anything from 0 to unbounded."""
    return known_or(side.part(column), 0, UNBOUNDED).owing_to(unpublished(side, column))


def weaker(limit: Callable[[Side], Interval]) -> Interval:
    """The lower of the two hubs' limits."""
    return smallest(*map(limit, SIDES))


def part_limit(column: str) -> Interval:
    return weaker(lambda side: published(side, column)).named(f"limit.{column}")
