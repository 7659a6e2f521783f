"""DIN 740-2 with KTR's factors, for backlash-free drives.

    T_KN ≥ max(T_AN, T_L) · S_t · S_B
    T_KN ≥ T_S · S_t · S_B + T_L · S_t
    T_KN ≥ T_AS · S_t · S_B                on servo-hydraulic axes, in place of both

A jaw coupling on a general axis that allows backlash follows `din740`, with the S_t of this method.
"""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import Interval, Unknown, choose, empty_cell, exact, largest
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods import din740, ktr_common
from sizing.methods import ktr_factor_words as words
from sizing.methods import ktr_factors as factors
from sizing.methods.base import (
    OPEN_COMBINATION_STEP,
    Method,
    judged_by,
    open_combination,
    raised_factor_note,
    torque_check,
)
from sizing.model import application, shock
from sizing.model import drive_train as train
from sizing.model.coupling import has_steel_hubs, is_jaw, rating_nm
from sizing.model.sides import part

applies = judged_by("ktr_servo")

s_t, s_b, s_a = factors.temperature_factor, factors.operating_factor, factors.shock_factor
s_t_s_b = (s_t * s_b).named("ktr_servo.S_t_S_B")
shock_torque_nm = (shock.bare_shock_nm * s_a).named("ktr_servo.T_S")
steady_nm = largest(train.rated_torque_nm, train.load_torque_nm).named("ktr_servo.T_N")
starting_load_nm = choose(
    (~train.starts_under_load, exact(0)), otherwise=train.load_torque_nm
).named("ktr_servo.T_L_at_start")

allows_backlash = define(
    "ktr.allows_backlash", application.is_general & ~application.needs_no_backlash
)
_follows_din740 = define("ktr.follows_din740", allows_backlash & is_jaw)


_rated = torque_check(
    "ktr_servo.rated_torque",
    axes=~application.is_servo_hydraulic,
    parts=applies,
    unless=_follows_din740,
    demand_nm=steady_nm * s_t_s_b,
    steps=[
        phrase(
            "T_KN ≥ T_AN · S_t · S_B = {T_AN} Nm · {ktr_servo.S_t} · {ktr_servo.S_B} = {demand} Nm",
            when=train.load_torque_nm.high == 0,
        ),
        phrase(
            "T_KN ≥ max(T_AN; T_L) · S_t · S_B = max({T_AN} Nm; {T_L} Nm) · "
            "{ktr_servo.S_t} · {ktr_servo.S_B} = {demand} Nm",
            when=train.load_torque_nm.high > 0,
        ),
    ],
)

_peak = torque_check(
    "ktr_servo.peak_torque",
    axes=~application.is_servo_hydraulic,
    parts=applies,
    unless=_follows_din740,
    demand_nm=shock_torque_nm * s_t_s_b + starting_load_nm * s_t,
    steps=[
        *shock.shock_steps("ktr_servo"),
        phrase(
            "T_KN ≥ T_S · S_t · S_B = "
            "{ktr_servo.T_S} Nm · {ktr_servo.S_t} · {ktr_servo.S_B} = {demand} Nm",
            when=starting_load_nm.high == 0,
        ),
        phrase(
            "T_KN ≥ T_S · S_t · S_B + T_L · S_t = {ktr_servo.T_S} Nm · {ktr_servo.S_t} · "
            "{ktr_servo.S_B} + {T_L} Nm · {ktr_servo.S_t} = {demand} Nm",
            when=starting_load_nm.high > 0,
        ),
    ],
)

_hydraulic_peak = torque_check(
    "ktr_hydraulic.peak_torque",
    axes=application.is_servo_hydraulic,
    parts=applies,
    demand_nm=train.peak_torque_nm * s_t_s_b,
    steps=[
        phrase(
            "T_KN ≥ T_AS · S_t · S_B = {T_AS} Nm · {ktr_servo.S_t} · {ktr_servo.S_B} = {demand} Nm"
        )
    ],
)

