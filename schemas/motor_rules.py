"""What a row's cells say of the kind of motor. Reading and sizing both go by it."""

import polars as pl

# Of motors with 2 to 12 poles, on 50 and 60 Hz mains.
SYNCHRONOUS_SPEEDS_RPM = (3600.0, 3000.0, 1800.0, 1500.0, 1200.0, 1000.0, 900.0, 750.0, 600.0)
SLIP_RANGE = (0.005, 0.10)

_class, _frame = pl.col("motor_class"), pl.col("motor_iec_frame").str.to_uppercase()
_speed_rpm, _application = pl.col("rated_speed_rpm"), pl.col("application")

# "132M", "D160L", "225S/M", "IEC 90 S": the number, and whether a length letter follows it.
FRAME_NUMBER = _frame.str.extract(r"^[^0-9]*([0-9]{2,3})(?:[^0-9]|$)").cast(pl.Float64)
_has_length_letter = _frame.str.contains(r"^[^0-9]*[0-9]{2,3}[ -]?[SML]")

_shows_slip = ~_speed_rpm.is_in(SYNCHRONOUS_SPEEDS_RPM) & pl.any_horizontal(
    _speed_rpm.is_between(round(rpm * (1 - SLIP_RANGE[1]), 6), round(rpm * (1 - SLIP_RANGE[0]), 6))
    for rpm in SYNCHRONOUS_SPEEDS_RPM
)
_has_nameplate_only = (
    _class.is_null()
    & pl.col("motor_power_kw").is_not_null()
    & _speed_rpm.is_not_null()
    & pl.col("motor_rated_torque_nm").is_null()
)

IS_INDUCTION = (
    _class.is_in(["mains", "inverter"])
    | (
        _has_nameplate_only
        & (
            (_application == "general")
            | _has_length_letter
            | (_application.is_null() & (_frame.is_not_null() | _shows_slip))
        )
    )
).fill_null(False)

# Some servo motors have such speeds too, so on these axes slip alone proves nothing.
MAY_BE_INDUCTION = (
    _has_nameplate_only & _shows_slip & _application.is_in(["belt", "gearbox"]) & ~IS_INDUCTION
).fill_null(False)
