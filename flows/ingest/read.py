"""Axis lists, from files or from a frame, as one export."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.ingest.export import Export, ReadOptions
from flows.ingest.table import Table, read_table, type_cells
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from schemas.column import polars_schema
from schemas.results import RESULT_COLUMNS


def read_exports(paths: Sequence[Path], options: ReadOptions) -> Export:
    files = [f for p in paths for f in (sorted(p.iterdir()) if p.is_dir() else [p])]
    return _export([read_table(file, AXIS_COLUMNS, options) for file in files])


def read_frame(frame: pl.DataFrame, options: ReadOptions) -> Export:
    return _export([type_cells(frame, AXIS_COLUMNS, "frame", "", True)])


def _export(tables: list[Table]) -> Export:
    if not sum(table.frame.height for table in tables):
        raise AuditError("The input has no rows. Fill in at least one axis.")
    empty = pl.DataFrame(schema=polars_schema([*ROW_COLUMNS.values(), *AXIS_COLUMNS.values()]))
    frames, issues, start = [empty], [], 0
    for table in tables:
        frame = table.frame.rename(
            lambda n: (
                f"input_{n}"
                if n in RESULT_COLUMNS and n not in AXIS_COLUMNS and n != "source_row"
                else n
            )
        )
        frame = frame.with_columns(
            source_file=pl.lit(table.reading.source_file), axis_index=pl.int_range(pl.len()) + start
        )
        frames.append(frame)
        issues.append(
            table.issues.join(
                frame.select("source_row", "source_file", "axis_index"), on="source_row"
            )
        )
        start += frame.height
    return Export(
        pl.concat(frames, how="diagonal_relaxed"), pl.concat(issues), [t.reading for t in tables]
    )
