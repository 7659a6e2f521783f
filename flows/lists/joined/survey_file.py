"""A filled survey.xlsx, read back. Only what a person wrote counts."""

import re
import zlib
from dataclasses import dataclass, replace
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import polars as pl

from flows.catalog.survey_answers import SurveyAnswers
from flows.errors import AuditError
from flows.lists.joined.further_list import FurtherList, usable_cells
from flows.tables.messages import file_warning
from flows.tables.read_table import Table, read_table
from flows.tables.records import FileReading, ReadOptions
from schemas.survey import (
    AXES,
    COUPLINGS,
    GUIDANCE,
    MARK,
    MOTORS,
    REMARK,
    ROW_MARK,
    SHOWN,
    SurveySheet,
    as_shown,
)
from schemas.text import Language, Text

# Where the mark stands in an Excel file, and in an OpenDocument one.
_MARKED_PARTS = ("xl/workbook.xml", "meta.xml")
_BYTES_SEARCHED = 1 << 20
_NO_ROWS = pl.DataFrame(schema={"source_row": pl.Int64, "axis_id": pl.String})
_SHEET_UNREAD = Text(
    'The sheet "{sheet}" of the survey is not used: {why}',
    'Das Blatt "{sheet}" des Erhebungsbogens wird nicht verwendet: {why}',
)
_DECIMAL_ASSUMED = Text(
    'Numbers that are stored as text leave the decimal mark in doubt, and "{mark}" is taken for '
    "it. Type them again as numbers.",
    'Als Text gespeicherte Zahlen lassen das Dezimalzeichen offen; es gilt "{mark}". Bitte als '
    "Zahlen neu eingeben.",
)
_NOTHING_SHOWN = Text(
    'The hidden column "{header}" is gone, so the values that the audit showed count as answers '
    "too. Fill in a survey that still has it.",
    'Die ausgeblendete Spalte "{header}" fehlt, daher gelten auch die von der Prüfung gezeigten '
    "Werte als Antworten. Einen Erhebungsbogen ausfüllen, der sie noch hat.",
)


@dataclass(frozen=True)
class FilledSurvey:
    lists: list[FurtherList]
    """One for each sheet. Those about the catalog bring only their warnings, and no rows."""
    answers: SurveyAnswers


def survey_language(path: Path) -> Language | None:
    """The language of a survey, whatever the file is called. None for any other file."""
    try:
        with ZipFile(path) as archive:
            for name in set(_MARKED_PARTS) & set(archive.namelist()):
                with archive.open(name) as part:
                    if found := re.search(f"{MARK}(en|de)".encode(), part.read(_BYTES_SEARCHED)):
                        return "de" if found[1] == b"de" else "en"
    except (OSError, BadZipFile, RuntimeError, EOFError, zlib.error):
        pass  # The reader of lists says what is wrong with it.
    return None


def read_survey(path: Path, name: str, written_in: Language, language: Language) -> FilledSurvey:
    lists = [_read_sheet(path, name, AXES, written_in, language)]
    answers: SurveyAnswers = {}
    for table, sheet in (("couplings", COUPLINGS), ("motors", MOTORS)):
        # A line alone would not say which sheet it is in.
        place = f"{name} [{sheet.name.to(written_in)}]"
        read = _read_sheet(path, place, sheet, written_in, language)
        ours = pl.selectors.by_name(list(sheet.columns), require_all=False)
        rows = read.rows.select(ours, line="source_row").with_columns(file=pl.lit(place))
        answers[table] = [
            {column: cell for column, cell in row.items() if cell is not None}
            for row in rows.to_dicts()
        ]
        headers = [replace(header, carried_as=None) for header in read.reading.headers]
        if read.rows.height or read.warnings.height:
            lists.append(
                FurtherList(_NO_ROWS, read.warnings, replace(read.reading, headers=headers))
            )
    return FilledSurvey(lists, answers)


def _read_sheet(
    path: Path, place: str, sheet: SurveySheet, written_in: Language, language: Language
) -> FurtherList:
    """The rows that hold an answer, with nothing in them but their key and their answers."""
    title = sheet.name.to(written_in)
    try:
        table = _table(path, sheet, written_in, language)
    except AuditError as error:
        warning = file_warning(_SHEET_UNREAD.to(language).format(sheet=title, why=error))
        unread = FileReading(place, "", "excel", 0, None, None, None, title, None, [], [], "survey")
        return FurtherList(_NO_ROWS, warning, unread)

    rows, warnings = usable_cells(table, sheet.columns, sheet.key, language)
    if SHOWN.name not in rows:
        gone = _NOTHING_SHOWN.to(language).format(header=SHOWN.label.to(written_in))
        warnings = pl.concat([warnings, file_warning(gone)])
        rows = rows.with_columns(pl.lit("").alias(SHOWN.name))
    not_answers = (*sheet.key, *GUIDANCE, SHOWN.name, ROW_MARK.name, "source_row")
    asked = [name for name in rows.columns if name not in not_answers]
    shown = pl.col(SHOWN.name).fill_null("")
    rows = rows.with_columns(
        pl.when(~shown.str.contains(as_shown(sheet.columns[name]), literal=True)).then(name)
        for name in asked
        if name in sheet.columns
    )
    rows = rows.filter(pl.any_horizontal(False, *(pl.col(name).is_not_null() for name in asked)))
    unanswered = [name for name in asked if name in sheet.columns and not rows[name].count()]
    rows = rows.drop(*GUIDANCE, SHOWN.name, *unanswered, strict=False)

    headers = [
        replace(header, column=None, carried_as=REMARK.name)
        if header.column == REMARK.name
        else header
        for header in table.reading.headers
        if (header.column or header.carried_as) in rows.columns and header.column != ROW_MARK.name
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


def _table(path: Path, sheet: SurveySheet, written_in: Language, language: Language) -> Table:
    """The site's headers, units and decimal mark are those of its exports, and do not apply."""
    headers = {column.label.to(written_in): name for name, column in sheet.columns.items()}
    options = ReadOptions(sheet.name.to(written_in), headers=headers, language=language)
    try:
        return read_table(path, sheet.columns, options)
    except AuditError:
        # One cell such as "1,500" must not cost all the others. Any other fault is raised again.
        options = replace(options, decimal="," if written_in == "de" else ".")
        table = read_table(path, sheet.columns, options)
    assumed = file_warning(_DECIMAL_ASSUMED.to(language).format(mark=options.decimal))
    return replace(table, issues=pl.concat([table.issues, assumed]))
