"""One partition of validated axes, through join, size and reselect, to its result tables."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import polars as pl

from flows.catalog.catalog import Catalog
from flows.run.accepted.entries import Entries
from flows.run.accepted.marking import Marker
from flows.run.preferences import Preferences
from flows.run.result_tables import Tables
from flows.run.steps import Steps
from flows.store.draft import Draft
from flows.store.fleet import AS_READ
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS
from schemas.results import RESULT_COLUMNS
from sizing.engine.phrases import phrase, say_first
from sizing.model.typical_values import with_typical_values
from sizing.selection.eligibility import Restrictions

# Large enough to hide the cost of planning the expressions, small enough to bound memory.
PARTITION_AXES = 100_000


_MEND = phrase(
    "Correct line {source_row} of {source_file} and run again.",
    "Zeile {source_row} in {source_file} berichtigen und erneut prüfen.",
)


def judge_partition(
    axes: pl.DataFrame, catalog: Catalog, preferences: Preferences, run_id: str, steps: Steps
) -> Tables:
    """The result tables, `workings` and `as_read`. `input_issues` are those of the join alone."""
    language, is_valid = preferences.language, pl.col("problem").is_null()
    valid = axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).filter(is_valid)
    joined, warnings, of_axes = steps.join_catalog(
        valid, catalog, preferences.stock_codes, language
    )
    if preferences.assume_typical:
        joined = replace(joined, axes=with_typical_values(joined.axes, preferences.typical))
    judgement = steps.size(joined, preferences.typical, language)
    restrictions = Restrictions(preferences.makers, preferences.series, preferences.max_utilisation)
    advice = steps.reselect(judgement, restrictions, language)

    invalid = axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).filter(~is_valid)
    invalid = invalid.with_columns(
        verdict=pl.lit("invalid"), reason="problem", action=say_first(invalid, [_MEND], language)
    )
    drives = joined.axes.with_columns(advice.results)
    drives = drives[[name for name in drives.columns if name in RESULT_COLUMNS]]
    repeats = drives.height < of_axes.height
    judged = of_axes.hstack(drives[of_axes["row"]] if repeats else drives)
    results = pl.concat([judged, invalid], how="diagonal").with_columns(is_accepted=False)

    def for_each_axis(rows: pl.DataFrame, *names: str) -> pl.DataFrame:
        """The rows of each drive for each of its axes, with the axis's cells `names`."""
        places = rows["row"]
        if repeats:
            pairs = (
                of_axes.select("row")
                .with_row_index("axis")
                .join(
                    rows.select("row").with_row_index("place"),
                    on="row",
                    maintain_order="left_right",
                )
            )
            rows, places = rows[pairs["place"]], pairs["axis"]
        return of_axes[["axis_index", *names]][places].hstack(rows.drop("row"))

    warnings = pl.concat([warnings, judgement.warnings], how="diagonal")
    issues = for_each_axis(warnings, *AXIS_KEY, "source_file", "source_row")
    tables = {
        "results": results.sort("axis_index") if invalid.height else results,
        "checks": for_each_axis(judgement.checks, *AXIS_KEY),
        "recommendations": for_each_axis(advice.options, *AXIS_KEY),
        # In the order of the axes, whichever of them repeat.
        "input_issues": issues.sort("axis_index", maintain_order=True).with_columns(
            severity=pl.lit("warning")
        ),
    }
    tables = steps.validate_results(tables, run_id, axes.height)
    own_columns = axes.drop(*ROW_COLUMNS, *AXIS_COLUMNS)
    return tables | {
        "as_read": axes.select(AS_READ),
        "results": tables["results"].hstack(own_columns.get_columns()),
        "workings": for_each_axis(pl.concat([judgement.workings, advice.workings])),
        "typical_workings": for_each_axis(judgement.typical_workings),
        "typical_checks": for_each_axis(judgement.typical_checks),
    }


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
    for tables in steps.map(judge_partition, partitions, catalog, preferences, run_id):
        marker.mark(tables, entries, preferences.language)
        store(tables)
        tables.clear()  # Or they would stay in memory until the next partition is done.


def into_draft(draft: Draft, rows: int, steps: Steps) -> Callable[[Tables], None]:
    """A `store` that appends to `draft`, and tells how many of its `rows` are done."""

    def store(tables: Tables) -> None:
        steps.store_tables(draft, tables)
        steps.progress("Sizing", draft.heights["results"] / rows)

    return store
