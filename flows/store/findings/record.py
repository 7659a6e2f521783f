"""Writes the findings of a draft, each set against the run before."""

from collections.abc import Sequence

import polars as pl

from flows.store.draft import Draft
from flows.store.findings.closed import explain_closed
from flows.store.findings.derive import IDENTITY, findings_in, with_identity
from flows.store.findings.read import (
    CLOSED,
    FINDINGS,
    TREND,
    count_findings,
    findings,
    time_of,
    trend,
)
from flows.store.fleet import Share, shares_of
from flows.store.stored_run import Run, with_schema
from schemas.column import polars_schema
from schemas.findings import CLOSED_COLUMNS, FINDING_COLUMNS, TREND_COLUMNS

_is_accepted = pl.col("is_accepted")


def record_findings(
    draft: Draft, pairs: Sequence[tuple[Share, Share]], acceptances: pl.DataFrame | None
) -> dict[str, int]:
    """Write the findings and those that closed, and give their counts for the manifest.

    `pairs` are each share of the fleet that is replaced, and the share that replaces it.
    `acceptances` has `axis_index`, `check_name` and the acceptance of each finding that has one.
    """
    run, start = Run(draft.path), draft.created_at.replace(tzinfo=None)
    now = findings_in(run.scan("results"), run.scan("checks")).collect()
    if acceptances is None:
        now = now.with_columns(is_accepted=False)
    else:
        now = now.join(
            acceptances, on=["axis_index", "check_name"], how="left", maintain_order="left"
        ).with_columns(_is_accepted.fill_null(False))

    if pairs:
        now, closed = _set_against(now, pairs)
        now = now.with_columns(
            pl.col("first_seen").fill_null(start),
            is_new=~_is_accepted & pl.col("was_accepted").fill_null(True),
        )
    else:
        now, closed = now.with_columns(first_seen=start, is_new=~_is_accepted), pl.DataFrame()

    for name, rows, columns in ((FINDINGS, now, FINDING_COLUMNS), (CLOSED, closed, CLOSED_COLUMNS)):
        schema = polars_schema(columns.values())
        named = rows.lazy().with_columns(run_id=pl.lit(draft.run_id))
        draft.write(
            name, with_schema(named, schema).collect() if rows.height else schema.to_frame()
        )
    accepted = int(now["is_accepted"].sum())
    return {
        "open_findings": now.height - accepted,
        "accepted_findings": accepted,
        "new_findings": int(now["is_new"].sum()),
    }


def _set_against(
    now: pl.DataFrame, pairs: Sequence[tuple[Share, Share]]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """`now` with `first_seen` and `was_accepted` of the run before, and the closed findings."""
    runs = {old.run: findings(old.run) for old, _ in pairs}
    before = pl.concat(
        runs[old.run]
        .filter(old.scope.holds_row)
        .select(
            "plant",
            "machine",
            "axis_id",
            "source_file",
            "check_name",
            "first_seen",
            was_accepted=_is_accepted,
            old_index="axis_index",
            pair=pl.lit(pair, pl.Int32),
        )
        for pair, (old, _) in enumerate(pairs)
    )
    earlier = with_identity(before.collect()).drop("source_file").with_row_index("old_row")
    now = with_identity(now).join(
        earlier.drop("old_index", "pair"),
        on=IDENTITY,
        how="left",
        nulls_equal=True,
        maintain_order="left",
    )
    gone = earlier.filter(~pl.col("old_row").is_in(now["old_row"].implode()))
    closed = [
        explain_closed(rows, *pairs[pair])
        for (pair,), rows in gone.partition_by("pair", as_dict=True).items()
    ]
    return now, pl.concat(closed) if closed else pl.DataFrame()


def record_trend(draft: Draft, runs: Sequence[Run]) -> None:
    """Each run carries the counts of all before it, so pruning loses none. The draft is last."""
    earlier = runs[:-1]
    points = [_point(runs)]
    if earlier:
        points.insert(0, trend(earlier[-1]) if earlier[-1].has(TREND) else _point(earlier))
    draft.write(TREND, pl.concat(points))


def _point(runs: Sequence[Run]) -> pl.DataFrame:
    run, counts = runs[-1], count_findings(shares_of(runs))
    row = (run.run_id, time_of(run, "finished_at"), *counts, run.manifest.get("new_findings"))
    return pl.DataFrame([row], polars_schema(TREND_COLUMNS.values()), orient="row")
