"""The best part of each of the best series, trying as few parts as it takes.

The result is that of trying them all: a part is skipped only if a screen proves that it cannot do,
or if even the best that its series could still offer would not be among the options wanted.
"""

from itertools import chain, repeat

import polars as pl

from sizing.model.evaluator import Evaluator
from sizing.selection.grading import Grade, graded
from sizing.selection.part_blocks import BLOCK_SIZE, PartBlocks
from sizing.selection.ranking import (
    TIER_TRAITS,
    best_case_traits,
    in_order,
    series_key,
    with_preference,
    within_axis,
)

# Most first tries succeed. Each later round tries more parts of a series, and more spare series.
_ROUNDS = ((1, 0), (2, 0), (4, 1), (8, 3))
_LAST_ROUND = (BLOCK_SIZE, 1_000_000)
# With so few pairs left, another round would cost more than trying them all.
_FEW_PAIRS = 30_000
# A round costs as much as this many pairs, so it may as well try them.
_PAIRS_PER_ROUND = 10_000


def _still_open(
    shortlist: pl.DataFrame, found: pl.DataFrame, new: pl.DataFrame, wanted: pl.Series
) -> pl.DataFrame:
    """The entries that could still give an option, with how many their axis is `missing`."""
    ranked = in_order(found.select("row", "preference")).with_columns(
        place=within_axis(pl.int_range(pl.len())) + 1
    )
    last = ranked.filter(pl.col("place") == wanted[ranked["row"]])
    to_beat = pl.repeat(None, len(wanted), dtype=pl.Int64, eager=True).scatter(
        last["row"], last["preference"]
    )
    shortlist = shortlist.filter(
        (pl.col("preference") < to_beat[shortlist["row"]]).fill_null(True),
        pl.col("mask") != 0,
    )
    shortlist = shortlist.filter(~series_key(shortlist).is_in(series_key(new).implode()))
    counted = ranked.filter(pl.col("row").ne_missing(pl.col("row").shift(-1)))
    missing = wanted - (wanted * 0).scatter(counted["row"], counted["place"])
    return shortlist.with_columns(missing=missing[shortlist["row"]])


def _due(shortlist: pl.DataFrame, spare_series: int) -> pl.Series:
    """The positions of the entries to try: of each axis's best series, the first."""
    # The entries of a series have one preference, so they stand together.
    row, series = pl.col("row"), pl.col("series")
    is_head = row.ne_missing(row.shift()) | series.ne_missing(series.shift())
    heads = shortlist.select(is_head).to_series().arg_true()
    place, missing = within_axis(pl.int_range(pl.len())), pl.col("missing")
    is_due = shortlist[["row", "missing"]][heads].select(
        (place < missing + spare_series) | (missing <= 0)
    )
    return heads.filter(is_due.to_series())


def _with_best_case(
    evaluator: Evaluator, offered: PartBlocks, shortlist: pl.DataFrame, grade: Grade
) -> pl.DataFrame:
    """Add to each entry its `series`, and the best `preference` that the series could reach."""
    best_cases = best_case_traits(offered.slots)[offered.first_slots(shortlist)]
    shortlist = with_preference(evaluator, shortlist.with_columns(grade=grade.value), best_cases)
    places = offered.blocks["series"].is_duplicated()[shortlist["block"]].arg_true()
    of_long_series = shortlist[["row", "series", "preference"]][places]
    best = of_long_series.select(pl.col("preference").min().over(series_key(of_long_series)))
    preference = shortlist["preference"].scatter(places, best.to_series())
    return shortlist.drop("grade", "rank").with_columns(preference)


def _by_tier(evaluator: Evaluator, offered: PartBlocks, shortlist: pl.DataFrame) -> pl.DataFrame:
    """Split the entries of general axes, so that each series is tried tier by tier."""
    traits = evaluator.columns(TIER_TRAITS)[shortlist["row"]]
    is_general = traits["is_general"]
    if not is_general.any():
        return shortlist
    general, blocks = shortlist.filter(is_general), shortlist["block"].filter(is_general)
    hard = pl.lit(offered.masks(pl.col("is_hard"))[blocks])
    shunned = offered.masks(pl.col("is_brittle"))[blocks] * traits["shuns_brittle_hubs"].filter(
        is_general
    )
    brittle = pl.lit(shunned)
    tiers = (~hard & ~brittle, ~hard & brittle, hard & ~brittle, hard & brittle)
    split = (
        general.with_columns(pl.col("mask") & parts).filter(pl.col("mask") != 0) for parts in tiers
    )
    return pl.concat([shortlist.filter(~is_general), *split])


def search(
    evaluator: Evaluator,
    offered: PartBlocks,
    shortlist: pl.DataFrame,
    found: pl.DataFrame,
    grade: Grade,
    max_utilisation: float | None,
) -> pl.DataFrame:
    """`found`, and for series not yet in it the first shortlisted part with at worst `grade`."""
    shortlist = in_order(
        _by_tier(evaluator, offered, _with_best_case(evaluator, offered, shortlist, grade))
    )
    wanted, new = evaluator.axes["options_wanted"].cast(pl.Int64), found
    for parts, spare_series in chain(_ROUNDS, repeat(_LAST_ROUND)):
        shortlist = _still_open(shortlist, found, new, wanted)
        if shortlist.is_empty():
            break
        if shortlist["mask"].bitwise_count_ones().sum() <= _FEW_PAIRS:
            tries, shortlist = offered.take(shortlist, BLOCK_SIZE)[0], shortlist.clear()
        else:
            due = _due(shortlist, spare_series)
            tries, left = offered.take(shortlist[due], max(parts, _PAIRS_PER_ROUND // len(due)))
            shortlist = shortlist.with_columns(shortlist["mask"].scatter(due, left))
        pairs = tries.with_columns(assembly=offered.slots["assembly"][tries["slot"]])
        good = graded(evaluator, pairs, grade, max_utilisation).drop_nulls("grade")
        # Of each series, the tries are in order of preference.
        good = good.filter(
            series_key(good.with_columns(offered.slots["series"][good["slot"]])).is_first_distinct()
        )
        new = with_preference(evaluator, good.drop("slot"), offered.slots[good["slot"]])
        found = pl.concat([found, new])
    return found
