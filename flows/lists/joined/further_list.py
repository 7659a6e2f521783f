"""A further list as read, without the cells and rows that cannot be used."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables.cells.allowed_values import out_of_range
from flows.tables.messages import input_issues
from flows.tables.read_table import Table, read_table, table_of_frame
from flows.tables.records import FileReading, ReadOptions
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.column import Column
from schemas.labels import labelled
from schemas.survey import SHOWN
from schemas.text import Language, Text

# Any key column will do, so none is required.
COLUMNS = {name: replace(column, required=False) for name, column in AXIS_COLUMNS.items()}

_CELL_LEFT_OUT = Text(" The cell is not used.", " Die Zelle wird nicht verwendet.")
_ROW_LEFT_OUT = Text(" The row is not used.", " Die Zeile wird nicht verwendet.")


@dataclass(frozen=True)
class FurtherList:
    rows: pl.DataFrame
    """`source_row`, those axis columns that it has, then the user's own."""
    warnings: pl.DataFrame
    """Input issues. None is an error, since a further list makes no axis invalid."""
    reading: FileReading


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
            f"{labelled(COLUMNS['axis_id']).en}, or name its header under [headers] in the "
            "settings."
        )
    if any(header.header in SHOWN.label for header in table.reading.headers):
        raise AuditError(
            f"{name} is a sheet of a survey, but not the survey itself, so its answers cannot be "
            "told from what the audit showed. Fill in survey.xlsx, and save it as .xlsx."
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
