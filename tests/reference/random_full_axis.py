"""A random axis with most columns filled, to reach every check, status, band edge and hole.

It is built around a part, so that its demands lie near that part's limits.
"""

from math import pi, sqrt

from tests.reference.catalog import Catalog, Part
from tests.reference.coupling import Installed
from tests.reference.dice import Dice
from tests.reference.limits import ARCMIN_PER_RAD
from tests.reference.motors import NM_RPM_PER_KW, Axis
from tests.reference.random_designations import random_designation, random_shaft_mm
from tests.reference.random_machines import random_condition, random_machine
from tests.reference.random_motors import (
    FRAMES,
    NEMA_FRAMES,
    random_motor,
    random_nameplate_speed_rpm,
    random_type_code,
)

APPLICATION_WEIGHTS = {
    "ball_screw": 4,
    "belt": 1,
    "gearbox": 2,
    "main_spindle": 2,
    "servo_hydraulic": 2,
    "encoder": 1,
    "general": 3,
    None: 2,
}

HIGHEST_PEAK_NM = 500_000.0  # Keeps all torques and powers within their columns' ranges.
USUAL_TEMPERATURES_C = (0, 20, 25, 30, 31, 35, 40)
TEMPERATURE_BAND_EDGES_C = (-50, -40, -30, -20, 0, *range(30, 130, 10), 150, 160, 200, 350)
STARTS_PER_HOUR_BAND_EDGES = (1, 30, 60, 100, 200, 400, 800)
STARTS_PER_MIN = (
    *(per_hour / 60 for per_hour in STARTS_PER_HOUR_BAND_EDGES),
    *(0, 0.02, 0.1, 0.51, 1.02, 1.7, 3.4, 6.7, 13.4, 59, 60, 61, 299, 300, 500),
)


def random_full_axis(dice: Dice, part: Part, catalog: Catalog) -> tuple[Axis, Installed]:
    application = _application(dice, part)
    # Only a drive far too strong for the part can reach its T_Kmax.
    shares = (1, 6) if dice.chance(0.1) else (0.03, 0.9)
    peak_nm = min(dice.around(part.rated_torque_nm or 10.0, *shares), HIGHEST_PEAK_NM)
    designation, installed = random_designation(dice, part, catalog)
    axis = {
        "application": application,
        **random_machine(dice, catalog, 0.6 if application in ("general", None) else 0.15),
        **random_condition(dice, part, 0.12),
        **_duty(dice, part),
        **_motor(dice, part, application, peak_nm),
        **_motor_names(dice, catalog),
        **_load(dice, application, peak_nm),
        **_shafts(dice, part, catalog),
        **_alignment(dice, part),
        **_demands(dice, part, peak_nm),
        **designation,
    }
    return axis, installed


def _application(dice: Dice, part: Part) -> str | None:
    if part.kind == "encoder" and dice.chance(0.7):
        return "encoder"
    if not part.backlash_free and dice.chance(0.6):
        return "general"
    return dice.weighted(APPLICATION_WEIGHTS)


def _duty(dice: Dice, part: Part) -> Axis:
    if dice.chance(0.7):
        ambient_c = dice.choice(USUAL_TEMPERATURES_C)
    else:
        part_ends_c = [end for end in (part.temp_min_c, part.temp_max_c) if end is not None]
        edge_c = dice.one_of(*TEMPERATURE_BAND_EDGES_C, *part_ends_c)
        ambient_c = edge_c + dice.one_of(-1, 0, 0, 0.5)
    return {
        "ambient_temp_c": dice.maybe(0.8, ambient_c),
        "starts_per_min": dice.maybe(0.8, dice.choice(STARTS_PER_MIN)),
        "shock": dice.maybe(0.6, dice.one_of("light", "medium", "heavy")),
        "motion": dice.maybe(0.5, dice.one_of("uniform", "nonuniform", "shock")),
        "load_cycle": dice.maybe(0.6, dice.one_of("pulsating", "alternating")),
        "starts_under_load": dice.maybe(0.5, dice.chance(0.5)),
        "running_hours_per_day": dice.maybe(0.6, dice.one_of(1, 3, 3.5, 10, 10.5, 24)),
        "stiffness_need": dice.maybe(0.4, dice.one_of("normal", "high", "highest")),
        "can_jam": dice.maybe(0.5, dice.chance(0.4)),
        "operating_factor": dice.maybe(0.4, dice.one_of(0.8, 1, 1.1, 1.4, 2, 3, 4, 5, 9)),
        "shock_factor": dice.maybe(0.15, dice.one_of(0.8, 1, 1.2, 1.6, 2, 2.5)),
    }


