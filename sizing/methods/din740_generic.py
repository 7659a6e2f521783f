"""DIN 740-2 for parts that KTR sizes by it, and whose temperature table we lack.

The formulas are those of `din740`. S_t is that of `service_factor`.
"""

import polars as pl

from schemas.text import Text
from sizing.methods import din740, service_factor
from sizing.methods.base import Method, judged_by

applies = judged_by("din740_generic")
s_t = service_factor.temperature_factor

METHOD = Method(
    "din740_generic",
    Text(
        "DIN 740-2, with a general temperature factor",
        "DIN 740-2, mit allgemeinem Temperaturfaktor",
    ),
    applies,
    checks=din740.torque_checks("din740_generic", pl.lit(True), applies, s_t, "service_factor.S_t"),
    factors=[*service_factor.TEMPERATURE_STEPS, *din740.DUTY_FACTORS],
    notes=din740.NOTES,
    assumptions=din740.METHOD.assumptions,
    is_ordinary=True,
    ignores_load_peak=pl.lit(False),
    temperature_factor=s_t,
    speed_limit_rpm=din740.METHOD.speed_limit_rpm,
    bearable_shock_nm=din740.bearable_shock_nm(s_t),
)
