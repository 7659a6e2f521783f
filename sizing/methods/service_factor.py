"""Our own rule for an ordinary coupling whose maker's table we lack.

    T_KN ≥ T_N · f · f_S · S_t

The ranges of f span the tables of Renold and of Rathi (Tyre-Flex, RFC), and Falk's 1.5 for a boiler
feed pump. Not every maker has a start or a temperature factor, so those count in the strict reading
only: f_S is Renold's, and S_t that of KTR's 64ShD spider.
"""

import polars as pl

from schemas.text import Text
from sizing.engine.factor_table import rising_factor
from sizing.engine.interval import Interval, Unknown, between, choose, empty_cell, exact
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods import renold
from sizing.methods.base import Method, judged_by, raised_factor_note, torque_check
from sizing.methods.ktr_factors import HARD_ROW
from sizing.model import drive_train as train
from sizing.model.machine import factor_by_shock
from sizing.model.sides import part

LOWEST_FACTORS = {"light": 0.8, "medium": 1.0, "heavy": 1.5}
HIGHEST_FACTORS = {"light": 1.5, "medium": 2.0, "heavy": 3.12}
ALL_METAL_KINDS = ("grid", "chain", "disc", "bellows", "slit")

applies = judged_by("service_factor")

service_factor = Interval(
    factor_by_shock(LOWEST_FACTORS).low,
    factor_by_shock(HIGHEST_FACTORS).high,
    (*factor_by_shock(LOWEST_FACTORS).unknowns, empty_cell("operating_factor")),
).named("service_factor.f")
start_factor = (
    between(1, renold.start_factor.high)
    .owing_to(empty_cell("starts_per_min"))
    .named("service_factor.f_S")
)
duty_factor = renold.with_given_factor(service_factor * start_factor).named("service_factor.f_f_S")

is_all_metal = define("service_factor.is_all_metal", part("kind").is_in(ALL_METAL_KINDS))
_is_measured = pl.col("ambient_temp_c").is_not_null()
plastic_temperature_factor = (
    between(1, rising_factor(train.temperature_c, HARD_ROW.factors).high)
    .owing_to(empty_cell("ambient_temp_c"), Unknown("maker", "temperature_factor", _is_measured))
    .named("service_factor.plastic_S_t")
)
temperature_factor = choose((is_all_metal, exact(1)), otherwise=plastic_temperature_factor).named(
    "service_factor.S_t"
)

TEMPERATURE_STEPS = (
    phrase(
        "S_t = {service_factor.S_t}: from none to that of KTR's 64ShD spider",
        "S_t = {service_factor.S_t}: von keinem bis zu dem des Zahnkranzes 64ShD von KTR",
        ~is_all_metal,
    ),
    phrase("S_t = 1: all metal", "S_t = 1: Ganzmetall", is_all_metal),
)

METHOD = Method(
    "service_factor",
    Text("Service factors of several makers", "Betriebsfaktoren mehrerer Hersteller"),
    applies,
    checks=[
        torque_check(
            "service_factor.rated_torque",
            axes=pl.lit(True),
            parts=applies,
            demand_nm=train.steady_torque_nm * duty_factor * temperature_factor,
            steps=[
                phrase(
                    "T_KN ≥ T_N · f · f_S · S_t = "
                    "{T_N} Nm · {service_factor.f_f_S} · {service_factor.S_t} = {demand} Nm"
                )
            ],
        )
    ],
    factors=[
        phrase(
            "f = {service_factor.f}: by the shocks, across the tables of Renold, Rathi and Falk",
            "f = {service_factor.f}: nach Stößen, über die Tabellen von Renold, Rathi und Falk",
        ),
        phrase(
            "f_S = {service_factor.f_S}: from none to Renold's, by the starts an hour",
            "f_S = {service_factor.f_S}: von keinem bis zu dem von Renold, nach Anläufen je Stunde",
        ),
        renold.given_factor_step("service_factor.f_f_S"),
        *TEMPERATURE_STEPS,
    ],
    notes=[raised_factor_note("operating_factor", "service_factor.f_f_S")],
    temperature_factor=temperature_factor,
    is_ordinary=True,
    max_torque_nm=renold.max_torque_nm,
    assumptions=[renold.MAX_TORQUE_ASSUMPTION],
    ignores_start=pl.lit(True),
)
