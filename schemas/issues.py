"""The columns of an input issue: an error or a warning about a cell, a row or a file."""

from dataclasses import replace

import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.column import Column, by_name
from schemas.text import Text

# An issue about a whole file or a header belongs to no axis.
ISSUE_COLUMNS = by_name(
    *(replace(AXIS_COLUMNS[name], required=False) for name in AXIS_KEY),
    replace(ROW_COLUMNS["axis_index"], required=False),
    ROW_COLUMNS["source_file"],
    replace(ROW_COLUMNS["source_row"], required=False),
    Column(
        "column_name",
        pl.String,
        Text("Column", "Spalte"),
        "Our name of the column, or the header as written if it is none of ours.",
    ),
    Column("raw_value", pl.String, Text("Cell", "Zelle"), "The cell as it stands in the file."),
    Column(
        "severity",
        pl.String,
        Text("Severity", "Schwere"),
        "An error makes the row invalid; a warning does not.",
        words=("error", "warning"),
        required=True,
    ),
    Column(
        "message",
        pl.String,
        Text("Message", "Meldung"),
        "What is wrong, and the cure.",
        required=True,
    ),
)
