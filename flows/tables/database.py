"""An in-memory DuckDB that stays on this machine."""

from functools import cache

import duckdb
import polars as pl

OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


class _Stream:
    """Shows DuckDB only the Arrow stream of a frame; given the frame, it would ask for pyarrow."""

    def __init__(self, frame: pl.DataFrame) -> None:
        self._frame = frame

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._frame.__arrow_c_stream__(requested_schema)


def new_database() -> duckdb.DuckDBPyConnection:
    """A database of its own, for a caller that changes settings or creates tables."""
    return duckdb.connect(config={**OFFLINE})


# Starting a database takes longer than most of our queries.
_shared_database = cache(new_database)


def connect(**frames: pl.DataFrame) -> duckdb.DuckDBPyConnection:
    """A connection with each of `frames` as a view of its name, which no other connection sees."""
    database = _shared_database().cursor()
    for name, frame in frames.items():
        database.register(name, _Stream(frame))
    return database
