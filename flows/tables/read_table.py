"""One file, of any kind that we read, as one typed table."""

import hashlib
import stat
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import polars as pl

from flows.errors import AuditError
from flows.tables import non_data_rows, size_limits
from flows.tables.body import Body, BodyReader
from flows.tables.cells import cell_errors
from flows.tables.cells.numbers import unit_of_bare_numbers
from flows.tables.cells.shaft_fit import with_shaft_fits
from flows.tables.cells.text_cells import with_other_text
from flows.tables.grid import Grid
from flows.tables.headers.carried_names import carried_names
from flows.tables.headers.file_columns import doubtful_unit_warnings, file_columns, headers_in_doubt
from flows.tables.headers.header_matching import FileColumn, Matcher
from flows.tables.hint_messages import hint_warnings
from flows.tables.hints import Hint, find_hints
from flows.tables.messages import ISSUE_SCHEMA
from flows.tables.namesake_columns import namesake_warnings
from flows.tables.other_tables import refuse_table_above
from flows.tables.own_columns import OwnColumns
from flows.tables.records import FileReading, HeaderReading, ReadOptions
from flows.tables.refusal import header_refusal
from flows.tables.site_rules import SiteRules, skipped_in_words
from flows.tables.tentative_columns import TentativeReader, unit_guess_warnings
from flows.tables.text_files.delimited import open_text
from flows.tables.typed_source import open_frame, open_parquet
from flows.tables.unit_columns import unit_columns, with_units_in_cells
from schemas.axes import AXIS_COLUMNS
from schemas.column import Column, polars_schema

PARQUET_START = b"PAR1"
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PACKED_STARTS = (
    b"\x1f\x8b",
    b"\x28\xb5\x2f\xfd",
    b"7z\xbc\xaf",
    b"\xfd7zX",
    b"Rar!",
    b"PK\x05\x06",
)


@dataclass(frozen=True)
class Table:
    frame: pl.DataFrame
    """`source_row`, those of our columns that the file has, then the user's own.

    Ours are typed and in our units, and null where unreadable. Ranges are left to pandera,
    and free text in `application` to `flows.lists.applications`.
    """
    issues: pl.DataFrame
    """Input issues, placed by their `source_row` alone."""
    reading: FileReading
    as_written: pl.DataFrame
    """`source_row`, `column_name` and `raw_value` of each number that is out of range."""


class Examined(NamedTuple):
    """A table as far as it can be read, with what could be done about its headers."""

    table: Table
    hints: list[Hint]
    """They are not among the table's issues yet."""
    refusal: str | None
    """Why its headers are not enough."""
    grid: Grid


class _Cells(NamedTuple):
    matcher: Matcher
    grid: Grid
    fields: list[FileColumn]
    body: Body
    skipped_lines: pl.Series
    unit_keys: list[str]
    """The columns that give the units of others."""


def read_table(path: Path, columns: Mapping[str, Column], options: ReadOptions) -> Table:
    """Read a text file, workbook or Parquet file, told apart by content."""
    return _accepted(examine_file(path, columns, options), columns, options)


def table_of_frame(
    frame: pl.DataFrame, name: str, columns: Mapping[str, Column], options: ReadOptions
) -> Table:
    return _accepted(examine_frame(frame, name, columns, options), columns, options)


def _accepted(examined: Examined, columns: Mapping[str, Column], options: ReadOptions) -> Table:
    table, hints, refusal, _ = examined
    if refusal:
        raise AuditError(refusal)
    has_settings = columns.keys() == AXIS_COLUMNS.keys()
    warnings = hint_warnings(hints, table.reading.header_row, options.language, has_settings)
    return replace(table, issues=pl.concat([*warnings, table.issues]))


def examine_file(path: Path, columns: Mapping[str, Column], options: ReadOptions) -> Examined:
    with os_errors_in_words(path):
        cells = _read_cells(path, partial(_open, path, options=options), columns, options)
        with path.open("rb") as file:
            sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        return _examined(path, path.name, sha256, cells, options)


