"""Axis lists, from files or from a frame, as one export."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.lists.axis_list import Export
from flows.lists.defaults import read_default, with_defaults
from flows.lists.files import as_known, short_names
from flows.lists.joined.further_list import FurtherList, read_further_frame
from flows.lists.joined.merging import join_lists
from flows.lists.joined.with_files import NO_FURTHER_LISTS, FurtherLists, main_files
from flows.lists.line_names import with_line_names
from flows.lists.list_sources import ListSource, list_sources
from flows.lists.machine_texts import machine_text
from flows.lists.motor_shaft import ratio_warnings, with_motor_shaft_ratio
from flows.lists.repeated_tags import with_repeated_tags_named
from flows.lists.safe_hints import agreed
from flows.tables.formula_guard import without_formula_guard
from flows.tables.headers.carried_names import carried_names, renaming_warnings
from flows.tables.headers.header_words import is_named_by
from flows.tables.hints import Hint
from flows.tables.messages import file_warning
from flows.tables.read_table import Examined, Table, examine_file, examine_frame
from flows.tables.records import FileReading, ReadOptions
from flows.tables.refusal import list_refusal
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.column import polars_schema
from schemas.results import RESULT_COLUMNS
from schemas.text import Text

Frame = pl.DataFrame | pl.LazyFrame

_OURS = polars_schema([*ROW_COLUMNS.values(), *AXIS_COLUMNS.values()])
_OTHER_FILES = Text("in the same folder: {names}", "im selben Ordner: {names}")
_NO_SUCH_HEADER = Text(
    'No list has the header "{header}", which --column or [skip] names. Correct or remove it.',
    'Keine Liste hat die Überschrift "{header}", die --column oder [skip] nennt. Berichtigen oder '
    "entfernen.",
)
_NO_ROWS = Text(
    "The file has a header but no rows. Check the export.",
    "Die Datei hat eine Kopfzeile, aber keine Daten. Den Export prüfen.",
)


def read_exports(
    paths: Sequence[Path],
    options: ReadOptions,
    further: FurtherLists = NO_FURTHER_LISTS,
    known_names: Sequence[str] = (),
) -> Export:
    """Read files, and the lists in folders and their subfolders; then join `further` to them."""
    files, others = main_files(paths, further.files)
    files = [as_known(file, known_names) for file in files]
    tables, hints = [], []
    for source in list_sources(files, options):
        examined = examine_list(source, options, bool(further.files or further.lists))
        if examined.refusal:
            raise AuditError(examined.refusal)
        tables.append(examined.table)
        hints.append(examined.hints)
        del examined  # Its grid may hold a whole sheet.
    if others:
        names = ", ".join(short_names(others[:20])) + (", …" if len(others) > 20 else "")
        tables[0].reading.ignored.append(_OTHER_FILES.to(options.language).format(names=names))
    return export_of(tables, hints, further.lists, options)


def read_frame(frame: Frame, options: ReadOptions, further: Sequence[Frame] = ()) -> Export:
    """Read a frame as if it were a Parquet file."""
    table, hints, refusal, _ = examine_frame(_collected(frame), "frame", AXIS_COLUMNS, options)
    if refusal:
        raise AuditError(refusal)
    return export_of([table], [hints], read_further_frames(further, options), options)


def read_further_frames(frames: Sequence[Frame], options: ReadOptions) -> list[FurtherList]:
    return [
        read_further_frame(_collected(frame), f"with_frames[{n}]", options)
        for n, frame in enumerate(frames)
    ]


def _collected(frame: Frame) -> pl.DataFrame:
    if not isinstance(frame, Frame):
        raise AuditError(
            f"The axes are a {type(frame).__name__}, not a polars DataFrame. Convert them "
            "first, with polars.from_pandas() or polars.DataFrame()."
        )
    try:
        return frame.collect() if isinstance(frame, pl.LazyFrame) else frame
    except (OSError, pl.exceptions.PolarsError) as error:
        raise AuditError(f"The LazyFrame of axes cannot be collected: {error}") from error


def examine_list(source: ListSource, options: ReadOptions, is_joined_to: bool = False) -> Examined:
    """One list under its name. With names alone every row would be invalid, so it is refused."""
    found = examine_file(source.file, AXIS_COLUMNS, replace(options, sheet=source.sheet))
    reading = replace(found.table.reading, source_file=source.name)
    has_only_names = all(h.column in (None, "plant_area", *AXIS_KEY) for h in reading.headers)
    if has_only_names and not (is_joined_to or options.defaults):
        found = found._replace(refusal=list_refusal(source.file, found.grid, found.hints))
    return found._replace(table=replace(found.table, reading=reading))


def export_of(
    tables: list[Table],
    hints: Sequence[Sequence[Hint]],
    further: Sequence[FurtherList],
    options: ReadOptions,
) -> Export:
    """The lists as one, with `further` joined to them. There are hints for each table."""
    defaults = {n: read_default(n, text, "defaults") for n, text in options.defaults.items()}
    if not any(table.frame.height for table in tables):
        files = ", ".join(table.reading.source_file for table in tables[:5])
        if any(table.reading.skipped_rows for table in tables):
            raise AuditError(f"{files}: [skip] in the settings leaves no row to audit. Check it.")
        raise AuditError(f"{files}: there is a header but no rows. Fill in at least one axis.")
    own = list(
        dict.fromkeys(h.carried_as for t in tables for h in t.reading.headers if h.carried_as)
    )
    names = dict(zip(own, carried_names(own, [*_OURS, *RESULT_COLUMNS]), strict=True))
    frames, issues, as_written, readings, start = [], [], [], [], 0
    for table in with_line_names(tables, options.language):
        name = pl.lit(table.reading.source_file)
        frame = _without_guards(table).rename(names, strict=False)
        frame = frame.with_columns(source_file=name, axis_index=pl.int_range(pl.len()) + start)
        headers = [
            replace(h, carried_as=names.get(h.carried_as or "")) for h in table.reading.headers
        ]
        readings.append(replace(table.reading, headers=headers))
        found = pl.concat([table.issues, *renaming_warnings(readings[-1], options.language)])
        if frame.is_empty() and not table.reading.skipped_rows:
            found = pl.concat([found, file_warning(_NO_ROWS.to(options.language))])
        frames.append(frame)
        issues.append(_with_axis_index(found, frame).with_columns(source_file=name))
        as_written.append(_with_axis_index(table.as_written, frame).drop("source_row"))
        start += frame.height

    axes = pl.concat([_OURS.to_frame(), *_with_common_types(frames)], how="diagonal", rechunk=False)
    issues += _missing_header_warnings([*readings, *(f.reading for f in further)], options)
    export = Export(axes, pl.concat(issues), readings, pl.concat(as_written), agreed(tables, hints))
    export = with_repeated_tags_named(export, options.language)
    export = join_lists(export, further, defaults, options.language)
    left_alone = [header for header, column in options.headers.items() if not column]
    described = machine_text(map(asdict, export.readings), export.axes.schema, left_alone)
    axes = export.axes.with_columns(machine_text=described)
    axes = with_motor_shaft_ratio(with_defaults(axes, export.issues, defaults))
    all_issues = pl.concat([export.issues, ratio_warnings(axes, options.language)])
    return replace(export, axes=axes, issues=all_issues)


def _missing_header_warnings(
    readings: Sequence[FileReading], options: ReadOptions
) -> list[pl.DataFrame]:
    headers = {each.header for reading in readings for each in reading.headers}
    return [
        file_warning(_NO_SUCH_HEADER.to(options.language).format(header=expected)).with_columns(
            source_file=pl.lit(readings[0].source_file)
        )
        for expected in options.expected_headers
        if not any(is_named_by(header, expected) for header in headers)
    ]


def _without_guards(table: Table) -> pl.DataFrame:
    """Our own results.csv reads back without the apostrophes that we put before formulas."""
    if table.reading.format != "text":
        return table.frame
    texts = table.frame.select(pl.col(pl.String))
    guarded = [cells.name for cells in texts if cells.str.starts_with("'").any()]
    return table.frame.with_columns(without_formula_guard(pl.col(name)) for name in guarded)


def _with_axis_index(found: pl.DataFrame, frame: pl.DataFrame) -> pl.DataFrame:
    """Null for an issue about the header, or about a row that was passed over."""
    if found.is_empty() or frame.is_empty():
        return found.with_columns(axis_index=pl.lit(None, pl.Int64))
    places = frame.select("source_row", "axis_index").rechunk()
    rows = places["source_row"].search_sorted(found["source_row"].fill_null(0).rechunk())
    nearest = places[rows.clip(None, frame.height - 1)]
    is_axis = pl.col("source_row") == nearest["source_row"]
    return found.with_columns(axis_index=pl.when(is_axis).then(nearest["axis_index"]))


def _with_common_types(frames: list[pl.DataFrame]) -> list[pl.DataFrame]:
    """A user's column that has different types in different files becomes text."""
    types: dict[str, set[pl.DataType]] = {}
    for frame in frames:
        for name, dtype in frame.schema.items():
            types.setdefault(name, set()).add(dtype)
    mixed = [name for name, found in types.items() if len(found) > 1]
    try:
        return [frame.cast({n: pl.String for n in mixed if n in frame}) for frame in frames]
    except pl.exceptions.PolarsError:
        raise AuditError(
            f"The files store {', '.join(mixed)} in types that do not go together. Give each "
            "column one type, or audit the files one by one."
        ) from None
