"""DIN 740-2, the general rule for drives with backlash.

    T_KN   ≥ T_N · S_t                     times the operating factor, if one is given
    T_Kmax ≥ T_S · S_Z · S_t + T_N · S_t

S_Z and S_A are from SATI's catalogue, p. 309. S_t is that of standard ROTEX spiders (T-PUR), from
KTR's 2021 catalogue, p. 33.
"""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check
from sizing.engine.factor_table import first_at_or_above, rising_factor
from sizing.engine.interval import (
    UNBOUNDED,
    Interval,
    Unknown,
    between,
    choose,
    empty_cell,
    exact,
)
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.methods import ktr_common
from sizing.methods.base import Method, judged_by, raised_factor_note, torque_check
from sizing.model import application, machine, shock
from sizing.model import drive_train as train
from sizing.model.coupling import max_rating_nm
from sizing.model.machine import factor_by_shock

TEMPERATURE_FACTORS = ktr_common.temperature_row(1.0, 1.1, 1.2, 1.3, 1.45, 1.6, 1.8, 2.1, 2.5, 3.0)
START_FACTORS_BY_STARTS_PER_H: dict[float, float] = {100: 1.0, 200: 1.2, 400: 1.4, 800: 1.6}
SHOCK_FACTORS = {"light": 1.5, "medium": 1.8, "heavy": 2.2}

applies = judged_by("din740")

temperature_factor = rising_factor(train.temperature_c, TEMPERATURE_FACTORS).named("din740.S_t")
shock_factor = shock.with_given_shock_factor(factor_by_shock(SHOCK_FACTORS)).named("din740.S_A")
shock_torque_nm = (shock.bare_shock_nm * shock_factor).named("din740.T_S")

_starts_per_h = train.starts_per_h
_bands = list(START_FACTORS_BY_STARTS_PER_H)
start_factor = rising_factor(
    train.starts_per_h_up_to(_bands[-1]).owing_to(
        Unknown("maker", "start_factor", _starts_per_h > _bands[-1])
    ),
    START_FACTORS_BY_STARTS_PER_H,
).named("din740.S_Z")
define("din740.band_per_h", first_at_or_above(_starts_per_h, {b: b for b in _bands}, UNBOUNDED))

operating_factor = exact(pl.col("operating_factor").clip(lower_bound=1).fill_null(1)).named(
    "din740.S_B"
)

_under_load = train.starts_under_load
starting_load_nm = choose(
    (_under_load, train.steady_torque_nm),
    (~_under_load, exact(0)),
    otherwise=between(0, train.steady_torque_nm.high).owing_to(
        empty_cell("starts_under_load"), *train.steady_torque_nm.unknowns
    ),
).named("din740.T_N_at_start")


def torque_checks(
    prefix: str, axes: pl.Expr, parts: pl.Expr, s_t: Interval, s_t_name: str
) -> list[Check]:
    """Both checks, with the temperature factor `s_t`."""
    return [
        torque_check(
            f"{prefix}.rated_torque",
            axes=axes,
            parts=parts,
            demand_nm=train.steady_torque_nm * operating_factor * s_t,
            steps=_rated_steps(f"{{{s_t_name}}}"),
        ),
        torque_check(
            f"{prefix}.peak_torque",
            axes=axes,
            parts=parts,
            rating="max_torque_nm",
            demand_nm=(shock_torque_nm * start_factor + starting_load_nm) * s_t,
            steps=_peak_steps(f"{{{s_t_name}}}"),
        ),
    ]


def bearable_shock_nm(s_t: Interval) -> pl.Expr:
    spare_nm = max_rating_nm.low / s_t.high - starting_load_nm.high
    return spare_nm / (shock_factor.high * start_factor.high)


