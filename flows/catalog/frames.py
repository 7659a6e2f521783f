"""What a motor's frame, or else its size, says of its shaft."""

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from schemas.motor_rules import (
    FRAME,
    HAS_UNKNOWN_GEAR,
    IS_BEHIND_UNKNOWN_GEAR,
    IS_GEAR_OUTPUT,
    IS_INDUCTION,
)

# The frames table has a column of its own for the motors that run this fast: those with two poles.
TWO_POLE_RPM = 2000

SITS_ON_MOTOR = (
    pl.col("application").ne_missing("encoder")
    & (pl.col("upstream_ratio").fill_null(1) == 1)
    & ~IS_BEHIND_UNKNOWN_GEAR
)


def _by_poles(speed_rpm: pl.Expr, fast_mm: pl.Expr, slow_mm: pl.Expr) -> pl.Expr:
    """Null where the speed is not known and would matter."""
    return (
        pl.when(speed_rpm >= TWO_POLE_RPM)
        .then(fast_mm)
        .when(speed_rpm.is_not_null() | (fast_mm == slow_mm))
        .then(slow_mm)
    )


def _of_named_frame(frames: pl.DataFrame, speed_rpm: pl.Expr) -> pl.Expr:
    fast_mm, slow_mm = (
        pl.col("frame").replace_strict(
            frames["frame"], frames[name], default=None, return_dtype=pl.Float64
        )
        for name in ("shaft_2_pole_mm", "shaft_mm")
    )
    return _by_poles(speed_rpm, fast_mm, slow_mm)


def _of_first_frame_to_reach(frames: pl.DataFrame, limit: str, shaft: str) -> pl.Expr:
    sizes = frames.drop_nulls(limit).sort(limit, maintain_order=True)
    place = pl.lit(sizes[limit]).search_sorted(
        MOTOR_RATED_TORQUE_NM.fill_null(float("inf")), "left"
    )
    return pl.lit(sizes[shaft].extend_constant(None, 1)).gather(place)


def _frames_named(axes: pl.DataFrame) -> pl.Series:
    """Reading a frame takes several patterns, so each distinct text is read once."""
    text, power_kw = pl.col("motor_iec_frame"), pl.col("motor_power_kw")
    # Only a frame 56 needs the power to be read.
    cells = axes.select(text, pl.when(text.str.contains("56", literal=True)).then(power_kw))
    read = cells.unique().with_columns(frame=FRAME)
    return cells.join(read, on=cells.columns, how="left", nulls_equal=True, maintain_order="left")[
        "frame"
    ]


def with_frame_shafts(axes: pl.DataFrame, frames: pl.DataFrame) -> pl.DataFrame:
    """Add `frame_shaft_mm`, which is a fact, and `usual_shaft_mm`, which is only typical.

    The cells that the motor catalog or the defaults will fill are read as they will be then.
    """
    as_filled = axes.with_columns(
        pl.coalesce("rated_speed_rpm", "motor.rated_speed_rpm", "default.rated_speed_rpm"),
        pl.coalesce(
            "motor_rated_torque_nm", "motor.rated_torque_nm", "default.motor_rated_torque_nm"
        ),
        frame=_frames_named(axes),
    )
    speed_rpm = pl.col("rated_speed_rpm")
    # A servo motor's "frame" is its flange.
    has_standard_shaft = (
        SITS_ON_MOTOR
        & ~HAS_UNKNOWN_GEAR
        & ~IS_GEAR_OUTPUT
        & pl.col("motor_class").ne_missing("servo")
    )
    by_torque_mm = _by_poles(
        speed_rpm,
        _of_first_frame_to_reach(frames, "usual_to_2_pole_nm", "shaft_2_pole_mm"),
        _of_first_frame_to_reach(frames, "usual_to_nm", "shaft_mm"),
    )
    shafts = as_filled.lazy().select(
        frame_shaft_mm=pl.when(has_standard_shaft).then(
            _of_named_frame(frames.filter(~pl.col("shaft_varies")), speed_rpm)
        ),
        usual_shaft_mm=pl.when(has_standard_shaft, IS_INDUCTION, speed_rpm.is_not_null()).then(
            _of_named_frame(frames, speed_rpm).fill_null(by_torque_mm)
        ),
    )
    return axes.hstack(shafts.collect(engine="in-memory"))
