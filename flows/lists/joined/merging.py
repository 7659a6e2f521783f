"""Lays the cells of further lists over the axes. The last cell wins."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

import polars as pl

from flows.lists.axis_list import Export
from flows.lists.joined import disagreements
from flows.lists.joined.axis_of_row import match_rows
from flows.lists.joined.further_list import FurtherList
from flows.lists.joined.last_cells import PLACE, merged, winners_of
from flows.lists.joined.origins import origin
from flows.lists.joined.row_marks import with_todays_lines
from flows.tables.headers.carried_names import carried_names, renaming_warnings
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.results import RESULT_COLUMNS
from schemas.text import Language

_index = pl.col("axis_index")


def join_lists(
    export: Export,
    lists: Sequence[FurtherList],
    defaults: Mapping[str, pl.Series],
    language: Language,
) -> Export:
    """`export` with the cells of `lists`, whose own columns follow its own."""
    if not lists:
        return export
    axes, taken = export.axes, [*export.axes.columns, *RESULT_COLUMNS]
    # Defaults come after the join, but a plant that is named only by one is named all the same.
    named = axes.with_columns(
        pl.col(n).fill_null(defaults[n][0]) for n in AXIS_KEY if n in defaults
    )
    matched, issues, readings = [], [], list(export.readings)
    of_export = [asdict(reading) for reading in export.readings]
    for further in (with_todays_lines(each, named, of_export, language) for each in lists):
        file = pl.lit(further.reading.source_file)
        axis_index, unmatched = match_rows(named, further, language)
        own = [header.carried_as for header in further.reading.headers if header.carried_as]
        names = dict(zip(own, _free_names(own, taken), strict=True))
        taken += names.values()
        rows = further.rows.drop(AXIS_KEY, strict=False).rename(names)
        rows = rows.with_columns(axis_index=axis_index, source_file=file)
        matched.append(rows.drop_nulls("axis_index"))
        headers = [
            replace(header, carried_as=names.get(header.carried_as or ""))
            for header in further.reading.headers
        ]
        readings.append(replace(further.reading, headers=headers))
        found = [further.warnings, unmatched, *renaming_warnings(readings[-1], language)]
        warnings = pl.concat(found).sort("source_row", maintain_order=True)
        lines = rows.select("source_row", "axis_index")
        warnings = warnings.update(lines, on="source_row")
        issues.append(warnings.with_columns(source_file=file))

    rows = pl.concat(matched, how="diagonal")
    if not rows["axis_index"].is_sorted():
        rows = rows.sort("axis_index", maintain_order=True)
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
    return replace(export, axes=joined, issues=all_issues, readings=readings)


def _free_names(own: list[str], taken: list[str]) -> list[str]:
    """The "Description" of a spare part is not that of its motor, so it gets a number."""
    earlier = [name for name in taken if name not in RESULT_COLUMNS]
    return carried_names([*earlier, *own], RESULT_COLUMNS)[len(earlier) :]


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
