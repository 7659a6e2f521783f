from datetime import date

import duckdb
import polars as pl

from flows.store import duckdb_file
from tests.flows.store.support import audit, axis, write_list


def test_the_file_that_is_made_during_the_first_run_equals_one_made_after_it(tmp_path, monkeypatch):
    axes = pl.read_csv(write_list(tmp_path / "north.csv", axis("North", "N1")))
    own = {"severity": 3, "bought": date(2020, 1, 2), "tags": ["a"], "^note$": "text"}
    axes.hstack(pl.DataFrame([own])).write_parquet(tmp_path / "north.parquet")
    output, stand_ins, content = tmp_path / "output", [], duckdb_file._content

    def noted(script, before=""):
        stand_ins.append(bool(before))
        return content(script, before)

    def views():
        with duckdb.connect(output / "audit.duckdb", read_only=True) as database:
            assert database.sql("SELECT axis_id FROM results").fetchall() == [("N1",)]
            return database.sql("""
                SELECT table_name, sql, column_name, data_type, columns.comment
                FROM duckdb_columns() AS columns JOIN duckdb_views() ON table_oid = view_oid
                WHERE NOT columns.internal ORDER BY table_name, column_index
            """).fetchall()

    monkeypatch.setattr(duckdb_file, "_content", noted)
    audit(tmp_path / "north.parquet", output)
    during = views()
    (output / "audit.duckdb").unlink()
    duckdb_file.refresh_views_file(output)
    assert stand_ins == [True, False]
    assert during == views()
