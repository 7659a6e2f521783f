"""What a row's cells say of the kind of motor. Reading and sizing both go by it."""

import polars as pl

# Of motors with 2 to 12 poles, on 50 and 60 Hz mains.
SYNCHRONOUS_SPEEDS_RPM = (3600.0, 3000.0, 1800.0, 1500.0, 1200.0, 1000.0, 900.0, 750.0, 600.0)
SLIP_RANGE = (0.005, 0.10)

_class, _frame = pl.col("motor_class"), pl.col("motor_iec_frame").str.to_uppercase()
_speed_rpm, _application = pl.col("rated_speed_rpm"), pl.col("application")

_code = pl.col("motor_type_code")

# "132M", "D160L", "225S/M", "IEC 90 S", "M3BP 160MLA" or a bare "80". A mounting (B14) is no frame,
# and neither is a flange (FF100, 80x80) or a choice of two.
_LETTERED = r"(?:^|[^0-9])([0-9]{2,3})[ -]?[SML]"
_bare_frame = _frame.str.replace_all(r"\b(?:IM ?)?[BV][0-9]{1,2}\b", "")
_iec_frame = pl.when(~_bare_frame.str.contains(r"NEMA|\bF[FT]|[0-9]{2}[^0-9]+[0-9]{2}")).then(
    pl.coalesce(
        _bare_frame.str.extract(p) for p in (_LETTERED, r"^[^0-9]*([0-9]{2,3})(?:[^0-9]|$)")
    )
)
# "254T", "284TS" or "56C". A C after T or TS is a flange, and changes nothing.
_nema_frame = _frame.str.extract(r"(?:^|[^0-9/])([0-9]{3} ?TS?)C?(?:[^A-Z]|$)").str.replace(" ", "")
# Both standards have a frame 56. IEC's is built up to this power.
_HIGHEST_IEC_56_KW = 0.18
_is_bare_56, _power_kw = _frame.str.strip_chars() == "56", pl.col("motor_power_kw")
# The frame as the catalog names it.
FRAME = (
    pl.when(
        _frame.str.contains(r"(?:^|[^0-9])56 ?C(?:[^A-Z]|$)|NEMA ?56(?:[^0-9A-Z]|$)")
        | (_is_bare_56 & (_power_kw > _HIGHEST_IEC_56_KW))
    )
    .then(pl.lit("56C"))
    .when(~_is_bare_56 | _power_kw.is_not_null())
    .then(pl.coalesce(_nema_frame, _iec_frame.str.strip_chars_start("0")))
)
_has_length_letter = _frame.str.contains(_LETTERED)

_GEAR_SIGNS = (
    r"(?i)\+|\bi\s*=|\bi ?[0-9]|:\s*1\b|\b1\s*:\s*[0-9]|\bg[57]00\b"
    r"|gear|planet|\bratio|getriebe|übersetz"
    r"|przek[lł]adni|r[eé]du[ckz]t|reducer|riduttor"
    # SEW and NORD write the gear unit before the motor: R77 DRN112M4, SK 42-112MP/4.
    r"|\b[RFKSW][A-Z]{0,3} ?[0-9]{2,3}[ /-]*(?:DR|DT|DV|CM)"
    r"|\bSK ?[0-9][0-9A-Z.]* ?[A-Z]{0,4} ?- ?[0-9]{2,3} ?[SML]"
)


def is_geared(type_code: pl.Expr) -> pl.Expr:
    """A gear multiplies the torque, so the bare motor's figures do not hold behind it."""
    return type_code.str.contains(_GEAR_SIGNS)


# A lower rated speed is that of a gear's output, so the nameplate holds behind the gear.
LOWEST_MOTOR_SPEED_RPM = 400
IS_GEAR_OUTPUT = (_speed_rpm < LOWEST_MOTOR_SPEED_RPM).fill_null(False)

_lacks_ratio = pl.col("upstream_ratio").is_null() & ~IS_GEAR_OUTPUT
IS_BEHIND_UNKNOWN_GEAR = pl.col("on_motor_shaft").eq_missing(False) & _lacks_ratio
# Or the motor comes with a gear, and nothing tells whether the coupling sits behind it.
HAS_UNKNOWN_GEAR = IS_BEHIND_UNKNOWN_GEAR | (
    (is_geared(_code) | pl.col("text_names_gear")).fill_null(False)
    & _lacks_ratio
    & pl.col("gear_ratio").is_null()
    & _application.ne_missing("gearbox")
)
IS_CALLED_SERVO = _code.str.contains("(?i)ser[vw]o").fill_null(False)

_shows_slip = ~_speed_rpm.is_in(SYNCHRONOUS_SPEEDS_RPM) & pl.any_horizontal(
    _speed_rpm.is_between(round(rpm * (1 - SLIP_RANGE[1]), 6), round(rpm * (1 - SLIP_RANGE[0]), 6))
    for rpm in SYNCHRONOUS_SPEEDS_RPM
)
_has_nameplate_only = (
    _class.is_null()
    & ~IS_CALLED_SERVO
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
