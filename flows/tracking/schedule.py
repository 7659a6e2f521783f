"""The re-check as a deployment, carried out on its schedule until a signal stops it."""

import asyncio
import hashlib
import io
import os
import signal
import socket
import sys
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import redirect_stdout
from contextvars import copy_context
from datetime import datetime
from multiprocessing import resource_tracker
from pathlib import Path
from threading import Event
from typing import Any, cast
from uuid import UUID
from zoneinfo import ZoneInfo

import tzlocal
from prefect import Flow, State
from prefect.client.schemas.objects import FlowRun
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from flows.errors import AuditError
from flows.outcome import Outcome, findings_in_words, in_words
from flows.reports.captions import printable
from flows.tracking.hard_stop import make_up_for_hard_stop
from flows.tracking.server import prefect_server, require_server, server_address


def serve_recheck(
    recheck: Flow[..., Outcome],
    cron: str,
    parameters: Mapping[str, Any],
    tell: Callable[[str], None],
) -> None:
    """`parameters` are those of the flow, with absolute paths."""
    zone = _local_zone()
    _next_time(cron, zone)
    with prefect_server(tell, scheduling=True) as is_ours:
        name = _deployment_name(parameters["output"])
        # The deployment gets no limit of its own: a killed run would hold its slot for ever.
        runner = Runner(name, limit=1)
        deployment_id = runner.add_flow(
            recheck.with_options(on_completion=[_log], on_failure=[_log], on_crashed=[_log]),
            name=name,
            schedule=Cron(cron, timezone=zone),
            parameters=dict(parameters),
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
        stop = _stop_on_signal()
        tell(f"Deployment {recheck.name}/{name} is on {server_address()}.")
        if is_ours:
            tell(f"Prefect's pages: {server_address().removesuffix('/api')}")
        tell(
            f'Re-checking {parameters["output"]} at "{cron}" in the time zone {zone}, next on '
            f"{_next_time(cron, zone):%Y-%m-%d at %H:%M:%S}. Ctrl-C stops."
        )
        if lost := make_up_for_hard_stop(cast(UUID, deployment_id)):
            tell(f"Re-checks cut short or missed: {lost:,}. One is made now in their place.")
        os.environ["PYTHONIOENCODING"] = "utf-8"  # For `_log`, in a log file on Windows.
        _carry_out(runner, stop)


def _local_zone() -> str:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
    except (LookupError, ValueError) as error:
        raise AuditError(
            "This machine's time zone has no known name. Set TZ to one, such as Europe/Berlin."
        ) from error


def _next_time(cron: str, zone: str) -> datetime:
    from prefect.server.schemas.schedules import CronSchedule

    try:
        return asyncio.run(CronSchedule(cron=cron, timezone=zone).get_dates(n=1))[0]
    except (ValueError, IndexError) as error:
        raise AuditError(
            f'--cron "{cron}" names no time. Give minute, hour, day, month and weekday in '
            'quotes: "0 2 * * *" is every night at 02:00.'
        ) from error


def _deployment_name(output: Path) -> str:
    """Each folder has its own, so that two of them on one server do not replace each other."""
    place = hashlib.sha256(os.fsencode(f"{socket.gethostname()}:{output}")).hexdigest()[:8]
    return f"{''.join(sign if sign.isalnum() else '-' for sign in output.name)}-{place}"


def _log(flow: object, flow_run: FlowRun, state: State[Outcome]) -> None:
    """One line for each re-check. It runs in the re-check's own process."""
    if state.is_completed():
        outcome = state.result()
        added = ", ".join(outcome.added_run_ids)
        news = f"added {added}; {outcome.regressions:,} got worse" if added else "nothing changed"
        line = f"{news}. The fleet: {in_words(outcome.counts)}"
        line += f". Findings: {findings_in_words(outcome)}"
    else:
        line = (state.message or "").removeprefix("Flow run encountered an exception: ")
    when = f"{datetime.now():%Y-%m-%d %H:%M:%S}"
    print(f"{when} {state.name}: {printable(line)}", file=sys.stderr, flush=True)


def _stop_on_signal() -> Event:
    stop = Event()

    def on_signal(number: int, _: object) -> None:
        stop.set()
        signal.signal(number, signal.SIG_DFL)  # A second one does not wait.

    signal.signal(signal.SIGINT, on_signal)
    signal.signal(signal.SIGTERM, on_signal)
    return stop


def _carry_out(runner: Runner, stop: Event) -> None:
    # Prefect prints tracebacks when it loses the server; the error that follows says enough.
    with redirect_stdout(io.StringIO()), ThreadPoolExecutor(initializer=_block_ctrl_c) as thread:
        polling = thread.submit(copy_context().run, asyncio.run, _poll(runner, stop))
        while not wait([polling], timeout=0.5).done:  # Windows delivers no signal during a wait.
            pass
    try:
        polling.result()
    except Exception:
        require_server()
        raise


def _block_ctrl_c() -> None:
    """Re-checks inherit this, so that Ctrl-C cancels them in order, through the runner."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # Its first start would lift the block.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


async def _poll(runner: Runner, stop: Event) -> None:
    polling = asyncio.create_task(runner.start())
    while not polling.done():
        if stop.is_set() and runner.started:
            await runner.astop()
        await asyncio.wait([polling], timeout=0.2)
    polling.result()
