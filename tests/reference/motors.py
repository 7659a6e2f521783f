"""What a motor's type code, frame and nameplate say about an axis."""

import re
from collections.abc import Iterable
from typing import Any

from tests.reference.catalog import Catalog, Frame, Motor
from tests.reference.frames import frame_shaft_mm, has_length_letter, named_frame, usual_frame
from tests.reference.readings import agreed

Axis = dict[str, Any]

NM_RPM_PER_KW = 9550
GEAR_SIGNS = re.compile(
    r"\+|i\s*=|\bi ?\d|:\s*1|\b1\s*:\s*\d"
    r"|gear|planet|\bratio|getriebe|übersetz|przek[lł]adni|redu[ck]t|reducer"
    # SEW and NORD write the gear unit before the motor: R77 DRN112M4, SK 42-112MP/4.
    r"|\b[RFKSW][A-Z]{0,3} ?\d{2,3}[ /-]*(?:DR|DT|DV|CM)"
    r"|\bSK ?\d[\w.]* ?- ?\d{2,3} ?[SML]",
    re.I,
)
# Narrower than the signs of a type code, since a gear pump has no gear before it.
GEAR_IN_MACHINE_TEXT = re.compile(r"gear(?:ed)?[ -]?motor|gearbox|getriebe|redu[ck]t|reducer", re.I)
LOWEST_MOTOR_SPEED_RPM = 400
SYNCHRONOUS_SPEEDS_RPM = (3600, 3000, 1800, 1500, 1200, 1000, 900, 750, 600)


def with_motor_values(axis: Axis, catalog: Catalog) -> Axis:
    """The axis with its empty cells filled from the motor catalog, and then from the frame.

    It gains two cells that no list has: `motor_shaft_mm`, and `drive_shaft_is_the_motors` where
    nothing but that shaft tells the drive shaft.
    """
    if motors := matching_motors(axis, catalog):
        axis = filled(axis, _catalog_values(axis, motors))
    if re.search("ser[vw]o", axis.get("motor_type_code") or "", re.I):
        axis = filled(axis, {"motor_class": "servo"})
    frame = _frame(axis, catalog)
    if frame and not frame.shaft_varies and _may_sit_on_a_standard_shaft(axis):
        axis = filled(axis, {"motor_shaft_mm": frame_shaft_mm(frame, axis.get("rated_speed_rpm"))})
    if axis.get("drive_shaft_mm") is None and axis.get("motor_shaft_mm") is not None:
        return axis | {"drive_shaft_mm": axis["motor_shaft_mm"], "drive_shaft_is_the_motors": True}
    return axis


def filled(axis: Axis, values: Axis) -> Axis:
    """The axis with these values in its empty cells, and without those that stay empty."""
    cells = (*values.items(), *axis.items())
    return {column: value for column, value in cells if value is not None}


def matching_motors(axis: Axis, catalog: Catalog) -> list[Motor]:
    text = axis.get("motor_type_code")
    if text is None or GEAR_SIGNS.search(text):
        return []
    return catalog.motors_of_code(text)


def has_unknown_gear(axis: Axis) -> bool:
    """Whether the list names a geared motor, but neither a ratio nor the gear's output speed."""
    if is_behind_unknown_gear(axis):
        return True
    if is_gear_output(axis):
        return False
    if axis.get("upstream_ratio") or axis.get("gear_ratio") or axis.get("application") == "gearbox":
        return False
    return bool(
        GEAR_SIGNS.search(axis.get("motor_type_code") or "")
        or GEAR_IN_MACHINE_TEXT.search(axis.get("machine_text") or "")
    )


def is_behind_unknown_gear(axis: Axis) -> bool:
    """Whether the list says that the coupling is not on the motor's shaft, and no more."""
    return (
        axis.get("on_motor_shaft") is False
        and axis.get("upstream_ratio") is None
        and axis.get("application") != "encoder"
        and not is_gear_output(axis)
    )


def is_gear_output(axis: Axis) -> bool:
    """Whether the rated speed is too low to be the motor's own."""
    return (
        axis.get("rated_speed_rpm") is not None and axis["rated_speed_rpm"] < LOWEST_MOTOR_SPEED_RPM
    )


def may_be_geared_up(axis: Axis) -> bool:
    """Whether the nameplate is that of a motor behind which a gear of unknown ratio may sit."""
    return is_behind_unknown_gear(axis) or (
        has_unknown_gear(axis)
        and _has_nameplate_only(axis)
        and axis.get("application") != "encoder"
    )


