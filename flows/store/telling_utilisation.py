"""The utilisation that says most about an axis.

That is the certain load of a failure, and the worst case of a pass. A review has the figure with
typical values, as its worst case mostly measures how little is known.
"""

import polars as pl

_verdict, _strict = pl.col("verdict"), pl.col("utilisation")
_lenient = pl.col("utilisation_lenient")

# Both read the columns of `with_certain_load`.
TELLING = (
    pl.when(_verdict == "fail")
    .then(_lenient)
    .when(_verdict == "review")
    .then("typical_utilisation")
    .otherwise(_strict)
)
IS_EXACT = (TELLING - _strict).abs() < 1e-6


def with_certain_load(results: pl.LazyFrame, checks: pl.LazyFrame) -> pl.LazyFrame:
    """Add `utilisation_lenient`, the highest of the axis's checks that do not pass."""
    certain = checks.filter(pl.col("status") != "pass").group_by("axis_index").agg(_lenient.max())
    return (
        results.join(certain, on="axis_index", how="left", maintain_order="left")
        # A failure may lie in a check that has no figure: too hot, say.
        .with_columns(pl.when((_verdict != "fail") | (_lenient > 1)).then(_lenient))
    )
