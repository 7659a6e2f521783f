"""The best part of each of the best series, trying as few parts as it takes.

The result is that of trying them all: a part is skipped only if a screen proves that it cannot do,
or if even the best that its series could still offer would not be among the options wanted.
"""

import polars as pl

from sizing.model.evaluator import Evaluator
from sizing.selection.grading import Grade, graded
from sizing.selection.ranking import (
    best_case_traits,
    in_order,
    series_key,
    with_preference,
    within_axis,
)
from sizing.selection.shortlist import BLOCK_SIZE, PartBlocks

# Most first tries succeed; the axes where they do not get ever wider ones.
_SPANS = (1, 12)
# With so few pairs left, another round would cost more than trying them all.
_FEW_PAIRS = 20_000


def _contenders(
    evaluator: Evaluator,
    offered: PartBlocks,
    shortlist: pl.DataFrame,
    found: pl.DataFrame,
    grade: Grade,
) -> pl.DataFrame:
    """Each open series' first `entry`, with the `place` that it takes for its axis at best.

    Series that cannot be among the options any more are left out.
    """
    row, series = pl.col("row"), pl.col("series")
    is_first = row.ne_missing(row.shift()) | series.ne_missing(series.shift())
    heads = shortlist.with_row_index("entry").filter(is_first).with_columns(grade=grade.value)
    best_cases = with_preference(
        evaluator, heads, best_case_traits(offered.slots)[offered.first_slots(heads)]
    )

    is_found, at = pl.col("entry").is_null(), pl.int_range(pl.len())
    field = [best_cases.select("row", "entry", "preference"), found.select("row", "preference")]
    ordered = in_order(pl.concat(field, how="diagonal"))
    return (
        ordered.with_columns(
            place=within_axis(at),
            beaten=within_axis(is_found.cum_sum() - is_found),
            wanted=evaluator.axes["options_wanted"][ordered["row"]],
        )
        .filter(~is_found & (pl.col("beaten") < pl.col("wanted")))
        .sort("entry")
    )


def search(
    evaluator: Evaluator,
    offered: PartBlocks,
    shortlist: pl.DataFrame,
    found: pl.DataFrame,
    grade: Grade,
    max_utilisation: float | None,
) -> pl.DataFrame:
    """`found`, and for series not yet in it the first shortlisted part with at worst `grade`."""
    shortlist = shortlist.with_columns(series=offered.blocks["series"][shortlist["block"]])
    spans, new = iter(_SPANS), found
    while not (
        shortlist := shortlist.filter(~series_key(shortlist).is_in(series_key(new).implode()))
    ).is_empty():
        if shortlist["mask"].bitwise_count_ones().sum() <= _FEW_PAIRS:
            tries, shortlist = offered.take(shortlist, BLOCK_SIZE)[0], shortlist.clear()
        else:
            span = next(spans, BLOCK_SIZE)
            contenders = _contenders(evaluator, offered, shortlist, found, grade)
            due = contenders.filter(pl.col("place") < pl.col("wanted").cast(pl.Int64) * span)[
                "entry"
            ]
            tries, left = offered.take(shortlist[due], span)
            is_head = shortlist.select(series_key(shortlist).is_first_distinct()).to_series()
            still_in = pl.repeat(False, shortlist.height, eager=True).scatter(
                contenders["entry"], True
            )
            shortlist = shortlist.with_columns(shortlist["mask"].scatter(due, left)).filter(
                pl.when(is_head).then(still_in).forward_fill(), pl.col("mask") != 0
            )
        pairs = tries.with_columns(assembly=offered.slots["assembly"][tries["slot"]])
        good = graded(evaluator, pairs, grade, max_utilisation)
        good = with_preference(evaluator, good.drop("slot"), offered.slots[good["slot"]])
        # Tries are in order of preference, so the first of each series is its best.
        new = good.filter(series_key(good).is_first_distinct())
        found = pl.concat([found, new])
    return found
