"""What both flows share: their steps, their retries and the types of their parameters."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Annotated, Literal, get_args
from uuid import UUID

from prefect import flow
from prefect.context import FlowRunContext
from pydantic import Field

from flows.errors import AuditError
from flows.run.steps import OnProgress
from flows.tracking.tasks import TrackedSteps
from flows.tracking.transient_errors import passes

__all__ = ["ALL_REPORTS", "WATCH", "Keep", "Report", "Watch", "flow", "tracked_steps"]

Report = Literal["csv", "html", "xlsx", "survey"]
ALL_REPORTS: tuple[Report, ...] = get_args(Report)
Keep = Annotated[int, Field(ge=1)]

RETRIES = 3
RETRY_DELAY_S = 120


@dataclass
class Watch:
    """How a command follows the flow that it calls. Parameters cannot do it: they are JSON."""

    on_progress: OnProgress | None = None
    flow_run_id: UUID | None = None
    tasks_run: int = 0


WATCH: ContextVar[Watch] = ContextVar("watch")


@contextmanager
def tracked_steps(dask: str | None) -> Iterator[TrackedSteps]:
    """The steps of the flow run that is under way; with `dask`, on that cluster."""
    context, watch = FlowRunContext.get(), WATCH.get(Watch())
    if not (context and context.flow_run):
        raise AuditError("Call the flow itself, not its .fn; or use flows.api without Prefect.")
    watch.flow_run_id = context.flow_run.id
    try:
        with _steps(dask, watch.on_progress) as steps:
            try:
                yield steps
            finally:
                watch.tasks_run = steps.tasks_run
    except Exception as error:
        # Prefect retries a flow on any error or on none, so the choice is made when it fails.
        # A call by hand is not retried: its caller waits for the answer.
        if context.flow_run.deployment_id:
            policy = {"retries": RETRIES if passes(error) else 0, "retry_delay": RETRY_DELAY_S}
            context.client.update_flow_run(
                context.flow_run.id,
                empirical_policy=context.flow_run.empirical_policy.model_copy(update=policy),
            )
        raise


def _steps(
    dask: str | None, on_progress: OnProgress | None
) -> AbstractContextManager[TrackedSteps]:
    if dask is None:
        return nullcontext(TrackedSteps(on_progress))
    try:
        from flows.tracking.cluster import cluster_steps
    except ModuleNotFoundError as error:
        raise AuditError(
            f"--dask needs the dask extra ({error.name} is missing). In the folder of "
            'coupling-audit, run: pip install ".[dask]"'
        ) from error
    return cluster_steps(dask, on_progress)
