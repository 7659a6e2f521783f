"""A workbook whose long sheets get their rows as ready XML.

xlsxwriter writes one cell at a time, which is slow. So it lays out each sheet without its rows, and
the XML that polars makes of them is put into the sheet when the file is saved.
"""

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from flows.reports.workbook.layout import Styles

# From a style to the number by which a cell's XML names it.
StyleNumber = Callable[[dict[str, Any]], int]


class Rows(NamedTuple):
    """The rows of one sheet from `first_row`, counted from 0, to its end."""

    first_row: int
    extent: str
    """The cells of the whole sheet, as in A1:K90."""
    styles: list[dict[str, Any]]
    """Each style that a cell of these rows can have."""
    xml: Callable[[StyleNumber], Iterable[bytes]]


class SplicedWorkbook:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.styles = Styles(book)
        self.rows_by_part: dict[str, Rows] = {}

    def add_rows(self, page: Worksheet, rows: Rows) -> None:
        # xlsxwriter saves only the formats that a cell has. A blank cell in each style makes it
        # save them all, and shows how it numbers them.
        for row, style in enumerate(rows.styles, rows.first_row):
            page.write_blank(row, 0, None, self.styles.format(**style))
        self.rows_by_part[f"xl/worksheets/sheet{page.index + 1}.xml"] = rows


@contextmanager
def spliced_workbook(file: Path) -> Iterator[SplicedWorkbook]:
    """Lay out the sheets in the `with` block. The file is written at its end."""
    laid_out = BytesIO()
    with Workbook(laid_out, {"in_memory": True}) as book:
        workbook = SplicedWorkbook(book)
        yield workbook
    # A sheet above 2 GiB needs the ZIP64 format, which must be chosen before its size is known.
    # Older spreadsheets cannot read that format, so it is only the second choice.
    if not _save(file, laid_out, workbook.rows_by_part, as_zip64=False):
        _save(file, laid_out, workbook.rows_by_part, as_zip64=True)


def _save(file: Path, laid_out: BytesIO, rows_by_part: dict[str, Rows], as_zip64: bool) -> bool:
    """Write the file. False if a sheet proves too large for the ordinary ZIP format."""
    with ZipFile(laid_out) as parts, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as filled:
        for name in parts.namelist():
            content, rows = parts.read(name), rows_by_part.get(name)
            if rows is None:
                filled.writestr(name, content)
                continue
            with filled.open(name, "w", force_zip64=as_zip64) as part:
                size = 0
                for piece in _with_rows(content, rows):
                    size += len(piece)
                    if size > zipfile.ZIP64_LIMIT and not as_zip64:
                        return False
                    part.write(piece)
    return True


def _with_rows(sheet: bytes, rows: Rows) -> Iterator[bytes]:
    """The sheet's XML, with the rows in place of the blank cells."""
    start, end = sheet.index(b'<row r="%d"' % (rows.first_row + 1)), sheet.index(b"</sheetData>")
    numbers = re.findall(rb'<c [^>]*?\bs="(\d+)"', sheet[start:end])
    number_of = {
        frozenset(style.items()): int(number)
        for style, number in zip(rows.styles, numbers, strict=True)
    }
    # Some readers stop at the stated end of a sheet.
    yield re.sub(rb"<dimension [^>]*>", f'<dimension ref="{rows.extent}"/>'.encode(), sheet[:start])
    yield from rows.xml(lambda style: number_of[frozenset(style.items())])
    yield sheet[end:]
