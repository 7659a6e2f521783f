"""One Prefect home for all these tests: used by `run --prefect`, and then by `serve`.

Each process costs seconds for importing Prefect, so each one serves several tests.
"""

import os
import signal

import pytest
from prefect.settings import PREFECT_API_URL, PREFECT_LOGGING_TO_API_ENABLED, temporary_settings

from flows.tracking.server import deliver_records
from tests.flows.cli.processes import Site, until
from tests.flows.tracking.support import MARKUP, Api, Nightly, serving, stop


@pytest.fixture(scope="package")
def first_site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return Site(
        folder,
        PREFECT_HOME=str(folder / "new-home"),
        PREFECT_SERVER_API_PORT="0",
        PREFECT_SERVER_REGISTER_BLOCKS_ON_START="false",
        PREFECT_SERVER_UI_ENABLED="false",
        PREFECT_RUNNER_POLL_FREQUENCY="1",
        PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL="1",
        PREFECT_SERVER_SERVICES_SCHEDULER_RECENT_DEPLOYMENTS_LOOP_SECONDS="1",
        PREFECT_SERVER_SERVICES_SCHEDULER_MAX_RUNS="1",
        TZ="Europe/Berlin",
    )


@pytest.fixture(scope="package")
def first_run(first_site):
    axes = first_site.axes("pass", "fail", names=("X1", MARKUP))
    first_site.derated_catalog()
    return first_site.command("run", axes, "--prefect", "--json", "--reports", "csv")


@pytest.fixture(scope="package")
def nightly(first_site, first_run):
    """`serve` with a server of its own, which the other tests borrow. It has made one re-check."""
    assert first_run.returncode == 0, first_run.stderr
    with serving(first_site, "--catalog", "derated") as (process, log, wait_for):
        api = Api(wait_for(r"http://127\.0\.0\.1:\d+/api"))
        (deployment,) = until(lambda: [d for d in api.find("deployments") if d["last_polled"]])
        # No test can wait for the time of the cron, so the run that it made is brought forward.
        scheduled = until(lambda: api.runs_of(deployment))[0]
        api.post(f"flow_runs/{scheduled['id']}/set_state", state={"type": "SCHEDULED"}, force=True)
        wait_for("Completed|Failed|Crashed")
        yield Nightly(api, deployment, scheduled, log)
        if os.name == "posix":
            stop(process, log, signal.SIGINT)
    assert not first_site.beyond_loopback


@pytest.fixture
def api(nightly):
    return nightly.api


@pytest.fixture
def site(tmp_path, api):
    """A site whose user has a Prefect server. Flows in this process use it too."""
    site = Site(tmp_path, PREFECT_API_URL=api.url)
    with temporary_settings({PREFECT_API_URL: api.url, PREFECT_LOGGING_TO_API_ENABLED: False}):
        yield site
        deliver_records()
    assert not site.beyond_loopback
