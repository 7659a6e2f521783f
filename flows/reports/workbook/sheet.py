"""What a long sheet holds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import polars as pl
from xlsxwriter.utility import xl_range

Look = Literal["plain", "narrow", "sentence", "percent", "figure", "verdict", "count", "key_count"]

# In characters.
_WIDEST, _MARGIN = 34, 4
_WIDEST_OF_LOOK = {"narrow": 16, "sentence": 50}


@dataclass(frozen=True)
class SheetColumn:
    header: str
    cells: pl.Series
    look: Look = "plain"

    @cached_property
    def room(self) -> int:
        """The characters that a line of this column holds."""
        if self.look == "verdict":
            longest = 16
        elif self.cells.dtype.is_float():
            longest = 9
        else:
            longest = pl.select(pl.lit(self.cells).cast(pl.String).str.len_chars().max()).item()
        widest = _WIDEST_OF_LOOK.get(self.look, _WIDEST)
        # A header may wrap, but not within a word, nor to more than about three lines.
        header = max([len(self.header) // 3, *map(len, self.header.split())]) + 1
        return min(max(longest or 0, header), widest)

    @property
    def width(self) -> int:
        return self.room + _MARGIN


@dataclass(frozen=True)
class Sheet:
    name: str
    purpose: str
    columns: list[SheetColumn]
    note: str | None = None
    """Says that rows are left out, or why there are none. It stands above the header."""
    frozen_columns: int = 0
    printed_columns: int | None = None
    is_wrapped: bool = True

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
