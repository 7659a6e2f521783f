"""From checks to the status of a pair, the check that governs it, and the reason."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from schemas.results import STATUSES
from schemas.text import Language
from sizing.checks import CHECKS
from sizing.engine.check import Check
from sizing.engine.interval import UNBOUNDED, Interval
from sizing.engine.phrases import Phrase, columns_read, phrase, say_first
from sizing.model.evaluator import BATCH_PAIRS, Evaluator
from sizing.verdicts.risk import urgency

PASS, REVIEW, FAIL = range(len(STATUSES))
FIGURES = ("demand.low", "demand.high", "capacity.low", "capacity.high")
CHECK_NAMES = pl.Series([check.name for check in CHECKS])

# A part that fails one of these is too weak.
STRENGTH_CHECKS = ("rated_torque", "peak_torque", "stall")

_IS_RATIO = pl.Series([check.is_ratio for check in CHECKS])


def checks_made(evaluator: Evaluator, pairs: pl.DataFrame) -> list[Check]:
    """The checks that any of `pairs` needs. Most lists never ask for half of them."""
    names = [f"{check.key}.made" for check in CHECKS]
    made = evaluator.evaluate(evaluator.distinct(pairs, names), names)
    return [check for check in CHECKS if made[f"{check.key}.made"].any()]


def by_method(
    evaluator: Evaluator,
    pairs: pl.DataFrame,
    outcomes: Callable[[Sequence[Check]], Mapping[str, pl.Expr]],
) -> pl.DataFrame:
    """`pairs` with the `outcomes` of the checks that they need.

    Many pairs are taken in batches of one method or a few, so that each batch makes fewer checks.
    """

    def judged(some: pl.DataFrame) -> pl.DataFrame:
        return evaluator.evaluate(some, (), **outcomes(checks_made(evaluator, some)))

    if pairs.height <= BATCH_PAIRS:
        return judged(pairs)
    order = evaluator.assemblies.method_ranks[pairs["assembly"]].arg_sort()
    batches = math.ceil(pairs.height / BATCH_PAIRS)
    found = pl.concat(map(judged, pairs[order].iter_slices(math.ceil(pairs.height / batches))))
    places = order.clone().scatter(order, pl.int_range(len(order), dtype=pl.UInt32, eager=True))
    return found.rechunk()[places]


def passes(checks: Iterable[Check]) -> pl.Expr:
    return pl.all_horizontal(True, *(check.term("passes") for check in checks))


def fails(checks: Iterable[Check]) -> pl.Expr:
    return pl.any_horizontal(False, *(check.term("fails") for check in checks))


def status(checks: Sequence[Check]) -> pl.Expr:
    return pl.when(fails(checks)).then(FAIL).when(passes(checks)).then(PASS).otherwise(REVIEW)


def finite(value: pl.Expr) -> pl.Expr:
    return pl.when(value.is_finite()).then(value)


def utilisation(checks: Iterable[Check]) -> pl.Expr:
    """The highest finite strict utilisation."""
    ratios = (finite(check.term("utilisation")) for check in checks if check.is_ratio)
    return pl.max_horizontal(pl.lit(None, pl.Float64), *ratios)


@dataclass(frozen=True)
class Evaluation:
    checks: pl.DataFrame
    """One row for each `pair` (its position) and `check` made: status, FIGURES, utilisation."""
    sheet: pl.DataFrame
    """The pairs with their `status`, `utilisation`, governing `check` and its FIGURES."""


def _figures(check: Check) -> dict[str, pl.Expr]:
    known = check.demand is not None
    return {name: check.term(name) if known else pl.lit(None, pl.Float64) for name in FIGURES}


def examine(
    evaluator: Evaluator, pairs: pl.DataFrame, names: Iterable[str] = (), **exprs: pl.Expr
) -> Evaluation:
    """Make every check on `pairs`. The sheet also gets `names` and `exprs`."""
    # An empty table still needs its columns.
    checks = checks_made(evaluator, pairs) or [CHECKS[0]]
    outcomes = {f"{c.key}.{name}" for c in checks for name in ("made", "passes", "fails")}
    figures = {f"{c.key}.{name}" for c in checks if c.demand for name in FIGURES}
    names, urgencies = (
        set(names),
        {f"{c.key}.urgency": urgency(c) for c in checks if c.overloaded is not None},
    )
    wide = evaluator.evaluate(
        pairs, outcomes | figures | names, **exprs, **urgencies
    ).with_row_index("pair")

    made = pl.concat(
        wide.lazy()
        .filter(check.term("made"))
        .select(
            "pair",
            check=pl.lit(CHECKS.index(check), pl.UInt32),
            status=status([check]).cast(pl.UInt8),
            urgency=check.term("urgency")
            if f"{check.key}.urgency" in urgencies
            else urgency(check),
            **_figures(check),
        )
        for check in checks
    ).collect(engine="in-memory")
    demand, capacity = (
        Interval(pl.col(f"{name}.low"), pl.col(f"{name}.high")) for name in ("demand", "capacity")
    )
    is_ratio, used = pl.col("is_ratio"), demand / capacity
    made = made.with_columns(is_ratio=_IS_RATIO[made["check"]]).with_columns(
        utilisation_lenient=pl.when(is_ratio).then(used.low),
        utilisation_strict=pl.when(is_ratio).then(used.high),
    )
    sheet = wide.drop((outcomes | figures) - names, *urgencies).hstack(
        _governing(made, pairs.height)
    )
    return Evaluation(made, sheet)


def _governing(made: pl.DataFrame, pairs: int) -> pl.DataFrame:
    """Of the checks with the worst status, the most urgent.

    Among those: no ratio first, unless all pass; then the fullest.
    """
    # One number orders them. The squeezed utilisation lies in [0, 1].
    squeezed = 1 - 1 / (1 + pl.col("utilisation_strict").fill_nan(UNBOUNDED))
    no_ratio = pl.when(pl.col("status") == PASS).then(-1.0).otherwise(2.0)
    weight = pl.col("status") * 32.0 + pl.col("urgency") * 4.0 + squeezed.fill_null(no_ratio)
    weights, utilisations = made.select(weight, finite(pl.col("utilisation_strict")).fill_null(-1))
    first = _heaviest(made, weights, pairs)
    highest = utilisations[_heaviest(made, utilisations, pairs)]
    return made[["status", "check", "urgency", *FIGURES]][first].with_columns(
        utilisation=pl.when(highest >= 0).then(highest)
    )


def _heaviest(made: pl.DataFrame, weights: pl.Series, pairs: int) -> pl.Series:
    """For each pair, the first of its rows in `made` that has the highest weight."""
    best = pl.Series([-UNBOUNDED]).new_from_index(0, pairs)
    places, start = pl.zeros(pairs, dtype=pl.UInt32, eager=True), 0
    # Each check's rows stand together, and name no pair twice.
    for length in made["check"].rle().struct["len"]:
        pair, weight = made["pair"].slice(start, length), weights.slice(start, length)
        is_better = weight > best[pair]
        if is_better.any():
            pair = pair.filter(is_better)
            best.scatter(pair, weight.filter(is_better))
            places.scatter(
                pair,
                pl.int_range(start, start + length, dtype=pl.UInt32, eager=True).filter(is_better),
            )
        start += length
    return places


def _reasons(check: Check, status_: int) -> Sequence[Phrase]:
    if status_ != PASS:
        return check.failed if status_ == FAIL else check.doubtful
    if not check.is_ratio:
        return [phrase("Every check that was made passes", "Alle ausgeführten Prüfungen bestanden")]
    return [
        phrase(
            f"Every check that was made passes; {check.label.en.lower()} is nearest its limit, "
            "at {utilisation:%} %",
            f"Alle ausgeführten Prüfungen bestanden; am höchsten ausgelastet: {check.label.de}, "
            "{utilisation:%} %",
        )
    ]


def reasons(evaluator: Evaluator, sheet: pl.DataFrame, language: Language) -> pl.Series:
    """What the governing check says of each pair of `sheet`."""
    cases = sheet.select("check", "status").unique().sort(pl.all()).rows()
    phrases = [
        item.only_if((pl.col("check") == check) & (pl.col("status") == status_))
        for check, status_ in cases
        for item in _reasons(CHECKS[check], status_)
    ]
    needed = columns_read(phrases) - {"demand", "capacity"}
    known = sheet.select("row", "assembly", "status", "check", "utilisation", *FIGURES)
    return say_first(evaluator.evaluate(known, needed), phrases, language)
