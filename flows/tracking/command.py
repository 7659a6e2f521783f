"""A flow, called for a command."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, cast

import httpx
from prefect import Flow, get_client
from prefect.client.schemas.filters import FlowRunFilter, TaskRunFilter

from flows.outcome import Outcome
from flows.reports.progress import progress
from flows.tracking.flow_setup import WATCH, Watch
from flows.tracking.server import deliver_records, prefect_server

_RECORDING_LIMIT_S = 15


def call_flow(
    flow: Flow[..., Outcome], parameters: Mapping[str, Any], tell: Callable[[str], None]
) -> Outcome:
    with prefect_server(tell, scheduling=False) as is_ours, progress() as on_progress:
        watch = Watch(on_progress)
        WATCH.set(watch)
        try:
            return cast(Outcome, flow(**parameters))
        finally:
            if is_ours and watch.tasks_run:
                deliver_records()
                _await_recording(watch)


def _await_recording(watch: Watch) -> None:
    """The server records tasks some time after it hears of them, and is about to be stopped."""
    this_run = FlowRunFilter.model_validate({"id": {"any_": [watch.flow_run_id]}})
    ended = {"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}}
    deadline = time.monotonic() + _RECORDING_LIMIT_S
    with suppress(httpx.HTTPError), get_client(sync_client=True) as client:
        while time.monotonic() < deadline and not client.read_task_runs(
            flow_run_filter=this_run,
            task_run_filter=TaskRunFilter.model_validate(ended),
            offset=watch.tasks_run - 1,
            limit=1,
        ):
            time.sleep(0.1)
