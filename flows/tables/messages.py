"""Findings about cells and files, worded for whole frames at once."""

from string import Formatter

import polars as pl

from schemas.text import Language, Text

FINDINGS = pl.Schema(
    {
        "source_row": pl.Int64(),
        "column_name": pl.String(),
        "raw_value": pl.String(),
        "severity": pl.String(),
        "message": pl.String(),
    }
)
_SHOWN_CHARACTERS = 60


def say(text: Text, language: Language, **values: pl.Expr | str) -> pl.Expr:
    """`text` with its placeholders filled from expressions or plain strings."""
    pieces = []
    for literal, name, _, _ in Formatter().parse(text.to(language)):
        pieces.append(pl.lit(literal))
        if name:
            value = values[name]
            pieces.append(pl.lit(value) if isinstance(value, str) else value)
    return pl.concat_str(pieces, ignore_nulls=True)


def shown(cell: pl.Expr) -> pl.Expr:
    """A cell, short enough for a message."""
    is_long = cell.str.len_chars() > _SHOWN_CHARACTERS
    return pl.when(is_long).then(cell.str.head(_SHOWN_CHARACTERS) + "…").otherwise(cell)


def findings(
    rows: pl.DataFrame,
    column: str | None,
    severity: str,
    message: pl.Expr,
    place: str = "source_row",
) -> pl.DataFrame:
    """One finding for each of `rows`, which have `place` and `raw_value`."""
    said = rows.with_columns(
        column_name=pl.lit(column, pl.String), severity=pl.lit(severity), message=message
    )
    return said.select(place, *FINDINGS.names()[1:])


def file_warning(
    message: str, row: int | None = None, column: str | None = None, cell: str | None = None
) -> pl.DataFrame:
    """A warning about a file or its header, not about one axis."""
    return pl.DataFrame([(row, column, cell, "warning", message)], FINDINGS, orient="row")


def some_lines(rows: pl.Series) -> str:
    """
    >>> some_lines(pl.Series(range(3, 12)))
    '3, 4, 5, 6, 7, … (9)'
    """
    first = ", ".join(map(str, rows.head(5)))
    return first if len(rows) <= 5 else f"{first}, … ({len(rows)})"
