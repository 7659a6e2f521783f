"""`run` and `recheck`, without Prefect."""

import json
import os
from pathlib import Path

import pytest

from flows.cli.conclusion import exit_if_met
from flows.outcome import Outcome

NONE = dict.fromkeys(("pass", "review", "fail", "invalid", "unfitted"), 0)


def test_json_is_one_object_with_a_count_for_each_verdict(site, command):
    status, out, errors = command("run", site.axes(*NONE), "--json")
    shown = json.loads(out)
    assert (status, errors) == (0, "")
    assert list(shown)[:3] == ["run_id", "run_dir", "counts"]
    assert shown["new_findings"] == shown["open_findings"] > shown["accepted_findings"] == 0
    assert shown["counts"] == dict.fromkeys(NONE, 1)
    assert Path(shown["run_dir"]).is_absolute()
    assert Path(shown["run_dir"], "results.parquet").exists()


@pytest.mark.parametrize(
    ("fail_on", "verdicts"),
    [("review", {"review", "unfitted", "fail", "invalid"}), ("fail", {"fail", "invalid"})],
)
def test_which_verdicts_meet_fail_on(tmp_path, fail_on, verdicts):
    def meets_it(verdict):
        try:
            exit_if_met(fail_on, Outcome("run", tmp_path, NONE | {verdict: 1}, 0, ("run",)))
        except SystemExit as ending:
            return ending.code == 1

    assert set(filter(meets_it, NONE)) == verdicts


@pytest.mark.parametrize(
    ("verdict", "fail_on", "status"),
    [("unfitted", "review", 1), ("invalid", "fail", 1), ("fail", "regression", 0)],
)
def test_fail_on_sets_the_status_after_the_summary(site, command, verdict, fail_on, status):
    found, out, _ = command("run", site.axes(verdict), "--fail-on", fail_on)
    assert found == status
    assert "1 axis audited" in out


def test_a_regression_counts_once_but_a_failing_fleet_every_night(site, command):
    command("run", site.axes("pass"))
    nightly = ("recheck", "--catalog", site.derated_catalog(), "--fail-on")
    status, out, _ = command(*nightly, "regression", "--json")
    worse = json.loads(out)
    assert (status, worse["added_run_ids"]) == (1, [worse["run_id"]])

    status, out, _ = command(*nightly, "regression", "--json")
    no_news = {"added_run_ids": [], "regressions": 0, "new_findings": 0}
    assert (status, json.loads(out)) == (0, worse | no_news)

    status, out, _ = command(*nightly, "fail")
    assert status == 1
    assert "no run was added" in out


def test_a_recheck_counts_the_fleet_and_an_audit_its_own_lists(site, command):
    command("run", site.axes("fail", plant="North"))
    status, out, _ = command("run", site.axes("pass", plant="South"), "--fail-on", "fail", "--json")
    south = json.loads(out)
    assert (status, south["counts"]) == (0, NONE | {"pass": 1})

    status, out, _ = command("recheck", "--fail-on", "fail", "--json")
    fleet = json.loads(out)
    assert (status, fleet["counts"]) == (1, NONE | {"pass": 1, "fail": 1})
    assert fleet["run_id"] == south["run_id"]


def test_keep_prunes_in_both_commands(site, command):
    runs = site.folder / "output/runs"
    command("run", site.axes("pass"))
    for arguments in (("run", site.axes("pass")), ("recheck", "--catalog", site.derated_catalog())):
        _, out, _ = command(*arguments, "--keep", "1", "--json")
        assert [run.name for run in runs.iterdir()] == [json.loads(out)["run_id"]]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "no\x1b[2Jsuch\u202e.csv"), "such"),
        (("run", "a.csv", "--\x1b]0;title\x07"), "No such option"),
        (("run", "a.csv", "--keep", "0"), "--keep"),
        (("run", "a.csv", "--output", "caf\udce9"), "not UTF-8"),
        (("recheck",), "no runs"),
        (("serve", "--cron", "0 2 * * *"), "no runs"),
    ],
)
def test_an_unusable_call_is_status_2_in_harmless_words(site, command, arguments, words):
    status, out, errors = command(*arguments)
    assert (status, out) == (2, "")
    assert words in errors
    assert errors.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [(ZeroDivisionError, 3, "a fault of coupling-audit"), (KeyboardInterrupt, 130, "Interrupted")],
)
def test_a_run_cut_short_says_so_and_stores_nothing(
    site, command, monkeypatch, fault, status, words
):
    def break_off(*_):
        raise fault

    monkeypatch.setattr("flows.run.partition.judge", break_off)
    found, out, errors = command("run", site.axes("pass"))
    assert (found, out) == (status, "")
    assert words in errors
    assert "Traceback" not in errors
    assert not list(site.folder.glob("output/**/*.parquet"))


def test_a_closed_pipe_leaves_the_exit_status_to_the_audit(site):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as closed:
        done = site.command("run", site.axes("fail"), "--reports", "none", stdout=closed)
    assert (done.returncode, done.stderr) == (0, "")


def _imported(site, *arguments):
    done = site.python("-X", "importtime", "-m", "flows.cli", *arguments)
    assert done.returncode == 0
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_a_plain_run_does_not_import_prefect(site):
    imported = _imported(site, "run", site.axes("pass"))
    assert "polars" in imported
    assert "prefect" not in imported
    assert not site.beyond_loopback


def test_help_imports_nothing_heavy(site):
    imported = _imported(site, "run", "--help")
    assert "click" in imported
    assert not imported & {"polars", "duckdb", "pandera", "prefect", "rich"}
