"""An in-memory DuckDB that stays on this machine."""

import duckdb
import polars as pl

OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


class _Stream:
    """Shows DuckDB only the Arrow stream of a frame; given the frame, it would ask for pyarrow."""

    def __init__(self, frame: pl.DataFrame) -> None:
        self._frame = frame

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._frame.__arrow_c_stream__(requested_schema)


def connect(**frames: pl.DataFrame) -> duckdb.DuckDBPyConnection:
    """A connection with each of `frames` as a view of its name."""
    database = duckdb.connect(config={**OFFLINE})
    for name, frame in frames.items():
        database.register(name, _Stream(frame))
    return database
