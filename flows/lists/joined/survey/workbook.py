"""Tells a survey from other files, and reads its sheets, whatever they are called by now."""

import re
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import polars as pl

from flows.catalog.survey_answers import SurveyAnswers
from flows.errors import AuditError
from flows.lists.joined.further_list import FurtherList
from flows.lists.joined.origins import file_name
from flows.lists.joined.survey.answered_rows import NO_ROWS, answered_rows, rows_of_axes
from flows.tables.messages import file_warning
from flows.tables.read_table import Table, read_table
from flows.tables.records import FileReading, ReadOptions
from schemas.axes import AXIS_COLUMNS
from schemas.survey import (
    ANSWERS,
    AXES,
    AXES_OF_0_2,
    CHOICES,
    COUPLINGS,
    DESK,
    HIDDEN,
    MARK,
    MOTORS,
    WALK,
    SurveySheet,
)
from schemas.text import Language, Text

# Where the mark and the date stand in an Excel file, and in an OpenDocument one.
_DESCRIBING_PARTS = ("xl/workbook.xml", "docProps/core.xml", "meta.xml")
_CREATED = re.compile(rb"<(?:dcterms:created|meta:creation-date)[^>]*>([-0-9T:]{19})")
_START_OF_XLS = b"\xd0\xcf\x11\xe0"
_BYTES_SEARCHED = 1 << 20
_SHEET_UNREAD = Text(
    'The sheet "{sheet}" of the survey is not used: {why}',
    'Das Blatt "{sheet}" des Erhebungsbogens wird nicht verwendet: {why}',
)
_NOT_OURS = Text(
    "it lacks the headers of a survey. If it holds answers, copy them to the survey's own sheets.",
    "Ihm fehlen die Überschriften eines Bogens. Antworten daraus in dessen Blätter übertragen.",
)
_DECIMAL_ASSUMED = Text(
    'Numbers that are stored as text leave the decimal mark in doubt, and "{mark}" is taken for '
    "it. Type them again as numbers.",
    'Als Text gespeicherte Zahlen lassen das Dezimalzeichen offen; es gilt "{mark}". Bitte als '
    "Zahlen neu eingeben.",
)


@dataclass(frozen=True)
class FilledSurvey:
    lists: list[FurtherList]
    """One for each sheet. Those about the catalog bring only their warnings, and no rows."""
    answers: SurveyAnswers


def survey_language(path: Path) -> Language | None:
    """The language of a survey, whatever the file is called. None for any other file."""
    found = re.search(f"{MARK}(en|de)".encode(), _description(path))
    return found and ("de" if found[1] == b"de" else "en")


def _description(path: Path) -> bytes:
    """What a workbook says of itself. If it is damaged, the reader of lists will say so."""
    with suppress(OSError, BadZipFile, RuntimeError, EOFError, zlib.error):
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            if file.read(len(_START_OF_XLS)) == _START_OF_XLS:
                return file.read(_BYTES_SEARCHED).replace(b"\0", b"")
        with ZipFile(path) as archive:
            names = set(_DESCRIBING_PARTS) & set(archive.namelist())
            return b"".join(archive.open(name).read(_BYTES_SEARCHED) for name in sorted(names))
    return b""


def _written_at(path: Path) -> datetime | None:
    with suppress(ValueError):
        if found := _CREATED.search(_description(path)):
            return datetime.fromisoformat(found[1].decode()).replace(tzinfo=UTC)
    return None


