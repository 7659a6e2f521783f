"""report.xlsx. xlsxwriter makes the workbook, and polars the rows of its long sheets."""

from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook

from flows.reports.workbook.contents import long_sheets
from flows.reports.workbook.layout import Styles, lay_out
from flows.reports.workbook.rows_xml import rows_xml
from flows.reports.workbook.sheet import Sheet
from flows.reports.workbook.summary import add_summary
from flows.store.stored_run import Run
from schemas.text import Language


def write(run: Run) -> None:
    write_sheets(run.path / "report.xlsx", long_sheets(run), run.manifest["language"], run)


def write_sheets(
    file: Path, sheets: list[Sheet], language: Language, summary_of: Run | None = None
) -> None:
    without_rows = BytesIO()
    with Workbook(without_rows, {"in_memory": True}) as book:
        styles = Styles(book)
        if summary_of:
            add_summary(book, styles, summary_of, sheets)
        to_fill = {}
        for sheet in sheets:
            page = lay_out(book, sheet, language)
            rows = rows_xml(sheet, styles, language)
            to_fill[f"xl/worksheets/sheet{page.index + 1}.xml"] = (sheet.extent, rows)

    with (
        ZipFile(without_rows) as parts,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as filled,
    ):
        for name in parts.namelist():
            with filled.open(name, "w") as part:
                content = parts.read(name)
                part.writelines(_filled(content, *to_fill[name]) if name in to_fill else [content])


def _filled(empty_sheet: bytes, extent: str, rows: Iterable[bytes]) -> Iterator[bytes]:
    before, after = empty_sheet.split(b"<sheetData/>")
    # Some readers stop at the stated end of a sheet.
    yield before.replace(b'<dimension ref="A1"/>', f'<dimension ref="{extent}"/>'.encode())
    yield b"<sheetData>"
    yield from rows
    yield b"</sheetData>" + after
