"""results.csv: the `results` table, as the Excel of whoever made the input expects it."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import polars as pl
import polars.selectors as cs

from flows.reports.own_columns import decimal_marks, own_columns, plain_number
from flows.store.stored_run import Run
from flows.tables.formula_guard import with_formula_guard
from schemas.text import Language


def write(run: Run) -> None:
    separator, decimal = excel_convention(run)
    own = own_columns(run)
    table = run.scan("results").with_columns(own.values())
    # A German Excel would read the 1.5 of a workbook or an English file as the first of May.
    if others := {f: mark for f, mark in decimal_marks(run).items() if mark not in (decimal, None)}:
        texts = cs.by_name(*own) & cs.string()
        table = table.with_columns(
            plain_number(pl.col(name), others)
            .str.replace(r"\.", decimal)
            .fill_null(pl.col(name))
            .alias(name)
            for name in table.select(texts).collect_schema()
        )
    names = pl.DataFrame({"name": table.collect_schema().names()})
    headers = names.with_columns(header=with_formula_guard(pl.col("name")))
    table = table.with_columns(with_formula_guard(cs.string())).rename(dict(headers.rows()))
    # Opened here, so that a full disk is an OSError, and no path is taken for a URL.
    with (run.path / "results.csv").open("wb") as file:
        table.sink_csv(
            file,
            include_bom=True,  # Without it Excel garbles every accent.
            separator=separator,
            decimal_comma=decimal == ",",
            line_terminator="\r\n",
            datetime_format="%Y-%m-%d %H:%M:%S%.f",
        )


def excel_convention(run: Run) -> tuple[str, str]:
    """The separator and decimal mark of most rows. Text files outvote those that have none."""
    language, readings = run.manifest["language"], run.manifest["readings"]
    rows: Counter[tuple[str, str]] = Counter()
    for reading in [r for r in readings if r["format"] == "text"] or readings:
        rows[_convention_of(reading, language)] += reading["rows"]
    return max(rows, key=rows.__getitem__, default=_convention_of({}, language))


def _convention_of(reading: Mapping[str, Any], language: Language) -> tuple[str, str]:
    separator, decimal = reading.get("separator"), reading.get("decimal")
    if separator in (",", ";"):
        return separator, decimal or ("," if separator == ";" else ".")
    # Excel splits a .csv at neither tabs nor bars. A workbook shows no mark for its numbers.
    is_point_seen = reading.get("format") == "text" and decimal == "."
    return (";", ",") if decimal == "," or (language == "de" and not is_point_seen) else (",", ".")
