"""Rare events must stay within the coupling's maximum torque, T_Kmax.

    stall            T_AS · S_t                               ≤ T_Kmax    the load jams
                     M_A · T_AS · S_t                         ≤ T_Kmax    the motor starts
    overload         T_LS · S_t                               ≤ T_Kmax    the load gives a shock
    emergency_stop   (T_L + M_A · max(T_B − T_L, 0)) · S_t    ≤ T_Kmax    the motor's brake closes

T_AS is the motor's peak torque, T_L the load's steady torque, T_LS its peak and T_B the brake's
torque, all in Nm at the coupling. M_A is the share of a shock from the motor's side that reaches
the coupling. S_t is the temperature factor of the part's own method.

These rules are our own. The makers' formulas share the motor's peak with a load that is free to
accelerate; a jam takes all of it. None is made on an encoder axis, which carries no motor torque.

Each figure is an interval. A check passes if the highest demand is within the lowest T_Kmax, and
fails if even the lowest demand is above the highest T_Kmax. Anything between is in review.
"""

import polars as pl

from sizing.checks import max_torque_words as words
from sizing.checks.method_coverage import temperature_factor
from sizing.engine.check import Check, Threshold
from sizing.engine.interval import Interval, choose, empty_cell, exact
from sizing.engine.terms import define
from sizing.methods import by_method, figure_by_method
from sizing.model import application, machine, shock
from sizing.model import drive_train as train
from sizing.model.coupling import is_safety, max_rating_nm

# MISUMI lowers the limit by a factor k where the others raise the demand, so its S_t is 1 / k.
_derating = by_method(lambda method: method.derating, otherwise=exact(1))
s_t = (temperature_factor / _derating).named("shared.S_t")
limit_nm = by_method(lambda method: method.max_torque_nm, otherwise=max_rating_nm).named(
    "shared.T_Kmax"
)
_m_a = shock.drive_mass_factor


def _check(
    name: str,
    said: words.Words,
    *,
    made: pl.Expr,
    torque_nm: Interval,
    overloaded: pl.Expr | None = None,
    lacks_data: pl.Expr | None = None,
) -> Check:
    """The check that `torque_nm` · S_t is at most T_Kmax, wherever it is `made`."""
    return Check(
        name,
        made=made & ~application.is_encoder,
        unit="Nm",
        demand=torque_nm * s_t,
        capacity=limit_nm,
        thresholds=[Threshold("max_torque_nm", "at_least", pl.col(f"{name}.demand.high"))],
        risk="overload",
        overloaded=overloaded,
        lacks_data=lacks_data,
        **said._asdict(),
    )


_can_jam = machine.can_jam
# The start is checked here only if the part's own method has no rule for it. Those are
# `renold`, `service_factor`, and `misumi` on a general axis.
start_counts = define(
    "stall.start_counts",
    figure_by_method(lambda method: method.ignores_start).fill_null(False),
)
_start_nm = choose((start_counts, train.peak_torque_nm * _m_a), otherwise=exact(0))
_jam_nm = train.peak_torque_nm
_start_or_jam_nm = Interval(
    _start_nm.low, _jam_nm.high, (empty_cell("can_jam"), machine.NO_CLASS, *_jam_nm.unknowns)
)

STALL = _check(
    "stall",
    words.STALL,
    # A safety coupling trips before a jam can break it.
    made=~is_safety & (_can_jam.fill_null(True) | start_counts),
    torque_nm=choose((_can_jam, _jam_nm), (~_can_jam, _start_nm), otherwise=_start_or_jam_nm),
    # Such a doubt is the most urgent one: nobody has said that it cannot jam.
    overloaded=define("stall.jam_would_break", _can_jam.is_null() & (_jam_nm.low > limit_nm.high)),
)

_method_ignores_load_peak = figure_by_method(lambda m: m.ignores_load_peak).fill_null(True)
OVERLOAD = _check(
    "overload",
    words.OVERLOAD,
    made=shock.trips_at_setting | (train.has_load_peak & _method_ignores_load_peak),
    # A safety coupling must bear what it is set to, whatever the load does.
    torque_nm=choose(
        (shock.trips_at_setting, exact(pl.col("trip_torque_nm"))),
        otherwise=train.load_peak_torque_nm,
    ),
)


def braking_torque_nm(load_nm: pl.Expr, brake_nm: pl.Expr, m_a: pl.Expr) -> pl.Expr:
    """The coupling holds the load, and passes on its share of what the brake adds.

    >>> pl.select(braking_torque_nm(pl.lit(10.0), pl.lit(50.0), pl.lit(0.75))).item()
    40.0
    """
    return load_nm + (m_a * (brake_nm - load_nm).clip(lower_bound=0))


_load, _brake_nm = train.load_torque_nm, train.brake_torque_nm.low
EMERGENCY_STOP = _check(
    "emergency_stop",
    words.EMERGENCY_STOP,
    made=train.has_brake,
    torque_nm=Interval(
        braking_torque_nm(_load.low, _brake_nm, _m_a.low),
        braking_torque_nm(_load.high, _brake_nm, _m_a.high),
        _load.unknowns + _m_a.unknowns,
    ),
    # A vertical axis nearly always has a brake, so with none given it counts as not checked.
    lacks_data=machine.is_vertical
    & ~application.is_encoder
    & pl.col("motor_brake_torque_nm").is_null(),
)
