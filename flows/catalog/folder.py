"""Finds and reads the files of a catalog folder."""

from dataclasses import replace
from pathlib import Path

import polars as pl

from flows.catalog.definitions import TABLES, CatalogTable
from flows.catalog.row_messages import findings, refuse
from flows.errors import AuditError
from flows.tables.formula_guard import without_formula_guard
from flows.tables.read_table import read_table
from flows.tables.reading import FileReading, ReadOptions
from schemas.text import Language, Text

_ENDINGS = (".csv", ".tsv", ".txt", ".parquet", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_LAYOUT = "parts.csv, grip.csv and sources.csv (or the same names as Parquet or Excel)"
_FILE_NOT_READ = Text(
    f"{{}} is not read. A catalog's files are named {_LAYOUT}.",
    "{} wird nicht gelesen. Die Dateien eines Katalogs heißen parts, grip und sources.",
)
_COLUMNS_NOT_READ = Text(
    "{}: these columns are not read, so they change nothing: {}.",
    "{}: diese Spalten werden nicht gelesen und ändern daher nichts: {}.",
)


def catalog_files(
    folder: Path, language: Language
) -> tuple[list[tuple[CatalogTable, Path]], list[str]]:
    """The files to read, parts first, and a warning for each other table in the folder."""
    try:
        entries = sorted(folder.iterdir())
    except FileNotFoundError:
        raise AuditError(f"{folder}: there is no such catalog folder. Check the path.") from None
    except NotADirectoryError:
        raise AuditError(
            f"{folder} is a file, but a catalog is a folder with {_LAYOUT}. Name the folder."
        ) from None
    except OSError as error:
        raise AuditError(
            f"{folder} cannot be opened ({error.strerror}). Check the path and its permissions."
        ) from None

    tables = [
        path
        for path in entries
        if path.suffix.lower() in _ENDINGS and not path.name.startswith((".", "~$"))
    ]
    files = []
    for table in TABLES:
        paths = [path for path in tables if path.stem.lower() == table.name]
        if len(paths) > 1:
            names = " and ".join(path.name for path in paths)
            raise AuditError(f"{folder} holds {names}. Keep one of them there.")
        files += [(table, path) for path in paths]
    others = [path for path in tables if path not in {read for _, read in files}]
    if not files:
        found = f" Found: {', '.join(path.name for path in others[:5])}." if others else ""
        raise AuditError(f"{folder} holds no catalog file. Name its files {_LAYOUT}.{found}")
    return files, [
        _FILE_NOT_READ.to(language).format(path)
        for path in others
        if path.stem.lower() not in ("readme", "notes")
    ]


def read_rows(
    table: CatalogTable, path: Path, options: ReadOptions
) -> tuple[pl.DataFrame, list[str], FileReading]:
    """The file's rows with `file`, `line` and only the columns that it has; then the warnings."""
    # Which other cells a row needs depends on whether the catalog has that row already.
    columns = {
        name: replace(column, required=column.required and name in table.key)
        for name, column in table.columns.items()
    }
    language = options.language
    read = read_table(
        path,
        columns,
        ReadOptions(decimal=options.decimal, encoding=options.encoding, language=language),
    )
    place = {"file": pl.lit(str(path)), "line": pl.col("source_row").cast(pl.Int64)}
    issues = read.issues.with_columns(**place)
    refuse(findings(issues.filter(severity="error"), pl.col("message"), language))

    given = [name for name in columns if name in read.frame.columns]
    rows = read.frame.select(*given, **place).with_columns(
        without_formula_guard(pl.col(name)) for name in given if columns[name].dtype is pl.String
    )
    if "method" in given:
        rows = rows.with_columns(pl.col("method").str.to_lowercase())
    for name in (name for name, column in columns.items() if column.required):
        refuse(
            findings(rows.filter(pl.col(name).is_null()), pl.lit(f"{name} is empty. Fill it in."))
        )

    warnings = findings(issues.filter(severity="warning"), pl.col("message"), language)
    # A rating under a header that we do not know would leave the earlier one in force.
    warned_of = set(issues["column_name"])
    unread = [h.header for h in read.reading.headers if not h.column and h.header not in warned_of]
    if unread:
        listed = ", ".join(f'"{header}"' for header in unread)
        warnings.append(_COLUMNS_NOT_READ.to(language).format(path, listed))
    return rows, warnings, read.reading
