"""What a check is. The same one judges the installed part, each candidate and each remedy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

from schemas.text import Text
from sizing.engine.interval import Interval, Unknown
from sizing.engine.phrases import Phrase
from sizing.engine.terms import define, inputs_of, upstream

# Rounding must not fail a coupling that sits exactly on its limit.
TOLERANCE = 1e-9

Bound = Literal["at_most", "at_least", "is"]
Risk = Literal["overload", "wear", "margin", "fit"]


@dataclass(frozen=True, eq=False)
class Threshold:
    """The catalog figure at which a check in review would pass."""

    column: str
    bound: Bound
    value: pl.Expr


@dataclass(frozen=True, eq=False)
class Rule:
    """The outcome of a check that is no ratio. What neither passes nor fails is in review."""

    passes: pl.Expr
    fails: pl.Expr
    unknowns: Sequence[Unknown] = ()


@dataclass(frozen=True, eq=False)
class Check:
    """A ratio of `demand` to `capacity`, or a `rule` with those two only for show.

    Phrases may use `{demand}` and `{capacity}`. Of `failed` and `doubtful`, the first that applies
    is the reason; `steps` are the lines of the calculation.
    """

    key: str
    """The name in the results, after a prefix if several methods have a check of that name."""
    label: Text
    made: pl.Expr
    unit: str | None = None
    demand: Interval | None = None
    capacity: Interval | None = None
    rule: Rule | None = None
    failed: Sequence[Phrase] = ()
    doubtful: Sequence[Phrase] = ()
    steps: Sequence[Phrase] = ()
    thresholds: Sequence[Threshold] = ()
    risk: Risk = "fit"
    """What a failure means for the machine."""
    overloaded: pl.Expr | None = None
    """Where the known figures are beyond the rating with no factor at all."""
    lacks_data: pl.Expr | None = None
    """Where it is due, and is not made in full for lack of data."""
    partly_checked: Mapping[Text, pl.Expr] = field(default_factory=dict)
    """Labels for what is lacking where that is only a part, by columns that `results` has."""

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def is_ratio(self) -> bool:
        return self.rule is None

    def term(self, name: str) -> pl.Expr:
        """One of made, passes, fails, utilisation, demand.low and so on."""
        return pl.col(f"{self.key}.{name}")

    @property
    def unknowns(self) -> Sequence[Unknown]:
        if self.rule:
            return self.rule.unknowns
        return [
            unknown for side in (self.demand, self.capacity) if side for unknown in side.unknowns
        ]

    @cached_property
    def inputs(self) -> set[str]:
        """Every column and term that can change the outcome."""
        return upstream(inputs_of([self.term("passes"), self.term("fails")]))

    def __post_init__(self) -> None:
        made = define(f"{self.key}.made", self.made.fill_null(False))
        demand = self.demand.named(f"{self.key}.demand") if self.demand else None
        capacity = self.capacity.named(f"{self.key}.capacity") if self.capacity else None
        if self.rule:
            rule = self.rule
        elif demand and capacity:
            rule = Rule(
                passes=demand.high <= capacity.low * (1 + TOLERANCE),
                fails=demand.low > capacity.high * (1 + TOLERANCE),
            )
            define(f"{self.key}.utilisation", pl.when(made).then((demand / capacity).high))
        else:
            raise ValueError(f"The check {self.key} needs a rule, or a demand and a capacity")
        # A null neither passes nor fails.
        define(f"{self.key}.passes", ~made | rule.passes.fill_null(False))
        define(f"{self.key}.fails", made & rule.fails.fill_null(False))
