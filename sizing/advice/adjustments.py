"""The single values that can turn an axis into a pass, and first guesses at their thresholds."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from schemas.axes import AXIS_COLUMNS
from sizing.checks import safety, stiffness
from sizing.engine.check import Bound
from sizing.engine.phrases import SIGNIFICANT_DIGITS
from sizing.engine.terms import define
from sizing.methods import din740, figure_by_method, renold
from sizing.model import application, inertia, shock
from sizing.model import drive_train as train
from sizing.model.coupling import load_half_kgm2

MISALIGNMENTS = (
    "radial_misalignment_mm",
    "dial_reading_mm",
    "angular_misalignment_deg",
    "axial_misalignment_mm",
)


def rounded(value: pl.Expr, bound: Bound, digits: int = SIGNIFICANT_DIGITS) -> pl.Expr:
    """`value` to the digits that are shown, on the safe side of `bound`.

    >>> factor = pl.lit(4.95417)
    >>> pl.select(rounded(factor, "at_most"), up=rounded(factor, "at_least")).row(0)
    (4.954, 4.955)
    """
    step = 10.0 ** (value.log10().floor() - (digits - 1))
    # The nudge keeps 124 from turning into 123.9 over the last bit.
    steps = (value / step + 1e-8).floor() if bound == "at_most" else (value / step - 1e-8).ceil()
    shown = (steps * step).round_sig_figs(digits)
    return pl.when(value > 0).then(shown).otherwise(value)


@dataclass(frozen=True, eq=False)
class Adjustment:
    """With neither `choices` nor `threshold`, the strict demands must be linear in its value."""

    column: str
    bound: Bound
    choices: Sequence[float | str | bool] = ()
    """Values to try, the least demanding of the user first."""
    threshold: pl.Expr | None = None
    """The tipping value of a pair, in closed form."""
    aligned: bool = False
    """Whether the shafts are first aligned to the targets of `alignment`."""

    @property
    def columns(self) -> Sequence[str]:
        own = [self.column] if self.column in AXIS_COLUMNS else []
        return [*own, *(MISALIGNMENTS if self is ALIGNMENT or self.aligned else ())]

    def set_to(self, value: pl.Expr) -> list[pl.Expr]:
        """The new value of each of `columns`."""
        if self is ALIGNMENT:
            return [pl.col(name) * value for name in MISALIGNMENTS]
        return [ALIGNED.get(name, value) for name in self.columns]


# The misalignments once each target that there is has been reached.
ALIGNED = {
    name: pl.col(name) if name == "dial_reading_mm" else pl.coalesce(f"target_{name}", name)
    for name in MISALIGNMENTS
}

TORQUE_LIMIT = Adjustment("motor_peak_torque_nm", "at_most")
OPERATING_FACTOR = Adjustment("operating_factor", "at_most")
ALIGNMENT = Adjustment("misalignment_scale", "at_most")

# What can be set on the machine, by the column of the results that has the value.
SETTINGS = {
    "remedy_peak_torque_nm": TORQUE_LIMIT,
    "remedy_misalignment_scale": ALIGNMENT,
    "remedy_trip_min_nm": Adjustment(
        "trip_torque_nm", "at_least", threshold=safety.lowest_setting_nm
    ),
    "remedy_trip_max_nm": Adjustment(
        "trip_torque_nm", "at_most", threshold=safety.highest_setting_nm
    ),
}
# The same for what only the action tells.
AFTER_ALIGNING = {
    "is_cured_by_aligning": Adjustment("nothing_else", "is", [1.0], aligned=True),
    "aligned_peak_torque_nm": Adjustment("motor_peak_torque_nm", "at_most", aligned=True),
}

# M_A = J_L / (J_A + J_L), solved for either inertia at the highest M_A that the part bears.
_bearable_nm = pl.when(~application.is_encoder).then(
    figure_by_method(lambda m: m.bearable_shock_nm)
)
_m_a = define("bearable_M_A", _bearable_nm / train.peak_torque_nm.high)
_odds = define("bearable_odds", pl.when(_m_a.is_between(0, 1, "none")).then(_m_a / (1 - _m_a)))
_drive_kgm2, _load_kgm2 = inertia.motor_kgm2.low, inertia.load_kgm2
_spare_load_kgm2 = define(
    "spare_load_kgm2",
    pl.min_horizontal(
        *(_odds * (_drive_kgm2 + near) - far for far, near in shock.DRIVE_SHOCK_CORNERS),
        stiffness.heaviest_load_side_kgm2 - load_half_kgm2.high,
    )
    - _load_kgm2.low,
)
_least_drive_kgm2 = pl.max_horizontal(
    (_load_kgm2.high + far) / _odds - near for far, near in shock.DRIVE_SHOCK_CORNERS
)
_STARTS_PER_H = [
    *list(renold.START_FACTORS_BY_STARTS_PER_H)[:-1],
    *list(din740.START_FACTORS_BY_STARTS_PER_H)[:-1],
]
_starts_per_min = [
    299.9,
    60.0,
    *(int(per_h / 60 * 1000) / 1000 for per_h in reversed(_STARTS_PER_H)),
]

_bearable_ratio = pl.coalesce(
    (_spare_load_kgm2 + _load_kgm2.low) / pl.when(_drive_kgm2 > 0).then(_drive_kgm2), _odds
)

# For an empty column.
UNKNOWNS = (
    TORQUE_LIMIT,
    Adjustment("upstream_ratio", "is", [1.0]),
    Adjustment("fail_safe_required", "is", [False]),
    Adjustment("torsion_checked", "is", [True]),
    Adjustment("can_jam", "is", [False]),
    Adjustment("motor_class", "is", ["mains"]),
    Adjustment("load_inertia_ratio", "at_most", threshold=_bearable_ratio),
    Adjustment("stiffness_need", "at_most", ["high", "normal"]),
    Adjustment("running_hours_per_day", "at_most", [10.0, 3.0]),
    Adjustment("motor_rated_torque_nm", "at_most"),
    Adjustment(
        "motor_inertia_kgm2", "at_least", threshold=_least_drive_kgm2 / train.upstream_ratio**2
    ),
    Adjustment("load_inertia_kgm2", "at_most", threshold=_spare_load_kgm2),
    Adjustment("moving_mass_kg", "at_most", threshold=_spare_load_kgm2 / train.lead_radius_m**2),
    Adjustment(
        "lead_mm",
        "at_most",
        threshold=(_spare_load_kgm2 / pl.col("moving_mass_kg")).sqrt() * train.LEAD_MM_PER_RADIUS_M,
    ),
    Adjustment("max_speed_rpm", "at_most"),
    Adjustment("starts_per_min", "at_most", _starts_per_min),
    Adjustment("gear_ratio", "at_least", [5.001, 7.001]),
    Adjustment("shaft_fit", "is", ["k6"]),
    Adjustment("shock", "at_most", ["medium", "light"]),
    Adjustment("motion", "at_most", ["nonuniform", "uniform"]),
    Adjustment("load_cycle", "is", ["pulsating"]),
    Adjustment("starts_under_load", "is", [False]),
    OPERATING_FACTOR,
    Adjustment("ambient_temp_c", "at_most", [30.0]),
)
