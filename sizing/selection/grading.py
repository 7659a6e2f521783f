"""How well a part is proven on an axis. One that is not proven must do with typical values."""

from enum import IntEnum

import polars as pl

from sizing.engine.check import TOLERANCE
from sizing.engine.terms import define
from sizing.model.evaluator import Evaluator
from sizing.model.sides import DRIVE, LOAD
from sizing.verdicts import verdict
from sizing.verdicts.verdict import STRENGTH_CHECKS


class Grade(IntEnum):
    """The best first. All but the first are `review` in the results."""

    PASSES = 0
    PASSES_IF_TYPICAL = 1
    STRONG_ENOUGH_IF_TYPICAL = 2


# While a shaft is unknown, no option passes.
has_shafts = define("has_shafts", DRIVE.shaft_mm.is_not_null() & LOAD.shaft_mm.is_not_null())


def graded(
    evaluator: Evaluator, pairs: pl.DataFrame, worst: Grade, max_utilisation: float | None
) -> pl.DataFrame:
    """Those of `pairs` that have a `grade` of at worst `worst`, with it and their `utilisation`.

    Each axis has the `typical_row` of its copy with typical values.
    """
    both = pairs.select("row", "assembly")
    if worst is not Grade.PASSES:
        both = pl.concat([both, both.with_columns(row=evaluator.axes["typical_row"][both["row"]])])
    checks = verdict.checks_made(evaluator, both)
    outcomes = {"passes": verdict.passes(checks), "utilisation": verdict.utilisation(checks)}
    if worst is not Grade.PASSES:
        strength = [check for check in checks if check.name in STRENGTH_CHECKS]
        outcomes |= {"fails": verdict.fails(checks), "is_strong": verdict.passes(strength)}
    tried = evaluator.evaluate(both, ["has_shafts"], **outcomes)
    given, typical = tried.head(pairs.height), tried.slice(pairs.height)

    holds = [pl.col("passes") & has_shafts]
    if worst is not Grade.PASSES:
        may_do = ~pl.col("fails") & ~typical["fails"]
        holds += [may_do & typical["passes"], may_do & typical["is_strong"]]
    grade = pl.coalesce(pl.when(each).then(number) for number, each in enumerate(holds))
    found = pairs.hstack(given.select("utilisation", grade=grade.cast(pl.UInt8)))
    is_too_full = pl.col("utilisation") > (max_utilisation or float("inf")) + TOLERANCE
    return found.filter(pl.col("grade") <= worst.value, ~is_too_full.fill_null(False))
