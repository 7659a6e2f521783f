"""The best part of each of the best series, trying as few parts as it takes.

The result is that of trying them all: a part is skipped only if a screen proves that it cannot do,
or if even the best that its series could still offer would not make the first three.
"""

import polars as pl

from sizing import verdict
from sizing.bench import Bench
from sizing.screening import BLOCK_SIZE, Shelf
from sizing.verdict import PASS

OPTIONS = 3

# Most first tries succeed; the axes where they do not get ever wider ones.
_SPANS = (1, 12)
# With so few pairs left, another round would cost more than trying them all.
_FEW_PAIRS = 20_000
_RANKS = 1 << 24
_PREFERENCES = 32 * _RANKS


def preference(status: pl.Expr, has_kind: pl.Expr, has_backlash: pl.Expr) -> pl.Expr:
    """The order between series as one number; lower is better."""
    misses = (
        pl.col("series").ne_missing(pl.col("installed_series")),
        ~has_kind.fill_null(False),
        pl.col("is_general") & ~has_backlash,
    )
    order = status.cast(pl.Int64)
    for miss in misses:
        order = order * 2 + miss.cast(pl.Int64)
    return order * _RANKS + pl.col("rank")


def with_preference(bench: Bench, shelf: Shelf, options: pl.DataFrame) -> pl.DataFrame:
    """Add `series`, `rank` and `preference` to `options`, which have `row`, `slot` and `status`."""
    known = options.hstack(shelf.slots[["series", "rank", "kind", "has_backlash"]][options["slot"]])
    known = known.hstack(_wishes(bench)[options["row"]])
    is_kind = pl.col("kind") == pl.col("installed_kind")
    order = preference(pl.col("status"), is_kind, pl.col("has_backlash"))
    return known.select(*options.columns, "series", "rank", preference=order)


def in_order(options: pl.DataFrame) -> pl.DataFrame:
    """By `row`, then `preference`. Sorting by one number is several times quicker than by two."""
    return options.sort(pl.col("row").cast(pl.Int64) * _PREFERENCES + pl.col("preference"))


def within_axis(running: pl.Expr) -> pl.Expr:
    """A running total over rows `in_order`, started afresh for each axis."""
    starts_axis = pl.col("row").ne_missing(pl.col("row").shift())
    return running - pl.when(starts_axis).then(running).forward_fill()


def _wishes(bench: Bench) -> pl.DataFrame:
    return bench.columns(["installed_series", "installed_kind", "is_general"])


def _contenders(
    bench: Bench, shelf: Shelf, leads: pl.DataFrame, found: pl.DataFrame, status: int
) -> pl.DataFrame:
    """Each open series' first lead, by `lead` number, with its `place` among the axis's hopes.

    Series that cannot make the first three any more are left out.
    """
    row, series = pl.col("row"), pl.col("series")
    is_first = row.ne_missing(row.shift()) | series.ne_missing(series.shift())
    heads = leads.with_row_index("lead").filter(is_first)
    hopes = shelf.slots.select(
        "rank",
        only_kind=pl.when(pl.col("kind").n_unique().over("series") == 1).then("kind"),
        any_backlash=pl.col("has_backlash").any().over("series"),
    )
    heads = heads.hstack(hopes[shelf.first_slots(heads)]).hstack(_wishes(bench)[heads["row"]])
    may_be_kind = (pl.col("only_kind") == pl.col("installed_kind")) | pl.col("only_kind").is_null()
    hope = preference(pl.lit(status), may_be_kind, pl.col("any_backlash"))

    is_found, at = pl.col("lead").is_null(), pl.int_range(pl.len())
    field = [heads.select("row", "lead", preference=hope), found.select("row", "preference")]
    return (
        in_order(pl.concat(field, how="diagonal"))
        .with_columns(place=within_axis(at), beaten=within_axis(is_found.cum_sum() - is_found))
        .filter(~is_found & (pl.col("beaten") < OPTIONS))
        .sort("lead")
    )


def series_key(frame: pl.DataFrame) -> pl.Series:
    return frame["row"].cast(pl.Int64) * _RANKS + frame["series"]


def search(
    bench: Bench, shelf: Shelf, leads: pl.DataFrame, found: pl.DataFrame, status: int
) -> pl.DataFrame:
    """`found`, and for series not yet in it the first part of `leads` with at worst `status`."""
    leads = leads.with_columns(series=shelf.blocks["series"][leads["block"]])
    spans, new = iter(_SPANS), found
    while not (
        leads := leads.filter(~series_key(leads).is_in(series_key(new).implode()))
    ).is_empty():
        if leads["mask"].bitwise_count_ones().sum() <= _FEW_PAIRS:
            tries, leads = shelf.take(leads, BLOCK_SIZE)[0], leads.clear()
        else:
            span = next(spans, BLOCK_SIZE)
            contenders = _contenders(bench, shelf, leads, found, status)
            due = contenders.filter(pl.col("place") < OPTIONS * span)["lead"]
            tries, left = shelf.take(leads[due], span)
            is_head = leads.select(series_key(leads).is_first_distinct()).to_series()
            still_in = pl.repeat(False, leads.height, eager=True).scatter(contenders["lead"], True)
            leads = leads.with_columns(leads["mask"].scatter(due, left)).filter(
                pl.when(is_head).then(still_in).forward_fill(), pl.col("mask") != 0
            )
        new = _try(bench, shelf, tries, status)
        found = pl.concat([found, new])
    return found


def _try(bench: Bench, shelf: Shelf, tries: pl.DataFrame, status: int) -> pl.DataFrame:
    pairs = tries.with_columns(assembly=shelf.slots["assembly"][tries["slot"]])
    checks = verdict.checks_made(bench, pairs)
    will_do = verdict.passes(checks) if status == PASS else ~verdict.fails(checks)
    tried = bench.evaluate(pairs, will_do=will_do, utilisation=verdict.utilisation(checks))
    good = tried.filter("will_do").select(
        "row", "slot", "assembly", "utilisation", status=pl.lit(status, pl.UInt8)
    )
    # Tries are in shelf order, so the first of each series is its best.
    good = with_preference(bench, shelf, good)
    return good.filter(series_key(good).is_first_distinct())
