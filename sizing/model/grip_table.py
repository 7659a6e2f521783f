"""A hub on a shaft: what the maker's grip table says of it.

A *bin* holds all shaft diameters that the catalog cannot tell apart: one of its bores, or the open
stretch between two. However many diameters a fleet has, it has few bins.
"""

import polars as pl

from sizing.engine.interval import UNBOUNDED
from sizing.model.sides import Side

# A cone hub's printed grip can fall as the bore grows: to 0.64 of a smaller bore's, at worst.
CONE_SHARE = 0.6

FITS = (None, "k6", "h6")
# The diameters that get a bin. The usual shaft of the motor stands in with typical values.
SHAFTS = ("drive", "load", "usual")


def with_shaft_bins(axes: pl.DataFrame, parts: pl.DataFrame, grip: pl.DataFrame) -> pl.DataFrame:
    """Add `<name>_shaft_bin_mm` for each of SHAFTS. Each compares with bores as its shaft."""
    named_mm = [parts["bore_min_mm"], parts["bore_max_mm"], grip["bore_mm"], pl.Series([0.0])]
    bores_mm = pl.concat(named_mm).drop_nulls().unique().sort()
    next_mm = bores_mm.shift(-1, fill_value=bores_mm[-1] + 2)
    for side in map(Side, SHAFTS):
        shaft_mm = axes[f"{side.name}_shaft_mm"]
        below = bores_mm.search_sorted(shaft_mm.fill_null(0), side="right") - 1
        bore_mm, between_mm = bores_mm[below], (bores_mm[below] + next_mm[below]) / 2
        shaft_bin_mm = pl.when(side.shaft_mm == bore_mm).then(bore_mm).when(side.shaft_mm > bore_mm)
        axes = axes.with_columns(shaft_bin_mm.then(between_mm).alias(f"{side.name}_shaft_bin_mm"))
    return axes


def _from_table(fit: str) -> dict[str, pl.Expr]:
    below_mm, below_nm, above_nm = (
        pl.col(f"{fit}_{name}") for name in ("below_mm", "below_nm", "above_nm")
    )
    is_listed, is_cone = below_mm == pl.col("shaft_bin_mm"), pl.col("hub_style") == "cone"
    # A table that falls to the next bore assures only the lower of the two figures.
    unlisted_nm = pl.when(is_cone).then(below_nm * CONE_SHARE).when(above_nm < below_nm)
    low_nm = (
        pl.when(is_listed).then(below_nm).otherwise(unlisted_nm.then(above_nm).otherwise(below_nm))
    )
    high_nm = pl.when(is_listed).then(below_nm).when(~is_cone).then(above_nm)
    return {
        "low_nm": low_nm.fill_null(0),
        "high_nm": high_nm.fill_null(UNBOUNDED),
        "bore_mm": below_mm,
        "printed_nm": below_nm,
    }


def grip_by_fit(neighbours: pl.DataFrame) -> pl.DataFrame:
    """The grip of each part in each bin, for each of FITS in turn.

    `neighbours` has, for k6 and for h6 shafts, whether the hub has rows and the figures at or below
    and above the bin. A k6 shaft sits tighter than an h6 one, so h6 figures are a floor for k6,
    and k6 figures a ceiling for h6.
    """
    k6, h6 = _from_table("k6"), _from_table("h6")
    has_k6, has_h6 = pl.col("k6_has_rows"), pl.col("h6_has_rows")
    tables = []
    for fit in FITS:
        strict_is_k6 = {None: ~has_h6, "k6": has_k6, "h6": pl.lit(False)}[fit]
        lenient_is_h6 = has_h6 if fit == "h6" else pl.lit(False)
        strict = {
            name: pl.when(strict_is_k6).then(k6[name]).otherwise(h6[name])
            for name in ("low_nm", "bore_mm", "printed_nm")
        }
        tables.append(
            neighbours.select(
                **strict,
                high_nm=pl.when(lenient_is_h6).then(h6["high_nm"]).otherwise(k6["high_nm"]),
                has_rows=has_k6 | has_h6,
                takes_k6=strict_is_k6 & (fit is None) & has_k6,
                fit_matters=has_h6 & (k6["low_nm"] > h6["low_nm"]) & (fit is None),
            )
        )
    return pl.concat(tables, rechunk=True)
