"""The flows on real Prefect servers, called by a command and from Python."""

import errno
import json
from pathlib import Path

from prefect.deployments import run_deployment
from prefect.flow_engine import run_flow

from flows.audit import audit
from flows.recheck import recheck
from flows.tracking import flow_setup
from tests.flows.cli.processes import Site
from tests.flows.tracking.support import MARKUP

STEPS = {
    "read_catalog",
    "read_axes",
    "validate_axes",
    "join_catalog",
    "size",
    "reselect",
    "validate_results",
    "write_reports",
    "store_tables",
    "publish_run",
    "leave_summary",
}


def test_from_a_new_home_the_output_is_clean(first_site, first_run):
    assert first_run.returncode == 0, first_run.stderr
    assert json.loads(first_run.stdout)["counts"]["fail"] == 1
    (note,) = first_run.stderr.splitlines()
    assert note.startswith("Starting a Prefect server")
    assert not first_site.beyond_loopback


def test_the_embedded_server_recorded_every_task_and_the_summary(first_run, api):
    flow_run = api.flow_runs("coupling-audit")[0]
    assert flow_run["state_type"] == "COMPLETED"
    tasks = api.of(flow_run, "task_runs")
    assert {task["name"].rpartition("-")[0] for task in tasks} >= STEPS
    assert {task["state_type"] for task in tasks} == {"COMPLETED"}

    (summary,) = api.of(flow_run, "artifacts")
    assert json.loads(first_run.stdout)["run_id"] in summary["data"]
    assert "1 pass, 1 fail" in summary["data"]
    assert MARKUP not in summary["data"]
    assert MARKUP in summary["data"].replace("\\", "")


def test_with_a_configured_server_bad_input_is_one_message_and_a_failed_run(site, api):
    done = site.command("run", "missing.csv", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    (message,) = done.stderr.splitlines()
    assert message.startswith("Error: missing.csv")
    flow_run = api.flow_runs("coupling-audit")[-1]
    assert (flow_run["state_type"], flow_run["run_count"]) == ("FAILED", 1)
    assert "missing.csv" in flow_run["state"]["message"]


def test_prefects_analytics_are_off_before_it_is_imported(tmp_path):
    show = "import os, flows.tracking; print(*map(os.getenv, os.sys.argv[1:]))"
    done = Site(tmp_path).python("-c", show, "DO_NOT_TRACK", "PREFECT_SERVER_ANALYTICS_ENABLED")
    assert done.stdout.split() == ["1", "false"]


def test_from_python_a_deployment_retries_a_passing_fault_and_not_bad_input(site, api, monkeypatch):
    def deployed(**parameters):
        flow_run = run_deployment(deployment, parameters=parameters, timeout=0)
        run_flow(recheck, flow_run=flow_run, parameters=flow_run.parameters, return_type="state")

    def iterdir(folder, real=Path.iterdir):
        if faults and folder.name == "derated":
            raise faults.pop()
        return real(folder)

    monkeypatch.chdir(site.folder)
    deployment = recheck.to_deployment("retried").apply()
    outcome = audit([site.axes("pass")], reports=[])
    assert (outcome.counts["pass"], outcome.run_dir.is_dir()) == (1, True)

    faults = [OSError(errno.ESTALE, "Stale file handle")]
    monkeypatch.setattr(flow_setup, "RETRY_DELAY_S", 0)
    monkeypatch.setattr(Path, "iterdir", iterdir)
    deployed(catalogs=[site.derated_catalog()], reports=[])
    deployed(catalogs=["missing"])
    runs = api.flow_runs("coupling-recheck", deployments={"name": {"any_": ["retried"]}})
    assert [(run["state_type"], run["run_count"]) for run in runs] == [
        ("COMPLETED", 2),
        ("FAILED", 1),
    ]
