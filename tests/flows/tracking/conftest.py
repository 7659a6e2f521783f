"""One Prefect home for all these tests: used by `run --prefect`, then by `serve`, twice.

Each process costs seconds for importing Prefect, so each one serves several tests.
"""

import os
import re
import signal
from contextlib import contextmanager
from datetime import date, timedelta

import pytest

from flows.store.disk import output_lock
from tests.flows.cli.processes import COMMAND, Site, until
from tests.flows.tracking.support import MARKUP, Api, Nightly, kill_family, stop


@pytest.fixture(scope="package")
def first_site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return Site(
        folder,
        PREFECT_HOME=str(folder / "new-home"),
        PREFECT_SERVER_API_PORT="0",
        PREFECT_SERVER_REGISTER_BLOCKS_ON_START="false",
        PREFECT_RUNNER_POLL_FREQUENCY="1",
        PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL="1",
        PREFECT_SERVER_SERVICES_SCHEDULER_RECENT_DEPLOYMENTS_LOOP_SECONDS="1",
        PREFECT_SERVER_SERVICES_SCHEDULER_MAX_RUNS="3",
        TZ="Europe/Berlin",
    )


@pytest.fixture(scope="package")
def first_run(first_site):
    axes = first_site.axes("pass", "fail", names=("X1", MARKUP))
    first_site.derated_catalog()
    return first_site.command("run", axes, "--prefect", "--json")


@contextmanager
def _serving(site, name, cron):
    """`serve` with a server of its own. Yields it, its log, and a wait for a pattern in that."""
    serve = ("serve", "--cron", cron, "--catalog", "derated", "--reports", "csv")
    with site.started(name, *COMMAND, *serve) as (process, log):

        def printed(pattern):
            assert process.poll() is None, log.read_text()
            return re.search(pattern, log.read_text())

        yield process, log, lambda pattern: until(lambda: printed(pattern))[0]


_URL = r"http://127\.0\.0\.1:\d+/api"


@pytest.fixture(scope="package")
def killed_recheck(first_site, first_run):
    """The flow run under way when `serve` died with all its processes, as in a power cut."""
    with (
        output_lock(first_site.folder / "output"),  # So that the re-check cannot end first.
        _serving(first_site, "killed", "* * * * * *") as (process, _, wait_for),
    ):
        api = Api(wait_for(_URL))
        (deployment,) = api.find("deployments")
        # As version 0.1 made it. The killed run would hold the one slot.
        api.send("PATCH", f"deployments/{deployment['id']}", concurrency_limit=1)
        (flow_run,) = until(lambda: api.flow_runs("coupling-recheck"))
        kill_family(process)
    return flow_run


@pytest.fixture(scope="package")
def nightly(first_site, killed_recheck):
    """`serve` again, after its first re-check. Other tests borrow its server."""
    del first_site.environment["PREFECT_RUNNER_POLL_FREQUENCY"]  # Its first look is enough.
    # No time of its own falls due, so that the tests can count what it does about the missed ones.
    later = date.today() + timedelta(days=3)
    with _serving(first_site, "serve", f"0 12 {later.day} {later.month} *") as (
        process,
        log,
        wait_for,
    ):
        api = Api(wait_for(_URL))
        wait_for("Completed|Failed|Crashed")
        (deployment,) = api.find("deployments")
        yield Nightly(api, deployment, log)
        if os.name == "posix":
            stop(process, log, signal.SIGINT)
    assert not first_site.beyond_loopback


@pytest.fixture
def api(nightly):
    return nightly.api


@pytest.fixture
def site(tmp_path, api):
    """A site whose user has a Prefect server."""
    site = Site(tmp_path, PREFECT_API_URL=api.url, PREFECT_RUNNER_POLL_FREQUENCY="1")
    yield site
    assert not site.beyond_loopback
