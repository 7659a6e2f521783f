"""Cheap conditions that a part must meet to get through a check. They only speed up the search.

A check with no screen here is still made on every part that is tried. A torque check whose demand
is the same for all parts gets its screen without an entry.
"""

from dataclasses import dataclass

import polars as pl

from sizing.checks import (
    CHECKS,
    bore,
    grip,
    hub_form,
    max_torque,
    method_coverage,
    misalignment,
    space,
    speed,
    stiffness,
    temperature,
)
from sizing.engine.check import Check
from sizing.engine.interval import UNBOUNDED, Interval, between, choose, exact, largest, smallest
from sizing.engine.terms import TERMS, Scope, scope_of
from sizing.methods import din740, ktr_factors, ktr_servo, misumi, service_factor
from sizing.model import application, inertia
from sizing.model import drive_train as train
from sizing.model.coupling import is_jaw, is_safety, max_rating_nm, rating_nm, stiffness_nm_per_rad
from sizing.model.shock import mass_factor
from sizing.model.sides import SIDES


@dataclass(frozen=True, eq=False)
class Screen:
    """A cheap condition that a part must meet to get through a check: need ≤ capacity.

    Reselection uses screens to skip parts, so a screen may let too much through but never too
    little. `need` varies with the axis alone, and null asks nothing. `capacity` varies with the
    part, and at most with axis terms that have few distinct values; null turns the part away.
    """

    need: Interval
    capacity: Interval

    def only_for(self, axes: pl.Expr | None = None, parts: pl.Expr | None = None) -> "Screen":
        need = self.need if axes is None else self.need.map(pl.when(axes).then)
        if parts is None:
            return Screen(need, self.capacity)
        return Screen(need, choose((parts, self.capacity), otherwise=exact(UNBOUNDED)))


def rule_screen(key: str) -> Screen:
    """The terms `key`.passes and `key`.fails, if they read few distinct axis values."""
    passes, fails = pl.col(f"{key}.passes"), pl.col(f"{key}.fails")
    return Screen(exact(0), between(pl.when(passes).then(0.0), pl.when(~fails).then(0.0)))


_drive, _load = inertia.motor_kgm2, inertia.load_kgm2


def _least_mass_factor(far: Interval, near: Interval, by_ratio: pl.Expr) -> Interval:
    # A coupling's inertia, whatever it is, only pulls the factor towards one half.
    bare = between(mass_factor(far.low, near.high), mass_factor(far.high, near.low))
    return choose(
        (inertia.has_ratio_only, exact(by_ratio)),
        otherwise=bare.map(lambda factor: factor.clip(upper_bound=0.5)),
    )


_ratio, _trip_nm = pl.col("load_inertia_ratio"), pl.col("trip_torque_nm")
_least_m_a = _least_mass_factor(_load, _drive, _ratio / (1 + _ratio)).named("least_M_A")
_least_load_peak_nm = train.load_peak_torque_nm.map(lambda nm: pl.min_horizontal(nm, _trip_nm))
# No part gets a smaller `bare_shock_nm` than this.
_least_shock_nm = largest(
    train.peak_torque_nm * _least_m_a,
    _least_load_peak_nm * _least_mass_factor(_drive, _load, 1 / (1 + _ratio)),
).named("least_shock_nm")
# With a trip torque, only safety couplings are offered.
_grip_need_nm = choose((_trip_nm.is_not_null(), grip.with_trip_nm), otherwise=grip.without_trip_nm)
_jam_nm = train.peak_torque_nm * between(
    pl.col("can_jam").fill_null(False).cast(pl.Float64),
    pl.col("can_jam").fill_null(True).cast(pl.Float64),
)
_duty_nm = train.steady_torque_nm * service_factor.duty_factor
_din740_rated_nm = train.steady_torque_nm * din740.operating_factor

_least_spider_s_t = smallest(*ktr_factors.spider_temperature_factors).named("ktr.least_spider_S_t")
_least_din740_peak_nm = (
    _least_shock_nm * din740.shock_factor * din740.start_factor + din740.starting_load_nm
)
# The coupling's own inertia only lowers the natural frequency.
_bare_kgm2 = stiffness.reduced_inertia_kgm2(_drive, _load)


