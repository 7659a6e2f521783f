"""Gives the result tables their promised shape, and holds them to their pandera schemas."""

import polars as pl

from schemas import api
from schemas.column import polars_schema
from schemas.results import RESULT_TABLES
from schemas.validation import validate

Tables = dict[str, pl.DataFrame]

_SCHEMAS = {
    "results": api.RESULTS,
    "checks": api.CHECKS,
    "recommendations": api.RECOMMENDATIONS,
    "input_issues": api.INPUT_ISSUES,
}


def as_table(name: str, frame: pl.DataFrame, run_id: str) -> pl.DataFrame:
    """`frame` with exactly the columns of the result table `name`. Breaking a rule is our fault."""
    columns = polars_schema(RESULT_TABLES[name].values())
    table = frame.with_columns(run_id=pl.lit(run_id)).select(*columns)
    validate(_SCHEMAS[name], table)
    return table


def validate_results(tables: Tables, run_id: str, rows_in: int) -> Tables:
    """Hold the tables of a partition to their schemas, and see that no row was lost."""
    shaped = {name: as_table(name, frame, run_id) for name, frame in tables.items()}
    if shaped["results"].height != rows_in:
        raise AssertionError(f"{rows_in} rows went in, {shaped['results'].height} came out")
    return shaped