def _motor(dice: Dice, part: Part, application: str | None, peak_nm: float) -> Axis:
    upstream_ratio = dice.maybe(0.15, dice.one_of(0.5, 1, 1.2, 2, 3))
    motor_peak_nm = peak_nm / (upstream_ratio or 1)
    max_speed_rpm = dice.near(part.max_speed_rpm or 12_000, 0.08, 1.15)
    rated_speed_rpm = dice.around(max_speed_rpm, 0.3, 0.9)
    is_nameplate = dice.chance(0.1 if part.backlash_free else 0.35)
    if is_nameplate:
        rated_speed_rpm = random_nameplate_speed_rpm(dice)
        max_speed_rpm = max(max_speed_rpm, rated_speed_rpm)
    rated_nm = motor_peak_nm if dice.chance(0.04) else dice.around(motor_peak_nm, 0.2, 0.7)
    power_kw = dice.around(motor_peak_nm * rated_speed_rpm / NM_RPM_PER_KW, 0.2, 0.7)
    motor = {
        "motor_rated_torque_nm": dice.maybe(0.75, rated_nm),
        "motor_peak_torque_nm": dice.maybe(0.9, motor_peak_nm),
        "motor_power_kw": dice.maybe(0.3, power_kw),
        "rated_speed_rpm": dice.maybe(0.5, rated_speed_rpm),
        "max_speed_rpm": dice.maybe(0.5, max_speed_rpm),
        "motor_inertia_kgm2": dice.maybe(0.8, dice.around(_usual_inertia_kgm2(peak_nm), 0.3, 3)),
        "upstream_ratio": upstream_ratio,
        "motor_brake_torque_nm": dice.maybe(
            0.25, 0 if dice.chance(0.1) else dice.around(motor_peak_nm, 0.4, 6)
        ),
    }
    if is_nameplate:
        return motor | {
            "motor_rated_torque_nm": None,
            "motor_peak_torque_nm": dice.maybe(0.5, motor_peak_nm),
            "motor_power_kw": power_kw,
            "rated_speed_rpm": rated_speed_rpm,
        }
    if application == "encoder" and dice.chance(0.5):
        return motor | {"motor_rated_torque_nm": None, "motor_peak_torque_nm": None}
    has_power = motor["motor_power_kw"] and motor["rated_speed_rpm"]
    if not (motor["motor_rated_torque_nm"] or has_power):
        motor["motor_peak_torque_nm"] = motor_peak_nm
    return motor


def _motor_names(dice: Dice, catalog: Catalog) -> Axis:
    has_type_code = dice.chance(0.06)
    return {
        "motor_type_code": random_type_code(dice, random_motor(dice, catalog))
        if has_type_code
        else None,
        "motor_iec_frame": dice.maybe(0.1, dice.choice(FRAMES + NEMA_FRAMES)),
        "motor_class": dice.maybe(0.2, dice.one_of("servo", "inverter", "mains")),
    }


def _usual_inertia_kgm2(peak_nm: float) -> float:
    return peak_nm * 1e-4


