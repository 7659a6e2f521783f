"""The findings of a stored run, also of one that is older than their tables."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import polars as pl

from flows.store.findings.derive import IDENTITY, findings_in, with_identity
from flows.store.fleet import Subfleet
from flows.store.scope import Scope
from flows.store.stored_run import Run, stored_runs, with_schema
from schemas.column import polars_schema
from schemas.findings import CLOSED_COLUMNS, FINDING_COLUMNS, LOSS_COLUMNS, OUTCOMES, TREND_COLUMNS

FINDINGS, CLOSED, TREND = "findings", "closed_findings", "findings_trend"
LOSSES = "losses"


class Counts(NamedTuple):
    open: int
    accepted: int


def findings(run: Run) -> pl.LazyFrame:
    """FINDING_COLUMNS."""
    is_stored = "open_findings" in run.manifest  # So that a missing file is named as damage.
    rows = run.scan(FINDINGS) if is_stored else _traced_back(run).lazy()
    return with_schema(rows, polars_schema(FINDING_COLUMNS.values()))


def closed_findings(run: Run) -> pl.LazyFrame:
    """CLOSED_COLUMNS: what the run before had and this one has not, the most doubtful first."""
    if not run.has(CLOSED):
        return polars_schema(CLOSED_COLUMNS.values()).to_frame(eager=False)
    return run.scan(CLOSED).sort(
        pl.col("outcome").cast(pl.Enum(list(OUTCOMES))), maintain_order=True
    )


def losses(run: Run) -> pl.LazyFrame:
    """LOSS_COLUMNS."""
    return (
        run.scan(LOSSES)
        if run.has(LOSSES)
        else polars_schema(LOSS_COLUMNS.values()).to_frame(eager=False)
    )


def trend(run: Run) -> pl.DataFrame:
    """TREND_COLUMNS: the fleet's findings after each run up to this one, the oldest first."""
    if not run.has(TREND):
        return polars_schema(TREND_COLUMNS.values()).to_frame()
    return run.scan(TREND).collect()


def count_findings(subfleets: Sequence[Subfleet]) -> Counts:
    scopes: dict[Run, Scope] = {}
    for subfleet in subfleets:
        scopes[subfleet.run] = scopes.get(subfleet.run, Scope()) | subfleet.scope
    each = [_counts(run, scope) for run, scope in scopes.items()]
    return Counts(sum(count.open for count in each), sum(count.accepted for count in each))


def time_of(run: Run, event: str) -> datetime:
    """`created_at` or `finished_at`, as the tables hold it."""
    return datetime.fromisoformat(run.manifest[event]).replace(tzinfo=None)


def _counts(run: Run, scope: Scope) -> Counts:
    if not run.has(FINDINGS):
        return Counts(_derived(run).filter(scope.holds_row).height, 0)
    if all(audit.scope & scope == audit.scope for audit in run.audits):
        return Counts(run.manifest["open_findings"], run.manifest["accepted_findings"])
    rows, is_accepted = run.scan(FINDINGS).filter(scope.holds_row), pl.col("is_accepted")
    return Counts(*rows.select(open=(~is_accepted).sum(), rest=is_accepted.sum()).collect().row(0))


def _derived(run: Run) -> pl.DataFrame:
    return with_identity(findings_in(run.scan("results"), run.scan("checks")).collect())


def _traced_back(run: Run) -> pl.DataFrame:
    """A run that stored no findings: each is looked for in the runs before, until one lacks it."""
    start = time_of(run, "created_at")
    rows = _derived(run).with_columns(first_seen=start, is_unbroken=True)
    for earlier in reversed(stored_runs(run.path.parents[1])):
        is_concerned = pl.col("is_unbroken") & earlier.replaces.holds_row
        is_before = time_of(earlier, "finished_at") < time_of(run, "finished_at")
        if not (is_before and rows.select(is_concerned.any()).item()):
            continue
        had = _derived(earlier).select(*IDENTITY, then=time_of(earlier, "created_at"))
        then = pl.col("then")
        rows = (
            rows.join(had, on=IDENTITY, how="left", nulls_equal=True, maintain_order="left")
            .with_columns(
                first_seen=pl.when(is_concerned).then(then).fill_null(pl.col("first_seen")),
                is_unbroken=pl.when(is_concerned).then(then.is_not_null()).otherwise("is_unbroken"),
            )
            .drop("then")
        )
    return rows.with_columns(
        run_id=pl.lit(run.run_id), is_new=pl.col("first_seen") == start, is_accepted=False
    )
