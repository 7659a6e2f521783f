"""The re-check as a Prefect flow. Public: `from flows.recheck import recheck`."""

from collections.abc import Sequence
from pathlib import Path

from flows.outcome import Outcome, rechecked
from flows.paths import user_path
from flows.run.nightly import nightly_call
from flows.run.parameters import RecheckRequest
from flows.run.pipeline import run_recheck
from flows.tracking.flow_setup import ALL_REPORTS, Keep, Report, flow, tracked_steps
from flows.tracking.records import announce_untold, conclude_night, leave_changes


@flow(name="coupling-recheck", persist_result=False)
def recheck(
    *,
    catalogs: Sequence[str | Path] = (),
    output: str | Path = "output",
    reports: Sequence[Report] = ALL_REPORTS,
    keep: Keep | None = None,
    dask: str | None = None,
    accepted: str | Path | None = None,
    nightly: bool = False,
) -> Outcome:
    """Judge the fleet against today's catalog: plan, join, size, reselect, store, report.

    The parameters are the flags of `coupling-audit recheck`. `run_recheck` calls the tasks in that
    order, under the names that `flows.run.steps.Steps` lists. `nightly` stands for
    `--fail-on new`: once the events are sent, their alarms count as told.
    """
    parameters = dict(locals())
    del parameters["nightly"]
    with tracked_steps(parameters.pop("dask")) as steps, nightly_call(user_path(output), nightly):
        request = RecheckRequest(**parameters)
        added = run_recheck(request, steps)
        outcome = rechecked(request.output, added)
        steps.named("leave_changes", leave_changes)(added, outcome)
        announce_untold(outcome)
        if nightly:
            conclude_night(outcome, keep)
        return outcome
