"""A file cut into cells, whatever its format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import polars as pl

from flows.tables.headers.table_top import Heading


def stored_number(key: str) -> str:
    """The name of the column that holds the cells of `key` that a workbook stores as numbers."""
    return f"{key}#"


def has_own_unit(key: str) -> str:
    """The name of the column that is true where a number format made the text of `key`.

    That text has a decimal point, whatever the file's convention.
    """
    return f"{key}@"


def typed_as_text(batch: pl.DataFrame, key: str) -> pl.DataFrame:
    """The rows whose cell is no stored number, and so tells of the file's decimal mark."""
    if stored_number(key) in batch:
        batch = batch.filter(pl.col(stored_number(key)).is_null())
    if has_own_unit(key) in batch:
        batch = batch.filter(pl.col(has_own_unit(key)).ne_missing(True))
    return batch


@dataclass(frozen=True)
class Grid:
    format: Literal["text", "parquet", "excel"]
    heading: Heading
    batches: Callable[[], Iterable[pl.DataFrame]]
    """The rows below the heading, a part at a time, so that a large file is never whole in memory.

    Each part has `source_row` and a column for each header, named by its position. Parts of a
    text file may have `cells`, the count of a row's cells, `overflows`, true if they are too many,
    and `has_surplus_text`. Those of a workbook may have `declared_kind`, which is "total" or
    "title" for a row that is no data. A column stored as numbers stands under `stored_number`.
    """
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    ignored: Sequence[str] = ()
    warnings: Sequence[pl.DataFrame] = ()
