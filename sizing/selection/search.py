"""The best part of each of the best series, trying as few parts as it takes.

The result is that of trying them all: a part is skipped only if a screen proves that it cannot do,
or if even the best that its series could still offer would not make the first three.
"""

import polars as pl

from sizing.model.evaluator import Evaluator
from sizing.selection.ranking import (
    OPTIONS,
    in_order,
    installed_traits,
    preference,
    series_key,
    with_preference,
    within_axis,
)
from sizing.selection.shortlist import BLOCK_SIZE, PartBlocks
from sizing.verdicts import verdict
from sizing.verdicts.verdict import PASS

# Most first tries succeed; the axes where they do not get ever wider ones.
_SPANS = (1, 12)
# With so few pairs left, another round would cost more than trying them all.
_FEW_PAIRS = 20_000


def _contenders(
    evaluator: Evaluator,
    offered: PartBlocks,
    shortlist: pl.DataFrame,
    found: pl.DataFrame,
    status: int,
) -> pl.DataFrame:
    """Each open series' first `entry`, with the `place` that it takes for its axis at best.

    Series that cannot make the first three any more are left out.
    """
    row, series = pl.col("row"), pl.col("series")
    is_first = row.ne_missing(row.shift()) | series.ne_missing(series.shift())
    heads = shortlist.with_row_index("entry").filter(is_first)
    of_series = offered.slots.select(
        "rank",
        only_kind=pl.when(pl.col("kind").n_unique().over("series") == 1).then("kind"),
        any_backlash=pl.col("has_backlash").any().over("series"),
    )
    heads = heads.hstack(of_series[offered.first_slots(heads)]).hstack(
        installed_traits(evaluator)[heads["row"]]
    )
    may_be_kind = (pl.col("only_kind") == pl.col("installed_kind")) | pl.col("only_kind").is_null()
    best_case = preference(pl.lit(status), may_be_kind, pl.col("any_backlash"))

    is_found, at = pl.col("entry").is_null(), pl.int_range(pl.len())
    field = [heads.select("row", "entry", preference=best_case), found.select("row", "preference")]
    return (
        in_order(pl.concat(field, how="diagonal"))
        .with_columns(place=within_axis(at), beaten=within_axis(is_found.cum_sum() - is_found))
        .filter(~is_found & (pl.col("beaten") < OPTIONS))
        .sort("entry")
    )


def search(
    evaluator: Evaluator,
    offered: PartBlocks,
    shortlist: pl.DataFrame,
    found: pl.DataFrame,
    status: int,
) -> pl.DataFrame:
    """`found`, and for series not yet in it the first shortlisted part with at worst `status`."""
    shortlist = shortlist.with_columns(series=offered.blocks["series"][shortlist["block"]])
    spans, new = iter(_SPANS), found
    while not (
        shortlist := shortlist.filter(~series_key(shortlist).is_in(series_key(new).implode()))
    ).is_empty():
        if shortlist["mask"].bitwise_count_ones().sum() <= _FEW_PAIRS:
            tries, shortlist = offered.take(shortlist, BLOCK_SIZE)[0], shortlist.clear()
        else:
            span = next(spans, BLOCK_SIZE)
            contenders = _contenders(evaluator, offered, shortlist, found, status)
            due = contenders.filter(pl.col("place") < OPTIONS * span)["entry"]
            tries, left = offered.take(shortlist[due], span)
            is_head = shortlist.select(series_key(shortlist).is_first_distinct()).to_series()
            still_in = pl.repeat(False, shortlist.height, eager=True).scatter(
                contenders["entry"], True
            )
            shortlist = shortlist.with_columns(shortlist["mask"].scatter(due, left)).filter(
                pl.when(is_head).then(still_in).forward_fill(), pl.col("mask") != 0
            )
        new = _try(evaluator, offered, tries, status)
        found = pl.concat([found, new])
    return found


def _try(
    evaluator: Evaluator, offered: PartBlocks, tries: pl.DataFrame, status: int
) -> pl.DataFrame:
    pairs = tries.with_columns(assembly=offered.slots["assembly"][tries["slot"]])
    checks = verdict.checks_made(evaluator, pairs)
    will_do = verdict.passes(checks) if status == PASS else ~verdict.fails(checks)
    tried = evaluator.evaluate(pairs, will_do=will_do, utilisation=verdict.utilisation(checks))
    good = tried.filter("will_do").select(
        "row", "slot", "assembly", "utilisation", status=pl.lit(status, pl.UInt8)
    )
    # Tries are in order of preference, so the first of each series is its best.
    good = with_preference(evaluator, offered, good)
    return good.filter(series_key(good).is_first_distinct())
