"""The user's own columns, which may have any name and any type, made fit for a spreadsheet."""

import json

import polars as pl

from flows.store.run import Run
from schemas.results import RESULT_COLUMNS


def own_columns(run: Run) -> dict[str, pl.Expr]:
    """For each name, the column of `results` as text, numbers, truth values or dates.

    They are picked by position, since polars takes a name such as `*` or `^a$` for a pattern.
    """
    return {
        name: _plain(pl.nth(position), dtype)
        for position, (name, dtype) in enumerate(run.scan("results").collect_schema().items())
        if name not in RESULT_COLUMNS
    }


def _plain(cells: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if dtype.is_numeric() or dtype in (pl.Boolean, pl.Date):
        return cells
    if dtype == pl.Datetime:
        return cells.dt.replace_time_zone(None)
    if dtype == pl.Duration:
        return cells.dt.to_string("iso")
    if dtype == pl.Binary:
        return cells.bin.encode("hex")
    if dtype.is_nested():
        return cells.map_batches(_as_json, pl.String, is_elementwise=True)
    return cells.cast(pl.String)


def _as_json(cells: pl.Series) -> pl.Series:
    texts = [
        None if cell is None else json.dumps(cell, default=str, ensure_ascii=False)
        for cell in cells.to_list()
    ]
    return pl.Series(texts, dtype=pl.String)
