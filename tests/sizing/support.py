"""Runs the core on plain rows, without files."""

from functools import cache

import polars as pl

from flows.catalog.joins import join_catalog
from flows.catalog.load import load_catalog
from flows.run.partition import Preferences, judge_partition
from flows.run.steps import Steps
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from schemas.column import polars_schema
from sizing.judge import judge
from tests import reference
from tests.reference.cases import MADE_UP_CATALOG_DIR, read_cases
from tests.reference.random_axes import random_axes, random_thin_axes

CASES = read_cases("worked-examples.csv") | read_cases("edge-cases.csv")
POSITIONING = CASES["ktr-positioning"].axis


@cache
def catalog():
    return load_catalog([MADE_UP_CATALOG_DIR])


@cache
def reference_catalog():
    return reference.load_catalog(MADE_UP_CATALOG_DIR)


@cache
def sample(seed, count):
    return random_axes(seed, count, reference_catalog())


@cache
def thin_sample(seed, count):
    return random_thin_axes(seed, count, reference_catalog())


@cache
def audited(draw, seed, count):
    """The axes of a sample, and their tables."""
    axes = draw(seed, count)
    return axes, audit([axis for axis, _ in axes])


def _as_axes(rows):
    schema = polars_schema([*ROW_COLUMNS.values(), *AXIS_COLUMNS.values()])
    axes = pl.DataFrame([{name: row.get(name) for name in schema} for row in rows], schema=schema)
    return axes.with_columns(
        axis_index=pl.int_range(pl.len()),
        source_file=pl.lit("rows"),
        source_row=pl.lit(1, pl.Int64),
    )


def audit(rows, catalog_=None, steps=None, **preferences):
    return judge_partition(
        _as_axes(rows), catalog_ or catalog(), Preferences(**preferences), "run", steps or Steps()
    )


def judged_only(rows):
    """`results` and `checks`, with no time spent on options."""
    joined, _, of_axes = join_catalog(_as_axes(rows), catalog(), {}, "en")
    judgement = judge(joined, {}, "en")
    checks = of_axes.select("axis_index", "row").join(judgement.checks, on="row")
    return {"results": judgement.results[of_axes["row"]], "checks": checks}


def results(rows, **preferences):
    return audit(rows, **preferences)["results"].to_dicts()


def verdicts(rows):
    return judged_only(rows)["results"]["verdict"].to_list()


def by_axis(table):
    """The rows of a table, for each axis_index."""
    grouped = {}
    for row in table.to_dicts():
        grouped.setdefault(row["axis_index"], []).append(row)
    return grouped


def refitted(axis, result, coupling):
    """The axis with a new coupling. What the old one's name and size told stays known."""
    shafts = {name: result[name] for name in ("drive_shaft_mm", "load_shaft_mm")}
    named = shafts if "taken from the designation" in (result["assumptions"] or "") else {}
    if result["recommended_grade"] == "pass" or result["remedy_spider_part_id"]:
        named["upstream_ratio"] = axis.get("upstream_ratio", 1.0)
    return axis | named | {"coupling": coupling, "spider_wear_mm": None, "torsion_checked": None}
