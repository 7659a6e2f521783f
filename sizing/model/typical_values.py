"""Typical values for empty cells. A verdict with them says where to look first, and proves nothing.

docs/method.md says where each comes from.
"""

from collections.abc import Mapping

import polars as pl

from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS, MOTOR_RATED_TORQUE_NM
from sizing.engine.terms import TERMS, inputs_of, with_all_terms
from sizing.model import application, gear, machine

Values = Mapping[str, float | str | bool | None]

# Peak over rated torque, where one of the two is missing.
PEAK_RATIOS = ("induction_peak_ratio", "servo_peak_ratio")
# Our own figure for an induction motor whose inverter limits its current.
INVERTER_PEAK_RATIO = 1.5

_ANY_AXIS: Values = {
    "ambient_temp_c": 30.0,
    "induction_peak_ratio": 2.5,
    "servo_peak_ratio": 4.0,
    "running_hours_per_day": 16.0,
    "motion": "nonuniform",
    "stiffness_need": "high",
    "shaft_fit": "k6",
    # We know of no typical answer, but a site may.
    "can_jam": None,
}
_OTHER: Values = {
    **_ANY_AXIS,
    "application": "ball_screw",
    "load_inertia_ratio": 3.0,
    "starts_per_min": 60.0,
    "shock": "light",
}
TYPICAL_VALUES: Mapping[str, Values] = {
    "general": {
        **_ANY_AXIS,
        "load_inertia_ratio": 1.0,
        "starts_per_min": 0.25,
        "shock": "medium",
        "starts_under_load": False,
    },
    "spindle": {**_OTHER, "stiffness_need": "normal"},
    "other": _OTHER,
}
SETTABLE = tuple(dict.fromkeys(name for values in TYPICAL_VALUES.values() for name in values))
_DERIVED = (
    "motor_rated_torque_nm",
    "motor_peak_torque_nm",
    "moving_mass_kg",
    "upstream_ratio",
    "fail_safe_required",
    "drive_shaft_mm",
    "load_shaft_mm",
)
FILLED = (*(name for name in SETTABLE if name in AXIS_COLUMNS), *_DERIVED)


_is_inverter = pl.col("motor_class") == "inverter"
# What takes the place of a built-in value, where it is not null. The site's own value still wins.
_NEARER = {
    "shock": machine.of_class("shock_typical"),
    "load_inertia_ratio": machine.of_class("typical_inertia_ratio"),
    "induction_peak_ratio": pl.when(_is_inverter).then(INVERTER_PEAK_RATIO),
}


def _settable(name: str, changes: Mapping[str, Values]) -> pl.Expr:
    dtype = AXIS_COLUMNS[name].dtype if name in AXIS_COLUMNS else pl.Float64

    def in_group(group: str) -> pl.Expr:
        if name in changes.get(group, {}):
            return pl.lit(changes[group][name], dtype)
        built_in = pl.lit(TYPICAL_VALUES[group].get(name), dtype)
        return _NEARER[name].fill_null(built_in) if name in _NEARER else built_in

    general, spindle, other = map(in_group, TYPICAL_VALUES)
    by_group = pl.when(application.is_general).then(general)
    return by_group.when(application.is_main_spindle).then(spindle).otherwise(other)


def _shafts(kind: str, is_oversize: pl.Expr) -> dict[str, pl.Expr]:
    """The motor's usual shaft, or else the other side's. `kind` is the diameter or its bin."""
    drive, load, usual = (pl.col(f"{name}_{kind}") for name in ("drive", "load", "usual"))
    # An oversize part suggests a gear, whose shaft is not the motor's.
    typical_drive = pl.when(~is_oversize).then(usual).fill_null(load)
    is_the_couplings = ~(is_oversize & pl.col("shaft_from_motor"))
    return {
        f"drive_{kind}": typical_drive,
        f"load_{kind}": pl.when(is_the_couplings).then(drive.fill_null(typical_drive)),
    }


def _values(changes: Mapping[str, Values]) -> dict[str, pl.Expr]:
    """For each column in FILLED, and the shafts' bins: the typical value, or null."""
    values = {name: _settable(name, changes) for name in SETTABLE}
    induction, servo = map(values.pop, PEAK_RATIOS)
    ratio = pl.when(application.is_induction).then(induction).otherwise(servo)
    ratio = pl.when(~application.is_encoder).then(ratio)
    rated_nm = pl.col("motor_peak_torque_nm") / ratio
    includes_mass = pl.col("load_inertia_kgm2").is_not_null() & pl.col("lead_mm").is_null()
    is_oversize = gear.is_oversize_for(MOTOR_RATED_TORQUE_NM.fill_null(rated_nm))
    sits_on_motor = gear.may_be_geared & ~is_oversize & ~gear.has_unknown_gear
    return values | {
        "application": pl.when(~application.is_induction).then(values["application"]),
        # What the class says of these is taken as given.
        **{
            name: pl.when(machine.of_class(name).is_null()).then(values[name])
            for name in ("can_jam", "starts_under_load")
        },
        "motor_rated_torque_nm": pl.when(MOTOR_RATED_TORQUE_NM.is_null()).then(rated_nm),
        "motor_peak_torque_nm": MOTOR_RATED_TORQUE_NM * ratio,
        "moving_mass_kg": pl.when(includes_mass & ~application.is_general).then(0.0),
        "upstream_ratio": pl.when(sits_on_motor).then(1.0),
        "fail_safe_required": pl.when(machine.lifts_load).then(True),
        **_shafts("shaft_mm", is_oversize),
        **_shafts("shaft_bin_mm", is_oversize),
    }


def with_typical_values(axes: pl.DataFrame, changes: Mapping[str, Values]) -> pl.DataFrame:
    """`axes` with their empty cells filled, and `typical_values` to say with what.

    `changes` are the site's own values, in the shape of TYPICAL_VALUES.
    """
    values = _values(changes)
    typical = {
        f"#{name}": pl.when(pl.col(name).is_null()).then(value) for name, value in values.items()
    }
    used = filled_cells.listed({name: pl.col(f"#{name}") for name in FILLED})
    return (
        with_all_terms(axes, inputs_of(values.values()))
        .lazy()
        .with_columns(**typical)
        .with_columns(
            *(pl.coalesce(name, f"#{name}") for name in values),
            typical_values=pl.coalesce("typical_values", used),
        )
        .select(name for name in axes.columns if name not in TERMS)
        .collect(engine="in-memory")
    )
