"""The ambient temperature lies within the part's range and its factor table."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule, Threshold
from sizing.engine.interval import (
    UNBOUNDED,
    Interval,
    Unknown,
    choose,
    exact,
    known_or,
    largest,
    smallest,
)
from sizing.engine.phrases import phrase
from sizing.methods import figure_by_method
from sizing.model.drive_train import temperature_c
from sizing.model.sides import SIDES, Side, weaker

# What any coupling is trusted to bear where its maker publishes no end.
SAFE_MIN_C, SAFE_MAX_C = 0, 40


def _part_min_c(side: Side) -> Interval:
    end_c = side.part("temp_min_c").fill_null(figure_by_method(lambda m: m.default_min_c(side)))
    matters = end_c.is_null() & (temperature_c.low < SAFE_MIN_C)
    return known_or(end_c, -UNBOUNDED, SAFE_MIN_C).owing_to(
        Unknown("catalog", "temp_min_c", matters)
    )


def _part_max_c(side: Side) -> Interval:
    end_c = side.part("temp_max_c").fill_null(figure_by_method(lambda m: m.default_max_c(side)))
    matters = end_c.is_null() & (temperature_c.high > SAFE_MAX_C)
    return known_or(end_c, SAFE_MAX_C, UNBOUNDED).owing_to(
        Unknown("catalog", "temp_max_c", matters)
    )


min_c = largest(*map(_part_min_c, SIDES), exact(figure_by_method(lambda m: m.table_min_c))).named(
    "limit.min_c"
)
max_c = smallest(weaker(_part_max_c), exact(figure_by_method(lambda m: m.table_max_c))).named(
    "limit.max_c"
)
_may_be_cold = temperature_c.low < min_c.high

TEMPERATURE = Check(
    "temperature",
    Text("Temperature", "Temperatur"),
    made=pl.lit(True),
    risk="overload",
    unit="°C",
    demand=temperature_c,
    # Against the cold end, the lower figure is the lenient one.
    capacity=choose((_may_be_cold, Interval(min_c.high, min_c.low)), otherwise=max_c),
    rule=Rule(
        passes=~_may_be_cold & (temperature_c.high <= max_c.low),
        fails=(temperature_c.high < min_c.low) | (temperature_c.low > max_c.high),
        unknowns=temperature_c.unknowns + min_c.unknowns + max_c.unknowns,
    ),
    failed=[
        phrase(
            "Too hot: {demand} °C, the coupling is good to {limit.max_c.high} °C",
            "Zu heiß: {demand} °C, die Kupplung verträgt bis {limit.max_c.high} °C",
            temperature_c.low > max_c.high,
        ),
        phrase(
            "Too cold: {demand} °C, the coupling is good down to {limit.min_c.low} °C",
            "Zu kalt: {demand} °C, die Kupplung verträgt bis {limit.min_c.low} °C",
        ),
    ],
    doubtful=[
        phrase(
            "Temperature in doubt: {demand} °C, and only "
            "{limit.min_c.high} to {limit.max_c.low} °C is assured",
            "Temperatur unklar: {demand} °C, gesichert sind nur "
            "{limit.min_c.high} bis {limit.max_c.low} °C",
        )
    ],
    steps=[
        phrase(
            "{demand} °C, where {limit.min_c.high} to {limit.max_c.low} °C is assured",
            "{demand} °C, gesichert sind {limit.min_c.high} bis {limit.max_c.low} °C",
        )
    ],
    thresholds=[
        Threshold("temp_max_c", "at_least", temperature_c.high),
        Threshold("temp_min_c", "at_most", temperature_c.low),
    ],
)
