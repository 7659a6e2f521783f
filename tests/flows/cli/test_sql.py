import json
import os
from datetime import datetime

import openpyxl
import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli import cli
from flows.errors import AuditError
from flows.reports import query_to_file
from tests.flows.store.support import history


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    return history(tmp_path_factory)[0]


@pytest.fixture
def sql(output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def printed(query, form="table", to=None):
        arguments = ["sql", query.replace("OUTPUT", output.as_posix()), "--format", form]
        arguments += ["--to", to] if to else []
        return (
            CliRunner().invoke(cli, [*arguments, "--output", output], catch_exceptions=False).stdout
        )

    return printed


def test_a_table_is_aligned_and_cannot_steer_the_terminal(sql):
    assert sql("SELECT 'Ø' || chr(27) || '[2J' AS t, 5 AS number, NULL AS t") == (
        "t      number  t\n-----  ------  -\nØ�[2J       5\n"
    )


def test_a_long_table_is_cut_and_says_so_and_csv_is_whole_and_in_order(sql):
    query = "FROM range(30000) ORDER BY range DESC"
    assert sql(query).splitlines()[-1].startswith("Only the first 1000 rows are shown")
    assert sql(query, "csv").split()[1:] == [str(n) for n in reversed(range(30000))]


def test_csv_holds_no_formula(sql):
    query = """SELECT remark AS "=a", -2.5e-9 AS b FROM results_history WHERE remark LIKE '=%'"""
    assert sql(query, "csv") == "'=a,b\n'=1+1,-2.5e-09\n"


def test_json_is_strict_and_keeps_types(sql):
    query = "SELECT 1 AS a, ['NaN'] AS a, 'inf'::DOUBLE AS b, chr(155) AS c FROM range(10001)"
    text = sql(query, "json")
    assert json.loads(text) == [{"a": 1, "a_1": ["NaN"], "b": None, "c": "\x9b"}] * 10001
    assert text.isascii()
    assert json.loads(sql("FROM runs WHERE false", "json")) == []


def test_views_that_a_query_does_not_name_are_listed_all_the_same(sql):
    query = "SELECT view_name FROM duckdb_views() WHERE view_name <> 'runs' AND NOT internal"
    assert "checks" in sql(query, "csv").split()


def test_a_pivot_is_a_query(sql):
    assert sql("PIVOT (SELECT kind FROM runs) ON kind USING count(*);", "csv") == "audit\n3\n"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("SELECT verdikt FROM results", '"verdikt" not found'),
        ("SELEC 1", "syntax error"),
        ("SELECT if(range = 299999, error('late'), 1) FROM range(300000)", "late"),
    ],
)
def test_a_bad_query_is_the_users_to_mend(sql, query, words):
    with pytest.raises(AuditError, match=words):
        sql(query, "csv")


def test_no_extension_is_fetched(sql):
    query = "SELECT DISTINCT value FROM duckdb_settings() WHERE name LIKE 'auto%known_extensions'"
    assert sql(query, "csv") == "value\nfalse\n"


def test_no_query_writes(sql, tmp_path):
    with pytest.raises(AuditError, match="--to FILE"):
        sql("WITH x AS (COPY runs TO 'copy.csv') FROM x")
    assert not list(tmp_path.iterdir())


def test_a_query_may_stand_in_a_string(sql):
    assert sql("SELECT count(*) AS n FROM query('FROM runs')", "csv") == "n\n3\n"


def test_query_table_takes_a_name_and_never_a_call(sql):
    with pytest.raises(AuditError, match=r"name checkpoint\(\) does not exist"):
        sql("FROM query_table('checkpoint()')")


def test_the_users_other_files_can_be_read_whatever_their_columns_are_called(sql, tmp_path):
    (tmp_path / "stock.csv").write_text("checkpoint,copy,query\n1,2,3\n")
    query = """SELECT sum(checkpoint) + max(copy + query) AS n, 'enable_logging(' AS t
               FROM 'stock.csv' JOIN read_csv('stock.csv') USING (checkpoint, copy, query)"""
    assert sql(query, "csv") == "n,t\n6,enable_logging(\n"


_TO_SAVE = """SELECT 'Ø38' AS "=a", '=1+1' AS b, '007' AS b, -2.5::DOUBLE AS c, sum(3) AS d,
              DATE '2030-01-02' AS e, [1] AS f, NULL::VARCHAR AS g"""


@pytest.mark.parametrize(
    ("convention", "row"),
    [((",", "."), "Ø38,'=1+1,007,-2.5,3,"), ((";", ","), "Ø38;'=1+1;007;-2,5;3;")],
)
def test_to_csv_is_as_the_users_excel_expects_it(sql, tmp_path, monkeypatch, convention, row):
    monkeypatch.setattr("flows.reports.query_to_file.excel_convention", lambda _: convention)
    assert sql(_TO_SAVE, to="order.CSV") == "Wrote order.CSV.\n"
    header, first, end = (tmp_path / "order.CSV").read_bytes().decode().split("\r\n")
    assert (header[:4], first[: len(row)], end) == ("\ufeff'=a", row, "")


def test_to_xlsx_keeps_text_as_text_and_numbers_as_numbers(sql, tmp_path):
    sql(_TO_SAVE, to="order.xlsx")
    header, row = openpyxl.load_workbook(tmp_path / "order.xlsx").active.rows
    assert [cell.value for cell in header] == ["=a", *"bbcdefg"]
    values = ["Ø38", "=1+1", "007", -2.5, 3, datetime(2030, 1, 2), "[1]", None]
    assert [cell.value for cell in row] == values
    assert "f" not in {cell.data_type for cell in (*header, *row)}


def test_to_parquet_keeps_types_and_a_failure_keeps_the_old_file(sql, tmp_path):
    sql("SELECT '=1' AS a, [range] AS b FROM range(2)", to="rows.parquet")
    with pytest.raises(AuditError, match="late"):
        sql("SELECT error('late') FROM range(1)", to="rows.parquet")
    (file,) = tmp_path.iterdir()
    assert pl.read_parquet(file).rows() == [("=1", [0]), ("=1", [1])]


def test_a_saved_file_does_not_keep_the_permissions_of_the_temporary_folder(
    sql, tmp_path, monkeypatch
):
    def private(_, file, __):
        file.touch(mode=0o600)
        os.link(file, tmp_path / "made")

    monkeypatch.setitem(query_to_file._WRITERS, ".csv", private)
    sql("SELECT 1", to="rows.csv")
    (tmp_path / "ordinary").touch()
    assert not (tmp_path / "rows.csv").samefile(tmp_path / "made")
    assert (tmp_path / "rows.csv").stat().st_mode == (tmp_path / "ordinary").stat().st_mode


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("rows.pdf", "end the name in"),
        ("missing/rows.csv", "cannot be written"),
        ("rows.xlsx", "the query gives more"),
        ("{}/runs/any/results.parquet", "never change"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_with_the_cure(
    sql, output, tmp_path, monkeypatch, file, words
):
    monkeypatch.setattr(query_to_file, "_SHEET_ROWS", 2)
    with pytest.raises(AuditError, match=words):
        sql("FROM range(3)", to=file.format(output))
    assert not list(tmp_path.iterdir())