def examine_frame(
    frame: pl.DataFrame, name: str, columns: Mapping[str, Column], options: ReadOptions
) -> Examined:
    cells = _read_cells(name, partial(open_frame, name, frame), columns, options)
    return _examined(name, name, "", cells, options)


@contextmanager
def os_errors_in_words(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise AuditError(f"{path}: there is no such file or folder. Check the path.") from None
    except OSError as error:
        raise AuditError(
            f"{path} cannot be read ({error.strerror}). Check the path and its permissions, and "
            "close it in other programs."
        ) from None


def is_workbook(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(8).startswith(_WORKBOOK_STARTS)


def _open(path: Path, matcher: Matcher, options: ReadOptions) -> Grid:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise AuditError(f"{path} is not an ordinary file. Save the list as a file and name that.")
    size_limits.enforce(
        path, status.st_size, size_limits.FILE_BYTES, "bytes", "Split it into several files."
    )
    with path.open("rb") as file:
        start = file.read(8)
    if start.startswith(_PACKED_STARTS):
        raise AuditError(f"{path} is compressed. Unpack it first.")
    if start.startswith(PARQUET_START):
        return open_parquet(path, matcher)
    if start.startswith(_WORKBOOK_STARTS):
        from flows.tables.workbooks.sheets import open_workbook

        return open_workbook(path, matcher, options)
    return open_text(path, matcher, options)


def _read_cells(
    source: Path | str,
    open_grid: Callable[[Matcher], Grid],
    columns: Mapping[str, Column],
    options: ReadOptions,
) -> _Cells:
    """Reads anew whenever a column that is headed like one of ours proves to be the user's own."""
    matcher = Matcher(columns, options.headers, options.defaults)
    grid = open_grid(matcher)
    if grid.heading.row is None and not grid.heading.headers:
        raise AuditError(f"{source} is empty. Export it again, with a header and rows.")
    own = headers_in_doubt(grid.heading, matcher, options)
    if not own:
        cells = _read_body(source, grid, matcher, options)
        own = namesake_warnings(
            cells.fields, cells.body, matcher, grid.heading.row, options.language
        )
        if not own:
            return cells
        del cells
    del grid  # Two copies of a large table must not be in memory at once.
    headers = {**options.headers, **dict.fromkeys(own, "")}
    cells = _read_cells(source, open_grid, columns, replace(options, headers=headers))
    cells.body.issues.extend(own.values())
    return cells


def _read_body(source: Path | str, grid: Grid, matcher: Matcher, options: ReadOptions) -> _Cells:
    """An axis list that lacks columns is read all the same, since its cells give the hints."""
    heading = grid.heading
    refusal = header_refusal(source, grid, matcher)
    if refusal and not (matcher.needs_motor and any(heading.headers)):
        raise AuditError(refusal)
    try:
        refuse_table_above(source, heading, matcher)
        fields, units = file_columns(source, heading, options), unit_columns(grid)
        rules = SiteRules(fields, options)
        grid = with_units_in_cells(rules.applied_to(grid), units)
        body = BodyReader(source, grid, fields, matcher, options).read()
    except AuditError:
        if refusal:  # What has no header of ours may be no table at all.
            raise AuditError(refusal) from None
        raise
    return _Cells(matcher, grid, fields, body, rules.skipped_lines, list(units.values()))


def _examined(
    source: Path | str, name: str, sha256: str, cells: _Cells, options: ReadOptions
) -> Examined:
    matcher, grid, fields, body, skipped_lines, unit_keys = cells
    language, heading = options.language, grid.heading
    notes = pl.concat(body.notes)
    cell_errors.refuse_missing_units(source, notes, fields, body.with_units)

    frame, notes = _with_application_text(_frame(body, fields), notes)
    own = OwnColumns(grid, body, frame, options)
    tentative = TentativeReader(own, matcher).read()
    also_read = {field.key: field for field in tentative.fields}
    read = [also_read.get(field.key, field) for field in fields]
    hints = find_hints(own, matcher, read, unit_keys)
    frame = frame.with_columns(**tentative.values)
    frame, carried = _with_carried_names(frame, fields, matcher.columns)
    notes = pl.concat([notes, *tentative.notes])
    frame, fit_warnings = with_shaft_fits(frame, notes, language)
    ours = [name for name in matcher.columns if name in frame]
    ignored, skip_warnings = non_data_rows.describe(pl.concat(body.skipped), heading, language)
    hinted = [hint.header for hint in hints]
    issues = [
        ISSUE_SCHEMA.to_frame(),
        *grid.warnings,
        *unit_guess_warnings(own, matcher, read),
        *doubtful_unit_warnings(heading, fields, options),
        *(found for found in tentative.issues if found["column_name"][0] not in hinted),
        *cell_errors.assumed_unit_warnings(
            fields, body.with_units, body.with_bare_numbers, language
        ),
        *cell_errors.short_row_warnings(body.short_rows, language),
        *cell_errors.cell_issues(notes, read, body.convention, language, matcher.reads_axis_list),
        *body.issues,
        *fit_warnings,
        *skip_warnings,
    ]
    reading = FileReading(
        source_file=name,
        sha256=sha256,
        format=grid.format,
        rows=frame.height,
        encoding=grid.encoding,
        separator=grid.separator,
        decimal=body.convention.decimal or ("." if grid.separator == "," else None),
        sheet=grid.sheet,
        header_row=heading.row,
        headers=[_reading(f, carried.get(f.key)) for f in read if f.column or f.key in carried],
        ignored=[*skipped_in_words(skipped_lines, language), *ignored, *grid.ignored],
        skipped_rows=len(skipped_lines),
    )
    table = Table(
        frame.select("source_row", *ours, *carried.values()),
        pl.concat(issues),
        reading,
        notes.filter(cause="range").select("source_row", "column_name", "raw_value"),
    )
    return Examined(table, hints, header_refusal(source, grid, matcher, hints), grid)


def _frame(body: Body, fields: Sequence[FileColumn]) -> pl.DataFrame:
    if body.parts:
        return pl.concat(body.parts, rechunk=False)
    ours = polars_schema(field.column for field in fields if field.column)
    texts = {field.key: pl.String() for field in fields if not field.column}
    return pl.DataFrame(schema={"source_row": pl.Int64(), **ours, **texts})


def _with_application_text(
    frame: pl.DataFrame, notes: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """What "cooling water pump" means depends on the motor, so it is no fault of the cell."""
    if "application" not in frame:
        return frame, notes
    is_text = pl.col("column_name").eq("application") & pl.col("cause").eq_missing("word")
    texts = with_other_text(frame["application"], frame["source_row"], notes.filter(is_text))
    return frame.with_columns(texts), notes.filter(~is_text)


def _with_carried_names(
    frame: pl.DataFrame, fields: Sequence[FileColumn], columns: Mapping[str, Column]
) -> tuple[pl.DataFrame, dict[str, str]]:
    """The frame with the user's columns under their names, and those names by key."""
    own = [f for f in fields if not f.column and (f.header or frame[f.key].count())]
    headers = (field.header or f"column_{int(field.key) + 1}" for field in own)
    names = carried_names(headers, ["source_row", *columns])
    carried = {field.key: name for field, name in zip(own, names, strict=True)}
    unused = [field.key for field in fields if not field.column and field.key not in carried]
    return frame.drop(unused).rename(carried), carried


def _reading(field: FileColumn, carried_as: str | None) -> HeaderReading:
    if field.column is None:
        return HeaderReading(field.header, None, None, carried_as)
    unit = unit_of_bare_numbers(field.column, field.unit) if field.column.unit else None
    return HeaderReading(field.header, field.column.name, unit.name if unit else None, carried_as)
