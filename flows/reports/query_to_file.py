"""The rows of a query as a file: CSV for Excel, a workbook or Parquet."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyRelation

from flows.errors import AuditError
from flows.reports.query_as_text import as_csv, columns_as, is_number
from flows.reports.results_csv import excel_convention
from flows.store.stored_run import Run

_SHEET_ROWS, _SHEET_COLUMNS = 1_048_575, 16_384


def save(rows: DuckDBPyRelation, file: Path, latest: Run) -> None:
    """`file` is replaced whole or not at all. `latest` tells what the user's Excel expects."""
    ending = file.suffix.lower()
    if ending not in _WRITERS:
        raise AuditError(f"--to {file}: end the name in {', '.join(_WRITERS)}, to give the format.")
    if file.resolve().is_relative_to(latest.path.parent.resolve()):
        raise AuditError(f"--to {file}: stored runs never change. Choose another folder.")
    beside = file.with_name(f".{os.getpid()}{ending}.part")
    try:
        # Made elsewhere, as DuckDB reads a question mark or an s3: in a path in its own way.
        with TemporaryDirectory() as folder:
            made = Path(folder, f"rows{ending}")
            _WRITERS[ending](rows, made, latest)
            # Moved, it would keep the private permissions of this folder on Windows.
            shutil.copyfile(made, beside)
        beside.replace(file)
    except OSError as error:
        raise AuditError(
            f"--to {file} cannot be written ({error.strerror}). Check its folder, and close the "
            "file in Excel."
        ) from error
    finally:
        with suppress(OSError):
            beside.unlink()


def _csv(rows: DuckDBPyRelation, file: Path, latest: Run) -> None:
    # Without the byte order mark Excel garbles every accent.
    with file.open("w", encoding="utf-8-sig", newline="") as text:
        text.writelines(as_csv(rows, *excel_convention(latest), line_end="\r\n"))


def _workbook(rows: DuckDBPyRelation, file: Path, latest: Run) -> None:
    from flows.reports.workbook import write_sheets
    from flows.reports.workbook.sheet import Sheet, SheetColumn

    def cell(kind: str) -> str:
        if kind in ("date", "timestamp"):
            return "CASE WHEN isfinite({0}) THEN {0} END"
        return "{0}" if is_number(kind) or kind == "boolean" else "{0}::VARCHAR"

    table = columns_as(rows.limit(_SHEET_ROWS + 1), [cell(dtype.id) for dtype in rows.types])
    if table.height > _SHEET_ROWS or table.width > _SHEET_COLUMNS:
        raise AuditError(
            f"--to: a sheet of Excel holds {_SHEET_ROWS:,} rows of {_SHEET_COLUMNS:,} columns, and "
            "the query gives more. Narrow it down, or write .csv or .parquet."
        )
    fields = [SheetColumn(*named) for named in zip(rows.columns, table.iter_columns(), strict=True)]
    write_sheets(file, [Sheet("SQL", "", fields)], latest.manifest["language"])


def _parquet(rows: DuckDBPyRelation, file: Path, _: Run) -> None:
    rows.write_parquet(str(file))


_WRITERS = {".csv": _csv, ".xlsx": _workbook, ".parquet": _parquet}
