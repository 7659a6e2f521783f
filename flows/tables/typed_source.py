"""Parquet files and frames, whose cells come with types."""

import json
from itertools import zip_longest
from pathlib import Path
from urllib.parse import unquote

import polars as pl

from flows.errors import AuditError, system_words
from flows.tables import size_limits
from flows.tables.grid import Grid, stored_number
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.table_top import heading_of
from schemas.text import figure


def open_parquet(path: Path, matcher: Matcher) -> Grid:
    try:
        scan = pl.scan_parquet(path.absolute(), glob=False, hive_partitioning=False)
        rows = scan.select(pl.len()).collect().item()
        size_limits.enforce(path, rows, size_limits.ROWS, "rows", "Split it into several runs.")
        frame = scan.collect()
        # From an open file, since polars takes brackets in a path for a pattern.
        with path.open("rb") as file:
            frame = _with_pandas_index(frame, pl.read_parquet_metadata(file).get("pandas", "{}"))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        if words := system_words(error) or getattr(error, "strerror", None):
            raise OSError(None, words) from error  # The disk's fault, not the file's.
        raise AuditError(f"{path} is a cut-off or damaged Parquet file. Export it again.") from None
    folders = {name: value for name, value in _partition(path).items() if name not in frame}
    frame = frame.with_columns(pl.lit(value, pl.String).alias(n) for n, value in folders.items())
    return open_frame(path, frame, matcher)


def _with_pandas_index(frame: pl.DataFrame, metadata: str) -> pl.DataFrame:
    """pandas stores an index of evenly spaced numbers, such as tags, only in the metadata."""
    try:
        (index,) = json.loads(metadata)["index_columns"]
        name, values = index["name"], range(index["start"], index["stop"], index["step"])
        # Without a name it only counts the rows. Of another length it is left from another file.
        if isinstance(name, str) and name not in frame and len(values) == frame.height:
            tags = pl.int_range(values.start, values.stop, values.step, eager=True)
            return frame.select(tags.alias(name), pl.all())
    except (ValueError, KeyError, TypeError, OverflowError):
        pass  # Any other index is stored as columns.
    return frame


def _partition(path: Path) -> dict[str, str | None]:
    """The columns that a partitioned data set keeps in folder names, such as plant=North."""
    values: dict[str, str | None] = {}
    for folder in path.absolute().parents:
        name, is_partition, value = folder.name.encode(errors="replace").decode().partition("=")
        if not (name and is_partition):
            break
        values[unquote(name)] = None if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value)
    return values


def open_frame(source: Path | str, frame: pl.DataFrame, matcher: Matcher) -> Grid:
    heading = heading_of(None, frame.columns, matcher)
    cells = [pl.int_range(1, frame.height + 1, eager=True).alias("source_row")]
    for position, (series, match) in enumerate(zip_longest(frame, heading.matches)):
        key = str(position)
        if match is None or match.is_tentative:
            cells.append(series.alias(key))
        elif match.column.dtype is pl.Float64 and series.dtype.is_numeric():
            # Widened directly, the Float32 0.1 would become 0.10000000149.
            is_exact = series.dtype == pl.Float64 or series.dtype.is_integer()
            number = (series if is_exact else series.cast(pl.String)).cast(pl.Float64)
            cells.append(number.alias(stored_number(key)))
        else:
            cells.append(_as_text(source, series).alias(key))
    batch = pl.DataFrame(cells)
    return Grid("parquet", heading, lambda: [batch])


def _as_text(source: Path | str, series: pl.Series) -> pl.Series:
    if series.dtype.is_float():
        return pl.select(figure(pl.lit(series))).to_series()
    try:
        if not series.dtype.is_nested():
            return series.cast(pl.String)
    except pl.exceptions.PolarsError:
        pass  # Refused below.
    raise AuditError(
        f'{source}: the column "{series.name}" is of the type {series.dtype}. '
        "Store it as numbers or text."
    )
