"""The rows of a long sheet as XML. polars writes them many times faster than a loop over cells.

Text is written as an inline string, which no spreadsheet takes for a formula or a link.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from textwrap import wrap
from typing import Any

import polars as pl
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from flows.reports.labels import VERDICT_NAMES
from flows.reports.workbook.layout import (
    LINE_POINTS,
    WARNING,
    cell_style,
    header_style,
    verdict_style,
)
from flows.reports.workbook.sheet import Field, Sheet
from schemas.text import Language

# Excel takes 32,767 UTF-16 units in a cell, and a character may need two.
LONGEST_TEXT = 16_000
_MOST_LINES = 25
_CELLS_AT_ONCE = 500_000
_MS_PER_DAY = 86_400_000
_SERIAL_OF_1970 = 25_569
# Excel's calendar is right from 1 March 1900 to the year 9999.
_SERIALS = (61, 2_958_465)

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_ESCAPES |= {chr(code): "�" for code in (*range(9), 11, 12, *range(14, 32), 0xFFFE, 0xFFFF)}
_ROW = pl.col("row")

# From a style to what a cell's XML calls it.
StyleNumber = Callable[[dict[str, Any]], int]


def rows_xml(sheet: Sheet, number_of: StyleNumber, language: Language) -> Iterator[bytes]:
    headers = [(field.header, number_of(header_style(field))) for field in sheet.fields]
    header_lines = max(len(wrap(field.header, field.room)) for field in sheet.fields)
    head = [_text_row(headers, sheet.header_row, min(header_lines, _MOST_LINES))]
    if sheet.note:
        head.insert(0, _text_row([(sheet.note, number_of(WARNING))], 0, 1))
    cells = [
        _cell(position, field, number_of, sheet.is_wrapped, language)
        for position, field in enumerate(sheet.fields)
    ]
    table = pl.DataFrame({str(n): field.cells for n, field in enumerate(sheet.fields)})
    table = table.with_row_index("row", sheet.header_row + 2).cast({"row": pl.String})
    row = _row(_ROW, _lines(sheet), pl.concat_str(cells))
    batches = table.iter_slices(max(1, _CELLS_AT_ONCE // table.width))
    return chain(head, (_joined(batch, row) for batch in batches))


def _joined(table: pl.DataFrame, xml: pl.Expr) -> bytes:
    text: str = table.select(xml.str.join()).item()
    return text.encode()


def _row(number: pl.Expr, lines: pl.Expr, cells: pl.Expr) -> pl.Expr:
    # Not every spreadsheet fits a row to its wrapped text on opening.
    return pl.format('<row r="{}" ht="{}">{}</row>', number, lines * LINE_POINTS + 2, cells)


def _lines(sheet: Sheet) -> pl.Expr:
    needed = [
        (pl.col(str(position)).str.len_chars() / field.room).ceil().cast(pl.Int32)
        for position, field in enumerate(sheet.fields)
        if sheet.is_wrapped and field.cells.dtype == pl.String
    ]
    return pl.max_horizontal(1, *needed).clip(upper_bound=_MOST_LINES)


def _text_row(styled_texts: list[tuple[str, int]], row: int, lines: int) -> bytes:
    table = pl.DataFrame(styled_texts, ["text", "style"], orient="row").with_columns(
        place=pl.Series(xl_rowcol_to_cell(row, column) for column in range(len(styled_texts)))
    )
    cells = pl.format('<c r="{}" s="{}"{}', "place", "style", _text(pl.col("text"))).str.join()
    return _joined(table, _row(pl.lit(row + 1), pl.lit(lines), cells))


def _cell(
    position: int, field: Field, number_of: StyleNumber, is_wrapped: bool, language: Language
) -> pl.Expr:
    value = pl.col(str(position))
    style = pl.lit(str(number_of(cell_style(field, is_wrapped))))
    if field.look == "verdict":
        numbers = {word: str(number_of(verdict_style(word))) for word in VERDICT_NAMES}
        style = value.replace_strict(numbers, default=style)
        value = value.replace({word: name.to(language) for word, name in VERDICT_NAMES.items()})
    content = _content(value, field.cells).fill_null("/>")
    return pl.format(f'<c r="{xl_col_to_name(position)}{{}}" s="{{}}"{{}}', _ROW, style, content)


def _content(value: pl.Expr, cells: pl.Series) -> pl.Expr:
    """The rest of a cell's element, after its place and style. Null for an empty cell."""
    if cells.dtype == pl.String:
        return _text(value)
    if cells.dtype == pl.Boolean:
        return pl.format(' t="b"><v>{}</v></c>', value.cast(pl.UInt8))
    number = value if cells.dtype.is_integer() else value.cast(pl.Float64)
    if cells.dtype.is_temporal():
        number = value.dt.epoch("ms") / _MS_PER_DAY + _SERIAL_OF_1970
        fits = number.is_between(*_SERIALS)
    else:
        # Excel keeps 15 digits, which would change a long serial number.
        fits = (
            number.is_finite() if cells.dtype.is_float() else number.cast(pl.Float64).abs() < 1e15
        )
    as_text = pl.format(' t="inlineStr"><is><t>{}</t></is></c>', value.cast(pl.String))
    return pl.when(fits).then(pl.format("><v>{}</v></c>", number)).otherwise(as_text)


def _text(value: pl.Expr) -> pl.Expr:
    is_long = value.str.len_chars() > LONGEST_TEXT
    escaped = (
        pl.when(is_long)
        .then(value.str.head(LONGEST_TEXT) + "…")
        .otherwise(value)
        .str.replace_many(_ESCAPES)
        # Excel would read _x0041_ as "A".
        .str.replace_all(r"_x[0-9A-Fa-f]{4}", "_x005F${0}")
    )
    return pl.format(' t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>', escaped)
