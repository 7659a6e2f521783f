import json

import pytest
from click.testing import CliRunner

from flows.cli import cli
from flows.errors import AuditError
from tests.flows.store.support import history


@pytest.fixture(scope="module")
def sql(tmp_path_factory):
    output, _ = history(tmp_path_factory)

    def printed(query, form="table"):
        arguments = ["sql", query.replace("OUTPUT", output.as_posix()), "--format", form]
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
