"""`serve`. The `nightly` fixture also stops one that has its own server, with Ctrl-C."""

import shutil
import signal
from pathlib import Path

import psutil
import pytest

from flows.errors import AuditError
from flows.tracking.schedule import serve_recheck
from tests.flows.cli.processes import COMMAND, until
from tests.flows.tracking.support import stop


def test_a_scheduled_recheck_fires_and_completes_with_its_changes(nightly, api):
    flow_run = api.flow_runs("coupling-recheck")[0]
    assert flow_run["auto_scheduled"]
    assert flow_run["deployment_id"] == nightly.deployment["id"]
    assert flow_run["state_type"] == "COMPLETED"
    (changes,) = api.of(flow_run, "artifacts")
    assert "| X1 | pass | fail |" in changes["data"]
    assert "325 → 100 Nm" in changes["data"]
    assert "1 got worse" in nightly.log.read_text()


def test_a_regression_is_an_event(first_site, api):
    def events():
        found = api.events("coupling-audit.regression")
        return [e for e in found if Path(e["payload"]["run_dir"]).is_relative_to(first_site.folder)]

    (event,) = until(events)
    assert event["payload"]["regressions"] == 1
    assert [axis["axis_id"] for axis in event["payload"]["axes"]] == ["X1"]


def test_the_deployment_has_absolute_paths_a_time_zone_and_one_run_at_a_time(first_site, nightly):
    deployment = nightly.deployment
    assert deployment["parameters"]["output"] == str(first_site.folder / "output")
    assert deployment["parameters"]["catalogs"] == [str(first_site.folder / "derated")]
    assert deployment["schedules"][0]["schedule"]["timezone"] == "Europe/Berlin"
    assert "in the time zone Europe/Berlin" in nightly.log.read_text()
    assert deployment["global_concurrency_limit"]["limit"] == 1


def test_on_the_users_server_sigterm_ends_a_recheck_and_pauses_the_schedule(first_site, site, api):
    serve = ("serve", "--cron", "* * * * * *", "--output", site.folder / "borrowed")
    shutil.copytree(first_site.folder / "output", site.folder / "borrowed")
    with site.started("serve", *COMMAND, *serve) as (process, log):
        # Its children are the re-check and multiprocessing's resource tracker.
        until(lambda: len(psutil.Process(process.pid).children()) == 2)
        stop(process, log, signal.SIGTERM)
    assert "Starting a Prefect server" not in log.read_text()
    (deployment,) = api.find("deployments", deployments={"name": {"like_": "borrowed"}})
    assert deployment["paused"]


@pytest.mark.parametrize("cron", ["nightly", "0 25 * * *", "0 2 30 2 *", ""])
def test_a_cron_that_never_fires_is_refused_before_a_server_starts(cron):
    with pytest.raises(AuditError, match="names no time"):
        serve_recheck(None, cron, {}, pytest.fail)
