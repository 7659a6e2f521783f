import json
import shutil

import polars as pl
import pytest

from flows.errors import AuditError
from flows.store.fleet import fleet
from flows.store.stored_run import FORMAT_VERSION, stored_runs
from flows.store.views import views
from schemas import api
from tests.flows.store.support import PART, ROOT, ask, call, night, recheck


@pytest.fixture
def output(tmp_path):
    return shutil.copytree(ROOT / "tests/cases/format-1", tmp_path / "output")


def test_format_1_opens(output):
    done = call(output, "sql", "SELECT kind FROM runs ORDER BY finished_at", "--format", "csv")
    assert (done.exit_code, done.stdout) == (0, "kind\naudit\nrecheck\n")
    done = call(output, "explain", "hotter")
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
    # The stored re-check had a catalog folder that this one lacks. Nothing else is an alarm.
    assert ask(output, "SELECT DISTINCT outcome FROM losses") == [("catalog_lost",)]
    assert run.manifest["new_findings"] == 0
    changes = run.scan("changes").collect().filter(axis_id="hotter")
    # The stored ball screw gives no moving mass, which today's rules ask for.
    assert changes.select("old_verdict", "new_verdict").rows() == [("fail", "review")]
    assert changes["cause"].item().endswith(f"); {PART}: rated torque 100 → 325 Nm")
    assert changes["cause"].item().startswith("the program's rules changed (version 0.1.0")
    assert run.manifest["rules_changed"].startswith("The program's rules changed")
    assert ask(output, "SELECT count(*) > 1000 FROM catalog_motors") == [(True,)]


@pytest.fixture
def project(tmp_path):
    """As release 0.2.0 left it after a night, but for the absolute path in `run.json`."""
    return shutil.copytree(ROOT / "tests/cases/release-0.2", tmp_path / "plant")


@pytest.mark.parametrize("command", ["recheck", "run"])
def test_the_first_night_after_0_2_repeats_nothing_that_was_told(project, command):
    output = project / "output"
    key = "SELECT axis_id, check_name FROM findings"
    told = set(ask(output, key))
    assert "Maintenance" in call(output, "explain", "P2").stdout
    lists = (project / "plant.csv", "--with", project / "survey.xlsx") * (command == "run")
    first = night(output, command, *lists)

    assert first.stdout.startswith("The program's rules changed")
    assert (
        set(ask(output, f"{key} WHERE is_new"))
        == set(ask(output, f"{key} WHERE NOT is_accepted")) - told
    )
    assert ask(output, "FROM losses") == []
    assert ask(output, "SELECT axis_id FROM results WHERE is_accepted") == [("P2",)]
    # Both verdicts rest on the survey: on an axis's answers, and on a coupling's data sheet.
    assert {("F1", "stall"), ("K1", "rated_torque")} <= told & set(ask(output, key))
    assert night(output, "recheck").exit_code == 0


def test_a_finding_that_only_new_rules_clear_is_not_called_mended(project):
    (run,) = stored_runs(project / "output")
    # Today's rules find no fault with the speed of this axis.
    found = run.scan("findings").collect()
    stricter = found.filter(axis_id="C1").head(1).with_columns(check_name=pl.lit("speed"))
    pl.concat([found, stricter]).write_parquet(run.path / "findings.parquet")
    (run,) = recheck(project / "output")
    closed = run.scan("closed_findings").filter(axis_id="C1", check_name="speed").collect()
    assert closed["outcome"].to_list() == ["rules_changed"]
    assert run.scan("losses").collect().is_empty()


def test_a_newer_format_gets_a_clear_message(output):
    run = stored_runs(output)[0]
    (run.path / "run.json").write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    with pytest.raises(AuditError) as refusal:
        call(output, "sql", "SELECT 1")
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
        (lambda run: (run / "run.json").unlink(), "run.json cannot be read"),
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


def _garble_pages(file):
    """The footer stays sound, so the file still opens."""
    content = file.read_bytes()
    footer = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
    file.write_bytes(content[:4] + b"\xff" * (footer - 4) + content[footer:])


@pytest.mark.parametrize("damage", [_garble_pages, lambda file: file.write_bytes(b"")])
@pytest.mark.parametrize(
    ("position", "arguments"),
    [
        (0, ("sql", "SELECT verdict FROM results_history")),
        (1, ("explain", "hotter")),
        (1, ("recheck",)),
    ],
)
def test_a_damaged_file_is_named_by_whatever_reads_it(output, damage, position, arguments):
    run = stored_runs(output)[position]
    damage(run.path / "results.parquet")
    with pytest.raises(AuditError, match=f"{run.run_id}: results.parquet cannot be read. Restore"):
        call(output, *arguments)
