"""report.xlsx. xlsxwriter makes the workbook, and polars the rows of its long sheets."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from xlsxwriter import Workbook

from flows.reports.orders import order_list
from flows.reports.overview import assumes_typical
from flows.reports.urgency import most_urgent
from flows.reports.workbook import contents
from flows.reports.workbook.layout import Styles, lay_out, styles_used
from flows.reports.workbook.rows_xml import rows_xml
from flows.reports.workbook.sheet import Sheet
from flows.reports.workbook.splicing import Rows, spliced_workbook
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
    with spliced_workbook(file) as workbook:
        if add_first_sheet:
            add_first_sheet(workbook.book, workbook.styles)
        for sheet in sheets:
            xml = partial(rows_xml, sheet, language=language)
            workbook.add_rows(
                lay_out(workbook.book, sheet, language),
                Rows(0, sheet.extent, styles_used(sheet), xml),
            )
