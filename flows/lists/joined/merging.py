"""Lays the cells of further lists over the axes. The last cell wins."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import polars as pl

from flows.lists.axis_list import Export
from flows.lists.joined import disagreements
from flows.lists.joined.axis_of_row import match_rows
from flows.lists.joined.further_list import FurtherList
from flows.lists.joined.last_cells import PLACE, merged, winners_of
from flows.lists.joined.origins import origin
from flows.lists.joined.survey.answers_of_axes import match_answers, notes_for_next_survey
from flows.lists.machine_texts import machine_text
from flows.lists.motor_shaft import with_motor_shaft_ratio, without_denied_ratio
from flows.tables.headers.carried_names import carried_names, renaming_warnings
from flows.tables.messages import ISSUE_SCHEMA
from flows.tables.records import FileReading
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.results import RESULT_COLUMNS
from schemas.text import Language

_index = pl.col("axis_index")


class _Matched(NamedTuple):
    """A further list whose rows have found their axes."""

    rows: pl.DataFrame
    warnings: pl.DataFrame
    reading: FileReading


def join_lists(
    export: Export,
    lists: Sequence[FurtherList],
    defaults: Mapping[str, pl.Series],
    language: Language,
) -> Export:
    """`export` with the cells of `lists`, whose own columns follow its own."""
    if not lists:
        return export
    axes, lists = export.axes, _with_free_names(lists, export.axes.columns)
    # Defaults come after the join, but a plant that is named only by one is named all the same.
    named = axes.with_columns(
        pl.col(n).fill_null(defaults[n][0]) for n in AXIS_KEY if n in defaults
    )
    matched = {
        position: _matched(each, *match_rows(named, each, language), language)
        for position, each in enumerate(lists)
        if each.reading.role != "survey"
    }
    if sheets := {n: each for n, each in enumerate(lists) if n not in matched}:
        # An answer is held against what all other lists say of its drive.
        listed, readings = _listed(named, export.readings, list(matched.values()))
        lapsed = []
        for position, each in sheets.items():
            sheet, axis_index, undone = match_answers(listed, each, readings, language)
            matched[position] = _matched(sheet, axis_index, ISSUE_SCHEMA.to_frame(), language)
            lapsed.append(undone)
        answers = _in_order([matched[position] for position in sheets])
        axes = axes.with_columns(notes_for_next_survey(listed, answers, pl.concat(lapsed)))
    in_turn = [matched[position] for position in range(len(lists))]
    readings_of_all = [*export.readings, *(each.reading for each in in_turn)]
    return _laid_over(replace(export, axes=axes, readings=readings_of_all), in_turn, language)


def _matched(
    further: FurtherList, axis_index: pl.Series, unmatched: pl.DataFrame, language: Language
) -> _Matched:
    file = pl.lit(further.reading.source_file)
    rows = further.rows.drop(AXIS_KEY, strict=False)
    rows = rows.with_columns(axis_index=axis_index, source_file=file)
    found = [further.warnings, unmatched, *renaming_warnings(further.reading, language)]
    warnings = pl.concat(found).sort("source_row", maintain_order=True)
    # One line of a survey may stand for several axes.
    lines = rows.select("source_row", "axis_index").unique("source_row", keep="none")
    warnings = warnings.update(lines, on="source_row").with_columns(source_file=file)
    return _Matched(rows.drop_nulls("axis_index"), warnings, further.reading)


def _in_order(lists: Sequence[_Matched]) -> pl.DataFrame:
    rows = pl.concat((each.rows for each in lists), how="diagonal")
    return rows if rows["axis_index"].is_sorted() else rows.sort("axis_index", maintain_order=True)


def _listed(
    axes: pl.DataFrame, of_axes: Sequence[FileReading], lists: Sequence[_Matched]
) -> tuple[pl.DataFrame, list[dict[str, Any]]]:
    """The axes with the cells of `lists` and their `machine_text`, and how all of it was read."""
    readings = [asdict(reading) for reading in (*of_axes, *(each.reading for each in lists))]
    if lists:
        rows = _in_order(lists)
        winners = winners_of(rows, rows.drop("axis_index", *PLACE).columns, axes.height)
        axes = axes.with_columns(merged(axes, rows, winner) for winner in winners)
    axes = axes.with_columns(machine_text=machine_text(readings, axes.schema))
    return with_motor_shaft_ratio(axes), readings


def _laid_over(export: Export, lists: Sequence[_Matched], language: Language) -> Export:
    rows, issues = _in_order(lists), [each.warnings for each in lists]
    axes = without_denied_ratio(export.axes, rows)
    rows, unclear = disagreements.without_unclear_applications(axes, rows, language)
    rows, contradictions = disagreements.without_contradictions(axes, rows, language)
    names_given = [name for name in rows.columns if name not in ("axis_index", *PLACE)]
    ours = [name for name in names_given if name in AXIS_COLUMNS]
    winners = winners_of(rows, names_given, axes.height)
    joined = axes.with_columns(
        *(merged(axes, rows, winner) for winner in winners),
        joined_from=_origins(rows, winners.select(ours), axes.height),
    )
    issues += [*unclear, *contradictions]
    issues += [disagreements.conflicts(axes, rows, name, language) for name in ours]
    earlier = disagreements.with_errors_replaced(
        export.issues, rows, winners.select(ours), language
    )
    all_issues = pl.concat([earlier, *issues])
    return replace(export, axes=joined, issues=all_issues)


def _with_free_names(lists: Sequence[FurtherList], columns: Sequence[str]) -> list[FurtherList]:
    """The "Description" of a spare part is not that of its motor, so it gets a number."""
    taken, renamed = [name for name in columns if name not in RESULT_COLUMNS], []
    in_surveys: dict[str, str] = {}
    for further in lists:
        # All sheets of all surveys share their columns, such as that of the remarks.
        names = in_surveys if further.reading.role == "survey" else {}
        carried = (header.carried_as for header in further.reading.headers)
        own = [name for name in carried if name and name not in names]
        free = carried_names([*taken, *own], RESULT_COLUMNS)[len(taken) :]
        names.update(zip(own, free, strict=True))
        taken += free
        headers = [
            replace(header, carried_as=names.get(header.carried_as or ""))
            for header in further.reading.headers
        ]
        rows, reading = further.rows.rename(names, strict=False), further.reading
        renamed.append(replace(further, rows=rows, reading=replace(reading, headers=headers)))
    return renamed


def _origins(rows: pl.DataFrame, winners: pl.DataFrame, axes: int) -> pl.Series:
    """`joined_from`, for each axis."""
    of_axis, position = rows["axis_index"], pl.int_range(rows.height, dtype=pl.UInt32, eager=True)
    has_won = pl.DataFrame([winner.gather(of_axis).eq_missing(position) for winner in winners])
    origins = pl.repeat(None, axes, dtype=pl.String, eager=True)
    if has_won.is_empty():
        return origins
    said = rows.select(_index).with_columns(text=origin(rows.select(PLACE), has_won)).drop_nulls()
    if said["axis_index"].n_unique() < said.height:
        said = said.group_by(_index, maintain_order=True).agg(pl.col("text").str.join("; "))
    return said["text"].gather(winners_of(said, ["text"], axes)["text"])
