"""Writes the findings of a draft, each set against the run before."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import polars as pl

from flows.store.changes.compare import BATCH_AXES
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
from flows.store.fleet import Subfleet, subfleets_of
from flows.store.stored_run import Run, with_schema
from schemas.axes import AXIS_KEY
from schemas.column import Column, polars_schema
from schemas.findings import CLOSED_COLUMNS, FINDING_COLUMNS, TREND_COLUMNS

_AXIS_HASH = pl.struct("machine", "axis_id").hash()
_is_accepted = pl.col("is_accepted")


def record_findings(
    draft: Draft, pairs: Sequence[tuple[Subfleet, Subfleet]], acceptances: pl.DataFrame | None
) -> dict[str, int]:
    """Write the findings and those that closed, and give their counts for the manifest.

    Each of `pairs` is a subfleet that is replaced, and its replacement.
    `acceptances` has `axis_index`, `check_name` and the acceptance of each finding that has one.
    """
    run, start = Run(draft.path), draft.created_at.replace(tzinfo=None)
    before = _findings_before(pairs)
    batches = math.ceil(draft.heights["results"] / BATCH_AXES)
    counts = Counter(open_findings=0, accepted_findings=0, new_findings=0)
    for batch in range(batches):
        is_in_batch = _AXIS_HASH % batches == batch if batches > 1 else pl.lit(True)
        results = run.scan("results").filter(is_in_batch)
        now = _with_acceptances(findings_in(results, run.scan("checks")).collect(), acceptances)
        if before is None:
            now, closed = (
                now.with_columns(first_seen=start, was_accepted=pl.lit(None, pl.Boolean)),
                None,
            )
        else:
            now, closed = _set_against(now, before.filter(is_in_batch).collect(), pairs)
        now = now.with_columns(
            pl.col("first_seen").fill_null(start),
            is_new=~_is_accepted & pl.col("was_accepted").fill_null(True),
        )
        draft.append(
            {
                FINDINGS: _as_stored(now, FINDING_COLUMNS, draft.run_id),
                CLOSED: _as_stored(closed, CLOSED_COLUMNS, draft.run_id),
            }
        )
        accepted, new = (int(now[name].sum()) for name in ("is_accepted", "is_new"))
        counts.update(
            open_findings=now.height - accepted, accepted_findings=accepted, new_findings=new
        )
    draft.close()
    return dict(counts)


def _with_acceptances(found: pl.DataFrame, acceptances: pl.DataFrame | None) -> pl.DataFrame:
    if acceptances is None:
        return found.with_columns(is_accepted=False)
    on = ["axis_index", "check_name"]
    found = found.join(acceptances, on=on, how="left", maintain_order="left")
    return found.with_columns(_is_accepted.fill_null(False))


def _as_stored(
    rows: pl.DataFrame | None, columns: Mapping[str, Column], run_id: str
) -> pl.DataFrame:
    schema = polars_schema(columns.values())
    if rows is None:
        return schema.to_frame()
    return with_schema(rows.lazy().with_columns(run_id=pl.lit(run_id)), schema).collect()


def _findings_before(pairs: Sequence[tuple[Subfleet, Subfleet]]) -> pl.LazyFrame | None:
    if not pairs:
        return None
    runs = {run: findings(run) for run in {old.run for old, _ in pairs}}
    return pl.concat(
        runs[old.run]
        .filter(old.scope.holds_row)
        .select(
            *AXIS_KEY,
            "source_file",
            "check_name",
            "first_seen",
            was_accepted=_is_accepted,
            old_index="axis_index",
            pair=pl.lit(pair, pl.Int32),
        )
        for pair, (old, _) in enumerate(pairs)
    )


def _set_against(
    now: pl.DataFrame, before: pl.DataFrame, pairs: Sequence[tuple[Subfleet, Subfleet]]
) -> tuple[pl.DataFrame, pl.DataFrame | None]:
    """`now` with `first_seen` and `was_accepted` of the run before, and the closed findings."""
    earlier = with_identity(before).drop("source_file").with_row_index("old_row")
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
    return now, pl.concat(closed) if closed else None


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
