"""An alarm is spent only by a nightly call that has printed it."""

import errno
import json
from pathlib import Path

import pytest

from flows.errors import AuditError
from flows.store import disk
from flows.store.stored_run import stored_runs
from tests.flows.cli.processes import Site
from tests.flows.store.support import (
    OVERLOADED,
    ask,
    axis,
    call,
    history,
    night,
    untold_failure,
    write_list,
    write_overlay,
)


@pytest.fixture
def output(tmp_path_factory):
    return untold_failure(tmp_path_factory)


def test_a_recheck_that_adds_no_run_tells_what_a_run_by_hand_found(output):
    assert len(stored_runs(output)) == 2  # The run that was told is not pruned yet.
    assert json.loads(call(output, "recheck", "--json").stdout)["alarms"] == {"appeared": 1}
    told = night(output, "recheck", "--keep", "1")
    assert told.exit_code == 1
    assert "New findings: 1 axis\n  W / new: Rated torque" in told.stdout
    assert len(stored_runs(output)) == 1
    assert night(output, "recheck").exit_code == 0


def test_what_a_run_by_hand_lost_in_between_is_no_news(output):
    call(output, "run", write_list(output.with_name("trial.csv"), axis("W", "new", **OVERLOADED)))
    told = night(output, "run", output.with_name("plant.csv"))
    assert told.exit_code == 1
    assert ask(output, "SELECT axis_id FROM findings WHERE is_new") == [("new",)]
    assert night(output, "recheck").exit_code == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_log_that_cannot_be_written_changes_no_status_and_spends_no_alarm(output):
    with Path("/dev/full").open("w") as full:
        done = Site(output.parent).command("recheck", "--fail-on", "new", stdout=full)
    assert done.returncode == 1
    assert done.stderr.startswith("Warning: the summary could not be written (No space left")
    assert done.stderr.count("\n") == 1
    assert night(output, "recheck").exit_code == 1
    with Path("/dev/full").open("w") as full:  # An answer that is lost, though, is an error.
        done = Site(output.parent).command("sql", "SELECT 1", stdout=full)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)


def test_a_disk_that_fills_at_the_second_plant_loses_no_alarm(tmp_path_factory, monkeypatch):
    output, (site, *_) = history(tmp_path_factory)
    # The first of the re-check's two runs finds a failure that the stored one lacks.
    (site.path / "run.json").write_text(json.dumps(site.manifest | {"catalog_digest": "other"}))
    site.scan("findings").clear().collect().write_parquet(site.path / "findings.parquet")
    write_overlay(output.parent / "east-parts", 319)
    sync_files = disk.sync_files

    def fill_up(folder):
        if len(stored_runs(output)) > 3:
            raise OSError(errno.ENOSPC, "No space left on device")
        sync_files(folder)

    with monkeypatch.context() as patch:
        patch.setattr(disk, "sync_files", fill_up)
        with pytest.raises(AuditError, match="No space left"):
            night(output, "recheck")
    told = night(output, "recheck")
    assert told.exit_code == 1
    assert "Not told yet" in told.stdout
    assert night(output, "recheck").exit_code == 0


def test_a_refused_first_night_leaves_no_folder(tmp_path):
    with pytest.raises(AuditError):
        night(tmp_path / "output", "run", tmp_path / "missing.csv")
    assert not list(tmp_path.iterdir())


def test_a_retired_plant_leaves_the_fleet_with_its_alarms_until_it_is_audited_again(output):
    with pytest.raises(AuditError, match=r'no plant "w".*Choose from "W"\.'):
        call(output, "retire", "w")
    assert call(output, "retire", "W").stdout.startswith("Retired W: 2 axes have left the fleet.")
    counts = [f"(SELECT count(*) FROM {v})" for v in ("results", "findings", "results_history")]
    assert ask(output, f"SELECT {', '.join(counts)}") == [(0, 0, 3)]
    assert ask(output, "SELECT plant FROM fleet WHERE plant = 'W'") == []
    assert ask(output, "SELECT open_findings FROM findings_trend")[-1] == (0,)
    with pytest.raises(AuditError, match="every plant here is retired"):
        night(output, "recheck")
    assert night(output, "run", output.with_name("plant.csv")).exit_code == 1
    assert ask(output, "SELECT count(*) FROM results") == [(2,)]
