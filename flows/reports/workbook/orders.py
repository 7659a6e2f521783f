"""What to buy: option 1 of each axis, with the sure quantities apart from those that may lapse."""

import polars as pl

from flows.reports.overview import AXIS_NAME
from flows.store.stored_run import Run
from schemas.text import Text
from sizing.advice.adjustments import SETTINGS

AXES_NAMED = 30

# Each axis counts under the first need that applies.
_NEEDS = {
    "if_review_fails": pl.col("verdict") == "review",
    "unless_adjusted": pl.any_horizontal(pl.col(*SETTINGS).is_not_null()),
    "unless_spider": pl.col("remedy_spider_part_id").is_not_null() | pl.col("spider_only"),
    "once_confirmed": pl.col("recommended_grade") != "pass",
    "sure": pl.lit(True),
}
QUANTITIES = {
    "sure": Text("Quantity needed for sure", "Menge, sicher benötigt"),
    "once_confirmed": Text(
        "Needed, but confirm the part first", "Benötigt, aber Teil erst bestätigen"
    ),
    "unless_spider": Text("A new spider alone will do", "Ein neuer Zahnkranz genügt"),
    "unless_adjusted": Text(
        "Not if a torque is set or shafts aligned", "Entfällt mit Einstellen oder Ausrichten"
    ),
    "if_review_fails": Text("Only if the review ends badly", "Nur falls die Klärung es ergibt"),
    "at_most": Text("Quantity at most", "Menge, höchstens"),
}


def orders(run: Run) -> pl.DataFrame:
    """`order_code`, `maker`, QUANTITIES, `sure_axes` and `other_axes`; the surest lines first."""
    first_options = run.scan("recommendations").filter(rank=1).select("axis_index", "spider_only")
    remedies = (*SETTINGS, "remedy_spider_part_id")
    need = pl.col("need")
    return (
        run.scan("results")
        .select(
            "axis_index",
            "verdict",
            "recommended_grade",
            *remedies,
            part_id="recommended_part_id",
            order_code="recommended_order_code",
            axis=AXIS_NAME,
        )
        .join(first_options, on="axis_index", maintain_order="left")
        .with_columns(need=pl.coalesce(pl.when(c).then(pl.lit(n)) for n, c in _NEEDS.items()))
        .group_by("order_code", "part_id")
        .agg(
            *((need == name).sum().alias(name) for name in _NEEDS),
            at_most=pl.len(),
            sure_axes=pl.col("axis").filter(need == "sure"),
            other_axes=pl.col("axis").filter(need != "sure"),
        )
        .with_columns(_listed(pl.col(name)).alias(name) for name in ("sure_axes", "other_axes"))
        .join(run.scan("catalog_parts").select("part_id", "maker"), on="part_id", how="left")
        .sort(*QUANTITIES, "order_code", descending=[*(True for _ in QUANTITIES), False])
        .collect()
    )


def _listed(names: pl.Expr) -> pl.Expr:
    left_out = names.list.len().cast(pl.Int64) - AXES_NAMED
    more = pl.when(left_out > 0).then(pl.format("… (+{})", left_out))
    shown = names.list.head(AXES_NAMED).list.join("; ")
    return pl.when(shown != "").then(pl.concat_str(shown, more, separator=" ", ignore_nulls=True))
