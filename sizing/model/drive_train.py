"""The torques, speed and surroundings of the drive, as the coupling sees them."""

import math

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from schemas.motor_rules import IS_GEAR_OUTPUT
from sizing.engine.factor_table import first_at_or_above
from sizing.engine.interval import (
    UNBOUNDED,
    Interval,
    Unknown,
    between,
    choose,
    empty_cell,
    exact,
    known_or,
    largest,
)
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model import gear, machine
from sizing.model.application import is_encoder, is_induction, is_main_spindle
from sizing.model.machine import is_vertical
from sizing.model.sides import SIDES

GRAVITY_M_PER_S2 = 9.81
# Peak over rated torque, up to each power in kW: the highest among 796 standard motors of their
# makers' catalogs (tests/cases/induction_motors.csv). With no power, the first holds.
INDUCTION_PEAK_RATIOS = {4: 4.9, 22: 4.6, UNBOUNDED: 4.1}

upstream_ratio = define("i", pl.col("upstream_ratio").fill_null(1.0))

_rated_nm = define("given_rated_nm", MOTOR_RATED_TORQUE_NM * upstream_ratio)
_peak_nm = define("given_peak_nm", pl.col("motor_peak_torque_nm") * upstream_ratio)

# A nameplate is the bare motor's. A torque in the list may well be that behind the gear,
# unless someone has seen that the coupling is not on the motor.
_may_be_geared_up = define(
    "may_be_geared_up",
    gear.is_behind_gear
    | (gear.has_unknown_gear & pl.col("motor_rated_torque_nm").is_null() & _rated_nm.is_not_null()),
)


def _through_unknown_gear(torque_nm: Interval) -> Interval:
    high_nm = pl.when(_may_be_geared_up).then(UNBOUNDED).otherwise(torque_nm.high)
    return Interval(
        torque_nm.low,
        high_nm,
        (*torque_nm.unknowns, Unknown("list", "upstream_ratio", _may_be_geared_up)),
    )


rated_torque_nm = _through_unknown_gear(
    known_or(_rated_nm, 0, _peak_nm.fill_null(UNBOUNDED)).owing_to(
        Unknown("list", "motor_rated_torque_nm", _rated_nm.is_null())
    )
).named("T_AN")

_mass_kg, _lead_mm = pl.col("moving_mass_kg"), pl.col("lead_mm")
# The moving mass acts at a radius of lead / 2π.
LEAD_MM_PER_RADIUS_M = 2 * math.pi * 1000
lead_radius_m = _lead_mm / LEAD_MM_PER_RADIUS_M

_load_nm = pl.col("load_torque_nm")
has_load_torque = define("has_load_torque", _load_nm.is_not_null())
has_load_peak = define("has_load_peak", pl.col("load_peak_torque_nm").is_not_null())
_holds_weight = define("holds_weight", is_vertical & ~has_load_torque & ~is_encoder)
_weight_nm = define(
    "weight_nm", pl.when(_mass_kg > 0).then(_mass_kg * GRAVITY_M_PER_S2 * lead_radius_m)
)
_unknown_weight_nm = between(0, rated_torque_nm.high).owing_to(
    empty_cell("load_torque_nm"),
    empty_cell("moving_mass_kg"),
    empty_cell("lead_mm").only_if(_mass_kg.ne_missing(0)),
)
load_torque_nm = choose(
    (~_holds_weight, exact(_load_nm.fill_null(0))),
    (_weight_nm.is_not_null(), exact(_weight_nm)),
    otherwise=_unknown_weight_nm,
).named("T_L")
load_peak_torque_nm = exact(define("T_LS", pl.col("load_peak_torque_nm").fill_null(0)))
starts_under_load = machine.starts_under_load

has_peak = define("has_peak", _peak_nm.is_not_null())
_peak_ratio = define(
    "induction_peak_ratio",
    first_at_or_above(pl.col("motor_power_kw"), INDUCTION_PEAK_RATIOS, beyond=UNBOUNDED),
)
_highest_peak_nm = pl.when(is_induction).then(_peak_ratio * _rated_nm).fill_null(UNBOUNDED)
_motor_peak_nm = _through_unknown_gear(known_or(_peak_nm, _rated_nm.fill_null(0), _highest_peak_nm))
peak_torque_nm = largest(
    _motor_peak_nm.owing_to(empty_cell("motor_peak_torque_nm")), load_torque_nm
).named("T_AS")

