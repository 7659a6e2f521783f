"""The axis lists of one run, as read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from flows.tables.hints import Hint
from flows.tables.records import FileReading


class ListHint(NamedTuple):
    hint: Hint
    """Its values, if it has any, are those of all axes of the run."""
    reading: FileReading
    """The first list that has the header."""


@dataclass(frozen=True)
class Export:
    axes: pl.DataFrame
    """One row for each input row: ROW_COLUMNS, AXIS_COLUMNS, then the user's own columns."""
    issues: pl.DataFrame
    """Input issues. They get the names of their axes when the axes are validated."""
    readings: list[FileReading]
    as_written: pl.DataFrame
    """`axis_index`, `column_name` and `raw_value` of numbers out of range, to be quoted."""
    hints: Sequence[ListHint] = ()
    """Validation tries them, and adds them to the issues."""
