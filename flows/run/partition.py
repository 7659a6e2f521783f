"""Validated axes, a partition at a time, through join, size and reselect to their tables."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import polars as pl

from flows.catalog.catalog import Catalog
from flows.run.accepted.entries import Entries
from flows.run.accepted.marking import Marker
from flows.run.drives import for_each_axis, merged_where_drives_repeat
from flows.run.preferences import Preferences
from flows.run.result_tables import Tables
from flows.run.steps import Steps
from flows.store.draft import Draft
from flows.store.fleet import AS_READ
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.results import RESULT_COLUMNS
from schemas.text import Language
from sizing.engine.phrases import phrase, say_first
from sizing.model.typical_values import with_typical_values
from sizing.selection.eligibility import Restrictions

# Large enough to hide the cost of planning the expressions, small enough to bound memory.
PARTITION_AXES = 70_000

_IS_VALID = pl.col("problem").is_null()
_MEND = phrase(
    "Correct line {source_row} of {source_file} and run again.",
    "Zeile {source_row} in {source_file} berichtigen und erneut prüfen.",
)
# What the calculation sheets are made from.
_WORKINGS = ("workings", "typical_workings", "typical_checks")


def size_drives(
    axes: pl.DataFrame, catalog: Catalog, preferences: Preferences, steps: Steps
) -> Tables:
    """The tables of the distinct drives, by their `row`; and `of_axes`, each valid axis's drive."""
    language = preferences.language
    valid = axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).filter(_IS_VALID)
    joined, warnings, of_axes = steps.join_catalog(
        valid, catalog, preferences.stock_codes, language
    )
    if preferences.assume_typical:
        joined = replace(joined, axes=with_typical_values(joined.axes, preferences.typical))
    judgement = steps.size(joined, preferences.typical, language)
    restrictions = Restrictions(preferences.makers, preferences.series, preferences.max_utilisation)
    advice = steps.reselect(judgement, restrictions, language)

    results = joined.axes.with_columns(advice.results)
    return {
        "of_axes": of_axes,
        "results": results[[name for name in results.columns if name in RESULT_COLUMNS]],
        "checks": judgement.checks,
        "recommendations": advice.options,
        "input_issues": pl.concat([warnings, judgement.warnings], how="diagonal"),
        "workings": pl.concat([judgement.workings, advice.workings]),
        "typical_workings": judgement.typical_workings,
        "typical_checks": judgement.typical_checks,
    }


def _tables_of_axes(
    axes: pl.DataFrame, drives: Tables, language: Language, run_id: str, steps: Steps
) -> Tables:
    """`axes` are all that the `drives` were sized for, or a stretch of them."""
    of_axes, results = drives["of_axes"], drives["results"]
    is_one_to_one = results.height == of_axes.height == axes["problem"].null_count()
    if not is_one_to_one:
        of_axes = of_axes.filter(pl.col("axis_index").is_between(*axes["axis_index"][[0, -1]]))
        results = results[of_axes["row"]]

    def of_drives(table: str, *cells: str) -> pl.DataFrame:
        return for_each_axis(drives[table], of_axes[["row", "axis_index", *cells]], is_one_to_one)

    invalid = axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).filter(~_IS_VALID)
    invalid = invalid.with_columns(
        verdict=pl.lit("invalid"), reason="problem", action=say_first(invalid, [_MEND], language)
    )
    results = pl.concat([of_axes.hstack(results), invalid], how="diagonal")
    results = results.sort("axis_index") if invalid.height else results
    warnings = of_drives("input_issues", *AXIS_KEY, "source_file", "source_row")
    warnings = warnings.sort("axis_index", maintain_order=True)
    tables = {
        "results": results.with_columns(is_accepted=False),
        "checks": of_drives("checks", *AXIS_KEY),
        "recommendations": of_drives("recommendations", *AXIS_KEY),
        "input_issues": warnings.with_columns(severity=pl.lit("warning")),
    }
    tables = steps.validate_results(tables, run_id, axes.height)
    own_columns = axes.drop(*ROW_COLUMNS, *AXIS_COLUMNS)
    return tables | {
        "as_read": axes.select(AS_READ),
        "results": tables["results"].hstack(own_columns.get_columns()),
        **{name: of_drives(name) for name in _WORKINGS},
    }


def judge_partition(
    axes: pl.DataFrame, catalog: Catalog, preferences: Preferences, run_id: str, steps: Steps
) -> Tables:
    """The result tables, the workings and `as_read`. `input_issues` are those of sizing alone."""
    drives = size_drives(axes, catalog, preferences, steps)
    return _tables_of_axes(axes, drives, preferences.language, run_id, steps)


def judge_partitions(
    partitions: Iterable[pl.DataFrame],
    catalog: Catalog,
    preferences: Preferences,
    run_id: str,
    steps: Steps,
    *,
    marker: Marker,
    entries: Entries | None,
    store: Callable[[Tables], None],
) -> None:
    """Judge each partition, mark the findings that `entries` accept, and `store` its tables."""
    being_sized: deque[pl.DataFrame] = deque()

    def handed_out() -> Iterator[pl.DataFrame]:
        for axes in merged_where_drives_repeat(partitions):
            being_sized.append(axes)
            yield axes

    for drives in steps.map(size_drives, handed_out(), catalog, preferences):
        for axes in being_sized.popleft().iter_slices(PARTITION_AXES):
            tables = _tables_of_axes(axes, drives, preferences.language, run_id, steps)
            marker.mark(tables, entries, preferences.language)
            store(tables)
            tables.clear()
        drives.clear()  # Or they would stay in memory until the next partition is done.


def into_draft(draft: Draft, rows: int, steps: Steps) -> Callable[[Tables], None]:
    """A `store` that appends to `draft`, and tells how many of its `rows` are done."""

    def store(tables: Tables) -> None:
        steps.store_tables(draft, tables)
        steps.progress("Sizing", draft.heights["results"] / rows)

    return store
