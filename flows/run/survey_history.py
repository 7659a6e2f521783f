"""Looks up in the stored runs what the rows of a survey that carry no record were given about."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Literal

import polars as pl

from flows.lists.joined.further_list import FurtherList
from flows.lists.joined.origins import came_from
from flows.lists.joined.survey.unmarked_rows import RECORD, records_in
from flows.lists.joined.with_files import FurtherLists
from flows.store.listed_axes import listed_axes, survey_files
from flows.store.stored_run import Run
from schemas.axes import AXIS_KEY
from schemas.survey import ROW_MARK

# A run writes its reports after it has finished, and a workbook notes only whole seconds.
_BEFORE, _AFTER = timedelta(minutes=10), timedelta(seconds=1)


def with_records_from_runs(
    further: FurtherLists, runs: Sequence[Run]
) -> tuple[FurtherLists, dict[str, str]]:
    """`further` with such records as `runs` give, and those records by the names of their rows.

    The new run stores them, so they outlast the pruning of the runs that they came from.
    """
    remembered = {
        name: record
        for run in runs
        for audit in run.audits
        for name, record in audit.survey_records.items()
    }
    lists, found = [], dict[str, str]()
    for sheet in further.lists:
        if sheet.reading.role == "survey" and RECORD in sheet.rows:
            names, is_unmarked = _row_names(sheet), sheet.rows[RECORD].is_null()
            known = pl.Series([remembered.get(name) for name in names], dtype=pl.String)
            rows = sheet.rows.with_columns(pl.col(RECORD).fill_null(known))
            rows = _looked_up(rows, sheet.written_at, runs)
            found |= dict(
                pl.DataFrame([names, rows[RECORD]]).filter(is_unmarked).drop_nulls().rows()
            )
            lists.append(replace(sheet, rows=rows))
        else:
            lists.append(sheet)
    return replace(further, lists=lists), found


def _row_names(sheet: FurtherList) -> pl.Series:
    """A name for each row that stays the same when its answers are edited."""
    cells = (pl.col(name).fill_null("") for name in (*AXIS_KEY, "about", ROW_MARK.name))
    name = pl.concat_str(pl.lit(str(sheet.written_at)), *cells, separator="|")
    return sheet.rows.select(name=name).to_series()


def _looked_up(
    rows: pl.DataFrame, written_at: datetime | None, runs: Sequence[Run]
) -> pl.DataFrame:
    for run, source, is_among_unanswered in _in_turn(runs, written_at):
        for audit in run.audits:
            if not rows[RECORD].has_nulls():
                return rows
            # Version 0.2 kept answers whatever had changed. Later versions note what they checked.
            is_sound = ~came_from(survey_files(audit)) | pl.col("replaced_cells").is_not_null()
            among = is_sound if is_among_unanswered else None
            records = records_in(listed_axes(run, audit), rows, audit.readings, source, among)
            rows = rows.with_columns(records)
    return rows


def _in_turn(
    runs: Sequence[Run], written_at: datetime | None
) -> Iterator[tuple[Run, Literal["run that wrote it", "other run"], bool]]:
    """The runs to ask, each with whether only its axes without unchecked answers count.

    An answer was given about the drive as it was when it was last still unanswered. If no run
    that old is left, the oldest comes closest.
    """

    def finished_at(run: Run) -> datetime:
        return datetime.fromisoformat(run.manifest["finished_at"])

    earlier = [run for run in runs if written_at and finished_at(run) < written_at + _AFTER]
    writer = next(
        (r for r in earlier[-1:] if written_at and written_at - finished_at(r) < _BEFORE), None
    )
    for run, is_among_unanswered in (
        *((run, True) for run in reversed(earlier)),
        *((run, False) for run in runs),
    ):
        yield run, "run that wrote it" if run is writer else "other run", is_among_unanswered
