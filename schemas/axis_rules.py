"""What must hold across the cells of an axis, and across axes."""

import pandera.polars as pa
import polars as pl

from schemas.axes import AXIS_KEY, MOTOR_RATED_TORQUE_NM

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


def _rule(name: str, holds: pl.Expr) -> pa.Check:
    """A rule that is reported on one column. A null outcome passes.

    As a check of the frame, pandera would build a Python object for each row that fails.
    """
    return pa.Check(lambda data: data.lazyframe.select(holds), name=name)


_HAS_TORQUE = pl.coalesce(MOTOR_RATED_TORQUE_NM, _PEAK).is_not_null()
# A type code that the catalog lacks leaves the torque unknown, which is a review.
_NEEDS_NONE = pl.col("motor_type_code").is_not_null() | pl.col("application").eq_missing("encoder")
TORQUE_SCHEMA = pa.DataFrameSchema(
    {
        "motor_rated_torque_nm": pa.Column(
            checks=_rule("rated_within_peak", RATED_WITHIN_PEAK), nullable=True
        ),
        "motor_peak_torque_nm": pa.Column(
            checks=_rule("has_torque", _HAS_TORQUE | _NEEDS_NONE),
            nullable=True,
        ),
    },
    name="torques",
)

_IS_ALONE = pl.col("axis_id").is_null() | pl.struct(AXIS_KEY).is_unique()
KEY_SCHEMA = pa.DataFrameSchema(
    {"axis_id": pa.Column(checks=_rule("unique_key", _IS_ALONE), nullable=True)}, name="keys"
)
