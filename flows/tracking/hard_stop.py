"""What a killed `serve` leaves on the server, and the one re-check that makes up for it."""

from datetime import UTC, datetime
from uuid import UUID

from prefect import get_client
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.objects import FlowRun
from prefect.states import Cancelled, Crashed

_REPLACED = "serve ended before this was done. A later re-check takes its place."


def make_up_for_hard_stop(deployment_id: UUID) -> int:
    """Put one re-check in the place of all that were cut short or missed. Gives their number.

    Call it before the runner starts, which would take them one by one.
    """
    lost, now = 0, datetime.now(UTC)
    with get_client(sync_client=True) as client:
        # The server gives a page at a time.
        while runs := _due(client, deployment_id, now):
            for run in runs:
                was_begun = run.run_count or not (run.state and run.state.is_scheduled())
                ending = Crashed if was_begun else Cancelled
                client.set_flow_run_state(run.id, ending(message=_REPLACED), force=True)
            lost += len(runs)
        if lost:
            client.create_flow_run_from_deployment(deployment_id)
    return lost


def _due(client: SyncPrefectClient, deployment_id: UUID, now: datetime) -> list[FlowRun]:
    of_deployment = {"deployment_id": {"any_": [deployment_id]}}
    begun = {"state": {"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}}}
    missed = {"state": {"type": {"any_": ["SCHEDULED"]}}, "expected_start_time": {"before_": now}}
    return [
        run
        for kind in (begun, missed)
        for run in client.read_flow_runs(
            flow_run_filter=FlowRunFilter.model_validate(of_deployment | kind)
        )
    ]
