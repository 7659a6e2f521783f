"""Which queries `sql` lets through. None of them is carried out here."""

import re

import pytest

from flows.errors import AuditError
from flows.store.read_only import require_only_reading
from flows.tables.database import connect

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
        "FROM `checkpoint`()",
        "FROM system.`main`.`Checkpoint` ()",
        "SELECT ('a').write_log()",
        "SUMMARIZE FROM `checkpoint`()",
        "PIVOT (FROM `checkpoint`()) ON Success",
        "PIVOT runs ON kind USING max(`write_log`('a'))",
        "PIVOT runs ON kind -- a,\nGROUP BY run_id ORDER BY write_log('a')",
        "WITH x AS (DELETE FROM runs RETURNING *) FROM x",
        "",
        "SELECT 1; DROP VIEW runs",
        "INSTALL 'none.duckdb_extension'",
        "COPY runs TO 'copy.csv'",
        "COPY (PIVOT runs ON kind) TO 'copy.csv'",
    ],
)
def test_what_could_write_is_refused(query):
    with pytest.raises(AuditError, match="--to FILE"):
        require_only_reading(connect(), query)


@pytest.mark.parametrize(
    "query",
    [
        "SHOW TABLES",
        "DESCRIBE runs;",
        "SELECT `checkpoint`, 'checkpoint()' FROM runs UNION ALL VALUES (1, 2)",
        "WITH RECURSIVE n AS (SELECT 1 AS i UNION SELECT i + 1 FROM n) FROM n",
        "SELECT " + "1 + " * 500 + "1",
        "FROM query('FROM runs WHERE kind = ''audit'''), Query($$FROM runs$$), query_table('runs')",
        "PIVOT runs ON kind IN ('audit' AS audits) USING count(*)",
        "\xa0PIVOT runs ON 'Ø' || kind, language, USING count(*) AS n GROUP BY axes ORDER BY 1;",
        "PIVOT_WIDER runs JOIN results USING (run_id) ON kind IN (SELECT 'a') USING sum(axes)",
        "WITH wide AS (PIVOT (PIVOT runs ON kind USING count(*)) ON audit) FROM wide",
    ],
    ids=lambda query: query[:30],
)
def test_what_only_reads_is_let_through(query):
    assert require_only_reading(connect(), query) is None


def test_a_pivot_that_cannot_be_looked_into_is_refused_with_the_cure():
    with pytest.raises(AuditError, match="Name the values of each"):
        require_only_reading(connect(), "PIVOT runs ON kind IN ('audit' AS a), language")
    require_only_reading(connect(), "PIVOT runs ON kind IN ('audit' AS a), language IN ('de')")


def test_a_table_function_is_refused_until_it_is_known_to_read(monkeypatch):
    monkeypatch.setattr("flows.store.read_only._READING_FUNCTIONS", re.compile("glob"))
    with pytest.raises(AuditError, match=r"range\(\) could do more"):
        require_only_reading(connect(), "FROM range(3)")
