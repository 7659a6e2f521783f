"""Named intermediate results.

A formula is written once, as a polars expression over input columns and other terms. Naming it lets
`Bench` work it out once and at the cheapest place: for each axis, for each part, or for each pair.
Names that a calculation step shows are stored with every run, so they must not change.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Flag, auto
from functools import cache

import polars as pl


class Scope(Flag):
    """What a value varies with."""

    AXIS = auto()
    PART = auto()
    PAIR = AXIS | PART


@dataclass(frozen=True)
class Side:
    """One end of the coupling: a hub on a shaft."""

    name: str

    def part(self, column: str) -> pl.Expr:
        """A catalog column of the part whose hub is on this side."""
        return pl.col(f"{self.name}_part.{column}")

    def grip(self, column: str) -> pl.Expr:
        """What the grip table says of this hub on this shaft; see `seats.grip_by_fit`."""
        return pl.col(f"{self.name}_grip.{column}")

    @property
    def shaft_mm(self) -> pl.Expr:
        return pl.col(f"{self.name}_shaft_mm")

    @property
    def seat_mm(self) -> pl.Expr:
        return pl.col(f"{self.name}_seat_mm")


DRIVE, LOAD = SIDES = Side("drive"), Side("load")

# Both hubs belong to one series, size and variant, so either side tells the rest.
part = DRIVE.part


@dataclass(frozen=True)
class Term:
    expr: pl.Expr
    inputs: frozenset[str]
    scope: Scope
    depth: int


TERMS: dict[str, Term] = {}


def define(name: str, expr: pl.Expr) -> pl.Expr:
    """Give `expr` a name, and return the column that stands for it."""
    if name in TERMS:
        raise ValueError(f"The term {name} is defined twice")
    inputs = frozenset(expr.meta.root_names())
    depth = 1 + max((TERMS[i].depth for i in inputs if i in TERMS), default=0)
    scopes = set(map(scope_of, inputs))
    scope = Scope.PAIR if len(scopes) > 1 else next(iter(scopes), Scope.PART)
    TERMS[name] = Term(expr.alias(name), inputs, scope, depth)
    return pl.col(name)


@cache
def scope_of(name: str) -> Scope:
    if name in TERMS:
        return TERMS[name].scope
    if name.startswith(("drive_grip.", "load_grip.")):
        return Scope.PAIR
    return Scope.PART if name.startswith(("drive_part.", "load_part.")) else Scope.AXIS


def inputs_of(exprs: Iterable[pl.Expr]) -> set[str]:
    return {name for expr in exprs for name in expr.meta.root_names()}


def upstream(names: Iterable[str], within: Scope | None = None) -> set[str]:
    """`names` and all that they are made from, looking only into terms of the scope `within`."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            if name in TERMS and within in (None, TERMS[name].scope):
                waiting.extend(TERMS[name].inputs)
    return found


def with_terms(frame: pl.DataFrame, names: Iterable[str]) -> pl.LazyFrame:
    """Add those of `names` that `frame` lacks. All their inputs must be there, or among them."""
    stages: dict[int, list[pl.Expr]] = {}
    for name in sorted(set(names) - set(frame.columns)):
        stages.setdefault(TERMS[name].depth, []).append(TERMS[name].expr)
    plan = frame.lazy()
    for depth in sorted(stages):
        plan = plan.with_columns(stages[depth])
    return plan
