"""The audit as a Prefect flow. Public: `from flows.audit import audit`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from flows.outcome import Outcome, audited
from flows.paths import user_path
from flows.run.nightly import nightly_call
from flows.run.parameters import AuditRequest
from flows.run.pipeline import run_audit
from flows.tracking.flow_setup import ALL_REPORTS, Keep, Report, flow, tracked_steps
from flows.tracking.records import conclude_night, leave_summary
from schemas.survey import DEFAULT_SURVEY_ROWS
from schemas.text import Language


@flow(name="coupling-audit", persist_result=False)
def audit(
    inputs: Sequence[str | Path],
    *,
    catalogs: Sequence[str | Path] = (),
    output: str | Path = "output",
    reports: Sequence[Report] = ALL_REPORTS,
    makers: Sequence[str] = (),
    series: Sequence[str] = (),
    language: Language = "en",
    settings: str | Path | None = None,
    set_values: Sequence[str] = (),
    sheet: str | Sequence[str] | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    keep: Keep | None = None,
    dask: str | None = None,
    with_files: Sequence[str | Path] = (),
    assume_typical: bool = False,
    max_utilisation: float | None = None,
    accepted: str | Path | None = None,
    nightly: bool = False,
    columns: Sequence[str] = (),
    survey_rows: int | Literal["all"] = DEFAULT_SURVEY_ROWS,
) -> Outcome:
    """Audit axis lists: read, validate, join, size, reselect, store, report.

    The parameters are the flags of `coupling-audit run`. `run_audit` calls the tasks in that order,
    under the names that `flows.run.steps.Steps` lists. `nightly` stands for
    `--fail-on new`: once the events are sent, their alarms count as told.
    """
    parameters = dict(locals())
    del parameters["nightly"]
    with tracked_steps(parameters.pop("dask")) as steps, nightly_call(user_path(output), nightly):
        run = run_audit(AuditRequest(**parameters), steps)
        steps.named("leave_summary", leave_summary)(run)
        outcome = audited(run)
        if nightly:
            conclude_night(outcome, keep)
        return outcome
