"""The makers' rules. A new one is a module here and a line in METHODS."""

from collections.abc import Callable

import polars as pl

from sizing.engine.interval import Interval, choose
from sizing.methods import din740, din740_generic, jakob, ktr_servo, misumi, renold, service_factor
from sizing.methods.base import Method

METHODS = {
    method.name: method
    for method in (
        ktr_servo.METHOD,
        din740.METHOD,
        din740_generic.METHOD,
        misumi.METHOD,
        jakob.METHOD,
        renold.METHOD,
        service_factor.METHOD,
    )
}


def by_method(supply: Callable[[Method], Interval | None], otherwise: Interval) -> Interval:
    """What the part's own method supplies."""
    cases = [(method.applies, supply(method)) for method in METHODS.values()]
    return choose(*((c, interval) for c, interval in cases if interval), otherwise=otherwise)


def figure_by_method(supply: Callable[[Method], pl.Expr | None]) -> pl.Expr:
    """The same for a single figure; null where the method has none."""
    cases = [(method.applies, supply(method)) for method in METHODS.values()]
    return pl.coalesce(pl.when(c).then(figure) for c, figure in cases if figure is not None)
