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
    """True for the axes whose name is only a place, and not for a user's own "line 2".

    That is also so for rows with one tag that only a number tells apart, as in "STORE (2/3)".
    """
    untagged, repeating = [], []
    for reading in readings:
        if all(header["column"] != "axis_id" for header in reading["headers"]):
            untagged.append(reading["source_file"])
        elif reading.get("repeated_tags"):
            repeating.append(reading["source_file"])
    file, name = pl.col("source_file"), pl.col("axis_id")
    is_line = file.is_in(untagged) & name.str.ends_with(pl.format("line {}", "source_row"))
    if not repeating:
        return is_line
    return is_line | (file.is_in(repeating) & name.str.contains(r"[( ][0-9]+/[0-9]+\)$"))
