"""How each header of some lists is read. A list that a run would refuse is looked at as well."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

import polars as pl

from flows.lists.joined.with_files import main_files
from flows.lists.list_sources import list_sources
from flows.lists.machine_texts import describing_columns
from flows.lists.read_lists import examine_list, export_of
from flows.lists.safe_hints import agreed
from flows.lists.validate import validate_axes
from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.header_matching import HeaderMatch, Matcher
from flows.tables.headers.header_words import key_of
from flows.tables.hints import MOST_WORDS, Hint
from flows.tables.messages import ISSUE_SCHEMA
from flows.tables.read_table import Examined
from flows.tables.records import FileReading, HeaderReading, ReadOptions
from flows.tables.site_rules import cell_as_text
from flows.tables.workbooks.sheets import SeveralSheetsError
from schemas.axes import AXIS_COLUMNS

Reason = Literal["settings", "name", "motor_list", "cells", "unit", "describes", "own", "kept"]
_SAMPLES = 3


class HeaderOverview(NamedTuple):
    reading: HeaderReading
    samples: list[str]
    reason: Reason
    """Why it is read, or that it is the user's own: by default, or kept so by the settings."""
    hint: Hint | None


class ListOverview(NamedTuple):
    reading: FileReading
    headers: list[HeaderOverview]
    is_refused: bool


@dataclass(frozen=True)
class Overview:
    inputs: Sequence[Path]
    options: ReadOptions
    """With the sheets that were looked at, if there were several and none was named."""
    lists: list[ListOverview]
    issues: pl.DataFrame
    """The input issues, without the hints."""

    def unknown_words(self) -> dict[str, list[str]]:
        """By our column, the words for which `[values]` has to say what they mean."""
        found: dict[str, set[str]] = {}
        for header in (header for each in self.lists for header in each.headers):
            if (hint := header.hint) and hint.kind == "column" and hint.column and hint.words:
                found.setdefault(hint.column.name, set()).update(hint.words)
        errors = self.issues.filter(severity="error").drop_nulls("raw_value")
        for (name,), cells in errors.group_by("column_name", maintain_order=True):
            if name in AXIS_COLUMNS and vocabulary(AXIS_COLUMNS[name]):
                usual = cells["raw_value"].str.strip_chars().value_counts(sort=True)["raw_value"]
                found.setdefault(name, set()).update(usual.head(10 * MOST_WORDS))
        return {name: sorted(words) for name, words in found.items()}


def overview(inputs: Sequence[Path], options: ReadOptions) -> Overview:
    files, _ = main_files(inputs, ())
    try:
        examined = [examine_list(source, options) for source in list_sources(files, options)]
    except SeveralSheetsError as error:
        return overview(inputs, replace(options, sheets=error.sheets))
    tables, hints = [each.table for each in examined], [each.hints for each in examined]
    if any(each.refusal for each in examined) or not any(table.frame.height for table in tables):
        given = agreed(tables, hints)
        placed = (t.issues.with_columns(source_file=pl.lit(t.reading.source_file)) for t in tables)
        issues = pl.concat([ISSUE_SCHEMA.to_frame(), *placed])
    else:
        export = validate_axes(export_of(tables, hints, (), options), options.language)
        given, issues = list(export.hints), export.issues
    by_header = {key_of(hint.header): hint for hint, _ in reversed(given)}
    hinted = [hint.header for hint, _ in given]
    matcher = Matcher(AXIS_COLUMNS, options.headers)
    lists = [
        ListOverview(each.table.reading, _headers(each, matcher, by_header), bool(each.refusal))
        for each in examined
    ]
    is_hint = pl.col("column_name").is_in(hinted) & pl.col("axis_index").is_null()
    return Overview(inputs, options, lists, issues.filter(~is_hint.fill_null(False)))


def _headers(examined: Examined, matcher: Matcher, hints: dict[str, Hint]) -> list[HeaderOverview]:
    heading, lines = examined.grid.heading, examined.table.frame["source_row"]
    batch = next(iter(examined.grid.batches()), None)
    if batch is not None:
        batch = batch.filter(pl.col("source_row").is_in(lines.implode()))
    describing = describing_columns(asdict(examined.table.reading))
    readings = (each for each in examined.table.reading.headers if each.header)
    positions = (position for position, header in enumerate(heading.headers) if header)
    return [
        HeaderOverview(
            reading,
            [] if batch is None else _samples(batch, str(position)),
            _reason(reading, heading.matches[position], matcher, describing),
            None if reading.column else hints.get(key_of(reading.header)),
        )
        for position, reading in zip(positions, readings, strict=True)
    ]


def _samples(batch: pl.DataFrame, key: str) -> list[str]:
    cells = batch.select(cell_as_text(batch, key).str.strip_chars()).to_series()
    return cells.filter(cells != "").unique(maintain_order=True).head(_SAMPLES).to_list()


def _reason(
    reading: HeaderReading, match: HeaderMatch | None, matcher: Matcher, describing: list[str]
) -> Reason:
    if matcher.is_in_settings(reading.header):
        return "settings" if reading.column else "kept"
    if not (reading.column and match):
        return "describes" if reading.carried_as in describing else "own"
    if match.is_by_unit:
        return "unit"
    if match.is_tentative:
        return "cells"
    return "name" if matcher.match(reading.header) else "motor_list"
