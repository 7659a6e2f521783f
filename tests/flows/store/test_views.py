import json
import os
import shutil

import duckdb
import pytest

from flows.store.analysis_views import QUESTIONS
from flows.store.duckdb_file import refresh_views_file
from flows.store.stored_run import stored_runs
from tests.flows.store.support import PART, ask, history, recheck


@pytest.fixture
def output(tmp_path_factory):
    return history(tmp_path_factory)[0]


def client_sees(output, query):
    with duckdb.connect(output / "audit.duckdb", read_only=True) as database:
        return database.sql(query).fetchall()


def test_every_column_has_a_comment_in_a_file_for_old_clients(output):
    ask(output, "SELECT 1")
    query = "SELECT count(*), count(nullif(comment, '')) FROM duckdb_columns() WHERE NOT internal"
    ((columns, comments),) = client_sees(output, query)
    assert columns == comments > 250
    # The storage version in the file's header: 64 is that of DuckDB 1.0.
    assert (output / "audit.duckdb").read_bytes()[8:20] == b"DUCK" + (64).to_bytes(8, "little")


@pytest.mark.parametrize("mend", [recheck, lambda output: ask(output, "SELECT 1")])
def test_a_copy_with_an_odd_name_mends_itself_and_sees_only_its_own_runs(output, mend):
    ask(output, "SELECT 1")
    odd_name = "[o]utput's plant=Ü" + ("?" if os.name == "posix" else "")
    copy = shutil.copytree(output, output.with_name(odd_name))
    shutil.copytree(output, output.with_name("output's plant=Ü!"))
    shutil.rmtree(stored_runs(copy)[-1].path)
    mend(copy)
    query = "SELECT DISTINCT plant FROM results ORDER BY ALL"
    assert client_sees(copy, query) == ask(copy, query) == [("North",), ("South",), (None,)]
    assert len(client_sees(output, query)) == 4


def test_the_file_is_made_anew_only_if_need_be_and_never_fails_a_run(output, caplog):
    file = output / "audit.duckdb"
    refresh_views_file(output)
    made = file.stat().st_ino
    refresh_views_file(output)
    assert file.stat().st_ino == made
    file.unlink()
    refresh_views_file(output)
    assert client_sees(output, "SELECT count(*) FROM runs") == [(3,)]

    moved = output.rename(output.with_name("moved"))
    (moved / "audit.duckdb").unlink()
    (moved / "audit.duckdb").mkdir()
    refresh_views_file(moved)
    assert "could not be brought up to date" in caplog.text


def test_a_typical_shaft_is_no_bore_to_order():
    typical = [None, "shock=light", "shock=light; load_shaft_mm=38", "drive_shaft_mm=38"]
    with duckdb.connect() as database:
        database.execute(
            """CREATE TABLE results AS
               SELECT unnest($typical) AS typical_values,
                      unnest(range(4)) AS recommended_order_code,
                      'fail' AS verdict, 38 AS drive_shaft_mm, 38 AS load_shaft_mm,
                      'part' AS recommended_part_id, 'pass' AS recommended_grade,
                      'other' AS remedy_spider_part_id, 'replace' AS first_remedy,
                      false AS is_accepted, 'North' AS plant, 'M' AS machine, 'X' AS axis_id""",
            {"typical": typical},
        )
        orders = database.sql(QUESTIONS["parts_to_order"][1]).select("has_bores").fetchall()
    assert orders == [(True,), (True,), (False,), (False,)]


def test_the_usual_questions(output):
    rates = ask(output, "SELECT plant, axes, failure_rate FROM failure_rate_by_plant")
    assert rates[0] == ("North", 9, 0.4)
    assert ask(output, "SELECT sum(quantity) FROM parts_to_order") == ask(
        output, "SELECT count(recommended_part_id) FROM results WHERE verdict <> 'review'"
    )
    utilisations = [row[0] for row in ask(output, "SELECT utilisation FROM nearest_limit")]
    assert utilisations == sorted(utilisations, reverse=True)
    assert utilisations[-1] < utilisations[0] <= 1
    ratings = ask(
        output,
        "SELECT DISTINCT plant, rated_torque_nm FROM results JOIN catalog_parts "
        f"USING (run_id, part_id) WHERE part_id = '{PART}' AND plant < 'S' ORDER BY plant",
    )
    assert ratings == [("East", 320), ("North", 325)]


def test_an_own_column_whose_name_is_now_ours_keeps_apart(output):
    run = stored_runs(output)[-1]
    results = run.scan("results").drop("is_vertical").rename({"Remark": "Is_Vertical"}).collect()
    results.write_parquet(run.path / "results.parquet")
    run.manifest["audits"][0]["own_columns"] = {"Is_Vertical": "String"}
    (run.path / "run.json").write_text(json.dumps(run.manifest))
    query = "SELECT is_vertical, typeof(is_vertical), input_is_vertical FROM results"
    assert ask(output, f"{query} WHERE axis_id = 'E1'") == [(None, "BOOLEAN", "neu")]