brake_torque_nm = exact(
    define("T_B", pl.col("motor_brake_torque_nm").fill_null(0) * upstream_ratio)
)
has_brake = define("has_brake", (brake_torque_nm.low > 0) & ~is_encoder)

steady_torque_nm = choose(
    (_load_nm > 0, load_torque_nm), otherwise=largest(rated_torque_nm, load_torque_nm)
).named("T_N")

# The motor's torque does not pass through an encoder's coupling.
working_peak_nm = choose((is_encoder, load_torque_nm), otherwise=peak_torque_nm).named("T_peak")
carries_torque = define("carries_torque", ~is_encoder | has_load_torque)

given_speed_rpm = define(
    "given_speed_rpm", pl.coalesce("max_speed_rpm", "rated_speed_rpm") / upstream_ratio
)
has_speed = define("has_speed", given_speed_rpm.is_not_null() | is_main_spindle)
# Spindles run far above their rated speed.
_if_driven_directly_rpm = choose(
    (
        is_main_spindle & pl.col("max_speed_rpm").is_null(),
        between(given_speed_rpm.fill_null(0), UNBOUNDED).owing_to(empty_cell("max_speed_rpm")),
    ),
    otherwise=exact(given_speed_rpm),
)
# Behind a gear, the coupling may turn at any lower speed.
speed_rpm = Interval(
    _if_driven_directly_rpm.low * ~(gear.is_in_doubt | _may_be_geared_up),
    _if_driven_directly_rpm.high,
    (
        *_if_driven_directly_rpm.unknowns,
        Unknown("list", "upstream_ratio", gear.is_in_doubt | _may_be_geared_up),
    ),
).named("n")

# Rounded, so that 100 an hour stays in its band on the way through starts a minute.
starts_per_h = define("din740.starts_per_h", (pl.col("starts_per_min") * 60).round(6))


def starts_per_h_up_to(highest: float) -> Interval:
    """With no start rate: up to what the machine's class allows, or else to `highest`."""
    return known_or(starts_per_h, 0, machine.most_starts_per_h.fill_null(highest)).owing_to(
        empty_cell("starts_per_min"), machine.NO_CLASS.only_if(starts_per_h.is_null())
    )


HALL_TEMPERATURE_C = (20, 40)
temperature_c = (
    known_or(pl.col("ambient_temp_c"), *HALL_TEMPERATURE_C)
    .owing_to(empty_cell("ambient_temp_c"))
    .named("temperature_c")
)

radial_misalignment_mm = define(
    "radial_mm", pl.coalesce("radial_misalignment_mm", pl.col("dial_reading_mm") / 2).abs()
)
angular_misalignment_deg = define("angular_deg", pl.col("angular_misalignment_deg").abs())
axial_misalignment_mm = define("axial_mm", pl.col("axial_misalignment_mm").abs())

