"""Real processes, on a folder that already holds runs."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from random import Random

import pytest

from flows.store.disk import output_lock
from flows.store.stored_run import stored_runs
from tests.flows.cli.processes import posix_only
from tests.flows.store.support import OVERLOADED, ask, audit, axis, history, write_list

COMMAND = (sys.executable, "-m", "flows.cli")
DEADLINE_S = 300
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}


@pytest.fixture
def output(tmp_path_factory):
    return history(tmp_path_factory)[0]


@pytest.fixture
def west(tmp_path):
    return write_list(tmp_path / "west.csv", axis("West", "W1"))


def run_of(export, output, reports="csv"):
    return ["run", str(export), "--output", str(output), "--reports", reports, "--json"]


def finished(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE_S, **options)


def contents(output):
    return {path: path.read_bytes() for path in output.glob("runs/*/*")}


def drafts(output):
    return [path for path in output.glob(".drafts/*") if path.is_dir()]


def wait_for(has_happened):
    deadline = time.monotonic() + DEADLINE_S
    while not has_happened():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def assert_refused(done, output, before, words):
    assert done.returncode == 2, done.stderr
    assert words in done.stderr
    assert done.stderr.count("\n") == 1
    assert contents(output) == before
    assert not drafts(output)


def assert_next_run_works(export, output):
    run = audit(export, output)
    assert ask(output, "SELECT run_id FROM results WHERE plant = 'West'") == [(run.run_id,)]
    assert not drafts(output)


_CLIENT = """
import duckdb, sys
database = duckdb.connect(sys.argv[1], read_only=True)
while query := sys.stdin.readline():
    print(database.sql(query).fetchall()[0][0], flush=True)
"""


def test_two_runs_at_once_land_while_a_client_holds_the_database(output, tmp_path):
    ask(output, "SELECT 1")
    lists = [
        write_list(tmp_path / "a.csv", axis("East", "E1", fresh_column="a", **OVERLOADED)),
        write_list(tmp_path / "b.csv", axis("East", "E1", coupling=None)),
    ]
    client = [sys.executable, "-c", _CLIENT, output / "audit.duckdb"]
    with subprocess.Popen(client, cwd=tmp_path, **PIPES) as session:

        def client_sees(query):
            print(query, file=session.stdin, flush=True)
            return session.stdout.readline().strip()

        assert client_sees("SELECT count(*) FROM runs") == "3"
        with output_lock(output):  # So that both are sure to be under way before either lands.
            both = [subprocess.Popen([*COMMAND, *run_of(each, output)], **PIPES) for each in lists]
            wait_for(lambda: len(drafts(output)) == 2 or any(run.poll() for run in both))
        published = {json.loads(run.communicate(timeout=DEADLINE_S)[0])["run_id"] for run in both}
        *_, east, first, second = stored_runs(output)
        assert client_sees("SELECT run_id FROM results WHERE plant = 'East'") == second.run_id

    assert published == {first.run_id, second.run_id}
    assert first.manifest["previous_run_ids"] == [east.run_id]
    assert second.manifest["previous_run_ids"] == [first.run_id]
    ((was, now),) = second.scan("changes").select("old_verdict", "new_verdict").collect().rows()
    assert {was, now} == {"fail", "unfitted"}


# A random time after the start would nearly always fall in the reading or sizing. So some victims
# get their random time, of up to so many seconds, from the moment that a file of theirs appears.
_CUES = (*[(None, 0.8)] * 4, *[("results.parquet", 0.04), ("run.json", 0.03)] * 3)


def kill_ten(export, output, seed):
    """Look at the folder after each kill, and give how many victims left a draft behind."""
    before, dice, drafts_left = contents(output), Random(seed), 0
    files = {path.name for path in before} | {"results.csv"}
    killer = [sys.executable, Path(__file__).with_name("killer.py"), *run_of(export, output)]

    def holders(cue):
        return {path.parent.name for path in output.glob(f"*/*/{cue}")}

    with subprocess.Popen(killer, **PIPES) as process:

        def tell():
            print(file=process.stdin, flush=True)
            return int(process.stdout.readline())

        for cue, longest_s in _CUES:
            earlier = holders(cue)
            tell()
            wait_for(lambda cue=cue, earlier=earlier: not cue or holders(cue) - earlier)
            time.sleep(dice.uniform(0, longest_s))
            assert tell() in (-signal.SIGKILL, 0)
            drafts_left += bool(drafts(output))

            assert contents(output).items() >= before.items()
            runs = stored_runs(output)
            assert len(runs) == len(list(output.glob("runs/*")))
            for run in runs[3:]:
                assert {path.name for path in run.path.iterdir()} == files
                assert run.scan("results").collect()["verdict"].to_list() == ["pass"]
            before = contents(output)
    return drafts_left


@posix_only
def test_ten_kills_leave_whole_runs_or_none(output, west):
    assert kill_ten(west, output, seed=1)
    assert_next_run_works(west, output)
    assert not list(output.glob(".drafts/2*"))


@posix_only
def test_a_full_disk(output, west, tmp_path):
    """A real one, in a mount namespace of its own. Where that is not allowed, a file size limit."""
    before, run = contents(output), [*COMMAND, *run_of(west, output)]
    mount = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    small_disk = 'mount -t tmpfs -o size=40k small "$0"'
    if shutil.which("unshare") and not finished(*mount, small_disk, tmp_path).returncode:
        script = f'{small_disk} && "$@"; status=$?; ls "$0"; exit $status'
        done = finished(*mount, script, output / ".drafts", *run)
        assert_refused(done, output, before, "No space left on device")
    else:
        done = finished("sh", "-c", 'ulimit -f 16 && exec "$@"', "sh", *run)
        assert_refused(done, output, before, "File too large")
    assert not done.stdout
    assert_next_run_works(west, output)


@posix_only
def test_a_read_only_folder_refuses_a_run_and_answers_sql(output, west):
    # Modes bind root only once it has given up its right to overrule them.
    as_a_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if as_a_user and (not shutil.which("setpriv") or finished(*as_a_user, "true").returncode):
        pytest.skip("root cannot give up its rights here")
    before = contents(output)
    finished("chmod", "-R", "a-w", output, check=True)
    try:
        done = finished(*as_a_user, *COMMAND, *run_of(west, output))
        query = ["sql", "SELECT count(*) AS n FROM results", "--format", "csv", "--output", output]
        asked = finished(*as_a_user, *COMMAND, *query)
    finally:
        finished("chmod", "-R", "u+w", output, check=True)
    assert_refused(done, output, before, "Permission denied")
    assert (asked.returncode, asked.stdout, asked.stderr) == (0, "n\n16\n", "")
