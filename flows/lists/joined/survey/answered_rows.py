"""The answers on one sheet of a survey. Only what a person wrote counts."""

from dataclasses import replace

import polars as pl

from flows.lists.joined.further_list import FurtherList, usable_cells
from flows.lists.joined.survey.drive_record import DriveRecord, seal_of, unpacked
from flows.lists.joined.survey.unmarked_rows import HINTS, RECORD
from flows.tables.messages import file_warning, input_issues
from flows.tables.read_table import Table
from schemas.axes import AXIS_KEY
from schemas.survey import (
    AXES,
    GUIDANCE,
    HIDDEN,
    RECORDS,
    REMARK,
    RESTATED,
    ROW_NAMES,
    SEAL,
    SHOWN,
    SurveySheet,
    as_shown,
)
from schemas.text import Language, Text

NO_ROWS = pl.DataFrame(schema={"source_row": pl.Int64})

_HIDDEN_COLUMNS_GONE = Text(
    'The hidden columns of the sheet "{sheet}" are gone, so every filled cell counts as an answer, '
    "and a row may not find its axis. Fill in a survey that still has them.",
    'Die ausgeblendeten Spalten des Blatts "{sheet}" fehlen. Daher gilt jede gefüllte Zelle als '
    "Antwort, und nicht jede Zeile findet ihre Achse. Einen Bogen ausfüllen, der sie noch hat.",
)
_NOT_WHOLE = Text(
    "The cells of this row do not belong together: only some columns were sorted or copied, or the "
    "name of the axis was changed. Its answers are not used. Undo that, or enter them in the new "
    "survey.",
    "Die Zellen dieser Zeile gehören nicht zusammen: nur einige Spalten wurden sortiert oder "
    "kopiert, oder der Name der Achse wurde geändert. Die Antworten werden nicht verwendet. Das "
    "rückgängig machen oder sie in den neuen Bogen eintragen.",
)


def answered_rows(table: Table, sheet: SurveySheet, place: str, language: Language) -> FurtherList:
    """The rows that hold an answer, without the values that the audit showed in them."""
    rows, warnings = usable_cells(table, sheet.columns, sheet.key, language)
    if rows.height and set(HIDDEN).isdisjoint(rows.columns):
        gone = _HIDDEN_COLUMNS_GONE.to(language).format(sheet=table.reading.sheet)
        warnings = pl.concat([warnings, file_warning(gone)])
    not_answers = (*sheet.key, *GUIDANCE, *HIDDEN, "source_row")
    asked = [name for name in rows.columns if name not in not_answers]
    if SHOWN.name in rows:
        shown = pl.col(SHOWN.name).fill_null("")
        rows = rows.with_columns(
            pl.when(~shown.str.contains(as_shown(sheet.columns[name]), literal=True)).then(name)
            for name in asked
            if name in sheet.columns
        )
    rows = rows.filter(pl.any_horizontal(False, *(rows[name].is_not_null() for name in asked)))
    unanswered = [name for name in asked if name in sheet.columns and not rows[name].count()]
    unused = [name for name in GUIDANCE if sheet is not AXES or name not in (*HINTS, *ROW_NAMES)]
    rows = rows.drop(*unanswered, *unused, strict=False)

    stands_for = {restated.column.name: name for name, restated in RESTATED.items()}
    headers = [
        replace(header, column=None, carried_as=REMARK.name)
        if header.column == REMARK.name
        else replace(header, column=stands_for.get(header.column or "", header.column))
        for header in table.reading.headers
        if (header.column or header.carried_as) in set(rows.columns) - {*GUIDANCE, *HIDDEN}
    ]
    reading = replace(
        table.reading,
        source_file=place,
        role="survey",
        rows=rows.height,
        headers=headers,
        ignored=[],
    )
    return FurtherList(rows, warnings, reading)


def rows_of_axes(sheet: FurtherList, language: Language) -> FurtherList:
    """One row for each axis that a row of `sheet` answers for, with its key and its `RECORD`."""
    lacking = (name for name in (*ROW_NAMES, *HINTS, *HIDDEN) if name not in sheet.rows)
    rows = sheet.rows.with_columns(**dict.fromkeys(lacking, pl.lit(None, pl.String)))
    for name, restated in RESTATED.items():
        if (answer := restated.column.name) in rows:
            value = restated.to_value(pl.col(answer))
            value = value.fill_null(pl.col(name)) if name in rows else value
            rows = rows.with_columns(value.alias(name)).drop(answer)

    drives = [_drives(*row) for row in rows.select(RECORDS.name, SEAL.name, *ROW_NAMES).rows()]
    broken = rows.filter(pl.Series([not each for each in drives], dtype=pl.Boolean))
    warnings = input_issues(broken, None, "warning", pl.lit(_NOT_WHOLE.to(language)))
    recorded = pl.DataFrame(
        [
            {"row": row, **({RECORD: drive.as_json(), **drive.key} if drive else {})}
            for row, each in enumerate(drives)
            for drive in each
        ],
        {"row": pl.UInt32, **dict.fromkeys((RECORD, *AXIS_KEY), pl.String)},
    )
    rows = rows[recorded["row"]].with_columns(
        recorded[RECORD], *(pl.coalesce(recorded[name], name).alias(name) for name in AXIS_KEY)
    )
    rows = rows.drop(RECORDS.name, SEAL.name, "axis_names")
    return replace(sheet, rows=rows, warnings=pl.concat([sheet.warnings, warnings]))


def _drives(records: str | None, seal: str | None, *names: str | None) -> list[DriveRecord | None]:
    """The drives that a row is about: one unknown if it has no hidden cells, none if it is torn."""
    if records is None and seal is None:
        return [None]
    return [*unpacked(records)] if records and seal == seal_of(names, records) else []
