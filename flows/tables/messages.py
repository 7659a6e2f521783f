"""Input issues: the errors and warnings about a cell, a row or a file.

They have the columns of the table `input_issues` from the start. Each step fills in as much of
their place as it knows.
"""

import polars as pl

from schemas.column import polars_schema
from schemas.issues import ISSUE_COLUMNS

ISSUE_SCHEMA = polars_schema(ISSUE_COLUMNS.values())
_PLACE = ("axis_index", "source_file", "source_row")
_SHOWN_CHARACTERS = 60


def shown(cell: pl.Expr) -> pl.Expr:
    """A cell, short enough for a message."""
    is_long = cell.str.len_chars() > _SHOWN_CHARACTERS
    return pl.when(is_long).then(cell.str.head(_SHOWN_CHARACTERS) + "…").otherwise(cell)


def input_issues(
    rows: pl.DataFrame, column: str | None, severity: str, message: pl.Expr
) -> pl.DataFrame:
    """One issue for each of `rows`, with such of its place and its `raw_value` as they have."""
    given = {*_PLACE, "raw_value"}.intersection(rows.columns)
    cells = {name: pl.lit(None) for name in ISSUE_SCHEMA if name not in given}
    cells |= {"column_name": pl.lit(column), "severity": pl.lit(severity), "message": message}
    return rows.with_columns(**cells).select(*ISSUE_SCHEMA).cast(ISSUE_SCHEMA)


def file_warning(
    message: str, row: int | None = None, column: str | None = None, cell: str | None = None
) -> pl.DataFrame:
    """A warning about a file or its header, not about one axis."""
    place = {"source_row": row, "column_name": column, "raw_value": cell}
    return pl.DataFrame([{**place, "severity": "warning", "message": message}], ISSUE_SCHEMA)


def some_lines(rows: pl.Series) -> str:
    """
    >>> some_lines(pl.Series(range(3, 12)))
    '3, 4, 5, 6, 7, … (9)'
    """
    first = ", ".join(map(str, rows.head(5)))
    return first if len(rows) <= 5 else f"{first}, … ({len(rows)})"
