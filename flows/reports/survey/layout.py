"""How a sheet of the survey looks, on a tablet and on paper."""

import math
from itertools import takewhile
from textwrap import wrap
from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from flows.reports.captions import heading, whole_number
from flows.reports.survey.form import Form, Role
from flows.reports.survey.hints import FROM_THE_PAPERS
from flows.reports.workbook.layout import HEADER, LINE_POINTS, Styles, set_up_printing
from flows.tables.cells.text_cells import vocabulary
from schemas.labels import WORDS
from schemas.survey import REMARK, ROW_MARK, SHOWN
from schemas.text import Language, Text

# Rows, counted from 0.
_INSTRUCTION, _KEY, _HINTS, _HEADER, FIRST_ROW = range(5)

_GRID = {"border": 1, "border_color": "#C3CAD1", "valign": "vcenter"}
_BOX = _GRID | {"border_color": "#000000"}
# Without colours, a cell to fill is still the boxed, light one among grey ones.
_ROLES: dict[Role, dict[str, Any]] = {
    Role.UNNEEDED: _GRID | {"bg_color": "#DADEE2"},
    Role.LABEL: _GRID,
    Role.KNOWN: _GRID | {"bg_color": "#DADEE2", "font_color": "#3F474F"},
    Role.ANSWERED: _GRID | {"bg_color": "#DDF2E0"},
    Role.OPTIONAL: _GRID,
    Role.ASKED: _BOX | {"bg_color": "#FFFBD6"},
    Role.ASKED_FIRST: _BOX | {"bg_color": "#FFE680", "border": 2},
}
# As text, a cell stays no formula after someone edits it, and the axis 1-2 becomes no date.
_TEXT = {"num_format": "@", "text_wrap": True, "align": "left"}
LOOKS = {
    (role, text): look | (_TEXT if text else {"align": "center"})
    for role, look in _ROLES.items()
    for text in (False, True)
}

_COLOURS = Text(
    "Leave empty what you cannot find. Green: answered. Grey: known or not needed; correct it "
    "if wrong.",
    "Unbekanntes leer lassen. Grün: beantwortet. Grau: bekannt oder nicht nötig; Falsches "
    "berichtigen.",
)
_NOTHING = Text("There is nothing to find out on this sheet.", "Auf diesem Blatt ist nichts offen.")
_LEFT_OUT = Text(
    " {} less urgent rows are left out. They move up as these are settled.",
    " {} weniger dringende Zeilen fehlen. Sie rücken nach, sobald diese geklärt sind.",
)
_HIDDEN = (SHOWN.name, ROW_MARK.name)

# In characters.
_ANSWER_WIDTH, _WIDEST, _WIDTH_OF_A_PAGE = 9, 26, 260
_HINT_POINTS, _HINT_CHARACTERS_EACH = 10.5, 1.3
_POINTS_TO_WRITE_IN, _MOST_LINES = 24, 8


def is_text(cells: pl.Series) -> bool:
    return cells.dtype == pl.String


def _room(cells: pl.Series) -> int:
    """The characters that a line of a column holds."""
    longest = cells.str.len_chars().max() if is_text(cells) else 0
    return min(longest if isinstance(longest, int) else 0, _WIDEST)


def row_points(cells: pl.DataFrame) -> pl.Expr:
    """Not every spreadsheet fits a row to its wrapped text on opening."""
    lines = [
        (pl.col(column.name).str.len_chars() / _WIDEST).ceil().cast(pl.Int32)
        for column in cells.drop(_HIDDEN, strict=False)
        if _room(column) == _WIDEST
    ]
    points = pl.max_horizontal(1, *lines).clip(upper_bound=_MOST_LINES) * LINE_POINTS + 2
    return points.clip(lower_bound=_POINTS_TO_WRITE_IN)


def lay_out(
    book: Workbook, styles: Styles, form: Form, cells: pl.DataFrame, language: Language
) -> Worksheet:
    """Add the sheet without its rows."""
    page = book.add_worksheet(form.sheet.name.to(language))
    second = (_COLOURS if cells.height else _NOTHING).to(language)
    if form.rows_left_out:
        second += _LEFT_OUT.to(language).format(whole_number(form.rows_left_out, language))
    named_by = len(list(takewhile(form.sheet.key.__contains__, cells.columns)))
    # Beside the columns that are frozen and repeated, where the lines would be cut off.
    page.write_string(
        _INSTRUCTION, named_by, form.instruction.to(language), styles.format(bold=True)
    )
    page.write_string(_KEY, named_by, second, styles.format())
    widths = _write_heads(page, styles, form, cells, language)

    last_row, last_column = FIRST_ROW + cells.height - 1, cells.width - 1
    for position, name in enumerate(cells.columns):
        if cells.height and (words := vocabulary(form.sheet.columns[name])):
            choices = [WORDS[w].to(language) if w in WORDS else w for w in words]
            rule = {"validate": "list", "source": choices}
            page.data_validation(FIRST_ROW, position, last_row, position, rule)
    page.autofilter(_HEADER, 0, last_row, last_column)
    page.freeze_panes(FIRST_ROW, named_by)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    set_up_printing(page, language)
    page.fit_to_pages(math.ceil(sum(widths) / _WIDTH_OF_A_PAGE), 0)
    page.print_across()
    page.repeat_columns(0, named_by - 1)
    page.repeat_rows(_HINTS, _HEADER)
    return page


def _write_heads(
    page: Worksheet, styles: Styles, form: Form, cells: pl.DataFrame, language: Language
) -> list[int]:
    """Each column's header with its hint above it. Gives the widths of those that are seen."""
    header_style = styles.format(**HEADER, border=1, border_color="#FFFFFF")
    hint_style = styles.format(
        font_size=8, italic=True, text_wrap=True, valign="bottom", left=1, left_color="#C3CAD1"
    )
    widths, header_lines, hint_lines = [], 1, 1
    for position, column in enumerate(cells):
        name = column.name
        header = heading(form.sheet.columns[name], language)
        page.write_string(_HEADER, position, header, header_style)
        if name in _HIDDEN:
            page.set_column(position, position, options={"hidden": True})
            continue
        is_answer = name in form.roles
        least = 14 if name in (REMARK.name, "source") else _ANSWER_WIDTH if is_answer else 7
        width = max(least, _room(column), *map(len, header.split())) + 2
        page.set_column(position, position, width)
        widths.append(width)
        header_lines = max(header_lines, len(wrap(header, width - 2)))
        if is_answer and name != REMARK.name:
            hint = form.hints.get(name, FROM_THE_PAPERS).to(language)
            page.write_string(_HINTS, position, hint, hint_style)
            hint_lines = max(hint_lines, len(wrap(hint, int(width * _HINT_CHARACTERS_EACH))))
    page.set_row(_HINTS, hint_lines * _HINT_POINTS + 6)
    # The filter's button takes a line.
    page.set_row(_HEADER, (header_lines + 1) * LINE_POINTS)
    return widths
