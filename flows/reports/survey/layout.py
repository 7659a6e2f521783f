"""How a sheet of the survey looks, on a tablet and on paper."""

from collections.abc import Iterable, Mapping
from itertools import chain
from textwrap import wrap
from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from flows.reports.captions import heading, whole_number
from flows.reports.survey.form import Form, Role
from flows.reports.workbook.layout import HEADER, LINE_POINTS, Styles, set_up_printing
from flows.tables.cells.text_cells import vocabulary
from schemas.column import Column
from schemas.labels import WORDS
from schemas.survey import ASKED_ON_THE_WALK, HIDDEN, REMARK, RESTATED
from schemas.text import Language, Text

# Rows, counted from 0.
_INSTRUCTION, _KEY, _HINTS, _HEADER, FIRST_ROW = range(5)

# Every cell may be edited: the sheet is protected only so that it cannot be sorted.
_UNLOCKED = {"locked": False}
_ALLOWED = ["format_cells", "format_columns", "format_rows", "insert_columns", "insert_rows"]
_ALLOWED += ["delete_columns", "delete_rows", "autofilter", "objects"]
_GRID = _UNLOCKED | {"border": 1, "border_color": "#C3CAD1", "valign": "vcenter"}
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
    "Leave empty what you cannot find. White cells are optional, and grey ones are not needed.",
    "Unbekanntes leer lassen. Weiße Zellen sind freiwillig, graue nicht nötig.",
)
_NOTHING = Text("No axis needs a visit.", "Keine Achse muss besucht werden.")
_LEFT_OUT = Text(
    " Less urgent rows that wait for a later survey: {}.",
    " Weniger dringende Zeilen, die auf einen späteren Bogen warten: {}.",
)

# At 73 % the font of 11 pt is still 8 pt. An A4 page then holds so many characters even where
# Calibri is missing and a wider font stands in for it.
_SMALLEST_SCALE, PAGE_CHARACTERS = 73, 160

# In characters.
_ROOM_TO_WRITE = {"coupling": 16, "machine_class": 14, REMARK.name: 10, "source": 14}
_ROOM_FOR_A_SHORT_ANSWER, _ROOM_FOR_A_FIGURE, _LONGEST_WORD = 3, 6, 13
_RESTATED = [question.column.name for question in RESTATED.values()]
_NARROWER = {"plant_area": 0.6, "plant": 0.6}
# The first of these with which the sheet fits on a page is taken: whether the headers of narrow
# columns are turned upright, and the width at which long texts are wrapped.
_LAYOUTS = (
    *((False, wrapped_at) for wrapped_at in (40, 32, 26, 22, 19)),
    *((True, wrapped_at) for wrapped_at in (26, 22, 19, 17, 15, 13)),
)
_POINTS_TO_WRITE_IN, _MOST_LINES, _UPRIGHT_HEADER_POINTS = 32, 10, 135


def is_text(cells: pl.Series) -> bool:
    return cells.dtype == pl.String


def column_widths(form: Form, cells: pl.DataFrame, language: Language) -> dict[str, int]:
    """The width of each column that is seen, in characters."""
    of_header, least, longest = {}, {}, {}
    for column in cells.drop(*HIDDEN, strict=False):
        name, defined = column.name, form.sheet.columns[column.name]
        texts = column.drop_nulls().unique().to_list() if is_text(column) else []
        texts += _choices(defined, language)
        of_header[name] = _longest(heading(defined, language).split()) + 1
        word = min(_longest(" ".join(texts).split()), _LONGEST_WORD)
        is_short = name in ASKED_ON_THE_WALK or name in _RESTATED or name not in form.roles
        room = _ROOM_FOR_A_SHORT_ANSWER if is_short else _ROOM_FOR_A_FIGURE
        least[name] = max(word, _ROOM_TO_WRITE.get(name, room))
        longest[name] = _longest("\n".join(texts).split("\n"))
    for is_turned, wrapped_at in _LAYOUTS:
        widths = {}
        for name in least:
            may_turn = is_turned and name in form.roles and name not in _ROOM_TO_WRITE
            wrapped = min(longest[name], round(wrapped_at * _NARROWER.get(name, 1)))
            widths[name] = max(least[name], wrapped, 0 if may_turn else of_header[name]) + 1
        if _fits_a_page(widths):
            break
    return widths


def _longest(texts: Iterable[str]) -> int:
    return max(map(len, texts), default=0)


def _choices(column: Column, language: Language) -> list[str]:
    return [WORDS[word].to(language) if word in WORDS else word for word in vocabulary(column)]


def _fits_a_page(widths: Mapping[str, int]) -> bool:
    # Each column has most of a character's width for its margins.
    return sum(widths.values()) + 0.75 * len(widths) <= PAGE_CHARACTERS