def _ktr_screens(torque_nm: Interval, added_nm: Interval) -> list[Screen]:
    """Floors, by axis alone, under torque · S_t · S_B + added · S_t."""
    jaw_nm = torque_nm * ktr_factors.jaw_operating_factor + added_nm
    rigid_nm = torque_nm * ktr_factors.rigid_operating_factor + added_nm
    return [
        Screen(jaw_nm * _least_spider_s_t, rating_nm).only_for(
            ~ktr_servo.allows_backlash, ktr_factors.has_spider_row
        ),
        Screen(rigid_nm, rating_nm).only_for(parts=~is_jaw),
    ]


def _side(check: Check, name: str) -> Interval:
    return Interval(check.term(f"{name}.low"), check.term(f"{name}.high"))


def _as_written(check: Check) -> Screen:
    return Screen(_side(check, "demand"), _side(check, "capacity"))


def _room_screen(check: Check) -> Screen:
    return Screen(-_side(check, "capacity"), -_side(check, "demand"))


_SCREENS = {
    "ktr_servo.rated_torque": _ktr_screens(ktr_servo.steady_nm, exact(0)),
    "ktr_servo.peak_torque": _ktr_screens(
        _least_shock_nm * ktr_servo.s_a, ktr_servo.starting_load_nm
    ),
    "ktr_hydraulic.peak_torque": _ktr_screens(train.peak_torque_nm, exact(0)),
    "ktr_general.rated_torque": [Screen(_din740_rated_nm, rating_nm)],
    "ktr_general.peak_torque": [Screen(_least_din740_peak_nm, max_rating_nm)],
    "din740.peak_torque": [
        Screen(_least_din740_peak_nm * din740.temperature_factor, max_rating_nm)
    ],
    "misumi.peak_torque": [
        Screen(train.peak_torque_nm, rating_nm * misumi.derating / misumi.compensation)
    ],
    "service_factor.rated_torque": [
        Screen(_duty_nm, rating_nm),
        Screen(_duty_nm * service_factor.plastic_temperature_factor, rating_nm).only_for(
            parts=~service_factor.is_all_metal
        ),
    ],
    "stall": [Screen(_jam_nm, max_torque.limit_nm).only_for(~application.is_encoder, ~is_safety)],
    "emergency_stop": [
        Screen(train.brake_torque_nm * _least_m_a, max_torque.limit_nm).only_for(train.has_brake)
    ],
    "encoder.rated_torque": [Screen(method_coverage.encoder_nm, rating_nm)],
    "hub_grip": [
        Screen(_grip_need_nm, grip_nm).only_for(train.carries_torque)
        for grip_nm in (grip.drive_grip_nm, grip.load_grip_nm)
    ],
    "bore": [rule_screen(f"{side.name}_bore") for side in SIDES],
    **{
        key: [rule_screen(key)]
        for key in ("method", "hub_material", "keyway", "backlash", "fail_safe", "plug_in")
    },
    "temperature": [
        Screen(train.temperature_c, temperature.max_c),
        Screen(-train.temperature_c, -temperature.min_c),
    ],
    "speed": [_as_written(speed.SPEED).only_for(train.has_speed)],
    "misalignment": [
        Screen(exact(misalignment.MEASURED[column]), limit)
        for column, limit in misalignment.LIMITS.items()
    ],
    "length": [_room_screen(space.LENGTH)],
    "diameter": [_room_screen(space.DIAMETER)],
    "twist": [
        Screen(stiffness.stiffness_needed, stiffness_nm_per_rad).only_for(train.carries_torque)
    ],
    "resonance": [
        Screen(_bare_kgm2.map(lambda kgm2: kgm2 * stiffness.omega_squared), stiffness_nm_per_rad)
    ],
}


def _screens_of(check: Check) -> list[Screen]:
    screens = _SCREENS.get(check.key, [])
    if f"{check.key}.axes" not in TERMS:
        return screens
    if not screens and scope_of(f"{check.key}.demand.high") is Scope.AXIS:
        screens = [_as_written(check)]
    return [screen.only_for(check.term("axes"), check.term("parts")) for screen in screens]


# The parts that get furthest through the screens are the nearest, so the shafts come first.
_FIRST = (hub_form.BACKLASH, hub_form.KEYWAY, bore.BORE)
# Each with the number of its check.
SCREENS = [
    (CHECKS.index(check), screen)
    for check in (*_FIRST, *(check for check in CHECKS if check not in _FIRST))
    for screen in _screens_of(check)
]
