"""What people read: the terminal, a page, a workbook, a CSV file and the survey."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flows.store.stored_run import Run

# Each module has `write(run)`, and is imported only when its report is asked for.
REPORTS = {
    "csv": "flows.reports.results_csv",
    "html": "flows.reports.page",
    "xlsx": "flows.reports.workbook",
    "survey": "flows.reports.survey",
}


def write_reports(run: "Run", reports: Sequence[str]) -> None:
    writers = [import_module(REPORTS[report]).write for report in reports]
    with ThreadPoolExecutor() as threads:
        for writing in [threads.submit(write, run) for write in writers]:
            writing.result()