def read_survey(path: Path, name: str, written_in: Language, language: Language) -> FilledSurvey:
    from flows.tables.workbooks.sheets import sheet_names

    titles = [title for title in sheet_names(path) if title not in CHOICES]
    lists: list[FurtherList] = []
    answers: SurveyAnswers = {"couplings": [], "motors": []}
    # A later answer wins, so the earlier ones are read first.
    for title in sorted(titles, key=lambda title: title not in ANSWERS):
        # A line alone would not say which sheet it is in.
        is_first = title in (*WALK, *AXES_OF_0_2)
        place = name if is_first else file_name(f"{name} [{title}]")
        sheet, read = _read_sheet(path, title, place, written_in, language)
        said = [message for earlier in lists for message in earlier.warnings["message"]]
        is_repeated = pl.col("source_row").is_null() & pl.col("message").is_in(said)
        read = replace(read, warnings=read.warnings.filter(~is_repeated))
        is_silent = read.rows.is_empty() and read.warnings.is_empty()
        if sheet is AXES:
            read = replace(rows_of_axes(read, language), written_at=_written_at(path))
        elif sheet:
            answers["couplings" if sheet is COUPLINGS else "motors"] += _as_dicts(read, sheet)
            headers = [replace(header, carried_as=None) for header in read.reading.headers]
            read = replace(read, rows=NO_ROWS, reading=replace(read.reading, headers=headers))
        if is_first or not is_silent:
            lists.append(read)
    return FilledSurvey(lists, answers)


def _as_dicts(read: FurtherList, sheet: SurveySheet) -> list[dict[str, object]]:
    ours = pl.selectors.by_name(list(sheet.columns), require_all=False)
    rows = read.rows.drop(*HIDDEN, strict=False).select(ours, line="source_row")
    rows = rows.with_columns(file=pl.lit(read.reading.source_file))
    return [
        {name: cell for name, cell in row.items() if cell is not None} for row in rows.to_dicts()
    ]


def _read_sheet(
    path: Path, title: str, place: str, written_in: Language, language: Language
) -> tuple[SurveySheet | None, FurtherList]:
    """Which kind of sheet it is, and its answered rows. One that cannot be read gives a warning."""
    if title in (*WALK, *DESK, *ANSWERS, *AXES_OF_0_2):
        kinds = [AXES]
    else:
        kinds = [s for s in (COUPLINGS, MOTORS) if title in s.name] or [AXES, COUPLINGS, MOTORS]
    tables, why = [], _NOT_OURS.to(language)
    for sheet in kinds:
        try:
            tables.append((sheet, _table(path, title, sheet, written_in, language)))
        except AuditError as error:
            why = str(error) if len(kinds) == 1 else why
    # A sheet that was renamed or copied is of the kind that knows the most of its headers.
    for sheet, table in sorted(tables, key=lambda pair: -_known_headers(*pair)):
        if not {*sheet.key, *HIDDEN}.isdisjoint(table.frame.columns):
            return sheet, answered_rows(table, sheet, place, language)
    warning = file_warning(_SHEET_UNREAD.to(language).format(sheet=title, why=why))
    unread = FileReading(place, "", "excel", 0, None, None, None, title, None, [], [], "survey")
    return None, FurtherList(NO_ROWS, warning, unread)


def _known_headers(sheet: SurveySheet, table: Table) -> int:
    return len(set(sheet.columns) & set(table.frame.columns))


def _table(
    path: Path, title: str, sheet: SurveySheet, written_in: Language, language: Language
) -> Table:
    """The site's headers, units and decimal mark are those of its exports, and do not apply."""
    # Version 0.2 headed a column with its usual label, and a person who adds one may do so too.
    usual = AXIS_COLUMNS.items() if sheet is AXES else ()
    headers = {c.label.to(written_in): name for name, c in (*usual, *sheet.columns.items())}
    options = ReadOptions(title, headers=headers, language=language)
    try:
        return read_table(path, sheet.columns, options)
    except AuditError:
        # One cell such as "1,500" must not cost all the others. Any other fault is raised again.
        options = replace(options, decimal="," if written_in == "de" else ".")
        table = read_table(path, sheet.columns, options)
    assumed = file_warning(_DECIMAL_ASSUMED.to(language).format(mark=options.decimal))
    return replace(table, issues=pl.concat([table.issues, assumed]))
