"""`serve`. The fixtures kill one that has its own server, and stop the next with Ctrl-C."""

import shutil
import signal
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path

import psutil
import pytest

from flows.errors import AuditError
from flows.tracking.schedule import serve_recheck
from tests.flows.cli.processes import COMMAND, posix_only, until
from tests.flows.tracking.support import stop


def _runs(nightly, is_wanted):
    served = {"id": {"any_": [nightly.deployment["id"]]}}
    return list(filter(is_wanted, nightly.api.find("flow_runs", deployments=served)))


def _time(run):
    return datetime.fromisoformat(run["expected_start_time"])


def test_after_a_kill_in_mid_run_the_missed_times_come_to_one_recheck(killed_recheck, nightly, api):
    assert (killed_recheck["auto_scheduled"], killed_recheck["state_type"]) == (True, "RUNNING")

    (made_up,) = _runs(nightly, lambda run: not run["auto_scheduled"])
    assert made_up["state_type"] == "COMPLETED"

    missed = _runs(nightly, lambda run: _time(run) < _time(made_up) - timedelta(seconds=1))
    ended = Counter(run["state_type"] for run in missed)
    assert ended == {"CRASHED": 1, "CANCELLED": len(missed) - 1}
    assert len(missed) > 2
    assert "cut short or missed" in nightly.log.read_text()
    until(lambda: _runs(nightly, lambda run: _time(run) > _time(made_up) + timedelta(days=1)))


def test_a_served_recheck_completes_with_its_changes(nightly, api):
    (flow_run,) = _runs(nightly, lambda run: not run["auto_scheduled"])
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


def test_the_deployment_has_absolute_paths_a_time_zone_and_no_slot_to_lose(first_site, nightly):
    deployment = nightly.deployment
    assert deployment["parameters"]["output"] == str(first_site.folder / "output")
    assert deployment["parameters"]["catalogs"] == [str(first_site.folder / "derated")]
    assert deployment["schedules"][0]["schedule"]["timezone"] == "Europe/Berlin"
    assert "in the time zone Europe/Berlin" in nightly.log.read_text()
    assert deployment["global_concurrency_limit"] is None


@posix_only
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