def _load(dice: Dice, application: str | None, peak_nm: float) -> Axis:
    def seldom_zero(value: float) -> float:
        return 0.0 if dice.chance(0.08) else value

    inertia_kgm2 = _usual_inertia_kgm2(peak_nm)
    lead_mm = dice.one_of(100, 200) if application == "belt" else dice.one_of(5, 10, 20)
    mass_kg = dice.around(inertia_kgm2 / (lead_mm / 1000 / (2 * pi)) ** 2, 0.02, 0.5)
    linear_chance = {"ball_screw": 0.85, "belt": 0.85, None: 0.5}.get(application, 0.08)
    return {
        "load_torque_nm": dice.maybe(0.4, seldom_zero(dice.around(peak_nm, 0.05, 1.1))),
        "load_peak_torque_nm": dice.maybe(0.25, seldom_zero(dice.around(peak_nm, 0.7, 4))),
        "load_inertia_kgm2": dice.maybe(0.8, seldom_zero(dice.around(inertia_kgm2, 0.1, 5))),
        "moving_mass_kg": dice.maybe(linear_chance, seldom_zero(min(mass_kg, 20_000))),
        "lead_mm": dice.maybe(linear_chance, lead_mm),
        "load_inertia_ratio": dice.maybe(0.3, dice.around(1, 0.1, 10)),
        "is_vertical": dice.maybe(0.3, dice.chance(0.6)),
        "gear_ratio": dice.maybe(
            0.75 if application == "gearbox" else 0.05, dice.one_of(2, 3, 5, 5.5, 7, 7.5, 10, 40)
        ),
    }


def _shafts(dice: Dice, part: Part, catalog: Catalog) -> Axis:
    return {
        "drive_shaft_mm": dice.maybe(0.94, random_shaft_mm(dice, part, catalog)),
        "load_shaft_mm": dice.maybe(0.94, random_shaft_mm(dice, part, catalog)),
        "shaft_fit": dice.maybe(0.6, dice.one_of("k6", "k6", "h6")),
        "shaft_keyway": dice.maybe(0.6, dice.chance(0.88 if part.is_keyed else 0.3)),
        "fit_clearance_mm": dice.maybe(
            0.2, dice.one_of(0.005, 0.01, 0.015, 0.02, 0.02, 0.03, 0.04, 0.05)
        ),
    }


def _alignment(dice: Dice, part: Part) -> Axis:
    def measured(probability: float, limit: float) -> float | None:
        value = 0.0 if dice.chance(0.15) else dice.near(limit, 0.08, 1.2) * dice.one_of(1, 1, -1)
        return dice.maybe(probability, value)

    if dice.chance(0.55):
        return {}
    radial_limit_mm = part.radial_limit_mm or 0.1
    return {
        "radial_misalignment_mm": measured(0.55, radial_limit_mm),
        "dial_reading_mm": measured(0.3, 2 * radial_limit_mm),
        "angular_misalignment_deg": measured(0.6, part.angular_limit_deg or 1.0),
        "axial_misalignment_mm": measured(0.5, part.axial_limit_mm or 0.5),
    }


def _demands(dice: Dice, part: Part, peak_nm: float) -> Axis:
    stiffness_nm_per_rad = part.torsional_stiffness_nm_per_rad or 500 * peak_nm
    twist_arcmin = peak_nm / stiffness_nm_per_rad * ARCMIN_PER_RAD
    frequency_hz = sqrt(stiffness_nm_per_rad / _usual_inertia_kgm2(peak_nm)) / (2 * pi)
    trip_nm = dice.one_of(
        dice.around(peak_nm, 0.9, 4),
        dice.near(part.trip_min_nm or peak_nm, 0.9, 2),
        dice.near(part.trip_max_nm or peak_nm, 0.5, 1.1),
    )
    is_safety = part.kind == "safety"
    return {
        "backlash_free_required": dice.maybe(0.35, dice.chance(0.5 if part.backlash_free else 0.1)),
        "fail_safe_required": dice.maybe(0.1, dice.chance(0.7)),
        "plug_in_required": dice.maybe(0.1, dice.chance(0.7)),
        "criticality_class": dice.maybe(0.3, dice.one_of("high", "medium", "low")),
        "max_length_mm": dice.maybe(0.12, dice.near(part.length_mm or 60, 0.9, 2)),
        "max_diameter_mm": dice.maybe(0.12, dice.near(part.outer_diameter_mm or 60, 0.9, 2)),
        "max_twist_arcmin": dice.maybe(0.12, dice.around(twist_arcmin, 0.7, 5)),
        "excitation_hz": dice.maybe(0.12, dice.around(frequency_hz, 0.08, 1)),
        "trip_torque_nm": dice.maybe(0.8 if is_safety else 0.02, trip_nm),
        "weakest_part_torque_nm": dice.maybe(
            0.6 if is_safety else 0.03, dice.near(trip_nm, 0.8, 3)
        ),
    }
