"""Cures that need no purchase. Each is a guess until the changed axis has passed every check."""

import math
from collections.abc import Sequence

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from sizing import drive_train as train
from sizing import verdict
from sizing.bench import Bench
from sizing.checks import CHECKS
from sizing.levers import ALIGNMENT, SETTINGS, TORQUE_LIMIT, UNKNOWNS, Lever, rounded

LEVERS = tuple(dict.fromkeys([*SETTINGS.values(), *UNKNOWNS]))

# Far enough out that the lever governs every max() it stands in. A power of two doubles exactly.
_FAR = 2.0**24
_GAUGE_DIGITS = 3
_TRIAL = {"row": pl.UInt32, "lever": pl.UInt32, "value": pl.Float64, "word": pl.String}


def _checks_moved_by(lever: Lever) -> list[int]:
    return [n for n, check in enumerate(CHECKS) if not check.inputs.isdisjoint(lever.columns)]


def _changed(
    bench: Bench, candidates: pl.DataFrame, trials: pl.DataFrame
) -> tuple[Bench, pl.DataFrame]:
    """A bench with one changed axis for each trial, and its pairs with the installed parts."""
    axes = bench.inputs(trials["row"]).hstack(trials.select("lever", "value", "word"))
    for number in trials["lever"].unique():
        lever = LEVERS[number]
        value = pl.col("value")
        if lever.choices and not isinstance(lever.choices[0], float):
            value = pl.col("word") == "true" if lever.choices[0] is False else pl.col("word")
        changes = zip(lever.columns, lever.set_to(value), strict=True)
        axes = axes.with_columns(
            pl.when(pl.col("lever") == number).then(new).otherwise(name).alias(name)
            for name, new in changes
        )
    pairs = (
        trials.select(original="row")
        .with_row_index("row")
        .join(candidates, left_on="original", right_on="row", maintain_order="left_right")
    )
    return Bench(axes, bench.stock), pairs.drop("original")


