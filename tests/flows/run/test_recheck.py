import json
import shutil

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from flows.errors import AuditError
from flows.store.fleet import fleet
from flows.store.stored_run import stored_runs
from schemas.results import RESULT_TABLES
from tests.flows.store.support import (
    NORTH_SETTINGS,
    PART,
    ask,
    audit,
    axis,
    history,
    recheck,
    write_overlay,
)


def fleet_table(output, table):
    """With each row's place in its file, instead of its place in its run."""
    frames = []
    for subfleet in fleet(output):
        places = subfleet.scan("results").select(
            "axis_index", file="source_file", line="source_row"
        )
        frames.append(subfleet.scan(table).join(places, on="axis_index", how="left").collect())
    rows = pl.concat((frame.rename(str.lower) for frame in frames), how="diagonal")
    return rows.drop("run_id", "axis_index", strict=False)


def test_with_nothing_changed_no_run_is_added(tmp_path_factory):
    output, runs = history(tmp_path_factory)
    assert recheck(output) == []
    assert stored_runs(output) == runs


def test_an_audits_own_overlay_is_read_afresh_in_a_moved_project(tmp_path_factory):
    output, runs = history(tmp_path_factory)
    write_overlay(output.parent / "east-parts", 100.5)
    (run,) = recheck(output)
    assert [subfleet.run for subfleet in fleet(output)] == [*runs[:2], run]
    assert run.manifest["language"] == "de"
    changes = run.scan("changes").filter("is_regression").collect()
    assert changes.select("axis_id", "new_verdict", "cause").rows() == [
        ("E1", "fail", f"{PART}: Nennmoment 320 → 100,5 Nm")
    ]


def test_a_lost_or_broken_catalog_leaves_the_results_in_place(tmp_path_factory):
    output, runs = history(tmp_path_factory)
    write_overlay(output.parent / "east-parts", -1)
    with pytest.raises(AuditError, match=r"parts\.csv"):
        recheck(output)
    shutil.rmtree(output.parent / "east-parts")
    with pytest.raises(AuditError, match=r"east-parts: .* gone\..*--catalog"):
        recheck(output)
    assert stored_runs(output) == runs


def test_another_program_judges_every_axis_again(tmp_path_factory):
    output, (*_, east) = history(tmp_path_factory)
    (east.path / "run.json").write_text(json.dumps(east.manifest | {"program_digest": "0" * 64}))
    results = east.scan("results").collect()
    results.with_columns(verdict=pl.lit("fail")).write_parquet(east.path / "results.parquet")
    (run,) = recheck(output)
    changes = run.scan("changes").collect()
    assert changes["new_verdict"].to_list() == ["pass", "unfitted"]
    assert changes["cause"].str.contains(r"^die Regeln .* \(0000000\) → ").all()


def test_one_catalog_gives_one_run_that_equals_each_plants_full_audit(tmp_path_factory):
    output, runs = history(tmp_path_factory)
    project = output.parent
    derated, expected = write_overlay(project / "derated", 100), project / "expected"
    audit(project / "site.csv", expected, derated)
    audit(project / "north.csv", expected, derated, **NORTH_SETTINGS)
    audit(project / "east.csv", expected, derated, language="de")
    for export in project.glob("*.csv"):
        export.unlink()

    def assert_as_expected():
        for table in (*RESULT_TABLES, "workings", "as_read"):
            found, wanted = fleet_table(output, table), fleet_table(expected, table)
            assert_frame_equal(found, wanted, check_row_order=False, check_exact=True)

    (run,) = recheck(output, derated, keep=1)
    assert stored_runs(output) == [run]
    assert_as_expected()
    assert run.manifest["previous_run_ids"] == [each.run_id for each in runs]
    assert run.scan("results").collect()["axis_index"].to_list() == list(range(16))
    (warning,) = run.manifest["catalog_warnings"]
    assert "east-parts" in warning
    assert set(ask(output, "SELECT DISTINCT remark FROM results")) == {("neu",), (None,)}
    assert recheck(output, derated) == []

    # A re-check of a re-check, with the audits long pruned. No axis changes.
    (derated / "sources.csv").write_text("source,title\nmade-up,A made-up source\n")
    (again,) = recheck(output, derated)
    assert again.scan("changes").collect().is_empty()
    assert_as_expected()


def test_own_columns_of_clashing_types_become_text(tmp_path):
    for plant, tag in (("A", 7), ("B", ["x"])):
        pl.DataFrame([axis(plant, "X", tag=tag)]).write_parquet(tmp_path / "list.parquet")
        audit(tmp_path / "list.parquet", tmp_path / "output")
    (run,) = recheck(tmp_path / "output", write_overlay(tmp_path / "derated", 100))
    assert run.scan("results").collect()["tag"].to_list() == ["7", '["x"]']