def row_points(cells: pl.DataFrame, widths: Mapping[str, int]) -> pl.Series:
    """Not every spreadsheet fits a row to its wrapped text on opening."""
    lines = [
        cells[name].replace_strict(
            {text: _lines(text, width) for text in cells[name].drop_nulls().unique()}, default=1
        )
        for name, width in widths.items()
        if is_text(cells[name]) and cells[name].count()
    ]
    most = pl.max_horizontal(pl.repeat(1, cells.height), *lines).clip(upper_bound=_MOST_LINES)
    return pl.select((most * LINE_POINTS + 2).clip(_POINTS_TO_WRITE_IN)).to_series()


def _lines(text: str, width: int) -> int:
    return sum(len(wrap(line, width)) for line in text[: width * _MOST_LINES].split("\n"))


def lay_out(
    book: Workbook,
    styles: Styles,
    form: Form,
    cells: pl.DataFrame,
    widths: Mapping[str, int],
    long_lists: Mapping[str, str],
    language: Language,
) -> Worksheet:
    """Add the sheet without its rows. `long_lists` are the cells that hold a column's choices."""
    page = book.add_worksheet(form.sheet.name.to(language))
    _write_instructions(page, styles, form, cells, widths, language)
    _write_headers(page, styles, form, cells, widths, language)

    last_row, last_column = FIRST_ROW + cells.height - 1, cells.width - 1
    for position, name in enumerate(cells.columns if cells.height else ()):
        if source := long_lists.get(name, _choices(form.sheet.columns[name], language)):
            rule = {"validate": "list", "source": source, "show_error": name not in long_lists}
            page.data_validation(FIRST_ROW, position, last_row, position, rule)
    page.autofilter(_HEADER, 0, last_row, last_column)
    page.protect(options=dict.fromkeys(_ALLOWED, True))
    page.set_column(cells.width, cells.width + 20, None, styles.format(**_UNLOCKED))
    named_by = cells.columns.index("axis_id") + 1 if "axis_id" in cells else 1
    page.freeze_panes(FIRST_ROW, named_by)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    set_up_printing(page, language)
    page.set_margins(left=0.25, right=0.25, top=0.4, bottom=0.6)
    if not _fits_a_page(widths):
        page.set_print_scale(_SMALLEST_SCALE)
        page.print_across()
        page.repeat_columns(0, named_by - 1)
    page.repeat_rows(_HINTS, _HEADER)
    return page


def _write_instructions(
    page: Worksheet,
    styles: Styles,
    form: Form,
    cells: pl.DataFrame,
    widths: Mapping[str, int],
    language: Language,
) -> None:
    """The three paragraphs at the top, each wrapped within the first printed page."""
    asks = any((roles >= Role.ASKED).any() for roles in form.roles)
    key = _COLOURS.to(language) if asks else "" if cells.height else _NOTHING.to(language)
    if form.rows_left_out:
        key += _LEFT_OUT.to(language).format(whole_number(form.rows_left_out, language))
    on_first_page = dict(widths)
    while not _fits_a_page(on_first_page):
        on_first_page.popitem()
    room, last = sum(on_first_page.values()), cells.columns.index(list(on_first_page)[-1])
    bold, plain = (styles.format(bold=is_bold, text_wrap=True) for is_bold in (True, False))
    hints = [
        (
            form.sheet.columns[name].label.to(language).rstrip("?") + ": ",
            f"{form.hints[name].to(language)}.   ",
        )
        for name in cells.columns
        if cells.height and name in form.hints and name in form.roles
    ]
    paragraphs = {
        _INSTRUCTION: form.instruction.to(language),
        _KEY: key,
        _HINTS: "".join(chain(*hints)),
    }
    for row, text in paragraphs.items():
        page.merge_range(row, 0, row, last, text, bold if row == _INSTRUCTION else plain)
        page.set_row(row, len(wrap(text, room)) * LINE_POINTS + 4)
    if hints:
        pieces = chain(*((bold, label, hint) for label, hint in hints))
        page.write_rich_string(_HINTS, 0, *pieces, plain)


def _write_headers(
    page: Worksheet,
    styles: Styles,
    form: Form,
    cells: pl.DataFrame,
    widths: Mapping[str, int],
    language: Language,
) -> None:
    """A header with a word that is wider than its column is turned upright."""
    look = HEADER | _UNLOCKED | {"border": 1, "border_color": "#FFFFFF"}
    headers = {name: heading(form.sheet.columns[name], language) for name in cells.columns}
    narrow = [name for name in widths if _longest(headers[name].split()) + 2 > widths[name]]
    points = _UPRIGHT_HEADER_POINTS if narrow else 0
    for position, (name, header) in enumerate(headers.items()):
        upright = {"rotation": 90, "align": "center", "valign": "bottom"} if name in narrow else {}
        page.write_string(_HEADER, position, header, styles.format(**look | upright))
        width, options = widths.get(name), {"hidden": name not in widths}
        page.set_column(position, position, width, styles.format(**_UNLOCKED), options)
        if width and not upright:
            points = max(points, _lines(header, width - 1) * LINE_POINTS)
    # The filter's button takes a line.
    page.set_row(_HEADER, points + LINE_POINTS)
