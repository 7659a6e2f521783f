"""The lenient and the strict reading of a figure, and the status that follows from them."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple, TypeVar

PASS, REVIEW, FAIL = "pass", "review", "fail"
BEST_TO_WORST = (PASS, REVIEW, FAIL)
ROUNDING_ALLOWANCE = 1e-9

T = TypeVar("T")


class Readings(NamedTuple):
    """A figure with each unknown at its most favourable, and at its least."""

    lenient: float
    strict: float


UNKNOWN_DEMAND = Readings(0.0, inf)
UNKNOWN_CAPACITY = Readings(inf, 0.0)


def exactly(value: float) -> Readings:
    return Readings(value, value)


def demand_of(value: float | None) -> Readings:
    return UNKNOWN_DEMAND if value is None else exactly(value)


def capacity_of(value: float | None) -> Readings:
    return UNKNOWN_CAPACITY if value is None else exactly(value)


def product(*factors: Readings) -> Readings:
    """Multiply reading by reading. Zero stays zero, even under an unbounded factor."""
    lenient = strict = 1.0
    for factor in factors:
        lenient = lenient * factor.lenient if lenient and factor.lenient else 0.0
        strict = strict * factor.strict if strict and factor.strict else 0.0
    return Readings(lenient, strict)


def total(first: Readings, second: Readings) -> Readings:
    return Readings(first.lenient + second.lenient, first.strict + second.strict)


def larger(first: Readings, second: Readings) -> Readings:
    return Readings(max(first.lenient, second.lenient), max(first.strict, second.strict))


def smaller(first: Readings, second: Readings) -> Readings:
    return Readings(min(first.lenient, second.lenient), min(first.strict, second.strict))


def share(demand: float, capacity: float) -> float:
    """Demand over capacity. No demand passes any limit; an unbounded one passes none."""
    if demand == 0:
        return 0.0
    if capacity == 0 or demand == inf:
        return inf
    return demand / capacity


def shares(demand: Readings, capacity: Readings) -> Readings:
    return Readings(share(demand.lenient, capacity.lenient), share(demand.strict, capacity.strict))


class Check(NamedTuple):
    """One check's outcome. The figures are None if the check is no ratio."""

    status: str
    demand_lenient: float | None = None
    demand_strict: float | None = None
    capacity_lenient: float | None = None
    capacity_strict: float | None = None

    @property
    def utilisation(self) -> float | None:
        """The strict utilisation."""
        if self.demand_strict is None or self.capacity_strict is None:
            return None
        return share(self.demand_strict, self.capacity_strict)


def compare(demand: Readings, capacity: Readings) -> Check:
    utilisation = shares(demand, capacity)
    status = status_of(
        surely_holds=utilisation.strict <= 1 + ROUNDING_ALLOWANCE,
        may_hold=utilisation.lenient <= 1 + ROUNDING_ALLOWANCE,
    )
    return Check(status, *demand, *capacity)


def status_of(*, surely_holds: bool, may_hold: bool) -> str:
    if not may_hold:
        return FAIL
    return PASS if surely_holds else REVIEW


def worst(statuses: Iterable[str]) -> str:
    return max(statuses, key=BEST_TO_WORST.index)


def band(entry_by_upper_end: dict[float, T], value: float) -> T:
    """The entry of the first band that holds the value."""
    ends = (end for end in entry_by_upper_end if value <= end + ROUNDING_ALLOWANCE)
    return entry_by_upper_end[min(ends)]


def agreed(values: Iterable[T]) -> T | None:
    """The one value that all share, if there is one."""
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None
