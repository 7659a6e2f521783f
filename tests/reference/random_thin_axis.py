"""A random axis as plants list it: a type code or a nameplate, and little else."""

from tests.reference.catalog import Catalog, Part
from tests.reference.dice import Dice
from tests.reference.motors import NM_RPM_PER_KW, Axis, rated_torque_nm, with_motor_values
from tests.reference.random_designations import random_designation, random_shaft_mm
from tests.reference.random_motors import (
    FRAMES,
    random_motor,
    random_nameplate_speed_rpm,
    random_type_code,
)
from tests.reference.verdict import Installed

SERVO_APPLICATION_WEIGHTS = {
    None: 10,
    "ball_screw": 4,
    "belt": 2,
    "gearbox": 2,
    "main_spindle": 1,
    "servo_hydraulic": 1,
    "encoder": 1,
    "general": 1,
}
NAMEPLATE_APPLICATION_WEIGHTS = {None: 10, "general": 5, "belt": 2, "gearbox": 2, "ball_screw": 1}


def random_thin_axis(dice: Dice, catalog: Catalog) -> tuple[Axis, Installed]:
    is_servo = dice.chance(0.55)
    axis = _servo(dice, catalog) if is_servo else _nameplate(dice)
    known = with_motor_values(axis, catalog)
    torque_nm = rated_torque_nm(known) or 10.0
    part = _likely_part(dice, catalog, is_servo, torque_nm, known.get("drive_shaft_mm"))
    designation, installed = (
        ({}, []) if dice.chance(0.1) else random_designation(dice, part, catalog)
    )
    return axis | _odds_and_ends(dice, part, catalog, torque_nm) | designation, installed


def _servo(dice: Dice, catalog: Catalog) -> Axis:
    motor = random_motor(dice, catalog)
    rated_nm = motor.stall_torque_nm or motor.rated_torque_nm
    # These may contradict the catalog: a limit in the drive, or a rating above the motor's peak.
    own_torques = dice.one_of(
        {"motor_peak_torque_nm": dice.around(rated_nm, 0.6, 4)},
        {"motor_rated_torque_nm": dice.around(rated_nm, 0.7, 6)},
        {
            "motor_power_kw": dice.around(rated_nm * 3000 / NM_RPM_PER_KW, 0.7, 6),
            "rated_speed_rpm": 3000,
        },
    )
    has_type_code = dice.chance(0.88)
    return {
        "application": dice.weighted(SERVO_APPLICATION_WEIGHTS),
        "motor_type_code": random_type_code(dice, motor) if has_type_code else None,
        "motor_class": dice.maybe(0.08, dice.one_of("servo", "servo", "inverter")),
        "motor_iec_frame": dice.maybe(0.04, dice.choice(FRAMES)),
        **({} if has_type_code and dice.chance(0.8) else own_torques),
    }


def _nameplate(dice: Dice) -> Axis:
    size = dice.randrange(len(FRAMES))
    power_kw = dice.around(0.12 * 1.45**size, 0.7, 1.4)  # Roughly what such a frame gives.
    return {
        "application": dice.weighted(NAMEPLATE_APPLICATION_WEIGHTS),
        "motor_power_kw": power_kw,
        "rated_speed_rpm": random_nameplate_speed_rpm(dice),
        "motor_iec_frame": dice.maybe(0.65, FRAMES[size]),
        "motor_class": dice.maybe(0.2, dice.one_of("mains", "mains", "inverter", "servo")),
    }


def _likely_part(
    dice: Dice, catalog: Catalog, is_servo: bool, torque_nm: float, shaft_mm: float | None
) -> Part:
    """Mostly one of the usual kind and size for the motor."""
    parts = list(catalog.parts.values())
    lowest_nm, highest_nm = (
        (2 * torque_nm, 30 * torque_nm) if is_servo else (torque_nm, 10 * torque_nm)
    )
    likely = [
        part
        for part in parts
        if part.backlash_free == is_servo
        and lowest_nm <= (part.rated_torque_nm or 0) <= highest_nm
        and (shaft_mm is None or (part.bore_min_mm or 0) <= shaft_mm <= (part.bore_max_mm or 0))
    ]
    return dice.choice(likely if likely and dice.chance(0.9) else parts)


def _odds_and_ends(dice: Dice, part: Part, catalog: Catalog, torque_nm: float) -> Axis:
    return {
        "drive_shaft_mm": dice.maybe(0.12, random_shaft_mm(dice, part, catalog)),
        "load_shaft_mm": dice.maybe(0.3, random_shaft_mm(dice, part, catalog)),
        "upstream_ratio": dice.maybe(0.06, dice.one_of(1, 2)),
        "motor_brake_torque_nm": dice.maybe(0.12, dice.one_of(0, dice.around(torque_nm, 0.8, 3))),
        "load_inertia_kgm2": dice.maybe(0.1, dice.around(torque_nm * 3e-4, 0.3, 5)),
        "lead_mm": dice.maybe(0.05, 10),
        "ambient_temp_c": dice.maybe(0.15, dice.one_of(20, 35, 55)),
        "shock": dice.maybe(0.1, dice.one_of("light", "medium", "heavy")),
        "is_vertical": dice.maybe(0.12, dice.chance(0.7)),
        "can_jam": dice.maybe(0.15, dice.chance(0.4)),
        "shaft_keyway": dice.maybe(0.12, dice.chance(0.5)),
        "backlash_free_required": dice.maybe(0.1, dice.chance(0.5)),
    }
