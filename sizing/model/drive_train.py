"""The motor and the load, as the coupling sees them."""

import math

import polars as pl

from schemas.axes import MOTOR_RATED_TORQUE_NM
from sizing.engine.interval import UNBOUNDED, Gap, between, blank, choose, exact, known_or
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model.sides import SIDES


def _application(name: str) -> pl.Expr:
    return define(f"is_{name}", pl.col("application") == name)


is_positioning = define(
    "is_positioning", pl.col("application").is_in(["ball_screw", "belt", "gearbox"])
)
is_gearbox = _application("gearbox")
is_main_spindle = _application("main_spindle")
is_servo_hydraulic = _application("servo_hydraulic")
is_general = _application("general")
is_encoder = _application("encoder")
needs_no_backlash = define(
    "needs_no_backlash", pl.col("backlash_free_required").fill_null(~is_general)
)

upstream_ratio = define("i", pl.col("upstream_ratio").fill_null(1.0))

_rated_nm = define("given_rated_nm", MOTOR_RATED_TORQUE_NM * upstream_ratio)
_peak_nm = define("given_peak_nm", pl.col("motor_peak_torque_nm") * upstream_ratio)

rated_torque_nm = (
    known_or(_rated_nm, 0, _peak_nm.fill_null(UNBOUNDED))
    .owing_to(Gap("list", "motor_rated_torque_nm", _rated_nm.is_null()))
    .named("T_AN")
)
peak_torque_nm = (
    known_or(_peak_nm, _rated_nm.fill_null(0), UNBOUNDED)
    .owing_to(blank("motor_peak_torque_nm"))
    .named("T_AS")
)

has_load_torque = define("has_load_torque", pl.col("load_torque_nm").is_not_null())
has_load_peak = define("has_load_peak", pl.col("load_peak_torque_nm").is_not_null())
load_torque_nm = exact(define("T_L", pl.col("load_torque_nm").fill_null(0)))
load_peak_torque_nm = exact(define("T_LS", pl.col("load_peak_torque_nm").fill_null(0)))

steady_torque_nm = choose((has_load_torque, load_torque_nm), otherwise=rated_torque_nm).named("T_N")

# The motor's torque does not pass through an encoder's coupling.
working_peak_nm = choose((is_encoder, load_torque_nm), otherwise=peak_torque_nm).named("T_peak")
carries_torque = define("carries_torque", ~is_encoder | has_load_torque)

_speed_rpm = pl.coalesce("max_speed_rpm", "rated_speed_rpm") / upstream_ratio
has_speed = define("has_speed", _speed_rpm.is_not_null())
# Spindles run far above their rated speed.
speed_rpm = choose(
    (
        is_main_spindle & pl.col("max_speed_rpm").is_null(),
        between(_speed_rpm, UNBOUNDED).owing_to(blank("max_speed_rpm")),
    ),
    otherwise=exact(_speed_rpm),
).named("n")

HALL_TEMPERATURE_C = (20, 40)
temperature_c = (
    known_or(pl.col("ambient_temp_c"), *HALL_TEMPERATURE_C)
    .owing_to(blank("ambient_temp_c"))
    .named("temperature_c")
)

radial_misalignment_mm = define(
    "radial_mm", pl.coalesce("radial_misalignment_mm", pl.col("dial_reading_mm") / 2).abs()
)
angular_misalignment_deg = define("angular_deg", pl.col("angular_misalignment_deg").abs())
axial_misalignment_mm = define("axial_mm", pl.col("axial_misalignment_mm").abs())

drive_inertia_kgm2 = (
    known_or(pl.col("motor_inertia_kgm2") * upstream_ratio**2, 0, UNBOUNDED)
    .owing_to(blank("motor_inertia_kgm2"))
    .named("J_Mot")
)

_mass_kg, _lead_mm = pl.col("moving_mass_kg"), pl.col("lead_mm")
# The moving mass acts at a radius of lead / 2π.
LEAD_MM_PER_RADIUS_M = 2 * math.pi * 1000
lead_radius_m = _lead_mm / LEAD_MM_PER_RADIUS_M
slide_inertia_kgm2 = define("J_Sl", (_mass_kg * lead_radius_m**2).fill_null(0))
_load_gaps = (
    blank("load_inertia_kgm2"),
    blank("moving_mass_kg").only_if(_lead_mm.is_not_null()),
    # A mass of 0 says that the load inertia includes it.
    blank("lead_mm").only_if(_mass_kg.fill_null(0) > 0),
)
_known_load_kgm2 = pl.col("load_inertia_kgm2").fill_null(0) + slide_inertia_kgm2
_load_is_open = pl.any_horizontal(gap.is_open for gap in _load_gaps)
load_inertia_kgm2 = (
    between(_known_load_kgm2, pl.when(_load_is_open).then(UNBOUNDED).otherwise(_known_load_kgm2))
    .owing_to(*_load_gaps)
    .named("J_Load")
)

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
        "No moving mass or lead is given: the load inertia is taken to include the slide.",
        "Weder Masse noch Steigung angegeben: die Lastträgheit gilt samt Schlitten.",
        pl.col("application").is_in(["ball_screw", "belt"])
        & pl.col("load_inertia_kgm2").is_not_null()
        & _mass_kg.is_null()
        & _lead_mm.is_null(),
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
