"""Answers a user's query. The views are made afresh, so a read-only or moved folder works too."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from flows.errors import AuditError
from flows.store.damage import naming_damage
from flows.store.duckdb_file import mend_views_file
from flows.store.fleet import runs_in
from flows.store.read_only import require_only_reading
from flows.store.views import View, literal, statements, views
from flows.tables.database import new_database

_ASKS_FOR_TABLES = re.compile(r"\b(show|information_schema|(duckdb|pg|pragma|sqlite)_\w+)\b", re.I)


@contextmanager
def answer(output: Path, query: str) -> Iterator[duckdb.DuckDBPyRelation]:
    """The rows of one SELECT. DuckDB's complaints, also while they are read, become ours."""
    runs = runs_in(output)
    mend_views_file(output)
    with TemporaryDirectory() as spill, new_database() as database:
        try:
            database.execute(f"SET temp_directory = {literal(spill)}")
            database.execute("SET enable_progress_bar = false")
            database.execute("SET python_enable_replacements = false")
            database.execute("SET lock_configuration = true")
            require_only_reading(database, query)
            with naming_damage(output):
                database.execute(statements(_needed(views(output, runs), query)))
                yield database.sql(query)
        except duckdb.Error as error:
            raise AuditError(
                f"The query failed. {str(error).strip()}\n"
                '`coupling-audit sql "SHOW TABLES"` lists the tables, "DESCRIBE results" the '
                "columns of one."
            ) from error


def _needed(every: list[View], query: str) -> list[View]:
    """The views that the query uses. Making all of them takes seconds after a year of nights."""
    needed: list[View] = []
    for view in reversed(every):
        texts = (query, *(each.query for each in needed))
        # After a slash, the name is part of a path.
        if any(re.search(rf"(?<!/)\b{view.name}\b", text, re.I) for text in texts):
            needed.insert(0, view)
    return every if not needed or _ASKS_FOR_TABLES.search(query) else needed
