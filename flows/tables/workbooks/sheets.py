"""Excel and OpenDocument workbooks, cut into cells."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import fastexcel
import polars as pl

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.grid import Grid, stored_number
from flows.tables.headers.cures import sheet_flags
from flows.tables.headers.find_heading import HEAD_ROWS, find_heading
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.table_top import Heading
from flows.tables.messages import file_warning, some_lines
from flows.tables.records import ReadOptions
from flows.tables.workbooks.doubtful_cells import merged_across_warnings, struck_out_warnings
from flows.tables.workbooks.sheet_xml import NOTE_SEPARATOR
from flows.tables.workbooks.shown_cells import (
    Formats,
    as_cells_of,
    as_own_text,
    declared_kinds,
    with_ranges,
    with_text_formats,
)
from flows.tables.workbooks.xlsx_archive import Archive, open_archive
from schemas.column import Column
from schemas.labels import labelled
from schemas.text import Language, Text

_Loader = Callable[[fastexcel.DType], pl.DataFrame]

_SHEET = Text('sheet "{name}"', 'Blatt "{name}"')
_NOT_AS_SHOWN = Text(
    "In this kind of workbook, merged cells count only in their first row, and errors such as "
    "#REF! read as empty. Number formats (a unit, leading zeros) and raised or struck-out text "
    "are not seen. Save it as .xlsx to have them read.",
    "In dieser Art Arbeitsmappe zählen verbundene Zellen nur in ihrer ersten Zeile, und Fehler wie "
    "#BEZUG! gelten als leer. Zahlenformate (Einheit, führende Nullen) sowie hochgestellter oder "
    "durchgestrichener Text bleiben unerkannt. Als .xlsx gespeichert werden sie gelesen.",
)
_UNCONFIRMED = Text(
    "The workbook asks to be calculated on opening, so the stored results of its formulas may be "
    "out of date. They are used. To be sure, open it in Excel and save it.",
    "Die Arbeitsmappe will beim Öffnen berechnet werden; die gespeicherten Formelergebnisse können "
    "veraltet sein. Sie werden verwendet. Zur Sicherheit in Excel öffnen und speichern.",
)
_CUT_TO_15_DIGITS = Text(
    "Line {lines}: {column} is stored as a number, of which a spreadsheet keeps only 15 digits. "
    "Format the column as text, and export it again.",
    "Zeile {lines}: {column} ist als Zahl gespeichert, von der Excel nur 15 Stellen behält. Die "
    "Spalte als Text formatieren und neu exportieren.",
)


class SeveralSheetsError(AuditError):
    def __init__(self, path: Path, sheets: list[str]) -> None:
        super().__init__(
            f"{path} has several sheets that could be the list: {_listed(sheets)}. Name each that "
            f"you want audited: {sheet_flags(sheets)}"
        )
        self.path, self.sheets = path, sheets

    def __reduce__(self) -> tuple[object, ...]:
        """Prefect pickles the error of a task."""
        return type(self), (self.path, self.sheets)


def sheet_names(path: Path) -> list[str]:
    with _opened(path, open_archive(path, only_sheet="")) as book:
        return book.sheet_names


@contextmanager
def _opened(path: Path, archive: Archive) -> Iterator[fastexcel.ExcelReader]:
    try:
        # From bytes the format is told by content, from a path by its ending.
        yield fastexcel.read_excel(archive.content)
    except fastexcel.FastExcelError:
        raise AuditError(
            f"{path} cannot be opened as a workbook: it is cut off, damaged or has a password. "
            "Save it again as .xlsx without a password."
        ) from None


def open_workbook(path: Path, matcher: Matcher, options: ReadOptions) -> Grid:
    archive, language = open_archive(path, options.sheet), options.language
    with _opened(path, archive) as book:
        name, heading, text, others = _choose_sheet(path, book, archive, matcher, options)
        size_limits.enforce(
            path, text.width, size_limits.COLUMNS, "columns", "Delete those that you do not need."
        )
        ours = {str(n): match.column for n, match in enumerate(heading.matches) if match}
        # Each load reads the sheet rewritten, so it waits until a column needs it.
        loaded_as = cache(lambda kind: _by_position(_load(book, name, kind)))
        cells = _with_stored_numbers(text, ours, loaded_as)
        warnings = _cut_names(text, ours, loaded_as, language)
    is_below = pl.col("source_row") > heading.last_row
    if (facts := archive.sheets.get(name)) is None:
        body = cells.filter(is_below)
        warnings.append(file_warning(_NOT_AS_SHOWN.to(language)))
    elif cells.width > 1:
        if facts.annotated_xml:
            cells = _as_shown(cells, ours, archive.styles.number_formats)
        cells = with_text_formats(cells, ours, facts, archive.styles)
        body = with_ranges(cells, facts, heading.last_row).filter(is_below)
        body = body.with_columns(declared_kinds(body, ours, facts))
        data = body.filter(pl.col("declared_kind").is_null())
        warnings.append(struck_out_warnings(data, ours, facts, language))
        warnings += merged_across_warnings(data, ours, facts, heading, language)
        if facts.has_unconfirmed_results:
            warnings.append(file_warning(_UNCONFIRMED.to(language)))
    else:
        body = cells  # An empty sheet.
    return Grid(
        "excel",
        heading,
        lambda: [body],
        sheet=name,
        ignored=[_SHEET.to(language).format(name=other) for other in others],
        warnings=warnings,
    )


def _load(book: fastexcel.ExcelReader, name: str, dtype: fastexcel.DType) -> fastexcel.ExcelSheet:
    # With a type given, no cell is lost to sampling. skip_rows=0 keeps empty rows at the top.
    return book.load_sheet(name, header_row=None, skip_rows=0, dtypes=dtype)


def _by_position(sheet: fastexcel.ExcelSheet) -> pl.DataFrame:
    """Columns named by their position from column A, also where the sheet starts further right."""
    cells = sheet.to_polars() if sheet.width else pl.DataFrame()
    cells.columns = [str(column.absolute_index) for column in sheet.selected_columns]
    empty = range(int(cells.columns[0]) if cells.width else 0)
    return cells.select(*(pl.lit(None, cells.dtypes[0]).alias(str(n)) for n in empty), pl.all())


def _choose_sheet(
    path: Path,
    book: fastexcel.ExcelReader,
    archive: Archive,
    matcher: Matcher,
    options: ReadOptions,
) -> tuple[str, Heading, pl.DataFrame, list[str]]:
    names = book.sheet_names
    if options.sheet is not None:
        wanted = [
            name for name in names if name.strip().casefold() == options.sheet.strip().casefold()
        ]
        if not wanted:
            raise AuditError(
                f'{path} has no sheet "{options.sheet}". Give --sheet one of {_listed(names)}.'
            )
    found = {}
    for name in names if options.sheet is None else wanted:
        sheet = _load(book, name, "string")
        text = _by_position(sheet)
        formats = archive.styles.number_formats
        head = pl.DataFrame([as_own_text(top, formats) for top in text.head(HEAD_ROWS + 2)])
        head = head.select(pl.all().str.strip_chars().fill_null(""))
        heading = find_heading([(n, list(row)) for n, row in enumerate(head.rows(), 1)], matcher)
        is_list = not set(heading.lacks(matcher)) - set(options.defaults) and heading.score > 1
        has_rows = is_list and text.height > heading.last_row
        rank = (is_list, has_rows, heading.rank, sheet.visible == "visible")
        found[name] = (rank, heading, text)
    if not found:
        raise AuditError(f"{path} has no sheets. Export it again.")
    best = max(found, key=lambda name: (found[name][0], found[name][1].score))
    rank, heading, text = found[best]
    # Our report has other sheets about axes, but only one with their figures.
    rivals = [
        name
        for name, (other_rank, other, _) in found.items()
        if other_rank == rank and rank[1] and _has_figures(other) >= _has_figures(heading)
    ]
    if len(rivals) > 1:
        raise SeveralSheetsError(path, rivals)
    read = {name.strip().casefold() for name in (best, *options.sheets)}
    return best, heading, text, [name for name in names if name.strip().casefold() not in read]


def _has_figures(heading: Heading) -> bool:
    return any(match and match.column.unit for match in heading.matches)


def _listed(names: list[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)


def _is_number(cells: pl.Series, loaded_as: _Loader) -> pl.Series:
    # As floats, the text "1.030" is a number too. As booleans, only true numbers are not null.
    return loaded_as("boolean")[cells.name].is_not_null() & ~cells.is_in(["true", "false"])


def _with_stored_numbers(
    text: pl.DataFrame, ours: Mapping[str, Column], loaded_as: _Loader
) -> pl.DataFrame:
    """A number cell needs no decimal mark, and as text fastexcel would round it to nine places."""
    stored = [
        pl.when(_is_number(text[key], loaded_as))
        .then(loaded_as("float")[key])
        .alias(stored_number(key))
        for key, column in ours.items()
        if column.dtype is pl.Float64
    ]
    return text.with_columns(*stored, source_row=pl.int_range(1, pl.len() + 1))


def _cut_names(
    text: pl.DataFrame, ours: Mapping[str, Column], loaded_as: _Loader, language: Language
) -> list[pl.DataFrame]:
    warnings = []
    for key, column in ours.items():
        if column.dtype is pl.String and (is_long := text[key].str.contains("^[0-9]{16,}$")).any():
            rows = (is_long & _is_number(text[key], loaded_as)).arg_true() + 1
            message = _CUT_TO_15_DIGITS.to(language).format(
                lines=some_lines(rows), column=labelled(column).to(language)
            )
            warnings += [file_warning(message, row, column.name) for row in rows.head(1)]
    return warnings


def _as_shown(cells: pl.DataFrame, ours: Mapping[str, Column], formats: Formats) -> pl.DataFrame:
    shown: list[pl.Series] = []
    for key in filter(str.isdecimal, cells.columns):
        if key not in ours:
            shown.append(as_own_text(cells[key], formats))
        elif cells[key].str.starts_with(NOTE_SEPARATOR).any():
            # An annotated cell was text to fastexcel, so its number joins those that it found.
            shown += (
                each.fill_null(cells[each.name]) if each.name == stored_number(key) else each
                for each in as_cells_of(ours[key], cells[key], formats)
            )
    return cells.with_columns(shown)
