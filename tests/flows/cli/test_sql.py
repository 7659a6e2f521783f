import json
import re
from datetime import datetime

import openpyxl
import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli import cli
from flows.errors import AuditError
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
        ("", "one SELECT"),
        ("SELECT 1; DROP VIEW runs", "one SELECT"),
        ("INSTALL 'OUTPUT/none.duckdb_extension'", "one SELECT"),
        ("COPY runs TO 'OUTPUT/runs/x.parquet'", "one SELECT"),
        ("COPY (PIVOT runs ON kind) TO 'OUTPUT/runs/x.parquet'", "failed|one SELECT"),
    ],
)
def test_a_bad_query_is_the_users_to_mend(sql, query, words):
    with pytest.raises(AuditError, match=words):
        sql(query, "csv")


def test_no_extension_is_fetched(sql):
    query = "SELECT DISTINCT value FROM duckdb_settings() WHERE name LIKE 'auto%known_extensions'"
    assert sql(query, "csv") == "value\nfalse\n"


_LOG = "(storage = 'file', storage_path = 'log.csv')"
_COPY = "WITH x AS (COPY (SELECT 1 AS a) TO 'copy.csv')"


@pytest.mark.parametrize(
    "query",
    [
        f"FROM enable_logging{_LOG}",
        f"""SELECT 'Ø' FROM system.main."Enable_Logging" /* ( */ {_LOG}""",
        "FROM enable_profiling(format = 'json', save_location = 'profile.json')",
        "FROM checkpoint\xa0()",
        "SELECT write_log('a')",
        f"{_COPY} FROM x",
        f"{_COPY} PIVOT x ON Count",
        "WITH x AS MATERIALIZED (-- )\n\xa0COPY (SELECT ')') TO 'copy.csv') FROM x",
        f"FROM query($${_COPY} FROM x$$)",
        "FROM query('FROM query($$FROM checkpoint()$$)')",
        r"FROM query(E'FROM checkpoin\x74()')",
        "FROM query('FROM check' || 'point()')",
        "FROM query('SELECT 1 '\n'FROM checkpoint()')",
        "FROM query('SELECT 1'), query('FROM checkpoint()')",
        f"FROM json_execute_serialized_sql(json_serialize_sql($${_COPY} FROM x$$))",
        "PRAGMA enable_profiling",
        "SET log_query_path = 'log.csv'",
    ],
)
def test_no_query_writes(sql, tmp_path, query):
    with pytest.raises(AuditError, match="--to FILE"):
        sql(query)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "source",
    ["query('FROM runs WHERE kind = ''audit'' ')", "Query($$FROM runs$$)", "query_table('runs')"],
)
def test_a_query_may_stand_in_a_string(sql, source):
    assert sql(f"SELECT count(*) AS n FROM {source}", "csv") == "n\n3\n"


def test_query_table_takes_a_name_and_never_a_call(sql):
    with pytest.raises(AuditError, match=r"name checkpoint\(\) does not exist"):
        sql("FROM query_table('checkpoint()')")


def test_a_table_function_is_refused_until_it_is_known_to_read(sql, monkeypatch):
    monkeypatch.setattr("flows.store.read_only._READING_FUNCTIONS", re.compile("glob"))
    with pytest.raises(AuditError, match=r"range\(\) could do more"):
        sql("FROM range(3)")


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


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("rows.pdf", "end the name in"),
        ("missing/rows.csv", "cannot be written"),
        ("rows.xlsx", "the query gives more"),
        ("{}/runs/any/results.parquet", "never change"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_with_the_cure(sql, output, tmp_path, file, words):
    with pytest.raises(AuditError, match=words):
        sql(f"FROM range({2**20 if file == 'rows.xlsx' else 1})", to=file.format(output))
    assert not list(tmp_path.iterdir())
