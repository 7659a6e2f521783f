"""Named intermediate results.

A formula is written once, as a polars expression over input columns and other terms. Once named, it
is worked out once and at the cheapest place: for each axis, for each part, or for each pair.
Names that a calculation step shows are stored with every run, so they must not change.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Flag, auto
from functools import cache

import polars as pl


class VariesWith(Flag):
    """What a value varies with."""

    AXIS = auto()
    PART = auto()
    PAIR = AXIS | PART


@dataclass(frozen=True)
class Term:
    expr: pl.Expr
    inputs: frozenset[str]
    varies_with: VariesWith
    depth: int


TERMS: dict[str, Term] = {}


def define(name: str, expr: pl.Expr) -> pl.Expr:
    """Give `expr` a name, and return the column that stands for it."""
    if name in TERMS:
        raise ValueError(f"The term {name} is defined twice")
    inputs = frozenset(expr.meta.root_names())
    depth = 1 + max((TERMS[i].depth for i in inputs if i in TERMS), default=0)
    kinds = set(map(varies_with, inputs))
    kind = VariesWith.PAIR if len(kinds) > 1 else next(iter(kinds), VariesWith.PART)
    TERMS[name] = Term(expr.alias(name), inputs, kind, depth)
    return pl.col(name)


@cache
def varies_with(name: str) -> VariesWith:
    if name in TERMS:
        return TERMS[name].varies_with
    if "_grip." in name:
        return VariesWith.PAIR
    return VariesWith.PART if "_part." in name else VariesWith.AXIS


def inputs_of(exprs: Iterable[pl.Expr]) -> set[str]:
    return {name for expr in exprs for name in expr.meta.root_names()}


def upstream(names: Iterable[str], within: VariesWith | None = None) -> set[str]:
    """`names` and all that they are made from, looking only into terms that vary as `within`."""
    return set().union(*(_upstream(name, within) for name in names))


@cache
def _upstream(name: str, within: VariesWith | None) -> frozenset[str]:
    is_looked_into = name in TERMS and within in (None, TERMS[name].varies_with)
    return frozenset({name, *(upstream(TERMS[name].inputs, within) if is_looked_into else ())})


def with_terms(frame: pl.DataFrame, names: Iterable[str]) -> pl.LazyFrame:
    """Add those of `names` that `frame` lacks. All their inputs must be there, or among them."""
    stages: dict[int, list[pl.Expr]] = {}
    for name in sorted(set(names) - set(frame.columns)):
        stages.setdefault(TERMS[name].depth, []).append(TERMS[name].expr)
    plan = frame.lazy()
    for depth in sorted(stages):
        plan = plan.with_columns(stages[depth])
    return plan


def with_all_terms(frame: pl.DataFrame, names: Iterable[str]) -> pl.DataFrame:
    """Add those of `names` that `frame` lacks, and the terms that they are made from."""
    missing = upstream(set(names).difference(frame.columns)).difference(frame.columns)
    if not missing:
        return frame
    return with_terms(frame, missing).collect(engine="in-memory").rechunk()


def without_terms_of(frame: pl.DataFrame, column: str) -> pl.DataFrame:
    """`frame` less the terms that are made from `column`, so that it may be changed."""
    return frame[[n for n in frame.columns if n not in TERMS or column not in upstream([n])]]
