"""How the sheets look: styles, widths, filters and print set-up."""

from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from flows.reports.captions import VERDICT_MARKS
from flows.reports.workbook.sheet import MARGIN, Look, Sheet, SheetColumn
from schemas.text import Language, Text

HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A56", "text_wrap": True}
ROW = {"bottom": 1, "bottom_color": "#D9DEE3"}
LEFT = {"align": "left", "indent": 1}
# Clear of a header's filter button.
RIGHT = {"align": "right", "indent": 2}
LINE_POINTS = 15
WARNING = {"bold": True, "font_color": "#9C0006"}

_VERDICT_COLOURS = {
    "fail": ("#9C0006", "#FFD7D9"),
    "invalid": ("#5B2182", "#EBDDF7"),
    "review": ("#6B4700", "#FFEFC2"),
    "unfitted": ("#0B4A75", "#DCECF8"),
    "pass": ("#145A24", "#DDF2E0"),
}
_COUNT = {"num_format": '#,##0;-#,##0;"–"'}
_NUMBER_LOOKS: dict[Look, dict[str, Any]] = {
    "percent": {"num_format": "0.0%"},
    "figure": {"num_format": "#,##0.00"},
    "count": _COUNT,
    "key_count": _COUNT | {"bold": True, "bg_color": "#E8EEF4"},
}
_A4 = 9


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


def verdict_style(verdict: str) -> dict[str, Any]:
    """The mark is part of the format, so the cell holds the bare word to filter by."""
    ink, paper = _VERDICT_COLOURS[verdict]
    colours = {"bold": True, "font_color": ink, "bg_color": paper}
    mark = VERDICT_MARKS[verdict]
    return ROW | LEFT | colours | {"num_format": f'"{mark} "@', "text_wrap": True}


def header_style(column: SheetColumn) -> dict[str, Any]:
    return HEADER | (LEFT if column.cells.dtype == pl.String else RIGHT)


def cell_style(column: SheetColumn, is_wrapped: bool) -> dict[str, Any]:
    dtype = column.cells.dtype
    if dtype == pl.String:
        # As text, a cell stays no formula even after someone edits it.
        return ROW | LEFT | {"num_format": "@", "text_wrap": is_wrapped}
    if dtype == pl.Boolean:
        # Without a format LibreOffice shows 1 and 0.
        return ROW | RIGHT | {"num_format": '"TRUE";"TRUE";"FALSE"'}
    if dtype.is_temporal():
        time = "" if dtype == pl.Date else " hh:mm:ss"
        return ROW | RIGHT | {"num_format": f"yyyy-mm-dd{time}"}
    if column.look in _NUMBER_LOOKS:
        return ROW | RIGHT | _NUMBER_LOOKS[column.look]
    return ROW | RIGHT | {"num_format": "0" if dtype.is_integer() else "General"}


def styles_used(sheet: Sheet) -> list[dict[str, Any]]:
    """Each style that a row of `sheet` can have."""
    return [
        WARNING,
        *map(verdict_style, _VERDICT_COLOURS),
        *map(header_style, sheet.columns),
        *(cell_style(column, sheet.is_wrapped) for column in sheet.columns),
    ]


def set_up_printing(page: Worksheet, language: Language) -> None:
    page.set_landscape()
    page.set_paper(_A4)
    page.fit_to_pages(1, 0)
    page.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
    page.set_footer(Text("&L&A&RPage &P of &N", "&L&A&RSeite &P von &N").to(language))


def lay_out(book: Workbook, sheet: Sheet, language: Language) -> Worksheet:
    """Add `sheet` without its rows."""
    page = book.add_worksheet(sheet.name)
    for position, room in enumerate(sheet.rooms):
        page.set_column(position, position, room + MARGIN)
    width = len(sheet.columns)
    page.autofilter(sheet.header_row, 0, sheet.last_row, width - 1)
    page.freeze_panes(sheet.header_row + 1, sheet.frozen_columns)
    page.ignore_errors({"number_stored_as_text": sheet.extent})
    set_up_printing(page, language)
    page.repeat_rows(sheet.header_row)
    page.print_area(0, 0, sheet.last_row, (sheet.printed_columns or width) - 1)
    return page
