"""The one order in which every report lists axes."""

import polars as pl

from flows.store.stored_run import Run, with_schema
from schemas.results import FAILURE_RISKS

VERDICT_ORDER = ("fail", "invalid", "review", "unfitted", "pass")
NEEDS_ACTION = (pl.col("verdict") != "pass") & ~pl.col("is_accepted").fill_null(False)

# An axis that nobody has classed may matter more than one that is known to matter little.
_CRITICALITY_RANKS = {"high": 0, "medium": 1, None: 2, "low": 3}
_READ = pl.Schema(
    {
        "axis_index": pl.Int64(),
        "verdict": pl.String(),
        "is_accepted": pl.Boolean(),
        "failure_risk": pl.String(),
        "typical_verdict": pl.String(),
        "criticality_class": pl.String(),
        "utilisation": pl.Float64(),
    }
)


def urgency(run: Run) -> pl.LazyFrame:
    """`axis_index`, `verdict` and `utilisation_lenient` of every axis, the most urgent first.

    Accepted axes follow all that need action. Within a verdict, the risk of a failure decides, or
    whether a review fails with typical values; then the criticality; then the load that is
    certain: the highest lenient utilisation among the checks that do not pass. The strict one may
    be huge merely through an unknown, so it only breaks ties.
    """
    certain = (
        run.scan("checks")
        .filter(pl.col("status") != "pass")
        .group_by("axis_index")
        .agg(pl.col("utilisation_lenient").max())
    )
    verdict, lenient = pl.col("verdict"), pl.col("utilisation_lenient")
    return (
        with_schema(run.scan("results"), _READ)
        .join(certain, on="axis_index", how="left")
        # A failure may lie in a check that has no figure: too hot, say.
        .with_columns(pl.when((verdict != "fail") | (lenient > 1)).then(lenient))
        .sort(
            verdict == "pass",
            ~NEEDS_ACTION,
            verdict.cast(pl.Enum(VERDICT_ORDER)),
            pl.col("failure_risk").cast(pl.Enum(FAILURE_RISKS)),
            pl.col("typical_verdict").cast(pl.Enum(VERDICT_ORDER)),
            pl.col("criticality_class").replace_strict(_CRITICALITY_RANKS, return_dtype=pl.Int8),
            -lenient,
            -pl.col("utilisation"),
            "axis_index",
            nulls_last=True,
        )
        .select("axis_index", verdict, lenient)
    )


def by_urgency(run: Run, limit: int | None = None) -> pl.LazyFrame:
    """The rows of `results` in the order of `urgency`, or the first `limit` of them."""
    order = urgency(run).select("axis_index").slice(0, limit).collect()
    # The filter spares a large run the reading of all the other rows.
    wanted = run.scan("results").filter(pl.col("axis_index").is_in(order["axis_index"].implode()))
    return order.lazy().join(wanted, on="axis_index", maintain_order="left")


def most_urgent(run: Run, limit: int) -> pl.DataFrame:
    """Whole rows. The streaming engine takes four times as long to join so many columns."""
    return by_urgency(run, limit).collect(engine="in-memory")
