"""Renold's rule for electric motors, from its couplings catalogue, pp. 11 to 13.

T_KN ≥ T_N · f · f_S
"""

import polars as pl

from schemas.text import Text
from sizing.engine.factor_table import rising_factor
from sizing.engine.interval import UNBOUNDED, Interval, choose, empty_cell, exact
from sizing.engine.phrases import Phrase, phrase
from sizing.methods.base import Method, judged_by, raised_factor_note, torque_check
from sizing.model import drive_train as train
from sizing.model.coupling import max_torque_or
from sizing.model.machine import factor_by_shock
from sizing.model.sides import part, weaker

SERVICE_FACTORS_BY_HOURS_PER_DAY = {
    3: {"light": 0.90, "medium": 1.00, "heavy": 1.50},
    10: {"light": 1.00, "medium": 1.25, "heavy": 1.75},
    24: {"light": 1.25, "medium": 1.50, "heavy": 2.00},
}
START_FACTORS_BY_STARTS_PER_H = {1: 1.0, 30: 1.2, 60: 1.3, UNBOUNDED: 1.5}
# Our own figure for an unpublished T_Kmax over T_KN. The ordinary couplings that publish one have
# 1.95 to 3.
LEAST_MAX_TORQUE_RATIO = 1.9

applies = judged_by("renold")

_hours = pl.col("running_hours_per_day")
_rows = {hours: factor_by_shock(row) for hours, row in SERVICE_FACTORS_BY_HOURS_PER_DAY.items()}
_first, *_, _last = _rows.values()
service_factor = choose(
    *((_hours <= hours, row) for hours, row in _rows.items()),
    otherwise=Interval(
        _first.low, _last.high, (*_first.unknowns, empty_cell("running_hours_per_day"))
    ),
).named("renold.f")
start_factor = rising_factor(
    train.starts_per_h_up_to(UNBOUNDED), START_FACTORS_BY_STARTS_PER_H
).named("renold.f_S")
max_torque_nm = weaker(lambda side: max_torque_or(side, LEAST_MAX_TORQUE_RATIO))

_has_own_factor = pl.col("operating_factor").is_not_null()


def with_given_factor(tables: Interval) -> Interval:
    """A given operating factor replaces f · f_S, but never goes below their lenient product."""
    return choose(
        (_has_own_factor, exact(pl.max_horizontal("operating_factor", tables.low))),
        otherwise=tables,
    )


def given_factor_step(term: str) -> Phrase:
    return phrase(
        f"f · f_S = {{{term}}}: given as {{operating_factor}}, and never below the tables",
        f"f · f_S = {{{term}}}: mit {{operating_factor}} vorgegeben, nie unter den Tabellen",
        _has_own_factor,
    )


duty_factor = with_given_factor(service_factor * start_factor).named("renold.f_f_S")

_RATIO = Text.of_number(LEAST_MAX_TORQUE_RATIO)
MAX_TORQUE_ASSUMPTION = phrase(
    f"No maximum torque is published: it is taken to be at least {_RATIO.en} times the rated one.",
    f"Kein Maximalmoment veröffentlicht: es gilt mindestens das {_RATIO.de}-Fache des Nennmoments.",
    part("max_torque_nm").is_null(),
)

METHOD = Method(
    "renold",
    Text("Renold's rule", "Auslegung nach Renold"),
    applies,
    checks=[
        torque_check(
            "renold.rated_torque",
            axes=pl.lit(True),
            parts=applies,
            demand_nm=train.steady_torque_nm * duty_factor,
            steps=[phrase("T_KN ≥ T_N · f · f_S = {T_N} Nm · {renold.f_f_S} = {demand} Nm")],
        )
    ],
    factors=[
        phrase(
            "f = {renold.f}: by the shocks and the running hours a day (Renold, pp. 11 to 13)",
            "f = {renold.f}: nach Stößen und Betriebsstunden je Tag (Renold, S. 11 bis 13)",
        ),
        phrase(
            "f_S = {renold.f_S}: by the starts an hour",
            "f_S = {renold.f_S}: nach Anläufen je Stunde",
        ),
        given_factor_step("renold.f_f_S"),
    ],
    notes=[raised_factor_note("operating_factor", "renold.f_f_S")],
    is_ordinary=True,
    max_torque_nm=max_torque_nm,
    assumptions=[MAX_TORQUE_ASSUMPTION],
    ignores_start=pl.lit(True),
)
