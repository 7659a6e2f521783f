"""The calculation lines of a stored run's axes, for `explain` and the page."""

import polars as pl

from flows.store.run import Run
from schemas.text import Language
from sizing.calculation import lines


def calculation_lines(run: Run, results: pl.DataFrame, language: Language) -> pl.DataFrame:
    """For rows of `results`: `axis_index`, `section`, `heading`, `check_name`, `status`, `line`."""
    is_wanted = pl.col("axis_index").is_in(results["axis_index"].implode())
    workings, checks = (
        run.scan(name).filter(is_wanted).collect() for name in ("workings", "checks")
    )
    return lines(results, workings, checks, run.catalog.parts, language)
