"""The top of a table, and whether a row beside its header holds units or data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from flows.tables import size_limits
from flows.tables.headers.header_matching import HeaderMatch, Matcher
from flows.tables.headers.look_alikes import (
    Matches,
    is_full_list,
    names_a_motor,
    with_plain_matches,
)
from schemas.column import Column
from schemas.units import find_unit

Row = tuple[int, list[str]]
"""The line that the user sees, and its stripped cells."""

NUMBER = re.compile(r"[+-]?\d[\d.,' ]*")
NO_UNIT = re.compile(r"[\s\[\]()\-–—:=/]*")
_CAPTION = re.compile(r"\W*(?:unit|einheit|jednostk|te(?:x|ks)t|string)", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    row: int | None
    headers: list[str]
    matches: list[HeaderMatch | None]
    titles: Sequence[Row] = ()
    units: Row | None = None
    is_full: bool = True
    """See `is_full_list`."""

    @property
    def score(self) -> int:
        counted = (m for m in self.matches if m and not (m.is_tentative and self.is_full))
        return len({match.column.name for match in counted})

    @property
    def rank(self) -> tuple[bool, bool]:
        """Of several rows or sheets, a full list comes first, then one that names motors."""
        return self.is_full, self.is_full or (self.score > 1 and names_a_motor(self.matches))

    @property
    def is_header(self) -> bool:
        """Whether it says more than data does by chance, with cells such as "Lead" or "Motor"."""
        certain = {m.column.name for m in self.matches if m and not m.is_tentative}
        return self.score > 1 and (len(certain) > 1 or "axis_id" in certain)

    @property
    def last_row(self) -> int:
        return self.units[0] if self.units else self.row or 0

    def lacks(self, matcher: Matcher) -> list[str]:
        """The required columns that are not there. In a list of motors, the line is a name."""
        found = {match.column.name for match in self.matches if match}
        if self.score > 1 and names_a_motor(self.matches):
            found.add("axis_id")
        return [c.name for c in matcher.columns.values() if c.required and c.name not in found]

    def is_convincing(self, matcher: Matcher) -> bool:
        return self.score > 2 and not self.lacks(matcher)


def heading_of(
    row: int | None, headers: list[str], matcher: Matcher, matches: Matches | None = None
) -> Heading:
    """`matches` are what each header means by itself, if that is known."""
    matches = matches or matcher.match_all(headers[: size_limits.COLUMNS + 1])
    side_by_side = with_plain_matches(headers, matches, matcher)
    return Heading(row, headers, side_by_side, is_full=is_full_list(matches, matcher))


def is_basic(column: Column) -> bool:
    """Whether rows of data usually fill it."""
    return column.required or column.name == "application"


def our_cells(cells: list[str], heading: Heading) -> list[tuple[Column, str]]:
    """The cells under our columns that say something. A merged header repeats itself."""
    return [
        (match.column, cell)
        for match, header, cell in zip(heading.matches, heading.headers, cells, strict=False)
        if match and not match.is_tentative and cell != header and not NO_UNIT.fullmatch(cell)
    ]


def holds_units(cells: list[str], heading: Heading) -> bool:
    """Whether the row names the units of the columns, rather than being an axis."""
    ours = our_cells(cells, heading)
    figures = [(column, cell) for column, cell in ours if column.unit]
    known = [cell for column, cell in figures if find_unit(cell, column.unit)]
    if any(cell[0].isdigit() and cell not in known for _, cell in figures):
        return False
    if any(is_basic(c) and c.dtype is pl.String and not _CAPTION.match(cell) for c, cell in ours):
        return len(known) > max(1, len(figures) / 2)  # It may be an axis with a slip in a cell.
    return bool(known) or len(figures) > 1


def looks_like_data(cells: list[str], heading: Heading) -> bool:
    """Whether the row has names and figures where the header expects them."""
    ours = our_cells(cells, heading)
    figures = [cell for column, cell in ours if column.unit and NUMBER.fullmatch(cell)]
    names = sum(is_basic(column) for column, _ in ours)
    return bool(figures) and (names > 1 or (not heading.is_full and len(figures) > 1))
