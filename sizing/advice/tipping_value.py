"""For an axis in review: the one unknown to find first, and the value at which it tips."""

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from sizing.advice.adjustments import OPERATING_FACTOR, TORQUE_LIMIT, UNKNOWNS, rounded
from sizing.advice.remedies import ADJUSTMENTS
from sizing.checks import CHECKS
from sizing.model.evaluator import Evaluator
from sizing.verdicts import unknowns

# Peak over rated torque. Our own figure, below which few motors stay.
LOWEST_LIKELY_PEAK_RATIO = 2

SETTLING = {
    "row": pl.UInt32,
    "settle_in": pl.String,
    "settle_column": pl.String,
    "settle_bound": pl.String,
    "settle_value": pl.Float64,
    "settle_word": pl.String,
}


def _in_list(found: pl.DataFrame, flags: pl.DataFrame) -> list[pl.DataFrame]:
    """The single values of the list that settle an axis, in the order in which to ask."""
    by_flag = {f"list.{adjustment.column}": adjustment for adjustment in UNKNOWNS}
    return [
        found.filter(pl.col("adjustment") == ADJUSTMENTS.index(adjustment))
        .join(flags.filter(flag), on="row", how="semi")
        .select(
            "row",
            settle_in=pl.lit("list"),
            settle_column=pl.lit(adjustment.column),
            settle_bound=pl.lit(adjustment.bound),
            settle_value="value",
            settle_word="word",
        )
        for flag in flags.columns
        if (adjustment := by_flag.get(flag))
    ]


def _in_catalog(
    evaluator: Evaluator, pairs: pl.DataFrame, flags: pl.DataFrame
) -> list[pl.DataFrame]:
    """`pairs` are those of one part with one `check` in review, whose threshold settles it."""
    thresholds = {
        f"{number}.{threshold.column}": (number, threshold)
        for number in pairs["check"].unique().sort()
        for threshold in CHECKS[number].thresholds
        if f"catalog.{threshold.column}" in flags.columns
    }
    values = {
        name: rounded(threshold.value, threshold.bound)
        for name, (_, threshold) in thresholds.items()
    }
    known = evaluator.evaluate(pairs.join(flags, on="row"), (), **values)
    # No catalog figure can speak for a shaft that nobody has measured, or for a set screw.
    blockers = {"list.drive_shaft_mm", "list.load_shaft_mm", "maker.setscrew_grip"}
    is_blocked = pl.any_horizontal(False, *blockers.intersection(flags.columns))
    return [
        known.filter(
            pl.col("check") == number,
            f"catalog.{threshold.column}",
            pl.col(name).is_finite(),
            ~is_blocked,
        ).select(
            "row",
            settle_in=pl.lit("catalog"),
            settle_column=pl.lit(threshold.column),
            settle_bound=pl.lit(threshold.bound),
            settle_value=name,
        )
        for name, (number, threshold) in thresholds.items()
    ]


def _first_open(flags: pl.DataFrame) -> pl.DataFrame:
    names = flags.columns[1:]
    first = pl.coalesce(pl.lit(None, pl.String), *(pl.when(n).then(pl.lit(n)) for n in names))
    named = first.str.splitn(".", 2).struct.rename_fields(["settle_in", "settle_column"])
    return flags.select("row", named.struct.unnest())


def _plausible(evaluator: Evaluator, found: pl.DataFrame) -> pl.DataFrame:
    """Nobody should be sent to look up a peak torque that hardly any motor stays below."""
    rated_nm = evaluator.axes.select(MOTOR_RATED_TORQUE_NM).to_series()[found["row"]]
    is_peak = pl.col("adjustment") == ADJUSTMENTS.index(TORQUE_LIMIT)
    return found.filter(~is_peak | (pl.col("value") >= LOWEST_LIKELY_PEAK_RATIO * rated_nm))


def _without_early_factors(
    evaluator: Evaluator, found: pl.DataFrame, flags: pl.DataFrame
) -> pl.DataFrame:
    """A plant cannot look up the factor of a pump or fan, so it is asked for any fact first."""
    facts = [n for n in flags.columns if n.startswith("list.") and n != "list.operating_factor"]
    has_facts_open = pl.col("row").is_in(
        flags.filter(pl.any_horizontal(False, *facts))["row"].implode()
    )
    is_factor = pl.col("adjustment") == ADJUSTMENTS.index(OPERATING_FACTOR)
    is_general = evaluator.columns(["is_general"]).to_series()[found["row"]]
    return found.filter(~(is_factor & is_general & has_facts_open))


def _about_jams(found: pl.DataFrame, flags: pl.DataFrame) -> list[pl.DataFrame]:
    if "list.can_jam" not in flags:
        return []
    flags = flags.select("row", "list.can_jam").filter("list.can_jam")
    return [*_in_list(found, flags), _first_open(flags)]


def settle(
    evaluator: Evaluator,
    doubtful: pl.DataFrame,
    not_passed: pl.DataFrame,
    flags: pl.DataFrame,
    found: pl.DataFrame,
) -> pl.DataFrame:
    """SETTLING and `unknowns` for the pairs `doubtful`, whose open unknowns are `flags`."""
    lone = not_passed.filter(pl.col("row").is_unique()).join(
        doubtful.filter(pl.col("parts_matched") == 1).select("row", "assembly"), on="row"
    )
    found = _without_early_factors(evaluator, _plausible(evaluator, found), flags)
    at_risk = doubtful.filter(pl.col("urgency") > 0)
    answers = [
        pl.DataFrame(schema=SETTLING),
        # Where a jam is sure to break it, nothing else is worth asking first.
        *(answer.join(at_risk, on="row", how="semi") for answer in _about_jams(found, flags)),
        *_in_list(found, flags),
        *_in_catalog(evaluator, lone, flags),
        _first_open(flags),
    ]
    first = pl.concat(answers, how="diagonal").unique("row", keep="first")
    return first.join(flags.select("row", unknowns=unknowns.listed(flags)), on="row")
