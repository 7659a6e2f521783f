"""Writes the findings of a draft, set against the run before and against what was last told."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl

from flows.store.comparison import Comparison
from flows.store.draft import Draft
from flows.store.findings.alarms import count_alarms
from flows.store.findings.derive import findings_in
from flows.store.findings.follow import Followed, follow
from flows.store.findings.lost_axes import lost_axes, missing_axes
from flows.store.findings.read import (
    CLOSED,
    FINDINGS,
    LOSSES,
    TREND,
    count_findings,
    time_of,
    trend,
)
from flows.store.fleet import Subfleet, subfleets_of
from flows.store.stored_run import Run, with_schema
from schemas.column import Column, polars_schema
from schemas.findings import CLOSED_COLUMNS, FINDING_COLUMNS, LOSS_COLUMNS, TREND_COLUMNS

_is_accepted, _alarm = pl.col("is_accepted"), pl.col("alarm")


class Baselines(NamedTuple):
    previous: Sequence[Comparison]
    """With the fleet as it is stored. This says since when a finding is there, and what closed."""
    told: Sequence[Comparison]
    """With the fleet as it was last told. This says what is new. Mostly it is the same list."""
    missing: Sequence[Subfleet] = ()
    """What was told together with these axes, and is no longer in their lists."""


class Recorded(NamedTuple):
    counts: dict[str, Any]
    """For the manifest."""
    closed: pl.DataFrame


def record_findings(
    draft: Draft, baselines: Baselines, acceptances: pl.DataFrame | None
) -> Recorded:
    """Write the findings, those that closed, and the losses.

    `acceptances` has `axis_index`, `check_name` and the acceptance of each finding that has one.
    """
    run = Run(draft.path)
    now = findings_in(run.scan("results"), run.scan("checks")).collect()
    now = _with_acceptances(now, acceptances).with_row_index("row")
    followed = {each: follow(now, each) for each in {*baselines.previous, *baselines.told}}
    previous, told = ([followed[each] for each in those] for those in baselines[:2])

    now = _with_earlier(now, previous, first_seen=pl.lit(draft.created_at.replace(tzinfo=None)))
    now = _with_earlier(
        now, told, alarm=pl.lit("appeared"), told_utilisation=pl.lit(None, pl.Float64)
    )
    now = now.with_columns(
        pl.when(~_is_accepted).then(_alarm), is_new=~_is_accepted & _alarm.is_not_null()
    )
    closed = _as_stored([each.closed for each in previous], CLOSED_COLUMNS, draft.run_id)
    losses = _as_stored(_losses(told, baselines), LOSS_COLUMNS, draft.run_id)
    draft.write(FINDINGS, _as_stored([now], FINDING_COLUMNS, draft.run_id))
    draft.write(CLOSED, closed)
    draft.write(LOSSES, losses)

    accepted, new = (int(now[name].sum()) for name in ("is_accepted", "is_new"))
    counts = {
        "open_findings": now.height - accepted,
        "accepted_findings": accepted,
        "new_findings": new,
        "alarms": count_alarms(now.lazy(), losses.lazy()),
    }
    return Recorded(counts, closed)


def _with_acceptances(found: pl.DataFrame, acceptances: pl.DataFrame | None) -> pl.DataFrame:
    if acceptances is None:
        return found.with_columns(is_accepted=False)
    on = ["axis_index", "check_name"]
    found = found.join(acceptances, on=on, how="left", maintain_order="left")
    return found.with_columns(_is_accepted.fill_null(False))


def _with_earlier(
    now: pl.DataFrame, followed: Sequence[Followed], **if_new: pl.Expr
) -> pl.DataFrame:
    """These columns, from the earlier run where it had the finding, and else as given."""
    if not followed:
        return now.with_columns(**if_new)
    lasting = pl.concat(each.lasting.select("row", *if_new) for each in followed)
    found = now.select("row").join(
        lasting.with_columns(lasts=True), "row", "left", maintain_order="left"
    )
    values = (pl.when("lasts").then(name).otherwise(value) for name, value in if_new.items())
    return now.hstack(found.select(values))


def _losses(told: Sequence[Followed], baselines: Baselines) -> list[pl.DataFrame | None]:
    lost = [row for each in baselines.told for row in lost_axes(each)]
    lost += [row for each in baselines.missing for row in missing_axes(each)]
    not_mended = [
        closed.filter("is_alarm", ~pl.col("was_accepted")).with_columns(alarm=pl.lit("not_mended"))
        for _, closed in told
        if closed is not None
    ]
    return [pl.DataFrame(lost, polars_schema(LOSS_COLUMNS.values())), *not_mended]


def _as_stored(
    frames: Sequence[pl.DataFrame | None], columns: Mapping[str, Column], run_id: str
) -> pl.DataFrame:
    schema = polars_schema(columns.values())
    shaped = (
        with_schema(rows.lazy().with_columns(run_id=pl.lit(run_id)), schema).collect()
        for rows in frames
        if rows is not None and rows.height
    )
    return pl.concat([schema.to_frame(), *shaped])


def record_trend(draft: Draft, runs: Sequence[Run]) -> None:
    """Each run carries the counts of all before it, so pruning loses none. The draft is last."""
    earlier = runs[:-1]
    points = [_point(runs)]
    if earlier:
        points.insert(0, trend(earlier[-1]) if earlier[-1].has(TREND) else _point(earlier))
    draft.write(TREND, pl.concat(points))


def _point(runs: Sequence[Run]) -> pl.DataFrame:
    run, counts = runs[-1], count_findings(subfleets_of(runs))
    row = (run.run_id, time_of(run, "finished_at"), *counts, run.manifest.get("new_findings"))
    return pl.DataFrame([row], polars_schema(TREND_COLUMNS.values()), orient="row")
