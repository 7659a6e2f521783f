"""The Prefect server of a command: the user's, or one on loopback that lives as long as it."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from http import HTTPStatus
from pathlib import Path
from threading import Timer

import httpx
from filelock import FileLock
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from flows.errors import AuditError
from flows.tracking.own_origin import LOOPBACK
from flows.tracking.transient_errors import causes

_STOP_LIMIT_S = 20
_DELIVERY_LIMIT_S = 30


@contextmanager
def prefect_server(tell: Callable[[str], None], *, scheduling: bool) -> Iterator[bool]:
    """Point Prefect at a server that answers. Yields whether it is one that we started."""
    is_ours = not get_current_settings().api.url
    with ExitStack() as stack:
        if is_ours:
            tell("Starting a Prefect server on this machine, which can take up to a minute.")
            url = stack.enter_context(_own_server(scheduling))
            # A plant's proxy must not be asked for our own port.
            unproxied = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
            os.environ["no_proxy"] = ",".join(filter(None, [unproxied, LOOPBACK]))
            os.environ["PREFECT_API_URL"] = url
            stack.enter_context(temporary_settings({PREFECT_API_URL: url}))
        else:
            require_server()
        try:
            yield is_ours
        except Exception as error:
            if any(isinstance(cause, httpx.HTTPError) for cause in causes(error)):
                require_server()
            raise
        finally:
            deliver_records()


def require_server() -> None:
    from prefect.client.orchestration import get_client

    try:
        with get_client(sync_client=True) as client:
            client.raise_for_api_version_mismatch()
            # On Prefect Cloud that check sends no request, and so does not try the key.
            client.read_flow_runs(limit=1)
    except Exception as error:
        *_, root = causes(error)
        why = str(root) or type(root).__name__
        cure = "Start it, or correct PREFECT_API_URL (on a server of your own it ends in /api)"
        if isinstance(root, httpx.HTTPStatusError):
            why = f"{root.response.status_code} {root.response.reason_phrase}"
            if root.response.status_code in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
                cure = (
                    "It does not accept your key. Correct PREFECT_API_KEY (for a server of your "
                    "own, PREFECT_API_AUTH_STRING)"
                )
        raise AuditError(
            f"No usable Prefect server at {server_address()} ({why}). {cure}, or unset "
            "PREFECT_API_URL."
        ) from error


def server_address() -> str:
    """The API's URL without any password in it."""
    scheme, slashes, rest = (get_current_settings().api.url or "").rpartition("//")
    return scheme + slashes + rest.rpartition("@")[2]


def deliver_records() -> None:
    """Send the events and logs that this process still holds."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    EventsWorker.drain_all(timeout=_DELIVERY_LIMIT_S)
    APILogWorker.drain_all(timeout=_DELIVERY_LIMIT_S)


@contextmanager
def _own_server(scheduling: bool) -> Iterator[str]:
    settings = get_current_settings()
    log = settings.home / "coupling-audit-server.log"
    with ExitStack() as stack:
        try:
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Two first starts at once would both try to create the database.
            with FileLock(log.with_suffix(".lock")):
                process = stack.enter_context(_server_process(scheduling, log))
                port = _port_of(process, settings.server.ephemeral.startup_timeout_seconds)
        except OSError as error:
            raise AuditError(
                f"{settings.home}: Prefect cannot keep its records here ({error.strerror}). "
                "Set PREFECT_HOME to a folder that you may write to."
            ) from error
        if not port:
            raise AuditError(
                f"The Prefect server did not start; {log} says why. Set PREFECT_HOME to a new "
                "folder, or PREFECT_API_URL to a server that runs."
            )
        yield f"http://{LOOPBACK}:{port}/api"


@contextmanager
def _server_process(scheduling: bool, log: Path) -> Iterator[subprocess.Popen[str]]:
    settings = get_current_settings()
    environment = dict(os.environ)
    # Prefect would unpack its pages among the installed packages, which may be read-only.
    environment.setdefault("PREFECT_UI_STATIC_DIRECTORY", str(settings.home / "coupling-audit-ui"))
    environment.pop("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", None)
    if not scheduling:
        environment["PREFECT__SERVER_EPHEMERAL"] = "1"
        # The command waits until its tasks are recorded, which Prefect does only every 5 s.
        environment.setdefault("PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL", "1")
    port = settings.server.api.port if scheduling else 0
    with (
        log.open("ab") as errors,
        subprocess.Popen(
            # -P: a folder named flows where the user stands must not hide ours.
            [sys.executable, "-P", "-m", "flows.tracking.server_process", str(port)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
            env=environment,
            # Out of reach of Ctrl-C, so that the interruption can still be recorded.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        ) as process,
    ):
        try:
            yield process
        finally:
            try:
                process.communicate(timeout=_STOP_LIMIT_S)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                process.kill()


def _port_of(process: subprocess.Popen[str], limit_s: float) -> int | None:
    """Wait until the server says that it answers; None if it ends first."""
    watchdog = Timer(limit_s, process.kill)
    watchdog.start()
    try:
        return next((int(line) for line in process.stdout or () if line.strip().isdigit()), None)
    except KeyboardInterrupt:
        process.kill()
        raise
    finally:
        watchdog.cancel()
