"""How well a part is proven on an axis. One that is not proven must do with typical values."""

import math
from collections.abc import Sequence
from enum import IntEnum

import polars as pl

from sizing.engine.check import TOLERANCE, Check
from sizing.engine.terms import define
from sizing.model.application import is_general
from sizing.model.evaluator import Evaluator
from sizing.model.sides import DRIVE, LOAD
from sizing.verdicts import verdict
from sizing.verdicts.verdict import STRENGTH_CHECKS


class Grade(IntEnum):
    """The best first. All but the first are `review` in the results."""

    PASSES = 0
    PASSES_IF_TYPICAL = 1
    STRONG_ENOUGH_IF_TYPICAL = 2


# Our own margins. With typical values, a part that is not proven may be used this much on a general
# axis. It then bears 3.75 times the rated torque, which 705 of 796 standard motors do not exceed.
_MOST_USED = {"rated_torque": 0.8, "peak_torque": 2 / 3, "stall": 2 / 3}


def usable_share(check: Check) -> pl.Expr:
    """How much of `check`'s limit a part of grade review may use with typical values."""
    return pl.when(is_general).then(_MOST_USED[check.name]).otherwise(1.0)


def _is_strong(check: Check) -> pl.Expr:
    has_margin = check.term("utilisation") <= usable_share(check) * (1 + TOLERANCE)
    return check.term("passes") & has_margin.fill_null(True)


# While a shaft is unknown, no option passes.
has_shafts = define("has_shafts", DRIVE.shaft_mm.is_not_null() & LOAD.shaft_mm.is_not_null())


def _tried(evaluator: Evaluator, pairs: pl.DataFrame, in_full: bool) -> pl.DataFrame:
    """Whether each pair `passes`, and its `utilisation`. In full: also `fails` and `is_strong`."""

    def outcomes(checks: Sequence[Check]) -> dict[str, pl.Expr]:
        found = {"passes": verdict.passes(checks), "utilisation": verdict.utilisation(checks)}
        if in_full:
            strong = (_is_strong(check) for check in checks if check.name in STRENGTH_CHECKS)
            found |= {"fails": verdict.fails(checks), "is_strong": pl.all_horizontal(True, *strong)}
        return found

    of_axes = evaluator.columns(["has_shafts", "typical_row", "takes_review"])[pairs["row"]]
    return verdict.by_method(evaluator, pairs.select("row", "assembly"), outcomes).hstack(of_axes)


def graded(
    evaluator: Evaluator, pairs: pl.DataFrame, worst: Grade, max_utilisation: float | None
) -> pl.DataFrame:
    """`pairs` with their `grade`, which is null if worse than `worst`, and their `utilisation`.

    They also say whether the part `passes`, shafts known or not. Each axis has the `typical_row` of
    its copy with typical values, and says whether it `takes_review` options.
    """
    given = _tried(evaluator, pairs, in_full=worst is not Grade.PASSES)
    has_room = (given["utilisation"] <= (max_utilisation or math.inf) + TOLERANCE).fill_null(True)
    passes = given["passes"] & has_room
    is_proven = passes & given["has_shafts"]
    grades = pl.select(pl.when(is_proven).then(pl.lit(Grade.PASSES.value, pl.UInt8))).to_series()
    if worst is not Grade.PASSES:
        places = (has_room & ~is_proven & ~given["fails"] & given["takes_review"]).arg_true()
        if len(places):
            typical = _tried(evaluator, given[places].with_columns(row="typical_row"), in_full=True)
            will_do = pl.col("is_strong") & ~pl.col("fails") & (worst is max(Grade))
            grade = (
                pl.when("passes", "is_strong")
                .then(Grade.PASSES_IF_TYPICAL.value)
                .when(will_do)
                .then(worst.value)
            )
            grades.scatter(places, typical.select(grade.cast(pl.UInt8)).to_series())
    return pairs.with_columns(given["utilisation"], grade=grades, passes=passes)
