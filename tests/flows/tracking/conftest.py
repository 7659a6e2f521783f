"""One Prefect home for all these tests: first used by `run --prefect`, then by `serve`."""

import re
import signal

import pytest

from tests.flows.cli.processes import COMMAND, Site, until
from tests.flows.tracking.support import MARKUP, Api, Nightly, stop


@pytest.fixture(scope="package")
def first_site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return Site(
        folder,
        PREFECT_HOME=str(folder / "new-home"),
        PREFECT_SERVER_API_PORT="0",
        PREFECT_RUNNER_POLL_FREQUENCY="1",
        PREFECT_SERVER_SERVICES_SCHEDULER_LOOP_SECONDS="1",
        TZ="Europe/Berlin",
    )


@pytest.fixture(scope="package")
def first_run(first_site):
    axes = first_site.axes("pass", "fail", names=("X1", MARKUP))
    return first_site.command("run", axes, "--prefect", "--json")


@pytest.fixture(scope="package")
def nightly(first_site, first_run):
    """`serve` with its own server, after its first re-check. Other tests borrow that server."""
    serve = ("serve", "--cron", "* * * * * */2", "--catalog", first_site.derated_catalog())
    with first_site.started("serve", *COMMAND, *serve) as (process, log):

        def printed(pattern):
            assert process.poll() is None, log.read_text()
            return re.search(pattern, log.read_text())

        url = until(lambda: printed(r"http://127\.0\.0\.1:\d+/api"))[0]
        api = Api(url)
        until(lambda: printed("Completed|Failed|Crashed"))
        (deployment,) = api.find("deployments")
        api.post(f"deployments/{deployment['id']}/pause_deployment")
        yield Nightly(api, deployment, log)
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
