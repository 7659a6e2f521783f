"""The one order in which every report lists axes."""

import polars as pl

from flows.reports.once_per_run import once_per_run
from flows.store.stored_run import Run, with_schema
from flows.store.telling_utilisation import IS_EXACT, TELLING, with_certain_load
from schemas.results import FAILURE_RISKS

VERDICT_ORDER = ("fail", "invalid", "review", "unfitted", "pass")
NEEDS_ACTION = (pl.col("verdict") != "pass") & ~pl.col("is_accepted").fill_null(False)

# An axis that nobody has classed may matter more than one that is known to matter little.
CRITICALITY_RANK = pl.col("criticality_class").replace_strict(
    {"high": 0, "medium": 1, None: 2, "low": 3}, return_dtype=pl.Int8
)
_READ = pl.Schema(
    {
        "axis_index": pl.Int64(),
        "verdict": pl.String(),
        "is_accepted": pl.Boolean(),
        "failure_risk": pl.String(),
        "typical_verdict": pl.String(),
        "criticality_class": pl.String(),
        "utilisation": pl.Float64(),
        "typical_utilisation": pl.Float64(),
        "holds_weight": pl.Boolean(),
        "motor_power_kw": pl.Float64(),
    }
)
_verdict, _lenient = pl.col("verdict"), pl.col("utilisation_lenient")


def urgency(run: Run) -> pl.LazyFrame:
    """`axis_index`, `verdict` and `utilisation_lenient` of every axis, the most urgent first.

    Accepted axes follow all that need action. Within a verdict, the risk of a failure decides, or
    whether a review fails with typical values; then the criticality; then the load that is
    certain, or for a review typical. The strict utilisation may be huge merely through an unknown,
    so it only breaks ties. Axes with no figure go by a held weight, then by power.
    """
    return _ranked(run).lazy().select("axis_index", _verdict, _lenient)


def telling_utilisation(run: Run) -> pl.LazyFrame:
    """`axis_index`, `verdict`, and as `utilisation` the figure that says most about the axis.

    `is_exact` is true where the figure is also the strict one.
    """
    ranked = _ranked(run).lazy()
    return ranked.select("axis_index", _verdict, utilisation=TELLING, is_exact=IS_EXACT)


@once_per_run
def _ranked(run: Run) -> pl.DataFrame:
    return (
        with_certain_load(with_schema(run.scan("results"), _READ), run.scan("checks"))
        .sort(
            _verdict == "pass",
            ~NEEDS_ACTION,
            _verdict.cast(pl.Enum(VERDICT_ORDER)),
            pl.col("failure_risk").cast(pl.Enum(FAILURE_RISKS)),
            pl.col("typical_verdict").cast(pl.Enum(VERDICT_ORDER)),
            CRITICALITY_RANK,
            -pl.coalesce("typical_utilisation", _lenient),
            -pl.col("utilisation"),
            ~pl.col("holds_weight").fill_null(False),
            -pl.col("motor_power_kw"),
            "axis_index",
            nulls_last=True,
        )
        .select("axis_index", _verdict, _lenient, "utilisation", "typical_utilisation")
        .collect()
    )


def by_urgency(run: Run, limit: int | None = None) -> pl.LazyFrame:
    """The rows of `results` in the order of `urgency`, or the first `limit` of them."""
    order = urgency(run).select("axis_index").slice(0, limit).collect()
    # The filter spares a large run the reading of all the other rows.
    wanted = run.scan("results").filter(pl.col("axis_index").is_in(order["axis_index"].implode()))
    return order.lazy().join(wanted, on="axis_index", maintain_order="left")


@once_per_run
def most_urgent(run: Run, limit: int) -> pl.DataFrame:
    """Whole rows. The streaming engine takes four times as long to join so many columns."""
    return by_urgency(run, limit).collect(engine="in-memory")
