"""Cheap conditions that a part must meet to get through a check. They only speed up the search.

A check with no screen here is still made on every part that is tried. A torque check whose demand
is the same for all parts gets its screen without an entry.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import polars as pl

from sizing.checks import (
    CHECKS,
    bore,
    grip,
    hub_form,
    max_torque,
    method_coverage,
    misalignment,
    safety,
    shaft_gap,
    space,
    speed,
    stiffness,
    temperature,
)
from sizing.engine.check import Check
from sizing.engine.interval import UNBOUNDED, Interval, between, choose, exact, largest
from sizing.engine.terms import TERMS, VariesWith, varies_with
from sizing.methods import din740, din740_generic, ktr_factors, ktr_servo, misumi, service_factor
from sizing.model import application, inertia, machine
from sizing.model import drive_train as train
from sizing.model.coupling import (
    drive_half_kgm2,
    is_jaw,
    is_safety,
    max_rating_nm,
    rating_nm,
    stiffness_nm_per_rad,
)
from sizing.model.shock import mass_factor
from sizing.model.sides import SIDES
from sizing.selection import eligibility
from sizing.selection.eligibility import wants_safety


@dataclass(frozen=True, eq=False)
class Screen:
    """A cheap condition that a part must meet to get through a check: need ≤ capacity.

    Reselection uses screens to skip parts, so a screen may let too much through but never too
    little. `need` varies with the axis alone, and null asks nothing. `capacity` varies with the
    part, and at most with axis terms that have few distinct values; null turns the part away.
    """

    need: Interval
    capacity: Interval
    unless: "Screen | None" = None
    """A part that meets this one need not meet the other."""

    def only_for(self, axes: pl.Expr | None = None, parts: pl.Expr | None = None) -> "Screen":
        need = self.need if axes is None else self.need.map(pl.when(axes).then)
        if parts is None:
            return replace(self, need=need)
        capacity = choose((parts, self.capacity), otherwise=exact(UNBOUNDED))
        return replace(self, need=need, capacity=capacity)


def rule_screen(key: str) -> Screen:
    """The terms `key`.passes and `key`.fails, if they read few distinct axis values."""
    passes, fails = pl.col(f"{key}.passes"), pl.col(f"{key}.fails")
    return Screen(exact(0), between(pl.when(passes).then(0.0), pl.when(~fails).then(0.0)))


_drive, _load = inertia.motor_kgm2, inertia.load_kgm2
_gap_mm = pl.col("shaft_gap_mm")
_ratio, _trip_nm = pl.col("load_inertia_ratio"), pl.col("trip_torque_nm")

# Each half of a *light* coupling has less than this share of the inertia of motor and load.
_LIGHT_SHARE = 0.05
_light_kgm2 = (
    between(_load.low + _drive.high, _load.high + _drive.low)
    .map(lambda kgm2: (kgm2 * _LIGHT_SHARE).clip(upper_bound=1e30))
    .named("light_half_kgm2")
)
_IS_HEAVY = Screen(_light_kgm2, drive_half_kgm2)


def _least_mass_factor(
    far: Interval, near: Interval, by_ratio: pl.Expr, is_light: bool
) -> Interval:
    """A coupling's inertia only pulls the factor towards one half, and a light one's not far."""
    ends = []
    for far_kgm2, near_kgm2, half_kgm2 in (
        (far.low, near.high, _light_kgm2.low),
        (far.high, near.low, _light_kgm2.high),
    ):
        pulled = mass_factor(far_kgm2 + half_kgm2, near_kgm2 + half_kgm2) if is_light else 0.5
        ends.append(pl.min_horizontal(mass_factor(far_kgm2, near_kgm2), pulled))
    return choose((inertia.has_ratio_only, exact(by_ratio)), otherwise=between(*ends))


_least_m_a, _light_m_a = (
    _least_mass_factor(_load, _drive, _ratio / (1 + _ratio), is_light).named(name)
    for name, is_light in (("least_M_A", False), ("light_M_A", True))
)
_least_load_shock_nm = (
    train.load_peak_torque_nm.map(lambda nm: pl.min_horizontal(nm, _trip_nm))
    * _least_mass_factor(_drive, _load, 1 / (1 + _ratio), is_light=False)
).named("least_load_shock_nm")
# No part gets a smaller `bare_shock_nm` than the first, and no light part than the second.
_least_shock_nm, _light_shock_nm = (
    largest(train.peak_torque_nm * m_a, _least_load_shock_nm).named(name)
    for name, m_a in (("least_shock_nm", _least_m_a), ("light_shock_nm", _light_m_a))
)


def _shock_screens(screens: Callable[[Interval], list[Screen]]) -> list[Screen]:
    light = (replace(screen, unless=_IS_HEAVY) for screen in screens(_light_shock_nm))
    return [*screens(_least_shock_nm), *light]


def _din740_screens(s_t: Interval) -> list[Screen]:
    factors = din740.shock_factor * din740.start_factor
    return _shock_screens(
        lambda nm: [Screen(nm * factors + din740.starting_load_nm, max_rating_nm / s_t)]
    )


_ktr_rating_nm = (rating_nm / ktr_servo.s_t).named("ktr_servo.T_KN_over_S_t")
_hard_floor = ktr_factors.hard_spider_floor
_hard_rating_nm = Interval(
    pl.when(_hard_floor.high > 0).then(_ktr_rating_nm.low).otherwise(UNBOUNDED),
    pl.when(_hard_floor.low > 0).then(_ktr_rating_nm.high).otherwise(UNBOUNDED),
)


def _ktr_screens(torque_nm: Interval, added_nm: Interval) -> list[Screen]:
    """Floors, by axis alone, under torque · S_B + added."""
    jaw_nm, hard_nm, rigid_nm = (
        torque_nm * s_b + added_nm
        for s_b in (
            ktr_factors.jaw_operating_factor,
            exact(ktr_factors.HARD_SPIDER_FACTOR),
            ktr_factors.rigid_operating_factor,
        )
    )
    return [
        Screen(jaw_nm, _ktr_rating_nm).only_for(~ktr_servo.allows_backlash, is_jaw),
        Screen(hard_nm, _hard_rating_nm).only_for(~ktr_servo.allows_backlash),
        Screen(rigid_nm, _ktr_rating_nm).only_for(parts=~is_jaw),
    ]


# With a trip torque, only safety couplings are offered.
_grip_need_nm = choose((_trip_nm.is_not_null(), grip.with_trip_nm), otherwise=grip.without_trip_nm)
_can_jam = machine.can_jam.cast(pl.Float64)
_jam_nm = train.peak_torque_nm * between(_can_jam.fill_null(0), _can_jam.fill_null(1))
_bearable_nm = (max_torque.limit_nm / max_torque.s_t).named("shared.T_Kmax_over_S_t")
# The coupling's own inertia only lowers the natural frequency.
_bare_kgm2 = stiffness.reduced_inertia_kgm2(_drive, _load)


def _start_screens() -> list[Screen]:
    any_part, light_part = (
        Screen(train.peak_torque_nm * m_a, _bearable_nm) for m_a in (_least_m_a, _light_m_a)
    )
    return [any_part, replace(light_part, unless=_IS_HEAVY)]


def _side(check: Check, name: str) -> Interval:
    return Interval(check.term(f"{name}.low"), check.term(f"{name}.high"))


def _as_written(check: Check) -> Screen:
    return Screen(_side(check, "demand"), _side(check, "capacity"))


def _room_screen(check: Check) -> Screen:
    return Screen(-_side(check, "capacity"), -_side(check, "demand"))


def _setting_screen(check: Check) -> Screen:
    """For a check of a safety coupling's setting, which comes out the same for each of them."""
    used = _side(check, "demand") / _side(check, "capacity")
    return Screen(used, exact(1)).only_for(wants_safety, is_safety)