_has_shafts = [side.shaft_mm.is_not_null() for side in SIDES]
_is_geared = pl.col("upstream_ratio").is_not_null()
STEPS = (
    phrase(
        "Ratio ahead of the coupling: i = {upstream_ratio}. Torques below are the motor's · i",
        "Übersetzung vor der Kupplung: i = {upstream_ratio}. Momente unten sind Motormoment · i",
        _is_geared,
    ),
    phrase(
        "T_AN = 9550 · P / n · i = 9550 · {motor_power_kw} kW / {rated_speed_rpm} rpm · {i}",
        "T_AN = 9550 · P / n · i = 9550 · {motor_power_kw} kW / {rated_speed_rpm} 1/min · {i}",
        ~is_encoder & pl.col("motor_rated_torque_nm").is_null() & _rated_nm.is_not_null(),
    ),
    phrase(
        "An encoder: the motor's torque does not pass through the coupling",
        "Ein Drehgeber: das Motormoment läuft nicht über die Kupplung",
        is_encoder,
    ),
    phrase("Rated torque T_AN = {T_AN} Nm", "Nenndrehmoment T_AN = {T_AN} Nm", ~is_encoder),
    phrase("Peak torque T_AS = {T_AS} Nm", "Spitzendrehmoment T_AS = {T_AS} Nm", ~is_encoder),
    phrase(
        "Load torque T_L = {load_torque_nm} Nm",
        "Lastmoment T_L = {load_torque_nm} Nm",
        has_load_torque,
    ),
    phrase("No load torque is given", "Kein Lastmoment angegeben", ~has_load_torque),
    phrase(
        "Vertical: T_L = m · g · s / 2π = {moving_mass_kg} kg · 9.81 · {lead_mm} mm / 2π = "
        "{T_L} Nm",
        "Vertikal: T_L = m · g · s / 2π = {moving_mass_kg} kg · 9,81 · {lead_mm} mm / 2π = "
        "{T_L} Nm",
        _holds_weight & _weight_nm.is_not_null(),
    ),
    phrase(
        "Vertical, with an unknown weight: T_L = {T_L} Nm",
        "Vertikal, bei unbekanntem Gewicht: T_L = {T_L} Nm",
        _holds_weight & _weight_nm.is_null(),
    ),
    phrase("Motor brake T_B = {T_B} Nm", "Motorbremse T_B = {T_B} Nm", has_brake),
    phrase(
        "Load-side peak T_LS = {load_peak_torque_nm} Nm",
        "Lastseitiges Spitzendrehmoment T_LS = {load_peak_torque_nm} Nm",
        has_load_peak,
    ),
    phrase("Ambient temperature {temperature_c} °C", "Umgebungstemperatur {temperature_c} °C"),
    phrase(
        "Shafts: Ø{drive_shaft_mm} on the drive side, Ø{load_shaft_mm} on the load side",
        "Wellen: Ø{drive_shaft_mm} antriebsseitig, Ø{load_shaft_mm} lastseitig",
        pl.any_horizontal(_has_shafts),
    ),
)

ASSUMPTIONS = (
    phrase(
        "The list names a gear, and no ratio: the torque behind it is not known.",
        "Die Liste nennt ein Getriebe, aber keine Übersetzung: das Moment dahinter ist unbekannt.",
        _may_be_geared_up,
    ),
    phrase(
        "The list names a gear, and no ratio: its torques are taken for those at the coupling.",
        "Die Liste nennt ein Getriebe, aber keine Übersetzung: "
        "ihre Momente gelten als die an der Kupplung.",
        gear.has_unknown_gear & ~_may_be_geared_up & rated_torque_nm.high.is_finite(),
    ),
    phrase(
        "No peak torque is given: up to {induction_peak_ratio} times the rated torque.",
        "Kein Spitzenmoment angegeben: bis zum {induction_peak_ratio}-Fachen des Nennmoments.",
        is_induction & ~has_peak & ~is_encoder & ~_may_be_geared_up,
    ),
    phrase(
        "The coupling is taken to sit between motor and gearbox.",
        "Die Kupplung sitzt angenommen zwischen Motor und Getriebe.",
        pl.col("gear_ratio").is_not_null() & ~_is_geared & ~gear.is_in_doubt,
    ),
    phrase(
        "The coupling is taken to sit on the motor's shaft.",
        "Die Kupplung sitzt angenommen auf der Motorwelle.",
        gear.side_is_unknown & ~gear.is_in_doubt & ~gear.has_unknown_gear,
    ),
    phrase(
        "{rated_speed_rpm} rpm is taken for the output speed of a gear.",
        "{rated_speed_rpm} 1/min gilt als Abtriebsdrehzahl eines Getriebes.",
        IS_GEAR_OUTPUT & is_induction & ~_is_geared,
    ),
    phrase(
        "No temperature is given: 20 to 40 °C.",
        "Keine Temperatur angegeben: 20 bis 40 °C.",
        pl.col("ambient_temp_c").is_null(),
    ),
    phrase(
        "Where no shaft diameter is given, the bore is not checked.",
        "Wo kein Wellendurchmesser angegeben ist, bleibt die Bohrung ungeprüft.",
        ~pl.all_horizontal(_has_shafts),
    ),
    phrase(
        "No top speed is given: the rated speed is taken for it.",
        "Keine Maximaldrehzahl angegeben: es gilt die Nenndrehzahl.",
        has_speed & ~is_main_spindle & pl.col("max_speed_rpm").is_null(),
    ),
)
