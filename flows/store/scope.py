"""The unit in which runs replace each other: a plant or, for rows with none, a file's name."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

FILE_NAME = pl.col("source_file").str.replace(r"^.*[/\\]", "")


@dataclass(frozen=True)
class Scope:
    plants: frozenset[str] = frozenset()
    files: frozenset[str] = frozenset()

    @classmethod
    def named(cls, plants: Iterable[str], files: Iterable[str]) -> "Scope":
        return cls(frozenset(plants), frozenset(files))

    @property
    def holds_row(self) -> pl.Expr:
        plants, files = (
            pl.Series(list(names), dtype=pl.String).implode() for names in (self.plants, self.files)
        )
        plant = pl.col("plant")
        in_plants = plant.is_in(plants).fill_null(False)
        return in_plants | (plant.is_null() & FILE_NAME.is_in(files)) if self.files else in_plants

    def __or__(self, other: "Scope") -> "Scope":
        return Scope(self.plants | other.plants, self.files | other.files)

    def __bool__(self) -> bool:
        return bool(self.plants or self.files)

    def __and__(self, other: "Scope") -> "Scope":
        return Scope(self.plants & other.plants, self.files & other.files)
