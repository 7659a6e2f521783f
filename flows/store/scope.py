"""The unit in which runs replace each other: a plant or, for rows with none, a file's name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

import polars as pl

# The folder before a file's name, and the sheet after a workbook's. DuckDB uses this pattern too.
AROUND_FILE_NAME = r"(?i)^.*[/\\]|(\.(?:xls[xmb]?|ods)) \[[^\]]*\]$"
FILE_NAME = pl.col("source_file").str.replace_all(AROUND_FILE_NAME, "${1}")
# Rows with no plant go by the name of their file.
FILE_IF_NO_PLANT = pl.when(pl.col("plant").is_null()).then(FILE_NAME).alias("file_name")


def file_name(source_file: str) -> str:
    """FILE_NAME, for one name.

    >>> file_name("north/book.xlsx [Pumps]"), file_name("motors [old]")
    ('book.xlsx', 'motors [old]')
    """
    return re.sub(AROUND_FILE_NAME, r"\1", source_file)


@dataclass(frozen=True)
class Scope:
    plants: frozenset[str] = frozenset()
    files: frozenset[str] = frozenset()

    @classmethod
    def named(cls, plants: Iterable[str], files: Iterable[str]) -> "Scope":
        return cls(frozenset(plants), frozenset(files))

    @classmethod
    def of_all(cls, scopes: Iterable["Scope"]) -> "Scope":
        return reduce(cls.__or__, scopes, cls())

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

    def __sub__(self, other: "Scope") -> "Scope":
        return Scope(self.plants - other.plants, self.files - other.files)

    def __bool__(self) -> bool:
        return bool(self.plants or self.files)

    def __and__(self, other: "Scope") -> "Scope":
        return Scope(self.plants & other.plants, self.files & other.files)
