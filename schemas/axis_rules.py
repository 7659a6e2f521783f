"""What must hold across the cells of an axis, and across axes."""

import polars as pl

from schemas.axes import AXIS_KEY, MOTOR_RATED_TORQUE_NM
from schemas.validation import ColumnRules, TableSchema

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

_HAS_TORQUE = pl.coalesce(MOTOR_RATED_TORQUE_NM, _PEAK).is_not_null()
# A type code that the catalog lacks leaves the torque unknown, which is a review.
_NEEDS_NONE = pl.col("motor_type_code").is_not_null() | pl.col("application").eq_missing("encoder")
# Each rule is reported on one column. As a check of the frame, pandera would build a Python object
# for each row that fails.
TORQUE_SCHEMA = TableSchema(
    "torques",
    {
        "motor_rated_torque_nm": ColumnRules({"rated_within_peak": RATED_WITHIN_PEAK}),
        "motor_peak_torque_nm": ColumnRules({"has_torque": _HAS_TORQUE | _NEEDS_NONE}),
    },
)

_IS_ALONE = pl.col("axis_id").is_null() | pl.struct(AXIS_KEY).is_unique()
KEY_SCHEMA = TableSchema("keys", {"axis_id": ColumnRules({"unique_key": _IS_ALONE})})