def _rated_steps(shown_s_t: str) -> list[Phrase]:
    return [
        phrase(
            f"T_KN ≥ T_N · S_t = {{T_N}} Nm · {shown_s_t} = {{demand}} Nm",
            when=operating_factor.low == 1,
        ),
        phrase(
            f"T_KN ≥ T_N · S_t · given factor = {{T_N}} Nm · {shown_s_t} · {{din740.S_B}} "
            f"= {{demand}} Nm",
            "T_KN ≥ T_N · S_t · Betriebsfaktor = "
            f"{{T_N}} Nm · {shown_s_t} · {{din740.S_B}} = {{demand}} Nm",
            operating_factor.low > 1,
        ),
    ]


def _peak_steps(shown_s_t: str) -> list[Phrase]:
    return [
        *shock.shock_steps("din740"),
        phrase(
            "It does not start under load, so T_N drops out",
            "Kein Anlauf unter Last, daher entfällt T_N",
            ~_under_load,
        ),
        phrase(
            "T_Kmax ≥ T_S · S_Z · S_t + T_N · S_t = "
            f"{{din740.T_S}} Nm · {{din740.S_Z}} · {shown_s_t} + "
            f"{{din740.T_N_at_start}} Nm · {shown_s_t} = {{demand}} Nm"
        ),
    ]


DUTY_FACTORS = [
    item.only_if(~application.is_encoder)
    for item in (
        phrase(
            "S_Z = {din740.S_Z}: {din740.starts_per_h} starts an hour, "
            "row up to {din740.band_per_h} (SATI, p. 309)",
            "S_Z = {din740.S_Z}: {din740.starts_per_h} Anläufe je Stunde, "
            "Zeile bis {din740.band_per_h} (SATI, S. 309)",
            _starts_per_h <= _bands[-1],
        ),
        phrase(
            "S_Z = {din740.S_Z}: {din740.starts_per_h} starts an hour, "
            "beyond the table (SATI, p. 309)",
            "S_Z = {din740.S_Z}: {din740.starts_per_h} Anläufe je Stunde, "
            "jenseits der Tabelle (SATI, S. 309)",
            _starts_per_h > _bands[-1],
        ),
        phrase(
            "S_Z = {din740.S_Z}: no start rate is given, so all rows (SATI, p. 309)",
            "S_Z = {din740.S_Z}: ohne Anlaufhäufigkeit alle Zeilen (SATI, S. 309)",
            _starts_per_h.is_null() & machine.most_starts_per_h.is_null(),
        ),
        phrase(
            "S_Z = {din740.S_Z}: such a machine starts at most {most_starts_per_h} times an hour "
            "(SATI, p. 309)",
            "S_Z = {din740.S_Z}: eine solche Maschine läuft höchstens {most_starts_per_h}-mal je "
            "Stunde an (SATI, S. 309)",
            _starts_per_h.is_null() & machine.most_starts_per_h.is_not_null(),
        ),
        *shock.shock_factor_steps("din740", Text("SATI, p. 309", "SATI, S. 309"), pl.lit(True)),
    )
]

NOTES = [
    raised_factor_note("operating_factor", "din740.S_B"),
    raised_factor_note("shock_factor", "din740.S_A"),
]

METHOD = Method(
    "din740",
    Text("DIN 740-2, general rule", "DIN 740-2, allgemeine Auslegung"),
    applies,
    checks=torque_checks("din740", pl.lit(True), applies, temperature_factor, "din740.S_t"),
    factors=[
        phrase(
            "S_t = {din740.S_t}: T-PUR, column up to {ktr.column_c} °C (KTR 2021, p. 33)",
            "S_t = {din740.S_t}: T-PUR, Spalte bis {ktr.column_c} °C (KTR 2021, S. 33)",
        ),
        *DUTY_FACTORS,
    ],
    notes=NOTES,
    is_ordinary=True,
    ignores_load_peak=pl.lit(False),
    assumptions=[ktr_common.RIM_SPEED_ASSUMPTION],
    temperature_factor=temperature_factor,
    table_max_c=pl.lit(max(TEMPERATURE_FACTORS), pl.Float64),
    speed_limit_rpm=ktr_common.speed_limit_rpm,
    bearable_shock_nm=bearable_shock_nm(temperature_factor),
)
