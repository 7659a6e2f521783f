"""Finds and reads the files of a catalog folder."""

import os
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import polars as pl

from flows.catalog.definitions import LATER_TABLES, MACHINES, PARTS, TABLES, WORKBOOK, CatalogTable
from flows.catalog.older_overlays import LATER_COLUMNS
from flows.catalog.row_messages import refuse, row_errors, warnings_about
from flows.errors import AuditError
from flows.tables.formula_guard import without_formula_guard
from flows.tables.read_table import Table, read_table
from flows.tables.records import FileReading, ReadOptions
from schemas.text import Text

_ENDINGS = (".csv", ".tsv", ".txt", ".parquet", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_NOTES = ("readme", "notes")
_LAYOUT = (
    "parts.csv, grip.csv, sources.csv, motors.csv, frames.csv and machines.csv (or the same names "
    f"as Parquet or Excel, or as the sheets of a lone {WORKBOOK})"
)
_FILE_NOT_READ = Text(
    f"{{}} is not read. A catalog's files are named {_LAYOUT}.",
    "{} wird nicht gelesen. Die Dateien eines Katalogs heißen parts, grip, sources, motors, frames "
    f"und machines; oder die Blätter von {WORKBOOK} heißen so, wenn es keine solche Datei gibt.",
)
_NO_CATALOG_TABLE = Text(
    "{path} is not read, as it does not look like a catalog's table. That has a column headed "
    "{key}, and mostly the columns that `catalog export` writes.",
    "{path} wird nicht gelesen, da es nicht wie eine Katalogtabelle aussieht. Diese hat eine "
    "Spalte {key} und überwiegend die Spalten, die `catalog export` schreibt.",
)
_COLUMN_DOES_NOT_FIT = Text(
    " So the column {} is not read, and changes nothing.",
    " Die Spalte {} wird daher nicht gelesen und ändert nichts.",
)
_COLUMNS_NOT_READ = Text(
    "{}: these columns are not read, so they change nothing: {}.",
    "{}: diese Spalten werden nicht gelesen und ändern daher nichts: {}.",
)


class CatalogFile(NamedTuple):
    table: CatalogTable
    path: Path
    sheet: str | None = None

    @property
    def place(self) -> str:
        return f"{self.path} [{self.sheet}]" if self.sheet else str(self.path)


def catalog_files(folder: Path, options: ReadOptions) -> tuple[list[CatalogFile], list[str]]:
    """The files to read, parts first, and a warning for each other table in the folder."""
    candidates, language = _table_files(folder), options.language
    files: list[CatalogFile] = []
    passed_over = {path: _FILE_NOT_READ.to(language).format(path) for path in candidates}
    for table in TABLES:
        named = [CatalogFile(table, p) for p in candidates if p.stem.lower() == table.name]
        for file in named:
            passed_over[file.path] = _NO_CATALOG_TABLE.to(language).format(
                path=file.path, key=table.key[0]
            )
        named = [file for file in named if _is_catalog_table(file, options)]
        if len(named) > 1:
            names = " and ".join(file.path.name for file in named)
            raise AuditError(f"{folder} holds {names}. Keep one of them there.")
        files += named

    warnings: list[str] = []
    workbook = next((path for path in candidates if path.name.lower() == WORKBOOK), None)
    if workbook and not files:
        files, warnings = _sheets(workbook, options)
    if not files:
        found = f" Found: {', '.join(path.name for path in candidates[:5])}." if candidates else ""
        raise AuditError(f"{folder} holds no catalog file. Name its files {_LAYOUT}.{found}")
    read = {file.path for file in files}
    return files, warnings + [
        warning
        for path, warning in passed_over.items()
        if path not in read and path.stem.lower() not in _NOTES
    ]


def _table_files(folder: Path) -> list[Path]:
    try:
        entries = sorted(folder.iterdir())
    except FileNotFoundError:
        raise AuditError(f"{folder}: there is no such catalog folder. Check the path.") from None
    except OSError as error:
        if os.path.isfile(folder):  # noqa: PTH113 - Path.is_file raises where access is denied.
            raise AuditError(
                f"{folder} is a file, but a catalog is a folder with {_LAYOUT}. Name the folder."
            ) from None
        raise AuditError(
            f"{folder} cannot be opened ({error.strerror}). Check the path and its permissions."
        ) from None

    return [
        path
        for path in entries
        if path.suffix.lower() in _ENDINGS and not path.name.startswith((".", "~$"))
    ]


def _sheets(path: Path, options: ReadOptions) -> tuple[list[CatalogFile], list[str]]:
    from flows.tables.workbooks.sheets import sheet_names

    try:
        sheets = {name.strip().lower(): name for name in sheet_names(path)}
    except OSError as error:
        raise AuditError(
            f"{path} cannot be read ({error.strerror}). Check its permissions, and close it in "
            "other programs."
        ) from error
    files = [CatalogFile(t, path, sheets.pop(t.name)) for t in TABLES if t.name in sheets]
    foreign = [f for f in files if f.table is MACHINES and not _is_catalog_table(f, options)]
    return [file for file in files if file not in foreign], [
        _NO_CATALOG_TABLE.to(options.language).format(path=file.place, key=file.table.key[0])
        for file in foreign
    ] + [
        _FILE_NOT_READ.to(options.language).format(f"{path} [{sheet}]")
        for name, sheet in sheets.items()
        if name not in _NOTES
    ]


def _is_catalog_table(file: CatalogFile, options: ReadOptions) -> bool:
    """A plant's own list of motors or machines may lie in the folder under the same name."""
    if file.table not in LATER_TABLES:
        return True
    # As text, so that no cell or unit can stop the look at the headers.
    as_text = {
        name: replace(column, dtype=pl.String, unit=None, above=None, at_most=None)
        for name, column in file.table.columns.items()
    }
    try:
        headers = _read(
            file._replace(table=replace(file.table, columns=as_text)), options
        ).reading.headers
    except AuditError as error:
        if isinstance(error.__context__, OSError):  # Nobody can tell what it holds.
            raise
        return False
    known = [header for header in headers if header.column]
    key = file.table.key[0]
    has_key = any(header.header.strip().lower() == key for header in known)
    return has_key and len(known) > 1 and 2 * len(known) >= len(headers)


def _read(file: CatalogFile, options: ReadOptions) -> Table:
    # Which other cells a row needs depends on whether the catalog has that row already.
    columns = {
        name: replace(column, required=column.required and name in file.table.key)
        for name, column in file.table.columns.items()
    }
    applying = ReadOptions(file.sheet, options.decimal, options.encoding, language=options.language)
    return read_table(file.path, columns, applying)


def read_rows(
    file: CatalogFile, options: ReadOptions
) -> tuple[pl.DataFrame, list[str], FileReading]:
    """The file's rows with `file`, `line` and only the columns that it has; then the warnings."""
    read, columns, language = _read(file, options), file.table.columns, options.language
    place = {"file": pl.lit(file.place), "line": pl.col("source_row").cast(pl.Int64)}
    issues, message = read.issues.with_columns(**place), pl.col("message")
    errors = issues.filter(severity="error")
    # Under an earlier version such a column was the user's own, and could hold anything.
    may_be_own = pl.col("column_name").is_in(LATER_COLUMNS).fill_null(False) & (file.table is PARTS)
    refuse(row_errors(errors.filter(~may_be_own), message), language)
    misfits = errors.unique("column_name", keep="first", maintain_order=True)

    given = [name for name in columns if name in read.frame and name not in misfits["column_name"]]
    rows = read.frame.select(*given, **place).with_columns(
        without_formula_guard(pl.col(name)) for name in given if columns[name].dtype is pl.String
    )
    if "method" in given:
        rows = rows.with_columns(pl.col("method").str.to_lowercase())

    warnings = warnings_about(issues.filter(severity="warning"), message, language)
    so_not_read = pl.format(_COLUMN_DOES_NOT_FIT.to(language), "column_name")
    warnings += warnings_about(misfits, message + so_not_read, language)
    # A rating under a header that we do not know would leave the earlier one in force.
    warned_of = set(issues["column_name"])
    unread = [h.header for h in read.reading.headers if not h.column and h.header not in warned_of]
    if unread:
        listed = ", ".join(f'"{header}"' for header in unread)
        warnings.append(_COLUMNS_NOT_READ.to(language).format(file.place, listed))
    return rows, warnings, read.reading
