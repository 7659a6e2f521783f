"""The counts behind the page's pictures, always over all axes of the run."""

import polars as pl

from flows.reports.breakdown import verdict_counts
from flows.reports.urgency import telling_utilisation
from flows.store.findings.read import trend
from flows.store.stored_run import Run

RUNS_SHOWN = 30
BANDS_TO_LIMIT = 10
_LAST_BAND = 2 * BANDS_TO_LIMIT

# A band includes its upper edge, so that an axis at exactly 100 % stands left of the line.
BAND = (
    (((pl.col("utilisation") * BANDS_TO_LIMIT).round(8).ceil() - 1).clip(0, _LAST_BAND))
    .cast(pl.Int64)
    .alias("band")
)


def utilisation_bands(run: Run) -> pl.DataFrame:
    """The verdicts in each tenth of the limit. The last band has no upper end."""
    found = telling_utilisation(run).group_by(BAND).agg(verdict_counts("verdict"))
    every = pl.LazyFrame({"band": range(_LAST_BAND + 1)})
    return every.join(found, on="band", how="left").fill_null(0).sort("band").collect()


def open_checks(run: Run) -> pl.LazyFrame:
    """How often each check fails or is in review, the most often failed first."""
    return (
        run.scan("checks")
        .filter(pl.col("status") != "pass")
        .group_by("check_name")
        .agg(verdict_counts("status"))
        .sort("fail", "review", "check_name", descending=[True, True, False])
    )


def findings_by_run(run: Run) -> pl.DataFrame:
    """The fleet's findings after each of the last runs, the oldest first."""
    total = pl.col("open_findings") + pl.col("accepted_findings")
    return trend(run).tail(RUNS_SHOWN).with_columns(total=total)
