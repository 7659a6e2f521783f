"""Cures that need no purchase. Each is a guess until the changed axis has passed every check."""

import math
from collections.abc import Sequence

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from sizing.advice.adjustments import (
    AFTER_ALIGNING,
    ALIGNMENT,
    SETTINGS,
    TORQUE_LIMIT,
    UNKNOWNS,
    Adjustment,
    rounded,
)
from sizing.advice.alignment import TARGETS
from sizing.checks import CHECKS
from sizing.model import drive_train as train
from sizing.model import gear
from sizing.model.evaluator import Evaluator, pairs_of
from sizing.verdicts import verdict

ADJUSTMENTS = tuple(dict.fromkeys([*SETTINGS.values(), *AFTER_ALIGNING.values(), *UNKNOWNS]))

# Far enough out that the value governs every max() it stands in. A power of two doubles exactly.
_FAR = 2.0**24
_GAUGE_DIGITS = 3
_CHANGE = {"adjustment": pl.UInt32, "value": pl.Float64, "word": pl.String}
_TRIAL = {"row": pl.UInt32, **_CHANGE, **dict.fromkeys(TARGETS, pl.Float64)}


def _checks_moved_by(adjustment: Adjustment) -> list[int]:
    return [n for n, check in enumerate(CHECKS) if not check.inputs.isdisjoint(adjustment.columns)]


def _changed(
    evaluator: Evaluator, candidates: pl.DataFrame, trials: pl.DataFrame
) -> tuple[Evaluator, pl.DataFrame]:
    """An evaluator with one changed axis for each trial, and its pairs with the installed parts."""
    axes = evaluator.inputs(trials["row"]).hstack(trials.drop("row"))
    for number in trials["adjustment"].unique():
        adjustment = ADJUSTMENTS[number]
        value = pl.col("value")
        if adjustment.choices and not isinstance(adjustment.choices[0], float):
            value = (
                pl.col("word") == "true"
                if isinstance(adjustment.choices[0], bool)
                else pl.col("word")
            )
        changes = zip(adjustment.columns, adjustment.set_to(value), strict=True)
        axes = axes.with_columns(
            pl.when(pl.col("adjustment") == number).then(new).otherwise(name).alias(name)
            for name, new in changes
        )
    return Evaluator(axes, evaluator.assemblies), pairs_of(trials["row"], candidates)


def _extrapolate(
    evaluator: Evaluator, candidates: pl.DataFrame, trials: pl.DataFrame
) -> pl.DataFrame:
    """Where the first strict demand meets its capacity, from two points on each one's line."""
    if trials.is_empty():
        return trials
    probes = pl.concat(trials.with_columns(value=pl.lit(far)) for far in (_FAR, 2 * _FAR))
    changed, pairs = _changed(evaluator, candidates, probes)
    moved = {
        n
        for adjustment in trials["adjustment"].unique()
        for n in _checks_moved_by(ADJUSTMENTS[adjustment])
    }
    made = verdict.checks_made(changed, pairs)
    checks = [c for c in made if c.is_ratio and CHECKS.index(c) in moved]
    names = [f"{c.key}.{name}" for c in checks for name in ("made", "demand.high", "capacity.low")]
    points = changed.evaluate(pairs, names)
    half = points.height // 2
    lines = points.head(half).hstack(points.tail(half).rename("far.{}".format))

    limits = []
    for check in checks:
        near, far = check.term("demand.high"), pl.col(f"far.{check.key}.demand.high")
        limit = (check.term("capacity.low") - (2 * near - far)) / (far - near) * _FAR
        limits.append(pl.when(check.term("made") & (far > near)).then(limit))
    value = pl.min_horizontal(pl.lit(None, pl.Float64), *limits)
    lowest = lines.group_by("row").agg(value=value.min()).sort("row")
    # A scale is rounded once it is applied, so that a limit of 0.2 mm does not become 0.1999.
    is_scale, found = pl.col("adjustment") == ADJUSTMENTS.index(ALIGNMENT), pl.col("value")
    return trials.with_columns(lowest["value"]).with_columns(
        value=pl.when(is_scale).then(found).otherwise(rounded(found, "at_most"))
    )


