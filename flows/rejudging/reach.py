"""Which axes a change of the catalog can reach. All others keep their rows, to the last digit.

A part has *changed* if it came or went, or any of its cells or grip rows differs. A valid axis is
reached if

1. its designation resolves differently, or fits a changed part; or, unless it passes, if
2. a part of its installed series and size changed, which may be a spider for its hubs;
3. it has no option, since the check that "stops the nearest" is found among all parts;
4. one of its options changed; or
5. a changed part, as it is now, could be an option.

Otherwise the options stand: a part that was not chosen displaced none, nor does one that cannot be.
"""

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.designations import resolve
from flows.catalog.joins import join_catalog
from flows.catalog.tables import grip_by_part
from flows.judging import Preferences
from flows.store.fleet import Share
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from sizing import verdict
from sizing.bench import Bench, Stock

# With more changed parts to try on each axis than this, it is quicker to judge the axes again.
_MOST_TRIALS_AN_AXIS = 8

_verdict = pl.col("verdict")
_SIDES = ("drive_part_id", "load_part_id")


def reached_axes(share: Share, catalog: Catalog, preferences: Preferences) -> pl.Series:
    """The `axis_index` of each axis of `share` that may come out differently under `catalog`."""
    before = share.run.catalog
    changed = _changed_parts(before, catalog)
    results = share.scan("results").filter(_verdict != "invalid")
    if changed.is_empty():
        return pl.Series("axis_index", dtype=pl.Int64)

    texts = results.select(pl.col("coupling").drop_nulls().unique()).collect().to_series()
    was, now = (resolve(texts, c.parts, preferences.stock_codes) for c in (before, catalog))
    kin = catalog.parts.join(changed, on=["series", "size"], how="semi", nulls_equal=True)
    in_options = share.run.scan("recommendations").filter(_is_among("part_id", changed))
    is_troubled = _verdict != "pass"
    is_reached = (
        _is_among("coupling", _differing(was, now))
        | _is_among("coupling", _fitting(now, changed))
        | is_troubled
        & (
            _is_among("coupling", _fitting(now, kin))
            | pl.col("recommended_part_id").is_null()
            | _is_among("axis_index", in_options.select("axis_index").collect())
        )
    )
    reached = [results.filter(is_reached).select("axis_index").collect().to_series()]

    on_offer = catalog.parts.filter(_is_among("part_id", changed), ~pl.col("discontinued"))
    if on_offer.height:
        no_default = {name: pl.lit(None, ROW_COLUMNS[name].dtype) for name in ("defaults_used",)}
        others = results.filter(is_troubled, ~is_reached).select(
            "axis_index", "source_file", "source_row", "verdict", *AXIS_COLUMNS, **no_default
        )
        offer = Catalog(on_offer, catalog.grip, catalog.sources)
        reached += [_served(axes, offer) for axes in others.collect_batches(chunk_size=200_000)]
    return pl.concat(reached).sort()


def _is_among(name: str, table: pl.DataFrame) -> pl.Expr:
    return pl.col(name).is_in(table[name].implode()).fill_null(False)


def _differing(one: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
    """The rows that only one of the two has."""
    return pl.concat(
        this.join(that, on=one.columns, how="anti", nulls_equal=True)
        for this, that in ((one, other), (other, one))
    )


def _changed_parts(old: Catalog, new: Catalog) -> pl.DataFrame:
    """`part_id`, with each `series` and `size` that it had or has."""
    grips = (grip_by_part(catalog.parts, catalog.grip) for catalog in (old, new))
    tables = _differing(old.parts, new.parts), _differing(*grips)
    return pl.concat(table.select("part_id", "series", "size") for table in tables).unique()


def _fitting(resolved: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    return resolved.filter(pl.any_horizontal(pl.col(_SIDES).is_in(parts["part_id"].implode())))


def _served(axes: pl.DataFrame, offer: Catalog) -> pl.Series:
    """The axes on which some part of `offer` has a grade that is good enough for an option."""
    largest_bores = offer.parts.select("bore_max_mm").with_row_index("assembly")
    thickest = axes.select(shaft_mm=pl.max_horizontal("drive_shaft_mm", "load_shaft_mm"))
    if offer.parts.height > _MOST_TRIALS_AN_AXIS**2:
        return axes["axis_index"]
    pairs = (
        thickest.with_row_index("row")
        .join(largest_bores, how="cross")
        .filter(~(pl.col("shaft_mm") > pl.col("bore_max_mm")).fill_null(False))
        .select("row", "assembly")
    )
    rows = pairs["row"].unique().sort()
    if not 0 < pairs.height <= _MOST_TRIALS_AN_AXIS * len(rows):
        return axes["axis_index"][rows]

    # The shafts are already filled from the designation, and it has no other say in a check.
    axes = axes[rows].with_columns(coupling=pl.lit(None, pl.String))
    pairs = pairs.with_columns(row=rows.search_sorted(pairs["row"]))
    joined, _ = join_catalog(axes.drop("verdict"), offer, {}, "en")
    bench = Bench(joined.axes, Stock(joined.parts, joined.neighbours, joined.installed))
    tried = bench.evaluate(pairs, status=verdict.status(verdict.checks_made(bench, pairs)))
    worst_of_use = axes.select(
        pl.when(_verdict == "review").then(verdict.PASS).otherwise(verdict.REVIEW)
    ).to_series()
    served = tried.filter(tried["status"] <= worst_of_use[tried["row"]])
    return axes["axis_index"][served["row"].unique()]