def _extrapolate(bench: Bench, candidates: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    """Where the first strict demand meets its capacity, from two points on each one's line."""
    if trials.is_empty():
        return trials
    probes = pl.concat(trials.with_columns(value=pl.lit(far)) for far in (_FAR, 2 * _FAR))
    changed, pairs = _changed(bench, candidates, probes)
    moved = {n for lever in trials["lever"].unique() for n in _checks_moved_by(LEVERS[lever])}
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
    is_scale, found = pl.col("lever") == LEVERS.index(ALIGNMENT), pl.col("value")
    return trials.with_columns(lowest["value"]).with_columns(
        value=pl.when(is_scale).then(found).otherwise(rounded(found, "at_most"))
    )


def _solve(bench: Bench, shown: pl.DataFrame, trials: pl.DataFrame) -> pl.DataFrame:
    tips = [
        pl.when(pl.col("lever") == number).then(rounded(lever.tip, lever.bound))
        for number, lever in enumerate(LEVERS)
        if lever.tip is not None
    ]
    if trials.is_empty():
        return trials
    pairs = trials.drop("value").join(shown.select("row", "assembly"), on="row")
    return bench.evaluate(pairs, value=pl.coalesce(tips)).select(*_TRIAL)


def _is_sensible(lever: Lever) -> pl.Expr:
    """A limit below what the motor must deliver anyway is no cure."""
    value = pl.col("value")
    if lever is TORQUE_LIMIT:
        load_nm = pl.col("load_torque_nm").fill_null(0) / pl.col("upstream_ratio").fill_null(1)
        return (value > MOTOR_RATED_TORQUE_NM) & (value > load_nm)
    if lever.column == "max_speed_rpm":
        return value >= pl.col("rated_speed_rpm")
    return pl.lit(True)


def _worth_trying(troubles: pl.DataFrame, unknowns: pl.DataFrame) -> dict[int, pl.Series]:
    """For each lever, the rows where it moves every check that does not pass."""
    in_reach = troubles.group_by("row").agg(
        pl.col("check").is_in(_checks_moved_by(lever)).all().alias(str(number))
        for number, lever in enumerate(LEVERS)
    )
    table = in_reach.join(unknowns, on="row", how="left").sort("row")
    rows = {}
    for number, lever in enumerate(LEVERS):
        flag = f"list.{lever.column}"
        if lever in SETTINGS.values():
            rows[number] = table.filter(str(number))["row"]
        elif flag in unknowns.columns:
            rows[number] = table.filter(str(number), flag)["row"]
    return rows


def _trials(rows: pl.Series, lever: int, choices: Sequence[float | str | bool]) -> pl.DataFrame:
    each = pl.DataFrame(
        [
            (lever, c, None) if isinstance(c, float) else (lever, None, str(c).lower())
            for c in list(choices) or [math.nan]
        ],
        schema={name: dtype for name, dtype in _TRIAL.items() if name != "row"},
        orient="row",
    )
    return rows.to_frame().join(each, how="cross", maintain_order="left_right")


def cures(
    bench: Bench,
    candidates: pl.DataFrame,
    shown: pl.DataFrame,
    troubles: pl.DataFrame,
    unknowns: pl.DataFrame,
) -> pl.DataFrame:
    """`row`, `lever` and `value` or `word` of each single change with which the axis passes.

    `troubles` has the `row` and `check` of all that do not pass, `unknowns` their open flags.
    """
    empty = pl.DataFrame(schema=_TRIAL)
    linear, closed, listed = [empty], [empty], [empty]
    for number, rows in _worth_trying(troubles, unknowns).items():
        lever = LEVERS[number]
        kind = listed if lever.choices else linear if lever.tip is None else closed
        kind.append(_trials(rows, number, lever.choices))
    trials = pl.concat(
        [
            _extrapolate(bench, candidates, pl.concat(linear)),
            _solve(bench, shown, pl.concat(closed)),
            *listed,
        ]
    ).filter(pl.col("word").is_not_null() | (pl.col("value").is_finite() & (pl.col("value") > 0)))
    sensible = pl.coalesce(
        pl.when(pl.col("lever") == number).then(_is_sensible(lever))
        for number, lever in enumerate(LEVERS)
    )
    known = bench.columns(set(sensible.meta.root_names()) - set(_TRIAL))[trials["row"]]
    trials = trials.filter(trials.hstack(known).select(sensible).to_series())
    if trials.is_empty():
        return trials

    changed, pairs = _changed(bench, candidates, trials)
    tried = changed.evaluate(pairs, cured=verdict.passes(verdict.checks_made(changed, pairs)))
    cured = tried.group_by("row").agg(pl.col("cured").all()).sort("row")["cured"]
    return trials.filter(cured).unique(["row", "lever"], keep="first", maintain_order=True)


def remedy_columns(bench: Bench, found: pl.DataFrame) -> pl.DataFrame:
    """The SETTINGS that cure, and the misalignments to reach, for each `row` that has a cure."""
    values = {
        name: pl.col("value").filter(pl.col("lever") == LEVERS.index(lever)).first()
        for name, lever in SETTINGS.items()
    }
    targets = {
        "remedy_radial_misalignment_mm": train.radial_misalignment_mm,
        "remedy_angular_misalignment_deg": train.angular_misalignment_deg,
        "remedy_axial_misalignment_mm": train.axial_misalignment_mm,
    }
    remedies = found.group_by("row").agg(**values)
    measured = bench.columns(target.meta.output_name() for target in targets.values())
    scale = pl.col("remedy_misalignment_scale")
    return remedies.hstack(measured[remedies["row"]]).select(
        pl.col(*remedies.columns).exclude("remedy_misalignment_scale"),
        remedy_misalignment_scale=rounded(scale, "at_most"),
        **{name: rounded(m * scale, "at_most", _GAUGE_DIGITS) for name, m in targets.items()},
    )
