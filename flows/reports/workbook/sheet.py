"""What a long sheet holds."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Literal

import polars as pl
from xlsxwriter.utility import xl_range

Look = Literal["plain", "narrow", "sentence", "percent", "figure", "verdict", "count", "key_count"]

# In characters. In Calibri of 11 points, these shrink to over 8 points to fit across an A4 page.
PAGE_WIDTH = 176
MARGIN = 3
_WIDEST, _NARROWEST_TEXT, _NARROWEST_SENTENCE = 34, 9, 28
_WIDEST_OF_LOOK = {"narrow": 16, "sentence": 45}
_WIDEST_SENTENCE, _LINES_OF_A_SENTENCE = 80, 5
_VERDICT_ROOM = 15


@dataclass(frozen=True)
class SheetColumn:
    header: str
    cells: pl.Series
    look: Look = "plain"

    @property
    def least_room(self) -> int:
        """A header may wrap, but not within a word, nor to more than about three lines."""
        return max([len(self.header) // 3, *map(len, self.header.split())]) + 1

    @property
    def spare_room(self) -> int:
        """The characters by which a column of text can narrow, and still be read."""
        if self.cells.dtype != pl.String or self.look == "verdict":
            return 0
        narrowest = _NARROWEST_SENTENCE if self.look == "sentence" else _NARROWEST_TEXT
        return max(0, self.room - max(self.least_room, narrowest))

    @cached_property
    def room(self) -> int:
        """The characters that a line of this column should hold."""
        if self.look == "verdict":
            longest = _VERDICT_ROOM
        elif self.cells.dtype.is_float():
            longest = 9
        else:
            longest = pl.select(pl.lit(self.cells).cast(pl.String).str.len_chars().max()).item()
        widest = _WIDEST_OF_LOOK.get(self.look, _WIDEST)
        if self.look == "sentence":
            # The longer text gets the wider column, so that rows stay low.
            widest = min(max(widest, (longest or 0) // _LINES_OF_A_SENTENCE), _WIDEST_SENTENCE)
        return min(max(longest or 0, self.least_room), widest)


@dataclass(frozen=True)
class Sheet:
    name: str
    purpose: str
    columns: list[SheetColumn]
    note: str | None = None
    """Says that rows are left out, or why there are none. It stands above the header."""
    frozen_columns: int = 0
    printed_columns: int | None = None
    """How many columns are printed. Their text wraps, so that they fit into PAGE_WIDTH."""
    is_wrapped: bool = True

    @cached_property
    def rooms(self) -> list[int]:
        """For each column, the characters that a line of it holds."""
        rooms = [column.room for column in self.columns]
        printed = self.columns[: self.printed_columns or 0] if self.is_wrapped else []
        excess = sum(column.room + MARGIN for column in printed) - PAGE_WIDTH
        share = min(1, max(0, excess) / max(1, sum(column.spare_room for column in printed)))
        for position, column in enumerate(printed):
            rooms[position] -= ceil(column.spare_room * share)
        return rooms

    @property
    def height(self) -> int:
        return len(self.columns[0].cells)

    @property
    def header_row(self) -> int:
        """Counted from 0."""
        return 1 if self.note else 0

    @property
    def last_row(self) -> int:
        return self.header_row + self.height

    @property
    def extent(self) -> str:
        return str(xl_range(0, 0, self.last_row, len(self.columns) - 1))
