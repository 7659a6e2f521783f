"""Reads the entries of a file of accepted findings. One that is in any doubt accepts nothing."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import polars as pl

from flows.paths import user_path
from flows.reports.captions import check_labels
from flows.store.stored_run import with_schema
from flows.tables.formula_guard import without_formula_guard
from flows.tables.messages import file_warning, input_issues, shown
from flows.tables.read_table import Table, read_table, table_of_frame
from flows.tables.records import ReadOptions
from schemas.column import polars_schema
from schemas.findings import ENTRY_COLUMNS, INVALID_ROW
from schemas.text import Language, Text, say

_SCHEMA = pl.Schema({"source_row": pl.Int64()} | polars_schema(ENTRY_COLUMNS.values()))
_EVERY_CHECK = ("all", "alle", "*")
_LIMITING = ("check_name", "max_utilisation")
_COLUMNS = ENTRY_COLUMNS | {n: replace(ENTRY_COLUMNS[n], empty_means_all=True) for n in _LIMITING}

ACCEPTS_NOTHING = Text(" The entry accepts nothing.", " Der Eintrag akzeptiert nichts.")
_EMPTY = Text("“{label}” is empty. Fill it in.", "„{label}“ ist leer. Bitte ausfüllen.")
_NO_DATE = Text(
    "“{cell}” is no clear date. Write it as 2030-12-31 or 31.12.2030.",
    "„{cell}“ ist kein eindeutiges Datum. Schreibweise: 31.12.2030 oder 2030-12-31.",
)
_NO_CHECK = Text(
    "“{cell}” is no check. Write one of {names}, or leave the cell empty for all.",
    "„{cell}“ ist keine Prüfung. Möglich sind {names}; leer gilt für alle.",
)
_NO_SHARE = Text(
    "“{cell}” is no utilisation. Write 1.2 for 120 %.",
    "„{cell}“ ist keine Auslastung. Für 120 % ist 1,2 zu schreiben.",
)
_NOT_READ = Text(
    "These columns are not read: {headers}. If one is meant to limit what is accepted, "
    "name it {names}.",
    "Diese Spalten werden nicht gelesen: {headers}. Soll eine davon die Akzeptanz begrenzen, "
    "muss sie {names} heißen.",
)


@dataclass(frozen=True, eq=False)
class Entries:
    rows: pl.DataFrame
    """`source_file`, `source_row`, ENTRY_COLUMNS with `until` as a date, and `is_expired`."""
    warnings: pl.DataFrame
    """Input issues."""


def today() -> date:
    return date.today()


def read_entries(source: str | Path | pl.DataFrame, options: ReadOptions) -> Entries:
    if isinstance(source, pl.DataFrame):
        table = table_of_frame(source, "accepted", _COLUMNS, options)
    else:
        table = read_table(user_path(source), _COLUMNS, options)
    language, checks = options.language, _check_names()
    cells = with_schema(table.frame.lazy().select(_given(table)), _SCHEMA).collect()
    cells = cells.with_columns(without_formula_guard(pl.col(pl.String)))
    check = pl.col("check_name").str.to_lowercase()
    rows = cells.with_columns(
        until=_as_date(pl.col("until")),
        check_name=check.replace_strict(checks, default=None, return_dtype=pl.String),
    )

    # What the reader doubts in a cell is a fault too: read as empty, it would accept more.
    is_of_cell = pl.col("source_row").is_in(cells["source_row"].implode()).fill_null(False)
    is_of_cell &= pl.col("column_name").is_in(list(ENTRY_COLUMNS)) | (pl.col("severity") == "error")
    is_of_cell = is_of_cell.fill_null(False)
    unreadable = table.issues.filter(is_of_cell)
    faults = pl.concat([unreadable, *_faults(table, cells, rows, language)])
    faults = faults.unique(["source_row", "column_name"], keep="first", maintain_order=True)
    warnings = pl.concat(
        [
            table.issues.filter(~is_of_cell),
            *_unread_columns(table, language),
            faults.sort("source_row", maintain_order=True).with_columns(
                pl.col("message") + ACCEPTS_NOTHING.to(language)
            ),
        ]
    )
    name = pl.lit(table.reading.source_file)
    return Entries(
        rows.join(faults, on="source_row", how="anti", maintain_order="left").with_columns(
            source_file=name, is_expired=pl.col("until") < today()
        ),
        warnings.with_columns(severity=pl.lit("warning"), source_file=name),
    )


def _given(table: Table) -> list[str]:
    return [name for name in _SCHEMA if name in table.frame]


def _check_names() -> dict[str, str]:
    """The check for each name and label, in lower case."""
    names = {INVALID_ROW: INVALID_ROW, "ungültig": INVALID_ROW}
    for labels in (check_labels("de"), check_labels("en")):
        names |= {text.lower(): name for name, label in labels.items() for text in (label, name)}
    return names


def _as_date(cell: pl.Expr) -> pl.Expr:
    """Null unless the year has four digits and day and month cannot be taken for each other.

    >>> texts = ["2030-02-01 00:00:00", "1.2.2030", "13/2/2030", "2/13/2030", "1/2/2030", "1.2.30"]
    >>> [str(day) for day in pl.select(_as_date(pl.lit(pl.Series(texts)))).to_series()]
    ['2030-02-01', '2030-02-01', '2030-02-13', '2030-02-13', 'None', 'None']
    """
    day = cell.str.replace(r"[ T]\d\d?:\d\d.*$", "").str.replace_all(" ", "")

    def read(shape: str, form: str) -> pl.Expr:
        return day.str.extract(f"^({shape})$").str.to_date(form, strict=False)

    day_first, month_first = (read(r"\d\d?/\d\d?/\d{4}", f) for f in ("%d/%m/%Y", "%m/%d/%Y"))
    is_ambiguous = (day_first != month_first).fill_null(False)
    return pl.coalesce(
        read(r"\d{4}-\d\d?-\d\d?", "%Y-%m-%d"),
        read(r"\d{4}/\d\d?/\d\d?", "%Y/%m/%d"),
        read(r"\d\d?\.\d\d?\.\d{4}", "%d.%m.%Y"),
        pl.when(~is_ambiguous).then(pl.coalesce(day_first, month_first)),
    )


def _faults(
    table: Table, cells: pl.DataFrame, rows: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    def about(name: str, which: pl.Series, text: Text, **values: str) -> pl.DataFrame:
        found = cells.filter(which).with_columns(raw_value=pl.col(name).cast(pl.String))
        message = say(text, language, cell=shown(pl.col("raw_value")), **values)
        return input_issues(found, name, "warning", message)

    is_named = ~cells["check_name"].str.to_lowercase().is_in(_EVERY_CHECK)
    names = ", ".join(dict.fromkeys(_check_names().values()))
    out_of_range = say(_NO_SHARE, language, cell=pl.col("raw_value"))
    return [
        *(
            about(name, cells[name].is_null(), _EMPTY, label=column.label.to(language))
            for name, column in ENTRY_COLUMNS.items()
            if column.required
        ),
        about("until", rows["until"].is_null(), _NO_DATE),
        about("check_name", is_named & rows["check_name"].is_null(), _NO_CHECK, names=names),
        input_issues(table.as_written, "max_utilisation", "warning", out_of_range),
    ]


def _unread_columns(table: Table, language: Language) -> list[pl.DataFrame]:
    absent = [name for name in _LIMITING if name not in table.frame]
    unread = [f"“{each.header}”" for each in table.reading.headers if not each.column]
    if not (absent and unread):
        return []
    message = _NOT_READ.to(language).format(headers=", ".join(unread), names=" / ".join(absent))
    return [file_warning(message, table.reading.header_row)]
