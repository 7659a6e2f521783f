import json
from datetime import datetime

import duckdb
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from flows.errors import AuditError
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.store import views
from flows.store.fleet import fleet
from flows.store.prune import prune_runs
from flows.store.scope import FILE_NAME
from flows.store.stored_run import stored_runs
from flows.tables.records import ReadOptions
from schemas.results import RESULT_TABLES
from tests.flows.store.support import ask, audit, axis, history, write_list


def test_a_later_run_replaces_only_its_own_plants(tmp_path_factory):
    output, runs = history(tmp_path_factory)
    subfleets = fleet(output)
    assert [subfleet.run for subfleet in subfleets] == runs
    plants = [set(subfleet.scan("results").collect()["plant"]) for subfleet in subfleets]
    assert plants == [{"South", None}, {"North"}, {"East"}]
    for table in ("checks", "workings"):
        assert set(subfleets[0].scan(table).collect()["axis_index"]) == {1, 3, 7, 9}
    issues = subfleets[0].scan("input_issues").collect()
    assert set(issues["axis_index"]) == {None, 1, 5, 7}


def test_sql_sees_the_same_fleet(tmp_path_factory):
    output, _ = history(tmp_path_factory)
    for table, columns in RESULT_TABLES.items():
        rows = pl.concat(
            subfleet.scan(table).select(*columns) for subfleet in fleet(output)
        ).collect()
        found = ask(output, f"SELECT {', '.join(columns)} FROM {table}")
        assert rows.height
        assert sorted(found, key=repr) == sorted(rows.rows(), key=repr)


def test_the_axes_come_back_as_they_were_validated(tmp_path_factory):
    output, _ = history(tmp_path_factory)
    subfleet = fleet(output)[0]
    read = validate_axes(read_exports([output.parent / "site.csv"], ReadOptions()), "en").axes
    stored = subfleet.axes(subfleet.indices).collect()
    assert_frame_equal(stored, read[subfleet.indices], check_column_order=False, check_exact=True)
    assert stored["drive_shaft_mm"].null_count() == 1
    assert subfleet.scan("results").collect()["drive_shaft_mm"].null_count() == 0


def test_a_row_that_gets_its_plant_does_not_linger_even_if_the_clock_went_back(tmp_path_factory):
    output, runs = history(tmp_path_factory)
    ahead = runs[-1].manifest | {"finished_at": "2999-01-01T00:00:00.000000+00:00"}
    (runs[-1].path / "run.json").write_text(json.dumps(ahead))
    run = audit(write_list(output.parent / "site.csv", axis("West", "homeless")), output)
    assert run.scan("changes").select("plant", "axis_id", "change").collect().rows() == [
        (None, "homeless", "gone")
    ]
    assert ask(output, "SELECT plant FROM results WHERE axis_id = 'homeless'") == [("West",)]
    assert ask(output, "SELECT arg_max(run_id, finished_at) FROM runs") == [(run.run_id,)]
    assert stored_runs(output)[-1] == run


def test_sql_and_polars_give_a_list_the_same_name():
    names = {
        "n/a.csv": "a.csv",
        r"n\b.XLSX [P]": "b.XLSX",
        "c.xls [x.ods]": "c.xls",
        "d [1]": "d [1]",
    }
    assert pl.DataFrame({"source_file": list(names)}).select(FILE_NAME).to_series().to_list() == [
        *names.values()
    ]
    query = f"SELECT {views._FILE_NAME} FROM (SELECT unnest(?) AS source_file)"
    assert duckdb.execute(query, [list(names)]).fetchall() == [(name,) for name in names.values()]


def test_an_empty_folder_has_no_fleet(tmp_path):
    with pytest.raises(AuditError, match=r"no runs here.*--output"):
        fleet(tmp_path / "nowhere")


@pytest.mark.parametrize(
    ("runs", "keep", "left"),
    [
        (["A", "A", "A", "A"], 2, [2, 3]),
        (["A", "A"], 5, [0, 1]),
        (["A B", "A", "A", "A"], 1, [0, 3]),
        (["A", "B", "A B"], 1, [2]),
        (["A +x.csv", "A", "A"], 1, [0, 2]),
        # Without run 1, the rows of x.csv that have no plant would come back.
        (["A B +x.csv", "A x.csv", "A", "A"], 1, [0, 1, 3]),
        (["A +x.csv", "A x.csv", "A"], 1, [2]),
    ],
)
def test_pruning_spares_what_the_fleet_needs(tmp_path_factory, tmp_path, runs, keep, left):
    """Each run is its plants and files, with a + on a file that has rows with no plant."""
    model = history(tmp_path_factory)[1][0].manifest
    for number, names in enumerate(map(str.split, runs)):
        plants = [name for name in names if "." not in name]
        files = [name for name in names if "." in name]
        with_rows = [name[1:] for name in files if name.startswith("+")]
        manifest = model | {
            "run_id": str(number),
            "finished_at": datetime(2020, 1, 1 + number).isoformat(),
            "replaces": {"plants": plants, "files": [name.lstrip("+") for name in files]},
            "audits": [model["audits"][0] | {"plants": plants, "files": with_rows}],
        }
        (tmp_path / f"runs/{number}").mkdir(parents=True)
        (tmp_path / f"runs/{number}/run.json").write_text(json.dumps(manifest))
    before = fleet(tmp_path)
    prune_runs(tmp_path, keep)
    assert [int(run.run_id) for run in stored_runs(tmp_path)] == left
    assert fleet(tmp_path) == before
    assert not list(tmp_path.glob(".drafts/*"))
