"""Alignment targets that a fitter can reach: the largest share comes down, and small ones stay."""

import polars as pl

from sizing.advice.adjustments import ALIGNED
from sizing.checks import CHECKS
from sizing.checks.misalignment import LIMITS_AT_SPEED, MEASURED, MISALIGNMENT
from sizing.model.evaluator import Evaluator, pairs_of
from sizing.verdicts.verdict import FAIL

# For each limit: its axis column, the step to round down to, and the finest target. All are ours.
_GAUGES = {
    "radial_limit_mm": ("radial_misalignment_mm", 0.01, 0.02),
    "angular_limit_deg": ("angular_misalignment_deg", 0.05, 0.05),
    "axial_limit_mm": ("axial_misalignment_mm", 0.01, 0.02),
}
TARGETS = [f"target_{column}" for column, _, _ in _GAUGES.values()]
# No share may stay above this much of its limit. The first that passes is taken.
_CAPS = (1.0, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 1 / 3, 0.25, 0.15, 0.0)


def _target(limit: str) -> pl.Expr:
    """Null for a misalignment that can stay as it is."""
    _, step, finest = _GAUGES[limit]
    measured, allowed = MEASURED[limit], pl.col("cap") * pl.col(limit)
    target = ((allowed / step + 1e-8).floor() * step).round(2).clip(lower_bound=finest)
    return pl.when(measured > pl.max_horizontal(allowed, target)).then(target)


def targets(
    evaluator: Evaluator, candidates: pl.DataFrame, shown: pl.DataFrame, not_passed: pl.DataFrame
) -> pl.DataFrame:
    """For each `row` whose misalignment does not pass: the TARGETS with which it does, if any.

    Also whether it `is_misaligned`, and whether it `fails_otherwise`, on another check.
    """
    is_it, is_fail = pl.col("check") == CHECKS.index(MISALIGNMENT), pl.col("status") == FAIL
    rows = not_passed.join(not_passed.filter(is_it), on="row", how="semi")
    rows = rows.group_by("row").agg(
        is_misaligned=(is_it & is_fail).any(), fails_otherwise=(~is_it & is_fail).any()
    )
    if rows.is_empty():
        return rows.with_columns(pl.lit(None, pl.Float64).alias(name) for name in TARGETS)
    limits = evaluator.evaluate(
        shown.select("row", "assembly").join(rows, on="row", how="semi"),
        (measured.meta.output_name() for measured in MEASURED.values()),
        **{name: limit.low for name, limit in LIMITS_AT_SPEED.items()},
    )
    trials = (
        limits.join(pl.DataFrame({"cap": _CAPS}), how="cross", maintain_order="left_right")
        .select(
            "row",
            *(_target(limit).alias(name) for limit, name in zip(_GAUGES, TARGETS, strict=True)),
        )
        .unique(maintain_order=True)
    )
    axes = evaluator.inputs(trials["row"]).hstack(trials.drop("row")).with_columns(**ALIGNED)
    pairs = pairs_of(trials["row"], candidates)
    tried = Evaluator(axes, evaluator.assemblies).evaluate(
        pairs, passes=MISALIGNMENT.term("passes")
    )
    passes = tried.group_by("row").agg(pl.col("passes").all()).sort("row")["passes"]
    return rows.join(trials.filter(passes).unique("row", keep="first"), on="row", how="left")