_SCREENS = {
    "ktr_servo.rated_torque": _ktr_screens(ktr_servo.steady_nm, exact(0)),
    "ktr_servo.peak_torque": _shock_screens(
        lambda nm: _ktr_screens(nm * ktr_servo.s_a, ktr_servo.starting_load_nm)
    ),
    "ktr_hydraulic.peak_torque": _ktr_screens(train.peak_torque_nm, exact(0)),
    "ktr_general.rated_torque": [
        Screen(train.steady_torque_nm * din740.operating_factor, _ktr_rating_nm)
    ],
    "ktr_general.peak_torque": _din740_screens(ktr_servo.s_t),
    "din740.peak_torque": _din740_screens(din740.temperature_factor),
    "din740_generic.rated_torque": [
        Screen(train.steady_torque_nm * din740.operating_factor, rating_nm / din740_generic.s_t)
    ],
    "din740_generic.peak_torque": _din740_screens(din740_generic.s_t),
    "misumi.peak_torque": [
        Screen(train.peak_torque_nm, rating_nm * misumi.derating / misumi.compensation)
    ],
    "service_factor.rated_torque": [
        Screen(
            train.steady_torque_nm * service_factor.duty_factor,
            rating_nm / service_factor.temperature_factor,
        )
    ],
    "stall": [
        Screen(_jam_nm, _bearable_nm).only_for(~application.is_encoder, ~is_safety),
        *(
            screen.only_for(~application.is_encoder, ~is_safety & max_torque.start_counts)
            for screen in _start_screens()
        ),
    ],
    "emergency_stop": [
        Screen(train.brake_torque_nm * _least_m_a, _bearable_nm).only_for(train.has_brake)
    ],
    "trip_range": [
        Screen(exact(_trip_nm), safety.max_nm).only_for(parts=is_safety),
        Screen(-exact(_trip_nm), -safety.min_nm).only_for(parts=is_safety),
    ],
    "trip_margin": [_setting_screen(safety.TRIP_MARGIN_CHECK)],
    "encoder.rated_torque": [Screen(method_coverage.encoder_nm, rating_nm)],
    "hub_grip": [
        Screen(_grip_need_nm, grip_nm).only_for(train.carries_torque)
        for grip_nm in (grip.drive_grip_nm, grip.load_grip_nm)
    ],
    "bore": [rule_screen(f"{side.name}_bore") for side in SIDES],
    **{
        key: [rule_screen(key)]
        for key in (
            "method",
            "hub_material",
            "keyway",
            "backlash",
            "fail_safe",
            "plug_in",
            "gear_position",
            "periodic_torque",
        )
    },
    "shaft_gap": [
        Screen(exact(_gap_mm), shaft_gap.widest_mm),
        Screen(-exact(_gap_mm), -shaft_gap.narrowest_mm),
    ],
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
    if not screens and varies_with(f"{check.key}.demand.high") is VariesWith.AXIS:
        screens = [_as_written(check)]
    return [screen.only_for(check.term("axes"), check.term("parts")) for screen in screens]


# The parts that get furthest through the screens are the nearest, so the shafts come first.
_FIRST = (hub_form.BACKLASH, hub_form.KEYWAY, bore.BORE)
# Each with the number of its check. Those with none say which parts may be offered at all.
SCREENS: list[tuple[int | None, Screen]] = [
    *((None, rule_screen(name)) for name in eligibility.RULES),
    (None, Screen(exact(eligibility.least_rating_nm), rating_nm)),
    *(
        (CHECKS.index(check), screen)
        for check in (*_FIRST, *(check for check in CHECKS if check not in _FIRST))
        for screen in _screens_of(check)
    ),
]
