"""The typical values, with which a thin list is judged once more."""

from tests.reference.catalog import Catalog
from tests.reference.motors import (
    Axis,
    application_of,
    filled,
    is_induction_motor,
    rated_torque_nm,
    with_motor_values,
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


def with_typical_values(axis: Axis, catalog: Catalog) -> Axis:
    """The axis with what its motor supplies, and typical values in the cells that stay empty."""
    axis = with_motor_values(axis, catalog)
    values = ON_GENERAL_AXES if application_of(axis) == "general" else _on_other_axes(axis)
    other_shafts = {
        "drive_shaft_mm": axis.get("load_shaft_mm"),
        "load_shaft_mm": axis.get("drive_shaft_mm"),
    }
    return filled(axis, values | other_shafts | _missing_torque(axis))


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
    peak_over_rated = 2 if is_induction_motor(axis) else 4
    rated_nm, peak_nm = rated_torque_nm(axis), axis.get("motor_peak_torque_nm")
    if rated_nm is not None:
        return {"motor_peak_torque_nm": rated_nm * peak_over_rated}
    if peak_nm is not None:
        return {"motor_rated_torque_nm": peak_nm / peak_over_rated}
    return {}
