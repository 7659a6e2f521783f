import json
import shutil

import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli import cli
from flows.errors import AuditError
from flows.store.fleet import fleet
from flows.store.stored_run import FORMAT_VERSION, stored_runs
from flows.store.views import views
from schemas import api
from tests.flows.store.support import PART, ROOT, ask, recheck


@pytest.fixture
def output(tmp_path):
    return shutil.copytree(ROOT / "tests/cases/format-1", tmp_path / "output")


def command(output, *arguments):
    return CliRunner().invoke(cli, [*arguments, "--output", str(output)], catch_exceptions=False)


def test_format_1_opens(output):
    done = command(output, "sql", "SELECT kind FROM runs ORDER BY finished_at", "--format", "csv")
    assert (done.exit_code, done.stdout) == (0, "kind\naudit\nrecheck\n")
    done = command(output, "explain", "hotter")
    assert done.exit_code == 0
    assert PART in done.stdout
    counts = (f"(SELECT count(*) FROM {view.name})" for view in views(output, stored_runs(output)))
    assert len(ask(output, f"SELECT {', '.join(counts)}")) == 1
    ((spares,),) = ask(output, "SELECT sum(axes) FROM spares")
    assert [(spares,)] == ask(output, "SELECT count(judged_part_id) FROM results") != [(0,)]


def test_format_1_can_be_rechecked_even_where_a_column_is_younger(output):
    for run in stored_runs(output):
        for table, column in (("results", "excitation_hz"), ("catalog_parts", "trip_max_nm")):
            run.scan(table).drop(column).collect().write_parquet(run.path / f"{table}.parquet")
        (run.path / "run.json").write_text(json.dumps(run.manifest | {"program_digest": "old"}))
    assert ask(output, "SELECT count(*), count(excitation_hz) FROM results") == [(13, 0)]
    (run,) = recheck(output)
    changes = run.scan("changes").collect().filter(axis_id="hotter")
    # The stored ball screw gives no moving mass, which today's rules ask for.
    assert changes.select("old_verdict", "new_verdict").rows() == [("fail", "review")]
    assert changes["cause"].item().endswith(f"); {PART}: rated torque 100 → 325 Nm")
    assert changes["cause"].item().startswith("the program's rules changed (version 0.1.0")
    assert run.manifest["rules_changed"].startswith("The program's rules changed")
    assert ask(output, "SELECT count(*) > 1000 FROM catalog_motors") == [(True,)]


def test_a_newer_format_gets_a_clear_message(output):
    run = stored_runs(output)[0]
    (run.path / "run.json").write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    with pytest.raises(AuditError) as refusal:
        command(output, "sql", "SELECT 1")
    assert str(refusal.value) == (
        f"{run.path}: this run is stored in format 2, and this coupling-audit reads up to "
        "format 1. Upgrade coupling-audit, or choose another --output."
    )


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda run: (run / "run.json").write_text("{"), "run.json cannot be read"),
        (lambda run: (run / "run.json").write_text("[]"), "run.json cannot be read"),
        (lambda run: (run / "results.parquet").write_text("PAR"), "results.parquet cannot be"),
        (lambda run: (run / "results.parquet").unlink(), "results.parquet cannot be read"),
        (lambda run: shutil.copytree(run, run.with_name("copy")), "it is a copy"),
    ],
)
def test_a_damaged_run_is_named_with_the_cure(output, damage, words):
    damage(stored_runs(output)[-1].path)
    with pytest.raises(AuditError, match=f"{words}.*move its folder out of"):
        fleet(output)[0].scan("results")


@pytest.mark.parametrize("table", ["results", "checks", "recommendations", "input_issues"])
def test_a_table_of_the_first_format_passes_its_public_schema(table):
    stored = list((ROOT / "tests/cases/format-1/runs").glob(f"*/{table}.parquet"))
    assert stored
    for file in stored:
        getattr(api, table.upper()).validate(pl.read_parquet(file))
