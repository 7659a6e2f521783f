"""The parts that a designation fits, narrowed to the one whose figures are shown."""

import polars as pl

from sizing.checks import bore, hub_form, shaft_gap
from sizing.model.evaluator import Evaluator
from sizing.verdicts import verdict
from sizing.verdicts.verdict import FAIL, PASS, REVIEW

# A part that fails one of these cannot be the one that is running.
_RULING_OUT = (bore.BORE, hub_form.KEYWAY, hub_form.BACKLASH, shaft_gap.SHAFT_GAP)
# Among parts of one status, the worse has more of these.
_WORSE = ("failures", "utilisation")


def narrow(evaluator: Evaluator, candidates: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The candidate pairs that remain, and one pair for each axis, both in order of rows.

    The second also has `parts_matched`, `parts_ruled_out`, `parts_passing`, `parts_failing` and
    whether they `disagree`, and if so the `best_assembly`. It is the best part if all fail, since
    even that fails; else the worst.
    """
    is_one = pl.col("row").is_unique()
    single, several = candidates.filter(is_one), candidates.filter(~is_one)
    shown = single.with_columns(parts_matched=pl.lit(1, pl.UInt32))
    counts = dict.fromkeys(("parts_ruled_out", "parts_passing", "parts_failing"), pl.UInt32)
    if several.is_empty():
        zeros = {name: pl.lit(0, dtype) for name, dtype in counts.items()}
        return single, shown.with_columns(**zeros, disagree=False)

    checks = verdict.checks_made(evaluator, several)
    judged = evaluator.evaluate(
        several,
        status=verdict.status(checks),
        utilisation=verdict.utilisation(checks),
        ruled_out=verdict.fails(_RULING_OUT),
        failures=pl.sum_horizontal(check.term("fails") for check in checks),
    )
    ruled_out = pl.col("ruled_out") & ~pl.col("ruled_out").all().over("row")
    remaining = judged.with_columns(parts_ruled_out=ruled_out.sum().over("row")).filter(~ruled_out)

    status = pl.col("status")
    direction = pl.when((status == FAIL).all().over("row")).then(1).otherwise(-1)
    chosen = (
        remaining.sort(
            "row",
            -status,
            *(direction * pl.col(name).cast(pl.Float64) for name in _WORSE),
            "assembly",
        )
        .group_by("row")
        .agg(
            pl.col("assembly", "parts_ruled_out").first(),
            best_assembly=pl.col("assembly").last(),
            parts_matched=pl.len(),
            parts_passing=(status == PASS).sum(),
            parts_failing=(status == FAIL).sum(),
            disagree=status.min() != status.max(),
        )
    )
    shown = pl.concat([shown, chosen], how="diagonal_relaxed").with_columns(
        pl.col(*counts).fill_null(0), pl.col("disagree").fill_null(False)
    )
    return pl.concat([single, remaining[single.columns]]).sort("row"), shown.sort("row")


def failures_as_doubts(
    evaluator: Evaluator, evaluation: verdict.Evaluation
) -> tuple[verdict.Evaluation, pl.DataFrame]:
    """Where the parts disagree, the worst one's failures are doubts, as it may be the best one.

    So those checks take their lenient end from the best part. The second table has their `pair`,
    `check` and FIGURES as they were, for the calculation of the part shown.
    """
    sheet, checks = evaluation.sheet, evaluation.checks
    is_doubt = (checks["status"] == FAIL) & sheet["disagree"][checks["pair"]]
    doubts = checks.filter(is_doubt)
    if doubts.is_empty():
        return evaluation, doubts

    best = sheet.filter("disagree").select("row", shown="pair", assembly="best_assembly")
    at_best = verdict.examine(evaluator, best).checks
    at_best = at_best.with_columns(pair=best["shown"][at_best["pair"]])
    # A check that the best part does not need makes no demand.
    demand = pl.min_horizontal("demand.low", pl.col("demand.low_best").fill_null(0))
    capacity = pl.max_horizontal("capacity.high", "capacity.high_best")
    lenient = {
        "demand.low": demand,
        "capacity.high": capacity,
        "utilisation_lenient": (demand / capacity).fill_nan(0),
    }
    as_doubts = doubts.join(at_best, on=["pair", "check"], how="left", suffix="_best").with_columns(
        *(pl.when("is_ratio").then(end).otherwise(n).alias(n) for n, end in lenient.items()),
        status=pl.lit(REVIEW, pl.UInt8),
    )
    checks = pl.concat([checks.filter(~is_doubt), as_doubts[checks.columns]])
    status = pl.when("disagree").then(pl.col("status").clip(upper_bound=REVIEW)).otherwise("status")
    return verdict.Evaluation(checks, sheet.with_columns(status=status)), doubts
