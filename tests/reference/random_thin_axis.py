"""A random axis as plants list it: a type code or a nameplate, and little else."""

from tests.reference.catalog import Catalog, Part
from tests.reference.coupling import Installed
from tests.reference.dice import Dice
from tests.reference.motors import NM_RPM_PER_KW, Axis, rated_torque_nm, with_motor_values
from tests.reference.random_designations import (
    bored_designation,
    random_designation,
    random_shaft_mm,
)
from tests.reference.random_machines import random_condition, random_machine
from tests.reference.random_motors import (
    FRAMES,
    NEMA_FRAMES,
    SEW_AND_NORD_CODES,
    random_motor,
    random_nameplate_speed_rpm,
    random_type_code,
)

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
BORED_SERIES = ("ROTEX", "POLY-NORM", "Spiderflex", "Tyreflex", "Pinflex", "RFC", "Steelflex")
POWER_BAND_EDGES_KW = (0.18, 4, 22)


def random_thin_axis(dice: Dice, catalog: Catalog) -> tuple[Axis, Installed]:
    is_servo = dice.chance(0.4)
    axis = _servo(dice, catalog) if is_servo else _nameplate(dice)
    known = with_motor_values(axis, catalog)
    torque_nm, shaft_mm = rated_torque_nm(known) or 10.0, known.get("drive_shaft_mm")
    if not is_servo and dice.chance(0.2):
        # Sized for the slow side of a gear, whatever the motor's shaft.
        part = _likely_part(dice, catalog, is_servo, torque_nm * 10, None)
    else:
        part = _likely_part(dice, catalog, is_servo, torque_nm, shaft_mm)
    designation, installed = _designation(dice, part, catalog, shaft_mm)
    return {
        **axis,
        **random_machine(dice, catalog, 0.1 if is_servo else 0.65),
        **random_condition(dice, part, 0.08),
        **_odds_and_ends(dice, part, catalog, torque_nm),
        **designation,
    }, installed


def _designation(
    dice: Dice, part: Part, catalog: Catalog, motor_shaft_mm: float | None
) -> tuple[Axis, Installed]:
    if dice.chance(0.1):
        return {}, []
    if part.series in BORED_SERIES and motor_shaft_mm and dice.chance(0.4):
        other_mm = random_shaft_mm(dice, part, catalog)
        bores_mm = dice.one_of(
            (motor_shaft_mm, other_mm), (other_mm, motor_shaft_mm), (other_mm,) * 2
        )
        return bored_designation(part, *bores_mm)
    return random_designation(dice, part, catalog)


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
    edge_kw = min(POWER_BAND_EDGES_KW, key=lambda edge_kw: abs(edge_kw - power_kw))
    if 0.7 < edge_kw / power_kw < 1.4 and dice.chance(0.4):
        power_kw = edge_kw
    frames = NEMA_FRAMES if dice.chance(0.25) else FRAMES
    return {
        "application": dice.weighted(NAMEPLATE_APPLICATION_WEIGHTS),
        "motor_power_kw": power_kw,
        "rated_speed_rpm": random_nameplate_speed_rpm(dice),
        "motor_iec_frame": dice.maybe(0.7, frames[size]),
        "motor_type_code": dice.maybe(0.08, dice.choice(SEW_AND_NORD_CODES)),
        "motor_class": dice.maybe(0.25, dice.one_of("mains", "inverter", "inverter", "servo")),
        "gear_ratio": dice.maybe(0.05, 20),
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
        "upstream_ratio": dice.maybe(0.12, dice.one_of(1, 1, 2, 12)),
        "motor_brake_torque_nm": dice.maybe(0.12, dice.one_of(0, dice.around(torque_nm, 0.8, 3))),
        "load_inertia_kgm2": dice.maybe(0.1, dice.around(torque_nm * 3e-4, 0.3, 5)),
        "lead_mm": dice.maybe(0.05, 10),
        "ambient_temp_c": dice.maybe(0.15, dice.one_of(20, 35, 55)),
        "shock": dice.maybe(0.1, dice.one_of("light", "medium", "heavy")),
        "is_vertical": dice.maybe(0.12, dice.chance(0.7)),
        "can_jam": dice.maybe(0.15, dice.chance(0.4)),
        "fail_safe_required": dice.maybe(0.1, dice.chance(0.3)),
        "starts_per_min": dice.maybe(0.06, dice.one_of(0.01, 0.5, 4)),
        "starts_under_load": dice.maybe(0.06, dice.chance(0.5)),
        "shaft_keyway": dice.maybe(0.12, dice.chance(0.5)),
        "backlash_free_required": dice.maybe(0.1, dice.chance(0.5)),
    }
