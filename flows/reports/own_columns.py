"""The user's own columns, which may have any type, made fit for a spreadsheet."""

import json
from collections.abc import Mapping

import polars as pl

from flows.store.stored_run import Run
from schemas.results import RESULT_COLUMNS

_EXCEL_DIGITS = 15


def own_columns(run: Run) -> dict[str, pl.Expr]:
    """For each name, the column of `results` as text, numbers, truth values or dates."""
    return {
        name: plain_cells(pl.col(name), dtype)
        for name, dtype in run.scan("results").collect_schema().items()
        if name not in RESULT_COLUMNS
    }


def decimal_marks(run: Run) -> dict[str, str | None]:
    """For each file whose own columns were read as text, the mark of the numbers in them."""
    return {
        reading["source_file"]: "." if reading["format"] == "excel" else reading["decimal"]
        for reading in run.manifest["readings"]
        if reading["format"] != "parquet"
    }


def plain_number(text: pl.Expr, marks: Mapping[str, str | None]) -> pl.Expr:
    """The text with a decimal point, if it is a number by the mark of its file. Else null.

    What would lose a digit as a number is none: 007, 1.10 or a long serial number.
    """
    is_number = pl.lit(False)
    for mark in set(marks.values()):
        fraction = f"([{mark}](0|[0-9]*[1-9]))?" if mark else ""
        in_such_file = pl.col("source_file").is_in([f for f in marks if marks[f] == mark])
        is_number |= in_such_file & text.str.contains(f"^-?(0|[1-9][0-9]*){fraction}$")
    return pl.when(is_number, text.str.len_bytes() <= _EXCEL_DIGITS).then(
        text.str.replace(",", ".")
    )


def plain_cells(cells: pl.Expr, dtype: pl.DataType) -> pl.Expr:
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
