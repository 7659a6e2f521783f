"""Rare events must stay within T_Kmax: a jam, a shock from the load, and the motor's brake.

    stall            T_AS · S_t                               ≤ T_Kmax
    overload         T_LS · S_t                               ≤ T_Kmax
    emergency_stop   (T_L + M_A · max(T_B − T_L, 0)) · S_t    ≤ T_Kmax

These are our own. The makers' formulas share the motor's peak with a load that is free to
accelerate; a jam takes all of it.
"""

from collections.abc import Sequence

import polars as pl

from schemas.text import Text
from sizing.checks.method_coverage import temperature_factor
from sizing.engine.check import Check, Tip
from sizing.engine.interval import Interval, blank, choose, exact
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.methods import by_method, figure_by_method
from sizing.model import application, shock
from sizing.model import drive_train as train
from sizing.model.coupling import is_safety, max_rating_nm

_derating = by_method(lambda method: method.derating, otherwise=exact(1))
s_t = (temperature_factor / _derating).named("shared.S_t")
limit_nm = by_method(lambda method: method.max_torque_nm, otherwise=max_rating_nm).named(
    "shared.T_Kmax"
)
_m_a = shock.drive_mass_factor


def _check(
    name: str,
    label: Text,
    *,
    made: pl.Expr,
    torque_nm: Interval,
    causes: Sequence[tuple[Text, pl.Expr | None]],
    steps: Sequence[Phrase],
    overloaded: pl.Expr | None = None,
    lacks_data: pl.Expr | None = None,
) -> Check:
    """Of `causes`, the first that applies says what puts the torque on the coupling."""
    return Check(
        name,
        label,
        made=made & ~application.is_encoder,
        unit="Nm",
        demand=torque_nm * s_t,
        capacity=limit_nm,
        failed=[
            phrase(
                f"Breaks {cause.en}: {{demand.low}} Nm, "
                f"the coupling bears {{capacity.high}} Nm at most",
                f"Bricht {cause.de}: {{demand.low}} Nm, "
                f"die Kupplung erträgt höchstens {{capacity.high}} Nm",
                when,
            )
            for cause, when in causes
        ],
        doubtful=[
            *([_SURE_PEAK.only_if(overloaded)] if overloaded is not None else []),
            *(
                said.only_if(pl.lit(True) if when is None else when)
                for cause, when in causes
                for said in _doubts(cause)
            ),
        ],
        steps=steps,
        tips=[Tip("max_torque_nm", "at_least", pl.col(f"{name}.demand.high"))],
        risk="overload",
        overloaded=overloaded,
        lacks_data=lacks_data,
    )


def _doubts(cause: Text) -> list[Phrase]:
    en, de = f"May break {cause.en}", f"Kann {cause.de} brechen"
    return [
        phrase(
            f"{en}: the torque is not known, and the coupling bears {{capacity}} Nm",
            f"{de}: das Moment ist unbekannt, die Kupplung erträgt {{capacity}} Nm",
            pl.col("demand.high").is_infinite(),
        ),
        phrase(
            f"{en}: up to {{demand.high}} Nm, and the coupling bears {{capacity}} Nm",
            f"{de}: bis {{demand.high}} Nm, die Kupplung erträgt {{capacity}} Nm",
        ),
    ]


_SURE_PEAK = phrase(
    "A jam would break it: the motor reaches {T_AS.low} Nm, "
    "the coupling bears {capacity.high} Nm at most",
    "Eine Blockade würde sie brechen: der Motor erreicht {T_AS.low} Nm, "
    "die Kupplung erträgt höchstens {capacity.high} Nm",
)

_can_jam = pl.col("can_jam")
_start_counts = define(
    "stall.start_counts",
    figure_by_method(lambda m: m.ignores_start).fill_null(False) & train.has_peak,
)
_start_nm = choose((_start_counts, train.peak_torque_nm * _m_a), otherwise=exact(0))
_IN_A_JAM = Text("in a jam", "bei einer Blockade")
_start_fails = pl.col("stall.fails") & _can_jam.is_null()

STALL = _check(
    "stall",
    Text("Stall", "Blockade"),
    made=~is_safety & (_can_jam.fill_null(True) | _start_counts),
    torque_nm=choose(
        (_can_jam, train.peak_torque_nm),
        (~_can_jam, _start_nm),
        otherwise=Interval(
            _start_nm.low, train.peak_torque_nm.high, (blank("can_jam"), *train.peak_torque_nm.gaps)
        ),
    ),
    causes=[
        (Text("at each start", "bei jedem Anlauf"), ~_can_jam | _start_fails),
        (_IN_A_JAM, None),
    ],
    steps=[
        phrase("T_Kmax ≥ T_AS · S_t = {T_AS} Nm · {shared.S_t} = {demand} Nm", when=_can_jam),
        phrase(
            "It cannot jam, so the start counts: T_Kmax ≥ M_A · T_AS · S_t = "
            "{M_A} · {T_AS} Nm · {shared.S_t} = {demand} Nm",
            "Keine Blockade, also zählt der Anlauf: T_Kmax ≥ M_A · T_AS · S_t = "
            "{M_A} · {T_AS} Nm · {shared.S_t} = {demand} Nm",
            ~_can_jam,
        ),
        phrase(
            "If it can jam: T_Kmax ≥ T_AS · S_t = {T_AS} Nm · {shared.S_t}. If not, less: "
            "{demand} Nm",
            "Falls sie blockieren kann: T_Kmax ≥ T_AS · S_t = {T_AS} Nm · {shared.S_t}. "
            "Sonst weniger: {demand} Nm",
            _can_jam.is_null(),
        ),
    ],
    overloaded=_can_jam.is_null() & (train.peak_torque_nm.low > limit_nm.high),
)

OVERLOAD = _check(
    "overload",
    Text("Overload", "Überlast"),
    made=shock.trips_at_setting
    | (train.has_load_peak & figure_by_method(lambda m: m.ignores_load_peak).fill_null(True)),
    torque_nm=choose(
        (shock.trips_at_setting, exact(pl.col("trip_torque_nm"))),
        otherwise=train.load_peak_torque_nm,
    ),
    causes=[(Text("under the load's peak", "unter der Lastspitze"), None)],
    steps=[
        phrase(
            "T_Kmax ≥ T_LS · S_t = {load_peak_torque_nm} Nm · {shared.S_t} = {demand} Nm",
            when=~shock.trips_at_setting,
        ),
        phrase(
            "T_Kmax ≥ trip torque · S_t = {trip_torque_nm} Nm · {shared.S_t} = {demand} Nm",
            "T_Kmax ≥ Ausrückmoment · S_t = {trip_torque_nm} Nm · {shared.S_t} = {demand} Nm",
            shock.trips_at_setting,
        ),
    ],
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
    Text("Emergency stop", "Not-Halt"),
    made=train.has_brake,
    torque_nm=Interval(
        braking_torque_nm(_load.low, _brake_nm, _m_a.low),
        braking_torque_nm(_load.high, _brake_nm, _m_a.high),
        _load.gaps + _m_a.gaps,
    ),
    causes=[(Text("when the brake closes", "beim Einfallen der Bremse"), None)],
    steps=[
        phrase(
            "T_Kmax ≥ (T_L + M_A · max(T_B − T_L; 0)) · S_t = "
            "({T_L} Nm + {M_A} · max({T_B} Nm − {T_L} Nm; 0)) · {shared.S_t} = {demand} Nm"
        )
    ],
    # A vertical axis nearly always has a brake.
    lacks_data=application.is_vertical
    & ~application.is_encoder
    & pl.col("motor_brake_torque_nm").is_null(),
)