def _catalog_values(axis: Axis, motors: list[Motor]) -> Axis:
    has_brake = bool(axis.get("motor_brake_torque_nm"))
    values = {
        "motor_class": "servo",
        "rated_speed_rpm": _highest(motor.rated_speed_rpm for motor in motors),
        "motor_inertia_kgm2": agreed(
            (has_brake and motor.inertia_with_brake_kgm2) or motor.inertia_kgm2 for motor in motors
        ),
    }
    if _sits_on_motor_shaft(axis):
        values["motor_shaft_mm"] = agreed(motor.shaft_mm for motor in motors)
    rated_nm = rated_torque_nm(axis)
    if axis.get("motor_rated_torque_nm") is None:
        listed_nm = _highest(
            _highest((motor.rated_torque_nm, motor.stall_torque_nm)) for motor in motors
        )
        if listed_nm is not None:
            listed_nm = min(listed_nm, axis.get("motor_peak_torque_nm") or listed_nm)
            if listed_nm > (rated_nm or 0.0):
                values["motor_rated_torque_nm"] = rated_nm = listed_nm
    peak_nm = _highest(motor.peak_torque_nm for motor in motors)
    if peak_nm is not None and peak_nm >= (rated_nm or 0.0):
        values["motor_peak_torque_nm"] = peak_nm
    return values


def _highest(figures: Iterable[float | None]) -> float | None:
    return max((figure for figure in figures if figure is not None), default=None)


def _sits_on_motor_shaft(axis: Axis) -> bool:
    return (
        axis.get("application") != "encoder"
        and axis.get("upstream_ratio") in (None, 1)
        and not is_behind_unknown_gear(axis)
    )


def _may_sit_on_a_standard_shaft(axis: Axis) -> bool:
    is_geared = has_unknown_gear(axis) or is_gear_output(axis)
    return axis.get("motor_class") != "servo" and not is_geared and _sits_on_motor_shaft(axis)


def _frame(axis: Axis, catalog: Catalog) -> Frame | None:
    return named_frame(axis.get("motor_iec_frame"), axis.get("motor_power_kw"), catalog)


def usual_shaft_mm(axis: Axis, catalog: Catalog) -> float | None:
    """The shaft of an induction motor's named frame, or else of the usual one for its torque."""
    speed_rpm, rated_nm = axis.get("rated_speed_rpm"), rated_torque_nm(axis)
    if speed_rpm is None or not is_induction_motor(axis) or not _may_sit_on_a_standard_shaft(axis):
        return None
    frame = _frame(axis, catalog)
    if frame is None and rated_nm is not None:
        frame = usual_frame(rated_nm, speed_rpm, catalog)
    return None if frame is None else frame_shaft_mm(frame, speed_rpm)


def rated_torque_nm(axis: Axis) -> float | None:
    """At the motor: as given, or from power and rated speed."""
    if _has_nameplate_only(axis):
        return NM_RPM_PER_KW * axis["motor_power_kw"] / axis["rated_speed_rpm"]
    return axis.get("motor_rated_torque_nm")


def _has_nameplate_only(axis: Axis) -> bool:
    return (
        axis.get("motor_rated_torque_nm") is None
        and axis.get("motor_power_kw") is not None
        and axis.get("rated_speed_rpm") is not None
    )


def is_induction_motor(axis: Axis) -> bool:
    if axis.get("motor_class") is not None:
        return axis["motor_class"] in ("mains", "inverter")
    if not _has_nameplate_only(axis):
        return False
    application, frame = axis.get("application"), axis.get("motor_iec_frame")
    if application == "general" or has_length_letter(frame):
        return True
    return application is None and (frame is not None or shows_slip(axis))


def shows_slip(axis: Axis) -> bool:
    """Whether a motor of unknown class has the nameplate of an induction motor."""
    if axis.get("motor_class") is not None or not _has_nameplate_only(axis):
        return False
    speed_rpm = axis["rated_speed_rpm"]
    return speed_rpm not in SYNCHRONOUS_SPEEDS_RPM and any(
        0.5 <= 100 * (synchronous_rpm - speed_rpm) / synchronous_rpm <= 10
        for synchronous_rpm in SYNCHRONOUS_SPEEDS_RPM
    )


def application_of(axis: Axis) -> str | None:
    """The application that the rules go by."""
    application = axis.get("application")
    may_be_general = application in (None, "belt", "gearbox")
    if may_be_general and is_induction_motor(axis) and not axis.get("backlash_free_required"):
        return "general"
    return application
