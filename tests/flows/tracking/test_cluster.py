"""`--dask`, on a scheduler and two workers that are real processes."""

import json
import re
import sys
from contextlib import ExitStack
from pathlib import Path

import polars as pl
import pytest
from distributed import Client
from polars.testing import assert_frame_equal

from flows.errors import AuditError
from flows.tracking import cluster, flow_setup
from tests.flows.cli.processes import DEADLINE_S, until
from tests.flows.tracking.support import dead_address

PLANT = Path(__file__).parents[3] / "input/example-plant.csv"
PARTITIONS = 6
_OF_THE_RUN = ("run_id", "created_at", "finished_at")
_IN_PARTITIONS = "import flows.run.pipeline as p, flows.cli as c; p.PARTITION_AXES = 20; c.main()"
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def _tables(shown):
    paths = sorted(Path(shown["run_dir"]).glob("*.parquet"))
    return {path.stem: pl.read_parquet(path).drop(_OF_THE_RUN, strict=False) for path in paths}


def _assert_same_tables(shown, expected):
    tables = _tables(shown)
    assert tables.keys() == expected.keys() >= {"results", "checks", "recommendations"}
    for name, table in tables.items():
        assert_frame_equal(table, expected[name], check_exact=True)


def test_two_workers_give_the_tables_of_one_process_also_when_one_is_killed(site, api):
    lines = PLANT.read_text(encoding="utf-8").splitlines(keepends=True)
    (site.folder / "axes.csv").write_text("".join(lines[: 1 + 20 * PARTITIONS]), encoding="utf-8")
    audit = ("-c", _IN_PARTITIONS, "run", "axes.csv", "--reports", "none", "--json", "--output")

    with ExitStack() as stack:

        def start(name, *arguments):
            return stack.enter_context(site.started(name, *arguments))

        _, log = start("scheduler", "-m", "dask", "scheduler", "--port", "0", *_LOOPBACK)
        address = until(lambda: re.search(r"tcp://127\.0\.0\.1:\d+", log.read_text()))[0]
        worker = ("-m", "dask", "worker", address, "--no-nanny", "--nthreads", "1", *_LOOPBACK)
        victim, _ = start("victim", *worker, "--name", "victim")
        start("survivor", *worker)

        del site.environment["PREFECT_API_URL"]
        expected = _tables(json.loads(site.python(*audit, "alone").stdout))
        site.environment["PREFECT_API_URL"] = api.url

        client = stack.enter_context(Client(address, timeout=DEADLINE_S, set_as_default=False))
        client.wait_for_workers(2, timeout=DEADLINE_S)
        both = site.python(*audit, "both", "--dask", address)
        assert (both.returncode, both.stderr) == (0, "")
        _assert_same_tables(json.loads(both.stdout), expected)

        def executed():
            return client.run(lambda dask_worker: dask_worker.state.executed_count)

        before = executed()
        assert min(before.values()) > 0
        assert sum(before.values()) == PARTITIONS
        flow_run = api.flow_runs("coupling-audit")[-1]
        until(lambda: str(api.of(flow_run, "task_runs")).count("judge_partition-") >= PARTITIONS)

        workers = client.scheduler_info()["workers"]
        (doomed,) = (at for at, facts in workers.items() if facts["name"] == "victim")
        process, log = start("killed", *audit, "killed", "--dask", address)

        def is_midway():
            assert process.poll() is None, log.read_text()
            return executed() != before and client.processing()[doomed]

        until(is_midway)
        victim.kill()
        assert process.wait(DEADLINE_S) == 0, log.read_text()
        _assert_same_tables(json.loads(log.read_text()), expected)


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
