"""A further list as read, without the cells and rows that cannot be used."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables.cells.allowed_values import out_of_range
from flows.tables.headers.cures import column_flag
from flows.tables.messages import file_warning, input_issues
from flows.tables.read_table import Table, read_table, table_of_frame
from flows.tables.records import FileReading, ReadOptions
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.column import Column
from schemas.labels import labelled
from schemas.survey import HIDDEN
from schemas.text import Language, Text

# Any key column will do, so none is required.
COLUMNS = {name: replace(column, required=False) for name, column in AXIS_COLUMNS.items()}
_VALUES = set(COLUMNS) - set(AXIS_KEY)

_NO_VALUE = Text(
    "This file gave no value that the audit uses. If one of its columns holds such values, say "
    'so, as in --column "My header=coupling". Each cell must then hold nothing but that value.',
    "Diese Datei hat keinen Wert geliefert, den die Prüfung verwendet. Enthält eine ihrer Spalten "
    'solche Werte: sie zuordnen, etwa mit --column "Meine Spalte=coupling". Jede Zelle darf dann '
    "nur diesen Wert enthalten.",
)
_CELL_LEFT_OUT = Text(" The cell is not used.", " Die Zelle wird nicht verwendet.")
_ROW_LEFT_OUT = Text(" The row is not used.", " Die Zeile wird nicht verwendet.")


@dataclass(frozen=True)
class FurtherList:
    rows: pl.DataFrame
    """`source_row`, those axis columns that it has, then the user's own."""
    warnings: pl.DataFrame
    """Input issues. None is an error, since a further list makes no axis invalid."""
    reading: FileReading
    written_at: datetime | None = None
    """For a sheet of a survey: when the audit wrote it, if the file still says."""


def read_further_file(path: Path, name: str, options: ReadOptions) -> FurtherList:
    try:
        table = read_table(path, COLUMNS, options)
    except AuditError:
        if options.sheet is None:
            raise
        # --sheet may be meant for the main list alone.
        table = read_table(path, COLUMNS, replace(options, sheet=None))
    return further_list(table, name, options.language)


def read_further_frame(frame: pl.DataFrame, name: str, options: ReadOptions) -> FurtherList:
    return further_list(table_of_frame(frame, name, COLUMNS, options), name, options.language)


def further_list(table: Table, name: str, language: Language) -> FurtherList:
    if not set(AXIS_KEY) & set(table.frame.columns):
        raise AuditError(
            f"{name} has no column that names an axis, so it cannot be joined. Give it "
            f"{labelled(COLUMNS['axis_id']).en}, or say which of its headers holds the names, as "
            f"in {column_flag('My header', 'axis_id')}."
        )
    if any(each.header in c.label for each in table.reading.headers for c in HIDDEN.values()):
        raise AuditError(
            f"{name} is a sheet of a survey, but not the survey itself. Copy the sheet back into "
            "survey.xlsx, and name that file."
        )
    rows, warnings = usable_cells(table, COLUMNS, AXIS_KEY, language)
    # The "Description" of a spare part may name a pump, and says nothing of the axis by that.
    headers = [
        replace(header, column=None)
        if header.column == "application" and header.carried_as
        else header
        for header in table.reading.headers
    ]
    if headers != table.reading.headers:
        rows = rows.drop("application")
    if not any(cells.count() for cells in rows if cells.name in _VALUES):
        warnings = pl.concat([file_warning(_NO_VALUE.to(language)), warnings])
    reading = replace(table.reading, source_file=name, role="joined", headers=headers)
    return FurtherList(rows, warnings, reading)


def usable_cells(
    table: Table, columns: Mapping[str, Column], key: tuple[str, ...], language: Language
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows without what is faulty, and the warnings. A fault in `key` costs the whole row."""
    rows, found = table.frame, [table.issues]
    for (name,), cells in table.as_written.partition_by("column_name", as_dict=True).items():
        column = columns[name]
        found.append(input_issues(cells, name, "error", out_of_range(column, language)))
        rows = rows.with_columns(pl.when(column.allows(pl.col(name))).then(name))

    issues = pl.concat(found)
    is_error = pl.col("severity") == "error"
    costs_row = is_error & pl.col("column_name").is_in(key).fill_null(True)
    if len(lost := issues.filter(costs_row)["source_row"]):
        rows = rows.filter(~pl.col("source_row").is_in(lost.implode()))
    consequence = (
        pl.when(costs_row)
        .then(pl.lit(_ROW_LEFT_OUT.to(language)))
        .when(is_error)
        .then(pl.lit(_CELL_LEFT_OUT.to(language)))
    )
    message = pl.concat_str("message", consequence, ignore_nulls=True)
    return rows, issues.with_columns(message=message, severity=pl.lit("warning"))
