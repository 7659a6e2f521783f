"""Which of the remedies that would work are worth offering to a fitter, and which comes first."""

import polars as pl

from schemas import filled_cells
from sizing.advice.adjustments import rounded
from sizing.advice.alignment import TARGETS
from sizing.checks.features import is_explosive, may_need_fail_safe
from sizing.checks.periodic_torque import PERIODIC_TORQUE
from sizing.engine.terms import define, inputs_of
from sizing.model import application, gear, machine
from sizing.model import drive_train as train
from sizing.model.sides import SIDES

# All are our own. A torque limit must leave the motor this much of its rated torque, of the load
# torque and of its peak; and it comes before a new part only if little of the peak is lost.
LIMIT_OVER_RATED, LIMIT_OVER_LOAD, LIMIT_OVER_PEAK = 1.5, 2, 0.5
SMALL_LOSS = 0.2

_class = pl.col("motor_class")
_may_have_drive = (
    pl.when(_class.is_null()).then(~application.is_general).otherwise(_class != "mains")
)
_lowest_limit_nm = define(
    "lowest_limit_nm",
    pl.when(_may_have_drive & train.has_peak).then(
        pl.max_horizontal(
            LIMIT_OVER_RATED * train.rated_torque_nm.high,
            LIMIT_OVER_LOAD * train.load_torque_nm.high,
            LIMIT_OVER_PEAK * train.peak_torque_nm.high,
        )
        / train.upstream_ratio
    ),
)
_has_typical_shaft = filled_cells.has_shaft(pl.col("typical_values"))
lacks_shaft = define(
    "lacks_shaft",
    pl.any_horizontal(_has_typical_shaft, *(side.shaft_mm.is_null() for side in SIDES)),
)
_has_typical_ratio = filled_cells.has_any(pl.col("typical_values"), "upstream_ratio")
is_for_motor_shaft = define("is_for_motor_shaft", gear.is_in_doubt | _has_typical_ratio)
lacks_any_shaft = define(
    "lacks_any_shaft",
    application.is_general
    & pl.coalesce("drive_shaft_mm", "load_shaft_mm", "usual_shaft_mm").is_null(),
)
needs_torsion_check = define("needs_torsion_check", ~PERIODIC_TORQUE.term("passes"))
AXIS_INPUTS = {
    *inputs_of([_lowest_limit_nm, lacks_shaft, is_for_motor_shaft, train.rated_torque_nm.high]),
    *inputs_of([machine.is_vertical, gear.has_unknown_gear, is_explosive]),
    *inputs_of([lacks_any_shaft, needs_torsion_check, may_need_fail_safe]),
    *("suggestion", "miss", "motor_type_code", "motor_peak_torque_nm", "backlash_free_required"),
    *("installed_spacer_mm", "shaft_gap_mm"),
}

_verdict, _check = pl.col("verdict"), pl.col("governing_check")
is_review, is_misaligned = _verdict == "review", pl.col("is_misaligned").fill_null(False)
is_unfitted, is_only_worn = _verdict == "unfitted", pl.col("is_only_worn")
has_trip = pl.all_horizontal(pl.col("remedy_trip_min_nm", "remedy_trip_max_nm").is_not_null())
has_targets = pl.any_horizontal(pl.col(TARGETS).is_not_null())
aligning_cures = pl.col("is_cured_by_aligning").is_not_null()
aligning_ends_failure = is_misaligned & has_targets & ~pl.col("fails_otherwise") & ~is_review
has_limit = pl.col("limit_nm").is_not_null()
loses_little = has_limit & (pl.col("lost") <= SMALL_LOSS)
may_buy = (
    ~aligning_cures & ~is_only_worn & (~is_review | pl.col("typical_verdict").eq_missing("fail"))
)
has_spider = may_buy & pl.col("remedy_spider_part_id").is_not_null()
is_proven = pl.col("recommended_grade") == "pass"
# Once aligning has ended the failure, a part that is in doubt itself would gain nothing.
has_option = (
    may_buy & pl.col("recommended_part_id").is_not_null() & (is_proven | ~aligning_ends_failure)
)
is_other_part = has_option & pl.col("recommended_part_id").ne_missing(
    pl.col("remedy_spider_part_id")
)
has_typical_part = (
    may_buy & is_review & ~has_option & ~has_spider & pl.col("typical_part_id").is_not_null()
)
names_part = ~is_review & (has_spider | has_option | is_only_worn)
limit_comes_last = has_limit & ~loses_little & may_buy
looks_wrong = pl.col("cannot_be_mounted")
fails_by_default = (
    (_verdict == "fail") & (_check == "backlash") & pl.col("backlash_free_required").is_null()
)
is_stuck = (
    pl.col("is_stopped")
    & may_buy
    & ~(has_trip | has_typical_part | has_spider | aligning_ends_failure)
)

FIRST_REMEDIES = {
    "find_out": is_review | is_unfitted | looks_wrong | fails_by_default,
    "set_trip": has_trip,
    "align": aligning_cures | aligning_ends_failure,
    "limit_torque": loses_little | (has_limit & ~has_spider & ~has_option),
    "change_spider": has_spider | is_only_worn,
    "replace": has_option,
}


def with_figures(results: pl.DataFrame) -> pl.DataFrame:
    """Add the torque limit to offer, what it costs, the angle to reach as a gap, and ratings."""
    after_aligning = pl.when(is_misaligned & ~aligning_cures & ~is_review).then(
        "aligned_peak_torque_nm"
    )
    limit_nm = rounded(pl.coalesce("remedy_peak_torque_nm", after_aligning), "at_most", digits=3)
    gap_mm = (pl.col("target_angular_misalignment_deg").radians().tan() * 10_000).floor() / 100
    lost = 1 - pl.col("limit_nm") / pl.col("motor_peak_torque_nm")
    results = results.with_columns(
        limit_nm=pl.when(limit_nm >= _lowest_limit_nm).then(limit_nm),
        gap_mm=gap_mm,
        enough_nm=rounded(pl.col("typical_torque_nm"), "at_least", digits=3),
        too_small_nm=rounded(pl.col("least_torque_nm"), "at_most", digits=3),
    )
    return results.with_columns(
        lost=lost,
        lost_percent=(lost * 100 - 1e-9).ceil(),
    )
