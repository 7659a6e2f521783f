"""On which axes a changed part has a say in the options, without a search of the whole catalog."""

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.joins import join_catalog
from flows.store.fleet import Share, index_among
from schemas.axes import AXIS_COLUMNS
from sizing import verdict
from sizing.bench import Bench, Stock
from sizing.search import OPTIONS

# Beyond this many trials for each axis, it is quicker to judge the axes again.
_MOST_TRIALS = 8
_MOST_PARTS = 32

_READ = ("axis_index", "source_file", "source_row", "verdict")
_TRAITS = ("series", "kind", "backlash_free", "outer_diameter_mm")


def served_axes(share: Share, indices: pl.Series, catalog: Catalog, ids: pl.Series) -> pl.Series:
    """Of the axes `indices`, those on which one of the parts `ids` may sway the options.

    Their installed parts and their options are unchanged, and none of `ids` is a spider for them.
    """
    offer = catalog.parts.filter(pl.col("part_id").is_in(ids.implode()), ~pl.col("discontinued"))
    if not 0 < offer.height <= _MOST_PARTS:
        return indices if offer.height else indices.clear()
    is_wanted = index_among(indices)
    results, options = (share.run.scan(table) for table in ("results", "recommendations"))
    pairs = _contenders(results.filter(is_wanted), options.filter(is_wanted), catalog.parts, offer)
    rows = pairs["row"].unique().sort()
    if not 0 < pairs.height <= _MOST_TRIALS * len(rows):
        return indices[rows]

    # The shafts are already filled from the designation, which has no other say in a check.
    axes = results.filter(index_among(indices[rows])).select(*_READ, *AXIS_COLUMNS).collect()
    unfitted = axes.drop("verdict").with_columns(coupling=pl.lit(None, pl.String))
    pairs = pairs.with_columns(row=rows.search_sorted(pairs["row"]))
    joined, _ = join_catalog(unfitted, Catalog(offer, catalog.grip, catalog.sources), {}, "en")
    bench = Bench(joined.axes, Stock(joined.parts, joined.neighbours, joined.installed))
    tried = bench.evaluate(pairs, status=verdict.status(verdict.checks_made(bench, pairs)))
    # An axis in review is offered only what passes.
    status, is_in_doubt = pl.col("status"), axes["verdict"][tried["row"]] == "review"
    served = tried.filter((status == verdict.PASS) | ((status == verdict.REVIEW) & ~is_in_doubt))
    return axes["axis_index"][served["row"].unique()]


def _contenders(
    axes: pl.LazyFrame, options: pl.LazyFrame, parts: pl.DataFrame, offer: pl.DataFrame
) -> pl.DataFrame:
    """The pairs of `row` and `assembly` in which the part would matter if it were good enough.

    It is out if a shaft is too thick for it, or if an option that passes is preferred to it: that
    of its own series or, if there is none, the last one. See the order in `sizing.search`.

    A part that is not chosen can still matter: as the best of its series, it keeps out a larger
    sibling whose kind or backlash would be favoured. So those traits count for the whole series.
    """

    def traits(part_id: str, prefix: str) -> pl.LazyFrame:
        renamed = pl.col(_TRAITS).name.prefix(prefix)
        return parts.lazy().select(renamed, pl.col("part_id").alias(part_id))

    chosen = options.join(traits("part_id", "option_"), on="part_id")
    passing_mm = pl.when(pl.col("grade") == "pass").then("option_outer_diameter_mm")
    own = chosen.select("axis_index", series="option_series", own_mm=passing_mm, has_own=True)
    last = chosen.filter(pl.col("rank") == OPTIONS).select(
        "axis_index", "option_kind", "option_backlash_free", last_mm=passing_mm
    )
    kind, diameter_mm = pl.col("kind"), pl.col("outer_diameter_mm")
    backlash_differs = pl.col("backlash_free").ne_missing(pl.col("option_backlash_free"))
    is_mixed = (pl.col("kind", "backlash_free").n_unique() > 1).name.prefix("mixed_")
    on_offer = (
        offer.lazy()
        .select(*_TRAITS, "bore_max_mm")
        .with_row_index("assembly")
        .join(parts.lazy().group_by("series").agg(is_mixed), on="series", nulls_equal=True)
    )
    may_be_favoured = (
        pl.col("series").eq_missing(pl.col("installed_series"))
        | pl.col("mixed_kind")
        | (kind.eq_missing(pl.col("installed_kind")) & kind.ne_missing(pl.col("option_kind")))
        | (
            (pl.col("application") == "general")
            & (pl.col("mixed_backlash_free") | backlash_differs)
        )
    )
    is_outclassed = (
        pl.when("has_own")
        .then(pl.col("own_mm") < diameter_mm)
        .otherwise((pl.col("last_mm") < diameter_mm) & ~may_be_favoured)
    )
    is_too_thick = pl.max_horizontal("drive_shaft_mm", "load_shaft_mm") > pl.col("bore_max_mm")
    return (
        axes.select(
            "axis_index", "application", "judged_part_id", "drive_shaft_mm", "load_shaft_mm"
        )
        .with_row_index("row")
        .join(traits("judged_part_id", "installed_"), on="judged_part_id", how="left")
        .join(last, on="axis_index", how="left")
        .join(on_offer, how="cross")
        .filter(~is_too_thick.fill_null(False))
        .join(own, on=["axis_index", "series"], how="left")
        .filter(~is_outclassed.fill_null(False))
        .select("row", "assembly")
        .collect()
    )