_is_alternating = define("is_alternating", pl.col("load_cycle") == "alternating")
_hub_material = Check(
    "hub_material",
    Text("Hub material", "Nabenwerkstoff"),
    made=applies & is_jaw & application.is_servo_hydraulic,
    rule=Rule(
        passes=has_steel_hubs | ~_is_alternating,
        fails=~has_steel_hubs & _is_alternating,
        unknowns=[
            empty_cell("load_cycle"),
            Unknown("catalog", "hub_material", has_steel_hubs.is_null()),
        ],
    ),
    failed=[
        phrase(
            "Wrong hubs: alternating servo-hydraulic load needs steel ones",
            "Falsche Naben: wechselnde servohydraulische Beanspruchung verlangt Stahlnaben",
        )
    ],
    doubtful=[
        phrase(
            "Hubs in doubt: under alternating servo-hydraulic load they must be steel",
            "Naben unklar: bei wechselnder servohydraulischer Beanspruchung ist Stahl nötig",
        )
    ],
    steps=[
        phrase(
            "Alternating load needs steel hubs. Load: {load_cycle}. "
            "Hubs: {drive_part.hub_material}",
            "Wechselnde Last verlangt Stahlnaben. Last: {load_cycle}. "
            "Naben: {drive_part.hub_material}",
        )
    ],
)

_general_checks = din740.torque_checks(
    "ktr_general",
    allows_backlash,
    applies & is_jaw,
    s_t,
    s_t_name="ktr_servo.S_t",
)

_shares_add_up = define("ktr.shares_add_up", part("kind").is_in(["jaw", "disc"]))


def _misalignment(radial: Interval, angular: Interval, axial: Interval) -> Interval:
    return choose(
        (_shares_add_up, largest(radial + angular, axial)),
        otherwise=open_combination(radial, angular, axial),
    )


_uses_duty = ~_follows_din740 & ~application.is_encoder
_uses_shocks = _uses_duty & ~application.is_servo_hydraulic
_starts = pl.col("starts_per_min")

METHOD = Method(
    "ktr_servo",
    Text("DIN 740-2 with KTR's factors", "DIN 740-2 mit den Faktoren von KTR"),
    applies,
    checks=[_rated, _peak, _hydraulic_peak, *_general_checks, _hub_material],
    factors=[
        *words.TEMPERATURE_STEPS,
        *(step.only_if(_uses_duty) for step in words.OPERATING_STEPS),
        *(step.only_if(_uses_shocks) for step in words.SHOCK_STEPS),
        *(step.only_if(_follows_din740) for step in din740.DUTY_FACTORS),
    ],
    notes=[
        phrase(
            "The axis allows backlash, so the general rule of DIN 740-2 sizes the torque.",
            "Die Achse erlaubt Spiel, daher gilt für das Moment die allgemeine DIN 740-2.",
            _follows_din740,
        ),
        *(note.only_if(_follows_din740) for note in din740.NOTES),
        raised_factor_note("operating_factor", "ktr_servo.S_B", _uses_duty),
        raised_factor_note("shock_factor", "ktr_servo.S_A", _uses_shocks),
        phrase(
            "At exactly 60 starts a minute KTR's example takes S_A 1.0, as we do; "
            "its table says 1.4.",
            "Bei genau 60 Anläufen je Minute nimmt das KTR-Beispiel S_A 1,0, wie hier; "
            "die Tabelle nennt 1,4.",
            application.is_positioning
            & (_starts == 60)
            & (s_a.high < factors.START_BANDS[1].factor),
        ),
    ],
    assumptions=[
        ktr_common.RIM_SPEED_ASSUMPTION,
        words.SERVO_MOTION_ASSUMPTION.only_if(_uses_duty),
        phrase(
            "The load torque is taken to act while the motor accelerates.",
            "Das Lastmoment wirkt angenommen auch beim Beschleunigen.",
            _uses_shocks & train.starts_under_load.is_null() & (train.load_torque_nm.high > 0),
        ),
        phrase(
            "The given shock factor is trusted: it takes a start rate and an application to check "
            "it.",
            "Der Stoßfaktor gilt wie angegeben: die Gegenprobe braucht Anlaufhäufigkeit und "
            "Anwendung.",
            shock.has_shock_factor
            & (application.is_unknown | (application.is_positioning & _starts.is_null())),
        ),
    ],
    misalignment=_misalignment,
    misalignment_steps=[
        phrase("max(r + a; x) = {demand:%} %", when=_shares_add_up),
        OPEN_COMBINATION_STEP.only_if(~_shares_add_up),
    ],
    temperature_factor=s_t,
    ignores_load_peak=application.is_servo_hydraulic,
    table_min_c=factors.table_min_c,
    table_max_c=factors.table_max_c,
    speed_limit_rpm=ktr_common.speed_limit_rpm,
    bearable_shock_nm=pl.when(_follows_din740)
    .then(din740.bearable_shock_nm(s_t))
    .otherwise((rating_nm.low / s_t.high - starting_load_nm.high) / (s_b.high * s_a.high)),
)