def _solve(evaluator: Evaluator, shown: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    thresholds = [
        pl.when(pl.col("adjustment") == number).then(
            rounded(adjustment.threshold, adjustment.bound)
        )
        for number, adjustment in enumerate(ADJUSTMENTS)
        if adjustment.threshold is not None
    ]
    if trials.is_empty():
        return trials
    pairs = trials.drop("value").join(shown.select("row", "assembly"), on="row")
    return evaluator.evaluate(pairs, value=pl.coalesce(thresholds)).select(*_TRIAL)


def _is_sensible(adjustment: Adjustment) -> pl.Expr:
    """A limit below what the motor must deliver anyway is no cure."""
    value = pl.col("value")
    if adjustment.column == TORQUE_LIMIT.column:
        load_nm = pl.col("load_torque_nm").fill_null(0) / pl.col("upstream_ratio").fill_null(1)
        return (value > MOTOR_RATED_TORQUE_NM) & (value > load_nm)
    if adjustment.column == "max_speed_rpm":
        return value >= pl.col("rated_speed_rpm")
    if adjustment.column == "upstream_ratio":
        # On such a motor the frame would then give a shaft, which has not been checked.
        return ~gear.has_unknown_gear
    return pl.lit(True)


def _worth_trying(
    not_passed: pl.DataFrame, unknowns: pl.DataFrame, targets: pl.DataFrame
) -> dict[int, pl.Series]:
    """For each adjustment, the rows where it moves every check that does not pass."""
    in_reach = not_passed.group_by("row").agg(
        pl.col("check").is_in(_checks_moved_by(adjustment)).all().alias(str(number))
        for number, adjustment in enumerate(ADJUSTMENTS)
    )
    table = in_reach.join(unknowns, on="row", how="left").sort("row")
    reachable = targets.filter(pl.any_horizontal(pl.col(TARGETS).is_not_null()))
    rows = {}
    for number, adjustment in enumerate(ADJUSTMENTS):
        flag = f"list.{adjustment.column}"
        if adjustment.aligned:
            rows[number] = table.filter(str(number)).join(reachable, on="row", how="semi")["row"]
        elif adjustment in SETTINGS.values():
            rows[number] = table.filter(str(number))["row"]
        elif flag in unknowns.columns:
            rows[number] = table.filter(str(number), flag)["row"]
    return rows


def _trials(
    rows: pl.Series, adjustment: int, choices: Sequence[float | str | bool]
) -> pl.DataFrame:
    each = pl.DataFrame(
        [
            (adjustment, c, None) if isinstance(c, float) else (adjustment, None, str(c).lower())
            for c in list(choices) or [math.nan]
        ],
        schema=_CHANGE,
        orient="row",
    )
    return rows.to_frame().join(each, how="cross", maintain_order="left_right")


def find_remedies(
    evaluator: Evaluator,
    candidates: pl.DataFrame,
    shown: pl.DataFrame,
    not_passed: pl.DataFrame,
    unknowns: pl.DataFrame,
    targets: pl.DataFrame,
) -> pl.DataFrame:
    """`row`, `adjustment` and `value` or `word` of each single change with which the axis passes.

    `not_passed` has the `row` and `check` of all that do not pass, `unknowns` their open flags.
    """
    empty = pl.DataFrame(schema={"row": pl.UInt32, **_CHANGE})
    linear, closed, listed = [empty], [empty], [empty]
    for number, rows in _worth_trying(not_passed, unknowns, targets).items():
        adjustment = ADJUSTMENTS[number]
        kind = listed if adjustment.choices else linear if adjustment.threshold is None else closed
        kind.append(_trials(rows, number, adjustment.choices))
    to_extrapolate, to_solve, to_try = (
        pl.concat(kind).join(
            targets.select("row", *TARGETS), on="row", how="left", maintain_order="left"
        )
        for kind in (linear, closed, listed)
    )
    trials = pl.concat(
        [
            _extrapolate(evaluator, candidates, to_extrapolate),
            _solve(evaluator, shown, to_solve),
            to_try,
        ]
    ).filter(pl.col("word").is_not_null() | (pl.col("value").is_finite() & (pl.col("value") > 0)))
    sensible = pl.coalesce(
        pl.when(pl.col("adjustment") == number).then(_is_sensible(adjustment))
        for number, adjustment in enumerate(ADJUSTMENTS)
    )
    known = evaluator.columns(set(sensible.meta.root_names()) - set(_TRIAL))[trials["row"]]
    trials = trials.filter(trials.hstack(known).select(sensible).to_series())
    if trials.is_empty():
        return trials

    changed, pairs = _changed(evaluator, candidates, trials)
    tried = verdict.by_method(changed, pairs, lambda checks: {"cured": verdict.passes(checks)})
    cured = tried.group_by("row").agg(pl.col("cured").all()).sort("row")["cured"]
    return trials.filter(cured).unique(["row", "adjustment"], keep="first", maintain_order=True)


def remedy_columns(evaluator: Evaluator, found: pl.DataFrame) -> pl.DataFrame:
    """For each `row` with a remedy: SETTINGS, AFTER_ALIGNING and the misalignments as scaled."""
    values = {
        name: pl.col("value").filter(pl.col("adjustment") == ADJUSTMENTS.index(adjustment)).first()
        for name, adjustment in (SETTINGS | AFTER_ALIGNING).items()
    }
    targets = {
        "remedy_radial_misalignment_mm": train.radial_misalignment_mm,
        "remedy_angular_misalignment_deg": train.angular_misalignment_deg,
        "remedy_axial_misalignment_mm": train.axial_misalignment_mm,
    }
    remedies = found.group_by("row").agg(**values)
    measured = evaluator.columns(target.meta.output_name() for target in targets.values())
    scale = pl.col("remedy_misalignment_scale")
    return remedies.hstack(measured[remedies["row"]]).select(
        pl.col(*remedies.columns).exclude("remedy_misalignment_scale"),
        remedy_misalignment_scale=rounded(scale, "at_most"),
        **{name: rounded(m * scale, "at_most", _GAUGE_DIGITS) for name, m in targets.items()},
    )
