"""Finds the damaged file behind an error of polars or DuckDB, whose own words give no cure."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
import polars as pl
from polars.exceptions import PanicException, PolarsError

from flows.errors import system_words
from flows.store.stored_run import RUNS, damaged

_READING_ERRORS = (PolarsError, PanicException, OSError, duckdb.Error, UnicodeError)
# These are about the text of a query, or about a value in it.
_QUERY_ERRORS = (
    duckdb.ParserException,
    duckdb.BinderException,
    duckdb.CatalogException,
    duckdb.DataError,
    duckdb.InterruptException,
)


@contextmanager
def naming_damage(output: Path) -> Iterator[None]:
    """If reading fails and a stored file is damaged, raise an `AuditError` that names the file."""
    try:
        yield
    except _READING_ERRORS as error:
        is_of_system = getattr(error, "errno", None) or system_words(error)
        if not (is_of_system or isinstance(error, _QUERY_ERRORS)):
            for file in _suspects(output, str(error)):
                if not _is_readable(file):
                    raise damaged(file.parent, f"{file.name} cannot be read") from error
        raise


def _suspects(output: Path, message: str) -> list[Path]:
    """The Parquet files that the message names, or else all of them, the newest first."""
    files = sorted(output.glob(f"{RUNS}/*/*.parquet"), reverse=True)
    named = set(re.findall(r"([^/\\]+)[/\\](\w+\.parquet)", message))
    return [file for file in files if not named or (file.parent.name, file.name) in named]


def _is_readable(file: Path) -> bool:
    rows = pl.scan_parquet(file, glob=False, hive_partitioning=False)
    try:
        # A hash needs every value to be decoded, and none to be kept.
        rows.select(pl.struct(pl.all()).hash().max()).collect(engine="streaming")
    except _READING_ERRORS:
        return not file.exists()  # It may have been pruned this moment.
    return True
