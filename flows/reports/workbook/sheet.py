"""What a long sheet holds."""

from dataclasses import dataclass
from typing import Literal

import polars as pl
from xlsxwriter.utility import xl_range

Look = Literal["plain", "sentence", "percent", "verdict", "count", "key_count"]


@dataclass(frozen=True)
class Field:
    header: str
    cells: pl.Series
    look: Look = "plain"


@dataclass(frozen=True)
class Sheet:
    name: str
    purpose: str
    fields: list[Field]
    cut_note: str | None = None
    """Says that rows are left out. It stands above the header."""
    frozen_columns: int = 0
    printed_columns: int | None = None
    is_wrapped: bool = True

    @property
    def height(self) -> int:
        return len(self.fields[0].cells)

    @property
    def header_row(self) -> int:
        """Counted from 0."""
        return 1 if self.cut_note else 0

    @property
    def last_row(self) -> int:
        return self.header_row + self.height

    @property
    def extent(self) -> str:
        return str(xl_range(0, 0, self.last_row, len(self.fields) - 1))
