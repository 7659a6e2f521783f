"""The re-check as a Prefect flow. Public: `from flows.recheck import recheck`."""

from collections.abc import Sequence
from pathlib import Path

from flows.outcome import Outcome, rechecked
from flows.run.parameters import recheck_request
from flows.run.pipeline import run_recheck
from flows.tracking.flow_setup import ALL_REPORTS, Keep, Report, flow, tracked_steps
from flows.tracking.records import leave_changes


@flow(name="coupling-recheck", persist_result=False)
def recheck(
    *,
    catalogs: Sequence[str | Path] = (),
    output: str | Path = "output",
    reports: Sequence[Report] = ALL_REPORTS,
    keep: Keep | None = None,
    dask: str | None = None,
    accepted: str | Path | None = None,
) -> Outcome:
    """Judge the fleet against today's catalog, with the flags of `coupling-audit recheck`."""
    with tracked_steps(dask) as step:
        request = recheck_request(
            catalogs=catalogs, output=output, reports=reports, keep=keep, accepted=accepted
        )
        added = run_recheck(request, step)
        outcome = rechecked(request.output, added)
        step(leave_changes)(added, outcome)
        return outcome
