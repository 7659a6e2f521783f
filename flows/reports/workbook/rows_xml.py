"""The rows of a long sheet as XML. polars writes them many times faster than a loop over cells.

Text is written as an inline string, which no spreadsheet takes for a formula or a link. Empty cells
are written too, so no cell needs its address.
"""

from collections.abc import Iterator
from io import BytesIO
from itertools import chain
from textwrap import wrap

import polars as pl

from flows.reports.captions import VERDICT_NAMES, translated
from flows.reports.workbook.layout import (
    LINE_POINTS,
    WARNING,
    cell_style,
    header_style,
    verdict_style,
)
from flows.reports.workbook.sheet import Sheet, SheetColumn
from flows.reports.workbook.splicing import StyleNumber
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
# Excel would read _x0041_ as "A".
_CHARACTER_CODE = "_x[0-9A-Fa-f]{4}"
_NOT_PLAIN = f"[{''.join(_ESCAPES)}\n\t]|{_CHARACTER_CODE}"


def rows_xml(sheet: Sheet, number_of: StyleNumber, language: Language) -> Iterator[bytes]:
    headers = [(column.header, number_of(header_style(column))) for column in sheet.columns]
    header_lines = max(
        len(wrap(column.header, room))
        for column, room in zip(sheet.columns, sheet.rooms, strict=True)
    )
    head = [_text_row(headers, sheet.header_row, min(header_lines, _MOST_LINES))]
    if sheet.note:
        head.insert(0, _text_row([(sheet.note, number_of(WARNING))], 0, 1))
    cells = [
        _cell(pl.col(str(position)), column, number_of, sheet.is_wrapped, language)
        for position, column in enumerate(sheet.columns)
    ]
    table = pl.DataFrame({str(n): column.cells for n, column in enumerate(sheet.columns)})
    table = table.with_row_index("row", sheet.header_row + 2)
    row = _row(pl.col("row"), _lines(sheet), cells)
    batches = table.iter_slices(max(1, _CELLS_AT_ONCE // table.width))
    return chain(head, (joined_xml(batch, row) for batch in batches))


def joined_xml(table: pl.DataFrame, pieces: list[pl.Expr]) -> bytes:
    """The CSV writer is the quickest way from pieces of text to their bytes."""
    xml = BytesIO()
    named = table.select(piece.alias(str(n)) for n, piece in enumerate(pieces))
    named.write_csv(xml, include_header=False, separator=" ", quote_style="never")
    return xml.getvalue()


def _row(number: pl.Expr, lines: pl.Expr, cells: list[pl.Expr]) -> list[pl.Expr]:
    # Not every spreadsheet fits a row to its wrapped text on opening.
    start = pl.format('<row r="{}" ht="{}">', number, lines * LINE_POINTS + 2)
    return [start, *cells, pl.lit("</row>")]


def _lines(sheet: Sheet) -> pl.Expr:
    def needed(position: int, column: SheetColumn) -> pl.Expr:
        text = pl.col(str(position))
        if column.look == "verdict":
            return (text == "unfitted").cast(pl.Int32) + 1
        return (text.str.len_chars() / sheet.rooms[position]).ceil().cast(pl.Int32)

    of_texts = [
        needed(position, column)
        for position, column in enumerate(sheet.columns)
        if column.cells.dtype == pl.String and (sheet.is_wrapped or column.look == "verdict")
    ]
    return pl.max_horizontal(1, *of_texts).clip(upper_bound=_MOST_LINES)


def _text_row(styled_texts: list[tuple[str, int]], row: int, lines: int) -> bytes:
    table = pl.DataFrame(styled_texts, ["text", "style"], orient="row")
    cells = _text(_escaped(pl.col("text")), pl.col("style")).str.join()
    return joined_xml(table, _row(pl.lit(row + 1), pl.lit(lines), [cells]))


def _cell(
    value: pl.Expr,
    column: SheetColumn,
    number_of: StyleNumber,
    is_wrapped: bool,
    language: Language,
) -> pl.Expr:
    plain = number_of(cell_style(column, is_wrapped))
    style = pl.lit(str(plain))
    if column.look == "verdict":
        numbers = {word: str(number_of(verdict_style(word))) for word in VERDICT_NAMES}
        style = value.replace_strict(numbers, default=style)
        value = _escaped(value.replace(translated(VERDICT_NAMES, language)))
        return _text(value, style).fill_null(f'<c s="{plain}"/>')
    return cell_xml(value, style, column.cells).fill_null(f'<c s="{plain}"/>')


def cell_xml(value: pl.Expr, style: pl.Expr, cells: pl.Series) -> pl.Expr:
    """Null for an empty cell."""
    if cells.dtype == pl.String:
        is_plain = _is_plain(cells)
        return _text(value if is_plain else _escaped(value), style, keeps_spaces=not is_plain)
    if cells.dtype == pl.Boolean:
        return pl.format('<c s="{}" t="b"><v>{}</v></c>', style, value.cast(pl.UInt8))
    number = value if cells.dtype.is_integer() else value.cast(pl.Float64)
    if cells.dtype.is_temporal():
        number = value.dt.epoch("ms") / _MS_PER_DAY + _SERIAL_OF_1970
        fits = number.is_between(*_SERIALS)
    else:
        # Excel keeps 15 digits, which would change a long serial number.
        fits = (
            number.is_finite() if cells.dtype.is_float() else number.cast(pl.Float64).abs() < 1e15
        )
    as_number = pl.format('<c s="{}"><v>{}</v></c>', style, number)
    if cells.to_frame(value.meta.output_name()).select(fits.all()).item():
        return as_number
    return pl.when(fits).then(as_number).otherwise(_text(_escaped(value.cast(pl.String)), style))


def _is_plain(texts: pl.Series) -> bool:
    """Most columns have nothing to cut, escape or protect, and looking is quicker than doing."""
    text = pl.first()
    is_odd = (text.str.len_bytes() > LONGEST_TEXT) | text.str.contains(_NOT_PLAIN)
    has_outer_space = text.str.starts_with(" ") | text.str.ends_with(" ")
    return not texts.unique().to_frame().select((is_odd | has_outer_space).any()).item()


def _escaped(value: pl.Expr) -> pl.Expr:
    is_long = value.str.len_chars() > LONGEST_TEXT
    return (
        pl.when(is_long)
        .then(value.str.head(LONGEST_TEXT) + "…")
        .otherwise(value)
        .str.replace_many(_ESCAPES)
        .str.replace_all(_CHARACTER_CODE, "_x005F${0}")
    )


def _text(escaped: pl.Expr, style: pl.Expr, keeps_spaces: bool = True) -> pl.Expr:
    start = '<t xml:space="preserve">' if keeps_spaces else "<t>"
    return pl.format(f'<c s="{{}}" t="inlineStr"><is>{start}{{}}</t></is></c>', style, escaped)
