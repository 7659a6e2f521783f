"""Steps whose partitions are sized on a Dask cluster."""

import asyncio
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial
from typing import Any
from uuid import uuid4

import polars as pl
from distributed import Future, KilledWorker
from prefect.context import FlowRunContext, SettingsContext, get_settings_context
from prefect_dask.client import PrefectDaskClient

from flows.errors import AuditError
from flows.run.steps import Item, OnProgress, Result, Steps
from flows.store.program import this_program
from flows.tracking.server import deliver_records, require_server, server_address
from flows.tracking.tasks import TrackedSteps, task_for

CONNECT_LIMIT_S = 10
WORKER_LIMIT_S = 60
_LOOK_EVERY_S = 1
# One in work and one on its way.
_PARTITIONS_PER_WORKER = 2


class ClusterSteps(TrackedSteps):
    """`client` is a PrefectDaskClient, whose methods carry no types."""

    def __init__(self, client: Any, address: str, on_progress: OnProgress | None) -> None:
        super().__init__(on_progress)
        self._client = client
        self._address = address

    def map(
        self, step: Callable[..., Result], items: Iterable[Item], *args: Any
    ) -> Iterator[Result]:
        """Only a window of the items is on the cluster at a time, which bounds memory."""
        window: deque[Future[Result]] = deque()
        try:
            self._check_workers()
            for item in items:
                window.append(self._submit(step, item, *args, Steps()))
                while len(window) >= _PARTITIONS_PER_WORKER * self._count_workers():
                    yield self._result(window.popleft())
            while window:
                yield self._result(window.popleft())
        except KilledWorker as error:
            raise self._unusable(
                "one partition ended several workers. Give each worker more memory."
            ) from error
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            # Dask has many errors for it. As a ConnectionError, it counts as a passing fault.
            raise self._unusable(
                "the cluster went away. Start it again, or leave out --dask."
            ) from ConnectionError(error)

    def _submit(self, step: Callable[..., Result], *args: Any) -> Future[Result]:
        with warnings.catch_warnings(), _without_flow_parameters():
            # Dask advises scattering the data, but what is scattered dies with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            # Given a key, Dask does not hash the frames to make one.
            future: Future[Result] = self._client.submit(
                task_for(step.__name__, _packed),
                partial(step, *args),  # Neither Dask nor Prefect takes a `partial` apart.
                key=f"{step.__name__}-{uuid4()}",
            )
        return future

    def _result(self, future: Future[Result]) -> Result:
        """Asked for once. A timeout on the asking would break off the transfer and start anew."""
        arriving = asyncio.run_coroutine_threadsafe(
            self._client.gather(future, asynchronous=True), self._client.loop.asyncio_loop
        )
        while not wait([arriving], timeout=_LOOK_EVERY_S).done:
            self._count_workers()  # Without any, Dask would wait for ever.
        result: Result = _unpacked(arriving.result())
        self.tasks_run += 1
        return result

    def _count_workers(self) -> int:
        try:
            self._client.wait_for_workers(1, timeout=WORKER_LIMIT_S)
        except TimeoutError as error:
            raise self._unusable(
                f"no worker for {WORKER_LIMIT_S} s. Start one with `dask worker {self._address}`."
            ) from error
        return max(len(self._client.nthreads()), 1)

    def _check_workers(self) -> None:
        """Another version could size differently, and no task starts without the server."""
        self._count_workers()
        self._check_python()
        cure = "Install this very coupling-audit[dask] on the scheduler and on every worker."
        try:
            for worker, program in self._client.run(this_program).items():
                if program != this_program():
                    raise self._unusable(f"the worker {worker} runs another version. {cure}")
            # As plain values, since a worker on Linux cannot unpickle a path of Windows.
            settings = get_settings_context().serialize()
            reached = self._client.run(_reaches_server, settings).values()
        except ImportError as error:
            raise self._unusable(f"a worker lacks a package ({error}). {cure}") from error
        if not all(reached):
            raise self._unusable(
                f"a worker cannot reach the Prefect server at {server_address()}. "
                "Set PREFECT_API_URL to a server that every worker reaches."
            )

    def _check_python(self) -> None:
        """Tasks travel as bytecode, which crashes any other Python than the one that made it."""
        versions = self._client.get_versions()
        ours = _python_of(versions["client"])
        members = {f"worker {address}": each for address, each in versions["workers"].items()}
        for member, each in (members | {"scheduler": versions["scheduler"]}).items():
            if (theirs := _python_of(each)) != ours:
                raise self._unusable(
                    f"the {member} runs Python {theirs}, and this command Python {ours}. "
                    f"Start the scheduler and every worker with Python {ours}."
                )

    def _unusable(self, why: str) -> AuditError:
        return AuditError(f"--dask {self._address}: {why}")


def _python_of(versions: dict[str, Any]) -> str:
    """Such as 3.11, from what Dask tells of one process."""
    return ".".join(versions["host"]["python"].split(".")[:2])


class _PackedTables(dict[str, bytes]):
    """A partition's tables on their way back. Compressed, they are a quarter of the size."""


def _packed(step: Callable[[], Any]) -> Any:
    """Take one step on a worker, and compress its tables for the way back."""
    result = step()
    if not (isinstance(result, dict) and all(isinstance(t, pl.DataFrame) for t in result.values())):
        return result
    return _PackedTables(
        (name, table.write_ipc(None, compression="lz4").getvalue())
        for name, table in result.items()
    )


def _unpacked(result: Any) -> Any:
    if not isinstance(result, _PackedTables):
        return result
    return {name: pl.read_ipc(table) for name, table in result.items()}


def _without_flow_parameters() -> AbstractContextManager[object]:
    """Prefect would send them along with each task, with their paths. No worker needs them."""
    context = FlowRunContext.get()
    return context.model_copy(update={"parameters": {}}) if context else nullcontext()


def _reaches_server(settings: dict[str, Any]) -> bool:
    with SettingsContext(**settings), suppress(AuditError):
        require_server()
        return True
    return False


async def _deliver_worker_records() -> None:
    await asyncio.to_thread(deliver_records)


@contextmanager
def cluster_steps(address: str, on_progress: OnProgress | None) -> Iterator[ClusterSteps]:
    try:
        client: Any = PrefectDaskClient(address, timeout=CONNECT_LIMIT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise AuditError(
            f"--dask {address}: no Dask scheduler answers there. Give the address that "
            "`dask scheduler` prints, such as tcp://HOST:8786, or leave out --dask."
        ) from error
    with client:
        try:
            yield ClusterSteps(client, address, on_progress)
        finally:
            # A worker outlives this run, and would else stay tied to this run's server.
            if client.status == "running":
                with suppress(OSError):
                    client.run(_deliver_worker_records, on_error="ignore")
