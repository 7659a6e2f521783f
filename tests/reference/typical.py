"""The typical values, with which a thin list is judged once more."""

from tests.reference.catalog import Catalog, Machine
from tests.reference.coupling import Installed, named_couplings
from tests.reference.drive_train import with_known_values
from tests.reference.gear_position import GearPosition, gear_position
from tests.reference.machines import holds_weight, machine_of
from tests.reference.motors import (
    Axis,
    application_of,
    filled,
    has_unknown_gear,
    is_induction_motor,
    rated_torque_nm,
    usual_shaft_mm,
)

ON_ALL_AXES = {
    "ambient_temp_c": 30.0,
    "running_hours_per_day": 16.0,
    "motion": "nonuniform",
    "stiffness_need": "high",
    "shaft_fit": "k6",
}
ON_GENERAL_AXES = ON_ALL_AXES | {
    "load_inertia_ratio": 1.0,
    "starts_per_min": 0.25,
    "shock": "medium",
    "starts_under_load": False,
}
ON_OTHER_AXES = ON_ALL_AXES | {"load_inertia_ratio": 3.0, "starts_per_min": 60.0, "shock": "light"}

MAINS_PEAK_OVER_RATED = 2.5
INVERTER_PEAK_OVER_RATED = 1.5
SERVO_PEAK_OVER_RATED = 4


def with_typical_values(axis: Axis, catalog: Catalog, installed: Installed) -> Axis:
    """The axis with all that is known of it, and typical values in the cells that stay empty."""
    if "has_typical_values" in axis:
        return axis
    axis = with_known_values(axis, catalog)
    usual_mm = usual_shaft_mm(axis, catalog)  # Before any torque is a typical one.
    machine = machine_of(axis, catalog)
    is_general = application_of(axis) == "general"
    values = _on_general_axes(machine) if is_general else _on_other_axes(axis)
    values["fail_safe_required"] = holds_weight(axis, machine) or None
    axis = filled(axis, values | _missing_torque(axis))
    position = gear_position(axis, machine, named_couplings(installed, catalog))
    # A ratio of 1 would also lift the rule for geared motors, whose gear is no mere possibility.
    if position.may_be_geared and not position.is_oversize and not has_unknown_gear(axis):
        axis = filled(axis, {"upstream_ratio": 1.0})
    return filled(axis, _missing_shafts(axis, position, usual_mm) | {"has_typical_values": True})


def _on_general_axes(machine: Machine) -> Axis:
    of_class = {"shock": machine.shock_typical, "load_inertia_ratio": machine.typical_inertia_ratio}
    return filled(of_class, ON_GENERAL_AXES)


def _on_other_axes(axis: Axis) -> Axis:
    values = dict(ON_OTHER_AXES)
    if not is_induction_motor(axis):
        values["application"] = "ball_screw"
    if axis.get("application") == "main_spindle":
        values["stiffness_need"] = "normal"
    if axis.get("load_inertia_kgm2") is not None and axis.get("lead_mm") is None:
        values["moving_mass_kg"] = 0.0
    return values


def _missing_torque(axis: Axis) -> Axis:
    if axis.get("application") == "encoder":
        return {}
    rated_nm, peak_nm = rated_torque_nm(axis), axis.get("motor_peak_torque_nm")
    if rated_nm is not None:
        return {"motor_peak_torque_nm": rated_nm * _peak_over_rated(axis)}
    if peak_nm is not None:
        return {"motor_rated_torque_nm": peak_nm / _peak_over_rated(axis)}
    return {}


def _peak_over_rated(axis: Axis) -> float:
    if axis.get("motor_class") == "inverter":
        return INVERTER_PEAK_OVER_RATED
    return MAINS_PEAK_OVER_RATED if is_induction_motor(axis) else SERVO_PEAK_OVER_RATED


def _missing_shafts(axis: Axis, position: GearPosition, usual_mm: float | None) -> Axis:
    """The usual shaft, or else the other one. An oversize part takes nothing from the motor."""
    drive_mm, load_mm = axis.get("drive_shaft_mm"), axis.get("load_shaft_mm")
    if not position.is_oversize:
        drive_mm = drive_mm or usual_mm
    elif axis.get("drive_shaft_is_the_motors"):
        drive_mm = None
    return {"drive_shaft_mm": drive_mm or load_mm, "load_shaft_mm": drive_mm}
