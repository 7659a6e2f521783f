"""Excel and OpenDocument workbooks, cut into cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import fastexcel
import polars as pl

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.grid import Grid, stored_number
from flows.tables.header_matching import Matcher
from flows.tables.messages import file_warning
from flows.tables.reading import ReadOptions
from flows.tables.sheet_xml import SheetMarks, inspect_archive
from flows.tables.table_top import HEAD_ROWS, Heading, find_heading
from schemas.text import Text

_SHEET = Text('sheet "{name}"', 'Blatt "{name}"')
_NO_ERROR_CELLS = Text(
    "In this kind of workbook, cells with an error such as #REF! read as empty. Save it as .xlsx "
    "to have them reported.",
    "In dieser Art Arbeitsmappe gelten Zellen mit Fehlern wie #BEZUG! als leer. Als .xlsx "
    "gespeichert werden sie gemeldet.",
)


def sheet_names(path: Path) -> list[str]:
    with _opened(path) as (book, _):
        return book.sheet_names


@contextmanager
def _opened(path: Path) -> Iterator[tuple[fastexcel.ExcelReader, dict[str, SheetMarks]]]:
    marks = inspect_archive(path)
    try:
        # From bytes the format is told by content, from a path by its ending.
        yield fastexcel.read_excel(path.read_bytes()), marks
    except fastexcel.FastExcelError:
        raise AuditError(
            f"{path} cannot be opened as a workbook: it is cut off, damaged or has a password. "
            "Save it again as .xlsx without a password."
        ) from None


def open_workbook(path: Path, matcher: Matcher, options: ReadOptions) -> Grid:
    with _opened(path) as (book, marks):
        name, heading, text, others = _choose_sheet(path, book, matcher, options)
        size_limits.hold(
            path, text.width, size_limits.COLUMNS, "columns", "Delete those that you do not need."
        )
        cells = _with_stored_numbers(book, name, text, heading)
    cells = _with_marks(cells, marks.get(name, SheetMarks()), heading)
    body = cells.filter(pl.col("source_row") > heading.last_row)
    return Grid(
        "excel",
        heading,
        lambda: [body],
        sheet=name,
        ignored=[_SHEET.to(options.language).format(name=other) for other in others],
        warnings=[] if name in marks else [file_warning(_NO_ERROR_CELLS.to(options.language))],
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
    path: Path, book: fastexcel.ExcelReader, matcher: Matcher, options: ReadOptions
) -> tuple[str, Heading, pl.DataFrame, list[str]]:
    names = book.sheet_names
    if options.sheet is not None:
        wanted = [name for name in names if name.casefold() == options.sheet.strip().casefold()]
        if not wanted:
            raise AuditError(
                f'{path} has no sheet "{options.sheet}". Give --sheet one of {_listed(names)}.'
            )
    found = {}
    for name in names if options.sheet is None else wanted:
        sheet = _load(book, name, "string")
        text = _by_position(sheet)
        head = text.head(HEAD_ROWS + 2).select(pl.all().str.strip_chars().fill_null(""))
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
        raise AuditError(
            f"{path} has several sheets that could be the list: {_listed(rivals)}. "
            "Choose one with --sheet, or save each as a file of its own."
        )
    return best, heading, text, [name for name in names if name != best]


def _has_figures(heading: Heading) -> bool:
    return any(match and match.column.unit for match in heading.matches)


def _listed(names: list[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)


def _with_stored_numbers(
    book: fastexcel.ExcelReader, name: str, text: pl.DataFrame, heading: Heading
) -> pl.DataFrame:
    """A number cell needs no decimal mark, and as text fastexcel would round it to nine places."""
    keys = [
        str(position)
        for position, match in enumerate(heading.matches)
        if match and match.column.dtype is pl.Float64
    ]
    stored = []
    if keys:
        # As floats, the text "1.030" is a number too. As booleans, only true numbers are not null.
        floats, booleans = (_by_position(_load(book, name, kind)) for kind in ("float", "boolean"))
        for key in keys:
            is_number = booleans[key].is_not_null() & ~text[key].is_in(["true", "false"])
            stored.append(pl.when(is_number).then(floats[key]).alias(stored_number(key)))
    return text.with_columns(*stored, source_row=pl.int_range(1, pl.len() + 1))


def _with_marks(cells: pl.DataFrame, marks: SheetMarks, heading: Heading) -> pl.DataFrame:
    """Cells as the user sees them: errors in their place, a merged cell in each of its rows."""
    errors = marks.errors.filter(pl.col("source_row") <= cells.height)
    for (key,), found in errors.partition_by("key", as_dict=True).items():
        if key in cells.columns:
            rows = found["source_row"] - 1
            cells = cells.with_columns(cells[key].scatter(rows, found["text"]))
    merged = marks.merged.filter(
        pl.col("first") > heading.last_row, pl.col("first") <= cells.height
    )
    for (key,), found in merged.partition_by("key", as_dict=True).items():
        spans = (
            found.select(
                "first", row=pl.int_ranges("first", pl.col("last").clip(None, cells.height) + 1)
            )
            .explode("row")
            .drop_nulls()
        )
        shown = pl.int_range(cells.height, eager=True).scatter(spans["row"] - 1, spans["first"] - 1)
        names = [name for name in (key, stored_number(key)) if name in cells.columns]
        cells = cells.with_columns(cells[name].gather(shown) for name in names)
    return cells
