"""What a failure means for the machine: it breaks, it wears, it lacks margin, or it cannot fit."""

import polars as pl

from schemas.results import FAILURE_RISKS
from sizing.engine.check import Check

# By urgency, where 0 is none.
RISKS = pl.Series([None, *reversed(FAILURE_RISKS)])
_HIGHEST = len(FAILURE_RISKS)


def urgency(check: Check) -> pl.Expr:
    """The place in RISKS of a failure of `check`. Of doubts, only a sure overload has any."""
    fails, own = check.term("fails"), _HIGHEST - FAILURE_RISKS.index(check.risk)
    is_overloaded = pl.lit(False) if check.overloaded is None else check.overloaded
    counts = ~check.term("passes") if check.risk == "overload" else fails
    return (
        pl.when(counts & is_overloaded)
        .then(_HIGHEST)
        .when(fails)
        .then(own)
        .otherwise(0)
        .cast(pl.UInt8)
    )
