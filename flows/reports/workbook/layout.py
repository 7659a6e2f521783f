"""How the sheets look: styles, widths, filters and print set-up."""

from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from flows.reports.words import VERDICT_MARKS
from flows.reports.workbook.sheet import Field, Look, Sheet
from schemas.text import Language, Text

HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A56", "text_wrap": True}
ROW = {"bottom": 1, "bottom_color": "#D9DEE3"}
WARNING = {"bold": True, "font_color": "#9C0006"}

_VERDICT_COLOURS = {
    "fail": ("#9C0006", "#FFD7D9"),
    "invalid": ("#5B2182", "#EBDDF7"),
    "review": ("#6B4700", "#FFEFC2"),
    "unfitted": ("#0B4A75", "#DCECF8"),
    "pass": ("#145A24", "#DDF2E0"),
}
_COUNT = {"num_format": '#,##0;-#,##0;"–"', "align": "center"}
_NUMBER_LOOKS: dict[Look, dict[str, Any]] = {
    "percent": {"num_format": "0.0%"},
    "count": _COUNT,
    "key_count": _COUNT | {"bold": True, "bg_color": "#E8EEF4"},
}
_A4 = 9
# In characters.
_NARROWEST, _WIDEST, _SENTENCE_WIDTH, _FILTER_BUTTON = 8, 34, 50, 3


class Styles:
    """Each distinct format once."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._formats: dict[frozenset[tuple[str, Any]], Format] = {}

    def format(self, **properties: Any) -> Format:
        key = frozenset(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]

    def number(self, **properties: Any) -> int:
        """What a cell's XML calls the format. xlsxwriter saves only those that were asked for."""
        return int(self.format(**properties)._get_xf_index())


def verdict_style(verdict: str) -> dict[str, Any]:
    """The mark is part of the format, so the cell holds the bare word to filter by."""
    ink, paper = _VERDICT_COLOURS[verdict]
    mark = VERDICT_MARKS[verdict]
    return ROW | {"bold": True, "font_color": ink, "bg_color": paper, "num_format": f'"{mark} "@'}


def cell_style(field: Field, is_wrapped: bool) -> dict[str, Any]:
    dtype = field.cells.dtype
    if dtype == pl.String:
        # As text, a cell stays no formula even after someone edits it.
        return ROW | {"num_format": "@", "text_wrap": is_wrapped, "indent": 1}
    if dtype.is_temporal():
        return ROW | {"num_format": "yyyy-mm-dd" if dtype == pl.Date else "yyyy-mm-dd hh:mm:ss"}
    if field.look in _NUMBER_LOOKS:
        return ROW | _NUMBER_LOOKS[field.look]
    return ROW | {"num_format": "0" if dtype.is_integer() else "General"}


def set_up_printing(page: Worksheet, language: Language) -> None:
    page.set_landscape()
    page.set_paper(_A4)
    page.fit_to_pages(1, 0)
    page.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
    page.set_footer(Text("&L&A&RPage &P of &N", "&L&A&RSeite &P von &N").to(language))


def lay_out(book: Workbook, sheet: Sheet, language: Language) -> Worksheet:
    """Add `sheet` with everything but its rows."""
    page = book.add_worksheet(sheet.name)
    for position, field in enumerate(sheet.fields):
        page.set_column(position, position, _width(field))
    columns = len(sheet.fields)
    page.autofilter(sheet.header_row, 0, sheet.last_row, columns - 1)
    page.freeze_panes(sheet.header_row + 1, sheet.frozen_columns)
    page.ignore_errors({"number_stored_as_text": sheet.extent})
    set_up_printing(page, language)
    page.repeat_rows(sheet.header_row)
    page.print_area(0, 0, sheet.last_row, (sheet.printed_columns or columns) - 1)
    return page


def _width(field: Field) -> float:
    cells = field.cells
    if field.look == "verdict":
        longest = 14
    elif cells.dtype.is_float():
        longest = 8
    else:
        longest = pl.select(pl.lit(cells).cast(pl.String).str.len_chars().max()).item() or 0
    widest = _SENTENCE_WIDTH if field.look == "sentence" else _WIDEST
    # Capitals and digits, of which names are full, are wider than the average letter.
    needed = min(longest * 1.1 + 3, widest)
    # A header may wrap, but not within a word, nor to more than about three lines.
    word = max(map(len, field.header.split()), default=0)
    header = min(max(word, len(field.header) / 2.5) * 1.1 + _FILTER_BUTTON, _WIDEST)
    return max(_NARROWEST, needed, header)
