"""The re-check as a Prefect flow. Public: `from flows.recheck import recheck`."""

from collections.abc import Sequence
from pathlib import Path

from flows.outcome import Outcome, rechecked
from flows.run.parameters import RecheckRequest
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
    """Judge the fleet against today's catalog: plan, join, size, reselect, store, report.

    The parameters are the flags of `coupling-audit recheck`. `run_recheck` calls the tasks in that
    order, under the names that `flows.run.steps.Steps` lists.
    """
    parameters = dict(locals())
    with tracked_steps(parameters.pop("dask")) as steps:
        request = RecheckRequest(**parameters)
        added = run_recheck(request, steps)
        outcome = rechecked(request.output, added)
        steps.named("leave_changes", leave_changes)(added, outcome)
        return outcome
