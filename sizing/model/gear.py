"""Whether the coupling sits on the motor's shaft, or may sit behind a gear.

A nameplate says nothing of a coupling behind a gear, which may carry thirty times the torque.
"""

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from schemas.motor_rules import HAS_UNKNOWN_GEAR, IS_BEHIND_UNKNOWN_GEAR, IS_GEAR_OUTPUT
from sizing.engine.interval import Unknown
from sizing.engine.terms import define
from sizing.model.application import is_encoder, is_general, is_induction
from sizing.model.machine import of_class

# Our own figures. None of KTR's 88 picks for standard motors is this large for its motor.
OVERSIZE_RATIO = 6
LEAST_OVERSIZE_NM = 20

# The motor is known to have a gear, but not its ratio.
has_unknown_gear = define("has_unknown_gear", HAS_UNKNOWN_GEAR & ~is_encoder)
is_behind_gear = define("is_behind_gear", IS_BEHIND_UNKNOWN_GEAR & ~is_encoder)

side_is_unknown = define(
    "side_is_unknown",
    is_general
    & is_induction
    & ~IS_GEAR_OUTPUT
    & pl.col("upstream_ratio").is_null()
    & ~pl.col("bore_is_motor_shaft"),
)
_list_names_gear = pl.col("gear_ratio").is_not_null() | pl.col("application").eq_missing("gearbox")
_often_geared = of_class("often_geared")
may_be_geared = define(
    "may_be_geared", side_is_unknown & (_list_names_gear | _often_geared.fill_null(False))
)


def is_oversize_for(rated_nm: pl.Expr) -> pl.Expr:
    """Whether the installed part is so large for a motor of `rated_nm` that it suggests a gear."""
    least_nm = pl.max_horizontal(OVERSIZE_RATIO * rated_nm, LEAST_OVERSIZE_NM)
    is_large = (pl.col("named_rating_nm") >= least_nm).fill_null(False)
    return side_is_unknown & is_large & (_list_names_gear | _often_geared.fill_null(True))


is_oversize = define("is_oversize", is_oversize_for(MOTOR_RATED_TORQUE_NM))
is_in_doubt = define("gear_is_in_doubt", may_be_geared | is_oversize | is_behind_gear)
# Then the motor's shaft and speed need not be the coupling's, and can fail nothing.
motor_shaft_is_in_doubt = define(
    "motor_shaft_is_in_doubt", is_in_doubt & pl.col("shaft_from_motor")
)
UNKNOWN_SIDE = Unknown("list", "upstream_ratio", is_in_doubt)
