"""`serve`: one with a server of its own, and one on the user's server after a hard stop."""

import shutil
import signal
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import psutil
import pytest

from flows.errors import AuditError
from flows.store import untold
from flows.tracking.schedule import _deployment_name, serve_recheck
from tests.flows.cli.processes import Site, posix_only, until
from tests.flows.tracking.support import CRON_DAY, serving, stop


def test_a_scheduled_recheck_completes_with_its_changes(first_site, nightly, api):
    due = datetime.fromisoformat(nightly.scheduled["expected_start_time"])
    assert due == datetime.combine(CRON_DAY, time(12), ZoneInfo("Europe/Berlin"))
    (changes,) = api.of(nightly.scheduled, "artifacts")
    assert "| X1 | pass | fail |" in changes["data"]
    assert "325 → 100 Nm" in changes["data"]
    assert "1 got worse" in nightly.log.read_text()
    assert (first_site.folder / "output" / untold.UNTOLD).exists()
    assert not untold.run_ids(first_site.folder / "output")


def test_a_regression_is_an_event(first_site, api):
    def events():
        found = api.events("coupling-audit.regression")
        return [e for e in found if Path(e["payload"]["run_dir"]).is_relative_to(first_site.folder)]

    (event,) = until(events)
    assert event["payload"]["regressions"] == 1
    assert [axis["axis_id"] for axis in event["payload"]["axes"]] == ["X1"]


def test_the_deployment_has_absolute_paths_and_a_time_zone(first_site, nightly):
    deployment = nightly.deployment
    assert deployment["parameters"]["output"] == str(first_site.folder / "output")
    assert deployment["parameters"]["catalogs"] == [str(first_site.folder / "derated")]
    assert deployment["schedules"][0]["schedule"]["timezone"] == "Europe/Berlin"
    assert "in the time zone Europe/Berlin" in nightly.log.read_text()


@pytest.fixture(scope="module")
def restarted(tmp_path_factory, first_site, nightly):
    """`serve` on the user's server, which holds one re-check cut short and two missed ones."""
    api = nightly.api
    site = Site(tmp_path_factory.mktemp("restarted"), PREFECT_API_URL=api.url)
    output = shutil.copytree(first_site.folder / "output", site.folder / "output")
    name, flow_id = _deployment_name(output.resolve()), nightly.deployment["flow_id"]
    # With the limit that version 0.1 set. The run that was cut short would hold the one slot.
    deployment = api.post("deployments/", name=name, flow_id=flow_id, concurrency_limit=1)
    for days, kind in ((3, "RUNNING"), (2, "SCHEDULED"), (1, "SCHEDULED")):
        then = (datetime.now(UTC) - timedelta(days)).isoformat()
        state = {"type": kind, "state_details": {"scheduled_time": then}}
        api.post(f"deployments/{deployment['id']}/create_flow_run", state=state)
    with serving(site) as (process, log, wait_for):
        wait_for("cut short or missed: 3")
        yield process, log, deployment
    assert not site.beyond_loopback


def _as_it_is_now(api, deployment):
    return api.send("GET", f"deployments/{deployment['id']}").json()


def test_after_a_hard_stop_the_lost_times_come_to_one_recheck(restarted, api):
    _, log, deployment = restarted
    *lost, made_up = (run for run in api.runs_of(deployment) if not run["auto_scheduled"])
    assert sorted(run["state_type"] for run in lost) == ["CANCELLED", "CANCELLED", "CRASHED"]
    assert made_up["state_type"] in ("SCHEDULED", "PENDING", "RUNNING", "COMPLETED")
    assert _as_it_is_now(api, deployment)["global_concurrency_limit"] is None
    assert "Starting a Prefect server" not in log.read_text()


@posix_only
def test_sigterm_ends_a_recheck_and_pauses_the_schedule(restarted, api):
    process, log, deployment = restarted
    # Its children are the re-check and multiprocessing's resource tracker.
    until(lambda: len(psutil.Process(process.pid).children()) == 2)
    stop(process, log, signal.SIGTERM)
    assert _as_it_is_now(api, deployment)["paused"]


@pytest.mark.parametrize("cron", ["nightly", "0 25 * * *", "0 2 30 2 *", ""])
def test_a_cron_that_never_fires_is_refused_before_a_server_starts(cron):
    with pytest.raises(AuditError, match="names no time"):
        serve_recheck(None, cron, {}, pytest.fail)
