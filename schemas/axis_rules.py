"""What must hold across the cells of an axis."""

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM

# The cells that decide whether a row has the torque that it needs.
TORQUE_COLUMNS = (
    "motor_rated_torque_nm",
    "motor_peak_torque_nm",
    "motor_power_kw",
    "rated_speed_rpm",
    "motor_type_code",
    "application",
)
_PEAK = pl.col("motor_peak_torque_nm")
RATED_WITHIN_PEAK = MOTOR_RATED_TORQUE_NM.le(_PEAK)

# A type code that the catalog lacks leaves the torque unknown, which is a review.
_NEEDS_NONE = pl.col("motor_type_code").is_not_null() | pl.col("application").eq_missing("encoder")
HAS_TORQUE = pl.coalesce(MOTOR_RATED_TORQUE_NM, _PEAK).is_not_null() | _NEEDS_NONE
