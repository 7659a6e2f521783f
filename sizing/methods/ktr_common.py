"""What KTR's two methods share."""

import math

import polars as pl

from sizing.engine.factor_table import first_at_or_above
from sizing.engine.interval import UNBOUNDED, Interval, known_or
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model import drive_train as train
from sizing.model.sides import DRIVE, LOAD, Side, unpublished

# The headings of KTR's S_t tables: "up to ... °C".
TEMPERATURE_COLUMNS_C = (30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 200)

# Our own figures, below anything that KTR prints for a servo coupling with such hubs.
RIM_SPEED_M_PER_S = 20
CONE_RIM_SPEED_M_PER_S = 39

train.temperature_c.map(
    lambda celsius: first_at_or_above(celsius, {c: c for c in TEMPERATURE_COLUMNS_C}, UNBOUNDED)
).named("ktr.column_c")


def temperature_row(*factors: float) -> dict[float, float]:
    return dict(zip(TEMPERATURE_COLUMNS_C, factors, strict=False))


def speed_limit_rpm(side: Side) -> Interval:
    is_cone = side.part("hub_style") == "cone"
    rim_m_per_s = pl.when(is_cone).then(CONE_RIM_SPEED_M_PER_S).otherwise(RIM_SPEED_M_PER_S)
    safe_rpm = rim_m_per_s * 60_000 / (math.pi * side.part("outer_diameter_mm"))
    limit_rpm = known_or(side.part("max_speed_rpm"), safe_rpm.fill_null(0), UNBOUNDED)
    return limit_rpm.owing_to(unpublished(side, "max_speed_rpm"))


_lacks_speed_limit = define(
    "ktr.lacks_speed_limit",
    DRIVE.part("max_speed_rpm").is_null() | LOAD.part("max_speed_rpm").is_null(),
)
RIM_SPEED_ASSUMPTION = phrase(
    f"No speed limit is published: a rim speed of {RIM_SPEED_M_PER_S} m/s "
    f"({CONE_RIM_SPEED_M_PER_S} m/s with cone hubs) is taken as safe.",
    f"Keine Grenzdrehzahl veröffentlicht: {RIM_SPEED_M_PER_S} m/s Umfangsgeschwindigkeit "
    f"({CONE_RIM_SPEED_M_PER_S} m/s bei Spannringnaben) gelten als sicher.",
    train.has_speed & _lacks_speed_limit,
)
