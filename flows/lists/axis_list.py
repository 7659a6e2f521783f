"""The axis lists of one run, as read."""

from dataclasses import dataclass

import polars as pl

from flows.tables.records import FileReading


@dataclass(frozen=True)
class Export:
    axes: pl.DataFrame
    """One row for each input row: ROW_COLUMNS, AXIS_COLUMNS, then the user's own columns."""
    issues: pl.DataFrame
    """Input issues. They get the names of their axes when the axes are validated."""
    readings: list[FileReading]
    as_written: pl.DataFrame
    """`axis_index`, `column_name` and `raw_value` of numbers out of range, to be quoted."""
