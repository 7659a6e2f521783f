"""report.xlsx. xlsxwriter makes the workbook, and polars the rows of its long sheets."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook

from flows.reports.overview import assumes_typical
from flows.reports.urgency import most_urgent
from flows.reports.workbook import contents
from flows.reports.workbook.layout import Styles, lay_out, styles_used
from flows.reports.workbook.orders import order_list
from flows.reports.workbook.rows_xml import rows_xml
from flows.reports.workbook.sheet import Sheet
from flows.reports.workbook.summary import add_summary
from flows.store.stored_run import Run
from schemas.text import Language


def write(run: Run) -> None:
    language: Language = run.manifest["language"]
    axes, order = (
        most_urgent(run, contents.MAX_ROWS),
        order_list(run, assumes_typical(run), language),
    )
    sheets = contents.long_sheets(run, axes, order)
    summary = partial(add_summary, run=run, most_urgent=axes, order=order, sheets=sheets)
    write_sheets(run.path / "report.xlsx", sheets, language, summary)


def write_sheets(
    file: Path,
    sheets: list[Sheet],
    language: Language,
    add_first_sheet: Callable[[Workbook, Styles], None] | None = None,
) -> None:
    without_rows = BytesIO()
    with Workbook(without_rows, {"in_memory": True}) as book:
        styles = Styles(book)
        if add_first_sheet:
            add_first_sheet(book, styles)
        to_fill = {
            f"xl/worksheets/sheet{lay_out(book, styles, sheet, language).index + 1}.xml": sheet
            for sheet in sheets
        }

    with (
        ZipFile(without_rows) as parts,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as filled,
    ):
        for name in parts.namelist():
            with filled.open(name, "w") as part:
                content, sheet = parts.read(name), to_fill.get(name)
                part.writelines(_filled(content, sheet, language) if sheet else [content])


def _filled(laid_out: bytes, sheet: Sheet, language: Language) -> Iterator[bytes]:
    before, blank_cells, after = re.split(rb"</?sheetData>", laid_out)
    numbers = [int(number) for number in re.findall(rb'<c [^>]*?\bs="(\d+)"', blank_cells)]
    styles = {
        frozenset(style.items()): number
        for style, number in zip(styles_used(sheet), numbers, strict=True)
    }
    # Some readers stop at the stated end of a sheet.
    yield re.sub(rb"<dimension [^>]*>", f'<dimension ref="{sheet.extent}"/>'.encode(), before)
    yield b"<sheetData>"
    yield from rows_xml(sheet, lambda style: styles[frozenset(style.items())], language)
    yield b"</sheetData>" + after
