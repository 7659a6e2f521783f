"""The rows of a long sheet as XML. polars writes them many times faster than a loop over cells.

Text is written as an inline string, which no spreadsheet takes for a formula or a link.
"""

from collections.abc import Iterator
from itertools import chain

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from flows.reports.words import VERDICT_NAMES
from flows.reports.workbook.layout import HEADER, WARNING, Styles, cell_style, verdict_style
from flows.reports.workbook.sheet import Field, Sheet
from schemas.text import Language

# Excel takes 32,767 UTF-16 units in a cell, and a character may need two.
LONGEST_TEXT = 16_000
_CELLS_AT_ONCE = 500_000
_MS_PER_DAY = 86_400_000
_SERIAL_OF_1970 = 25_569
# Excel's calendar is right from 1 March 1900 to the year 9999.
_SERIALS = (61, 2_958_465)

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_ESCAPES |= {chr(code): "�" for code in (*range(9), 11, 12, *range(14, 32), 0xFFFE, 0xFFFF)}
_ROW = pl.col("row")


def rows_xml(sheet: Sheet, styles: Styles, language: Language) -> Iterator[bytes]:
    """The styles are asked for at once, the rows made only as they are read."""
    head = [_text_row([f.header for f in sheet.fields], sheet.header_row, styles.number(**HEADER))]
    if sheet.cut_note:
        head.insert(0, _text_row([sheet.cut_note], 0, styles.number(**WARNING)))
    cells = [
        _cell(position, field, styles, sheet.is_wrapped, language)
        for position, field in enumerate(sheet.fields)
    ]
    table = pl.DataFrame({str(n): field.cells for n, field in enumerate(sheet.fields)})
    table = table.with_row_index("row", sheet.header_row + 2).cast({"row": pl.String})
    row = pl.format('<row r="{}">{}</row>', _ROW, pl.concat_str(cells))
    batches = table.iter_slices(max(1, _CELLS_AT_ONCE // table.width))
    return chain(head, (_joined(batch, row) for batch in batches))


def _joined(table: pl.DataFrame, xml: pl.Expr) -> bytes:
    text: str = table.select(xml.str.join()).item()
    return text.encode()


def _text_row(texts: list[str], row: int, style: int) -> bytes:
    places = [f"{xl_col_to_name(position)}{row + 1}" for position in range(len(texts))]
    cell = pl.format(f'<c r="{{}}" s="{style}"{{}}', "place", _text(pl.col("text")))
    cells = _joined(pl.DataFrame({"place": places, "text": texts}), cell)
    return b'<row r="%d">%b</row>' % (row + 1, cells)


def _cell(
    position: int, field: Field, styles: Styles, is_wrapped: bool, language: Language
) -> pl.Expr:
    value = pl.col(str(position))
    style = pl.lit(str(styles.number(**cell_style(field, is_wrapped))))
    if field.look == "verdict":
        numbers = {word: str(styles.number(**verdict_style(word))) for word in VERDICT_NAMES}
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
    number = value.cast(pl.Float64)
    if cells.dtype.is_temporal():
        number = value.dt.epoch("ms") / _MS_PER_DAY + _SERIAL_OF_1970
        fits = number.is_between(*_SERIALS)
    else:
        # Excel keeps 15 digits, which would change a long serial number.
        fits = number.is_finite() if cells.dtype.is_float() else number.abs() < 1e15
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
