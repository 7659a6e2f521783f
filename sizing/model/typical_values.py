"""Typical values for empty cells. A verdict with them says where to look first, and proves nothing.

docs/method.md says where each comes from.
"""

from collections.abc import Mapping

import polars as pl

from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS, MOTOR_RATED_TORQUE_NM
from sizing.engine.terms import TERMS, with_all_terms
from sizing.model import application
from sizing.model.sides import DRIVE, LOAD

Values = Mapping[str, float | str | bool | None]

# Peak over rated torque, where one of the two is missing.
PEAK_RATIOS = ("induction_peak_ratio", "servo_peak_ratio")

_ANY_AXIS: Values = {
    "ambient_temp_c": 30.0,
    "induction_peak_ratio": 2.0,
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
    "drive_shaft_mm",
    "load_shaft_mm",
)
FILLED = (*(name for name in SETTABLE if name in AXIS_COLUMNS), *_DERIVED)


def _values(changes: Mapping[str, Values]) -> dict[str, pl.Expr]:
    """For each column in FILLED, the typical value of each axis; null where it has none."""

    def value(name: str) -> pl.Expr:
        dtype = AXIS_COLUMNS[name].dtype if name in AXIS_COLUMNS else pl.Float64
        general, spindle, other = (
            pl.lit({**values, **changes.get(group, {})}.get(name), dtype)
            for group, values in TYPICAL_VALUES.items()
        )
        by_group = pl.when(application.is_general).then(general)
        return by_group.when(application.is_main_spindle).then(spindle).otherwise(other)

    induction, servo = map(value, PEAK_RATIOS)
    ratio = pl.when(application.is_induction).then(induction).otherwise(servo)
    ratio = pl.when(~application.is_encoder).then(ratio)
    includes_mass = pl.col("load_inertia_kgm2").is_not_null() & pl.col("lead_mm").is_null()
    return {name: value(name) for name in SETTABLE if name in AXIS_COLUMNS} | {
        "application": pl.when(~application.is_induction).then(value("application")),
        "motor_rated_torque_nm": pl.when(MOTOR_RATED_TORQUE_NM.is_null()).then(
            pl.col("motor_peak_torque_nm") / ratio
        ),
        "motor_peak_torque_nm": MOTOR_RATED_TORQUE_NM * ratio,
        "moving_mass_kg": pl.when(includes_mass & ~application.is_general).then(0.0),
        "drive_shaft_mm": LOAD.shaft_mm,
        "load_shaft_mm": DRIVE.shaft_mm,
    }


def with_typical_values(axes: pl.DataFrame, changes: Mapping[str, Values]) -> pl.DataFrame:
    """`axes` with their empty cells filled, and `typical_values` to say with what.

    `changes` are the site's own values, in the shape of TYPICAL_VALUES.
    """
    kinds = ("is_general", "is_main_spindle", "is_induction", "is_encoder")
    typical = {
        f"#{name}": pl.when(pl.col(name).is_null()).then(value)
        for name, value in _values(changes).items()
    }
    return (
        with_all_terms(axes, kinds)
        .lazy()
        .with_columns(**typical)
        .with_columns(
            *(pl.coalesce(name, f"#{name}") for name in FILLED),
            DRIVE.shaft_bin_mm.fill_null(LOAD.shaft_bin_mm),
            LOAD.shaft_bin_mm.fill_null(DRIVE.shaft_bin_mm),
            typical_values=filled_cells.listed({name: pl.col(f"#{name}") for name in FILLED}),
        )
        .select(name for name in axes.columns if name not in TERMS)
        .collect(engine="in-memory")
    )
