"""Which axes a change of the catalog can reach. All others keep their rows, to the last digit.

A part has *changed* if it came or went, or any of its cells or grip rows differs. A valid axis is
reached if

1. its designation resolves differently, or fits a changed part; or, unless it passes, if
2. a part of its installed series, size and hub changed, which may be a spider for it;
3. it has no option, since the check that "stops the nearest" is found among all parts;
4. one of its options changed; or
5. a changed part, as it was or as it is, is good enough for it and not outclassed by its options.
"""

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.designations import resolve
from flows.catalog.tables import grip_by_part
from flows.judging import PARTITION_AXES, Preferences
from flows.rejudging.offers import served_axes
from flows.store.fleet import Share

_HUB = ("series", "size", "hub")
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
    kin = catalog.parts.join(changed, on=_HUB, how="semi", nulls_equal=True)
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
    reached, others = (
        results.filter(these).select("axis_index").collect()
        for these in (is_reached, is_troubled & ~is_reached)
    )
    served = (
        served_axes(share, some.to_series(), each, changed["part_id"])
        for each in (before, catalog)
        for some in others.iter_slices(PARTITION_AXES)
    )
    return pl.concat([reached.to_series(), *served]).unique().sort()


def _is_among(name: str, table: pl.DataFrame) -> pl.Expr:
    return pl.col(name).is_in(table[name].implode()).fill_null(False)


def _differing(one: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
    """The rows that only one of the two has."""
    return pl.concat(
        this.join(that, on=one.columns, how="anti", nulls_equal=True)
        for this, that in ((one, other), (other, one))
    )


def _changed_parts(old: Catalog, new: Catalog) -> pl.DataFrame:
    """`part_id`, with the series, size and hub that it had and that it has."""
    grips = (grip_by_part(catalog.parts, catalog.grip) for catalog in (old, new))
    ids = pl.concat(
        t.select("part_id") for t in (_differing(old.parts, new.parts), _differing(*grips))
    )
    both = pl.concat([old.parts, new.parts]).select("part_id", *_HUB)
    return both.filter(_is_among("part_id", ids)).unique()


def _fitting(resolved: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    return resolved.filter(pl.any_horizontal(pl.col(_SIDES).is_in(parts["part_id"].implode())))
