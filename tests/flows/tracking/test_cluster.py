"""`--dask`, over TCP. One worker is a process; the other and the scheduler live in this one."""

import copyreg
import ctypes
import json
import os
import sys
from pathlib import Path, PosixPath, WindowsPath
from typing import NamedTuple

import polars as pl
import pytest
from distributed import Client, Scheduler, SpecCluster, Worker
from polars.testing import assert_frame_equal
from prefect.settings import PREFECT_API_URL, PREFECT_LOGGING_TO_API_ENABLED, temporary_settings

from flows.errors import AuditError
from flows.run import pipeline
from flows.run.steps import Steps
from flows.tracking import cluster, flow_setup
from tests.flows.cli.processes import DEADLINE_S, Site, until
from tests.flows.tracking.support import dead_address
from tests.flows.tracking.worker_steps import SlowToArrive, end_the_other_process

pytestmark = pytest.mark.skipif(
    os.name == "nt" and hasattr(ctypes.cdll.ntdll, "wine_get_version"),
    reason="Dask waits for ever for the coarse tick of Windows' clock, which Wine does not have",
)

PLANT = Path(__file__).parents[3] / "input/example-plant.csv"
PARTITIONS, PARTITION_AXES = 2, 20
_OF_THE_RUN = ("run_id", "created_at", "finished_at", "first_seen")
_LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


class Workers(NamedTuple):
    client: Client
    address: str
    process: object


@pytest.fixture(scope="module")
def workers(tmp_path_factory, nightly):
    site = Site(tmp_path_factory.mktemp("cluster"))
    scheduler = {"cls": Scheduler, "options": _LOOPBACK | {"port": 0}}
    here = {"here": {"cls": Worker, "options": _LOOPBACK | {"nthreads": 1, "memory_limit": 0}}}
    flags = ("--no-nanny", "--nthreads=1", "--no-dashboard")
    flags += ("--host=127.0.0.1", "--dashboard-address=127.0.0.1:0")
    with (
        temporary_settings(
            {PREFECT_API_URL: nightly.api.url, PREFECT_LOGGING_TO_API_ENABLED: False}
        ),
        SpecCluster(here, scheduler) as ours,
        Client(ours, set_as_default=False) as client,
    ):
        address = ours.scheduler_address
        with site.started("worker", "-m", "dask", "worker", address, *flags) as (process, _):
            client.wait_for_workers(2, timeout=DEADLINE_S)
            yield Workers(client, address, process)
    assert not site.beyond_loopback


def _tables(run_dir):
    paths = sorted(Path(run_dir).glob("*.parquet"))
    return {path.stem: pl.read_parquet(path).drop(_OF_THE_RUN, strict=False) for path in paths}


def _pickle_paths_as_the_other_system_does(monkeypatch):
    """No worker here can unpickle them then."""
    ours, foreign = (PosixPath, WindowsPath) if os.name == "posix" else (WindowsPath, PosixPath)
    for name in ("__copy__", "__deepcopy__"):
        monkeypatch.setattr(ours, name, lambda path, *_: path, raising=False)
    monkeypatch.setitem(copyreg.dispatch_table, ours, lambda path: (foreign, (str(path),)))


def test_two_workers_give_the_tables_of_one_process(workers, site, api, monkeypatch):
    lines = PLANT.read_text(encoding="utf-8").splitlines(keepends=True)
    axes = site.folder / "axes.csv"
    axes.write_text("".join(lines[: 1 + PARTITION_AXES * PARTITIONS]), encoding="utf-8")
    monkeypatch.setattr(pipeline, "PARTITION_AXES", PARTITION_AXES)
    request = pipeline.AuditRequest((axes,), site.folder / "alone", reports=())
    expected = _tables(pipeline.run_audit(request, Steps()).path)

    _pickle_paths_as_the_other_system_does(monkeypatch)
    status, out, errors = site.call("run", str(axes), "--json", "--dask", workers.address)
    assert status == 0, errors
    tables = _tables(json.loads(out)["run_dir"])
    assert tables.keys() == expected.keys() >= {"results", "checks", "recommendations"}
    for name, table in tables.items():
        assert_frame_equal(table, expected[name], check_exact=True)

    executed = workers.client.run(lambda dask_worker: dask_worker.state.executed_count).values()
    assert min(executed) > 0
    assert sum(executed) == PARTITIONS
    flow_run = api.flow_runs("coupling-audit")[-1]
    until(lambda: str(api.of(flow_run, "task_runs")).count("size_drives-") >= PARTITIONS)


@pytest.mark.parametrize("member", ["worker", "scheduler"])
def test_another_python_is_refused_before_it_can_crash(workers, monkeypatch, member):
    versions = workers.client.get_versions()
    other = versions["scheduler"] if member == "scheduler" else [*versions["workers"].values()][-1]
    other["host"] = {"python": "3.99.1.final.0"}
    monkeypatch.setattr(workers.client, "get_versions", lambda: versions)
    steps = cluster.ClusterSteps(workers.client, workers.address, None)
    with pytest.raises(AuditError, match=rf"the {member} .*runs Python 3\.99, and this command"):
        next(steps.map(abs, [1]))


def test_a_result_that_is_slow_to_arrive_is_asked_for_once(workers, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_LOOK_EVERY_S", 0.02)
    with cluster.cluster_steps(workers.address, None) as steps:
        count_workers, marks = steps._count_workers, tmp_path / "marks"

        def look():
            assert not marks.exists() or marks.read_text() in ("", "sent ")
            return count_workers()

        monkeypatch.setattr(steps, "_count_workers", look)
        assert list(steps.map(SlowToArrive, [marks])) == ["arrived"]
    assert marks.read_text() == "sent "


def test_the_partitions_of_a_worker_that_dies_go_to_another(workers, tmp_path):
    with cluster.cluster_steps(workers.address, None) as steps:
        done = steps.map(end_the_other_process, range(6), os.getpid(), tmp_path / "ended")
        assert list(done) == list(range(6))
    assert workers.process.wait(DEADLINE_S) == 1


def test_with_no_worker_left_the_wait_for_a_result_ends(workers, monkeypatch):
    monkeypatch.setattr(cluster, "_LOOK_EVERY_S", 0.02)
    monkeypatch.setattr(cluster, "WORKER_LIMIT_S", 0.2)
    workers.client.retire_workers(list(workers.client.nthreads()), close_workers=True)
    with (
        cluster.cluster_steps(workers.address, None) as steps,
        pytest.raises(AuditError, match="no worker for"),
    ):
        steps._result(steps._submit(abs, 1))


def test_an_unreachable_cluster_is_refused_with_the_cure(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_LIMIT_S", 0.2)
    with (
        dead_address() as address,
        pytest.raises(AuditError, match="no Dask scheduler answers"),
        cluster.cluster_steps(f"tcp://{address}", None),
    ):
        pass


def test_a_missing_extra_is_refused_with_the_cure(monkeypatch):
    monkeypatch.delitem(sys.modules, "flows.tracking.cluster")
    monkeypatch.setitem(sys.modules, "prefect_dask.client", None)
    with dead_address() as address, pytest.raises(AuditError, match=r"\[dask\]"):
        flow_setup._steps(address, None)
