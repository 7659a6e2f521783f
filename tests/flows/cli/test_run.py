"""`run` and `recheck`, without Prefect."""

import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from flows.cli.conclusion import exit_if_met
from flows.outcome import Outcome
from flows.run.steps import Steps
from tests.flows.cli.processes import Site

NONE = dict.fromkeys(("pass", "review", "fail", "invalid", "unfitted"), 0)


class Call(NamedTuple):
    status: int
    shown: str | dict
    runs: list[str]


@pytest.fixture(scope="module")
def calls(tmp_path_factory):
    """What one folder's calls gave, by name: the exit status, the output and the stored runs."""
    site, given = Site(tmp_path_factory.mktemp("calls")), {}

    def call(name, *arguments):
        status, out, errors = site.call(*arguments)
        assert errors == ""
        runs = [run.name for run in (site.folder / "output/runs").iterdir()]
        given[name] = Call(status, json.loads(out) if "--json" in arguments else out, runs)

    call("failing", "run", site.axes("fail"), "--fail-on", "fail")
    call("each verdict", "run", site.axes(*NONE, names=list("ABCDE")), "--keep", "1", "--json")
    call("south", "run", site.axes("pass", plant="South"), "--fail-on", "fail", "--json")
    derated = ("recheck", "--catalog", site.derated_catalog(), "--keep", "1", "--fail-on")
    call("derated", *derated, "regression", "--json")
    call("derated again", *derated, "regression", "--json")
    call("still failing", *derated, "fail")
    return given


def test_json_is_one_object_with_a_count_for_each_verdict(calls):
    status, shown, _ = calls["each verdict"]
    assert status == 0
    assert list(shown)[:3] == ["run_id", "run_dir", "counts"]
    assert shown["new_findings"] == shown["open_findings"] > shown["accepted_findings"] == 0
    assert shown["counts"] == dict.fromkeys(NONE, 1)
    assert Path(shown["run_dir"]).is_absolute()
    assert Path(shown["run_dir"]).parts[-3:] == ("output", "runs", shown["run_id"])


@pytest.mark.parametrize(
    ("fail_on", "verdicts"),
    [
        ("review", {"review", "unfitted", "fail", "invalid"}),
        ("fail", {"fail", "invalid"}),
        ("regression", set()),
    ],
)
def test_which_verdicts_meet_fail_on(tmp_path, fail_on, verdicts):
    def meets_it(verdict):
        try:
            exit_if_met(fail_on, Outcome("run", tmp_path, NONE | {verdict: 1}, 0, ("run",)))
        except SystemExit as ending:
            return ending.code == 1

    assert set(filter(meets_it, NONE)) == verdicts


def test_fail_on_sets_the_status_after_the_summary(calls):
    assert calls["failing"].status == 1
    assert "1 axis audited" in calls["failing"].shown


def test_a_regression_counts_once_but_a_failing_fleet_every_night(calls):
    status, worse, _ = calls["derated"]
    assert (status, worse["added_run_ids"]) == (1, [worse["run_id"]])
    no_news = {"added_run_ids": [], "regressions": 0, "new_findings": 0, "alarms": {}}
    assert calls["derated again"][:2] == (0, worse | no_news)
    assert calls["still failing"].status == 1
    assert "no run was added" in calls["still failing"].shown


def test_a_recheck_counts_the_fleet_and_an_audit_its_own_lists(calls):
    assert (calls["south"].status, calls["south"].shown["counts"]) == (0, NONE | {"pass": 1})
    assert calls["derated"].shown["counts"] == dict.fromkeys(NONE, 1) | {"pass": 0, "fail": 3}


@pytest.mark.parametrize("name", ["each verdict", "derated"])
def test_keep_prunes_in_both_commands(calls, name):
    assert calls[name].runs == [calls[name].shown["run_id"]]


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

    monkeypatch.setattr(vars(Steps)["size"], "function", break_off)
    found, out, errors = command("run", site.axes("pass"))
    assert (found, out) == (status, "")
    assert words in errors
    assert "Traceback" not in errors
    assert not list(site.folder.glob("output/**/*.parquet"))


def _imported(site, *arguments, **streams):
    """The modules that a command imports. It must end well, and tell of nothing else."""
    done = site.python("-X", "importtime", "-m", "flows.cli", *arguments, **streams)
    lines = done.stderr.splitlines()
    assert (done.returncode, [line for line in lines if "import time:" not in line]) == (0, [])
    return {line.rpartition("|")[2].strip() for line in lines}


def test_a_plain_run_does_not_import_prefect_and_outlasts_a_closed_pipe(site):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as closed:
        imported = _imported(site, "run", site.axes("fail"), stdout=closed)
    assert "polars" in imported
    assert "prefect" not in imported
    assert not site.beyond_loopback


def test_help_imports_nothing_heavy(site):
    imported = _imported(site, "run", "--help")
    assert "click" in imported
    assert not imported & {"polars", "duckdb", "pandera", "prefect", "rich"}
