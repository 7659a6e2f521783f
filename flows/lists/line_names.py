"""Names for the axes of a list that has none."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from flows.tables.messages import file_warning
from flows.tables.read_table import Table
from schemas.text import Language, Text

_NAMED_BY_LINE = Text(
    "No column names the axes, so each is named by its line. History cannot follow an axis once "
    'lines move. Add a column "Tag", or name yours with --column "HEADER=axis_id".',
    "Keine Spalte benennt die Achsen, daher heißt jede nach ihrer Zeile. Sobald sich Zeilen "
    'verschieben, kann der Verlauf einer Achse nicht folgen. Eine Spalte "Achse" ergänzen oder die '
    'eigene mit --column "ÜBERSCHRIFT=axis_id" nennen.',
)


def with_line_names(tables: list[Table], language: Language) -> list[Table]:
    """A name is a key, so it is the same in every language. Several such lists add their file."""
    is_shared = sum("axis_id" not in table.frame for table in tables) > 1
    warning = file_warning(_NAMED_BY_LINE.to(language))

    def named(table: Table) -> Table:
        start = f"{table.reading.source_file} line " if is_shared else "line "
        frame = table.frame.with_columns(axis_id=pl.concat_str(pl.lit(start), "source_row"))
        return replace(table, frame=frame, issues=pl.concat([warning, table.issues]))

    return [table if "axis_id" in table.frame else named(table) for table in tables]


def is_named_by_line(readings: Iterable[Mapping[str, Any]]) -> pl.Expr:
    """True for the axes that `with_line_names` named, and not for a user's own "line 2"."""
    files = [
        reading["source_file"]
        for reading in readings
        if all(header["column"] != "axis_id" for header in reading["headers"])
    ]
    line = pl.format("line {}", "source_row")
    return pl.col("source_file").is_in(files) & pl.col("axis_id").str.ends_with(line)
