"""The coupling turns no faster than its limit."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Threshold
from sizing.engine.interval import exact
from sizing.engine.phrases import phrase
from sizing.methods import by_method
from sizing.model.drive_train import has_speed, speed_rpm
from sizing.model.sides import published, weaker

_part_limit_rpm = weaker(
    lambda side: by_method(lambda m: m.speed_limit_rpm(side), published(side, "max_speed_rpm"))
).named("limit.max_speed_rpm")
_derating = by_method(lambda method: method.derating, otherwise=exact(1))
_limit_rpm = _part_limit_rpm * _derating

SPEED = Check(
    "speed",
    Text("Speed", "Drehzahl"),
    made=has_speed,
    lacks_data=~has_speed,
    risk="overload",
    unit="rpm",
    demand=speed_rpm,
    capacity=_limit_rpm,
    failed=[
        phrase(
            "Too fast: {demand} rpm, the coupling is good for {capacity.high} rpm",
            "Zu schnell: {demand} 1/min, die Kupplung erlaubt {capacity.high} 1/min",
        )
    ],
    doubtful=[
        phrase(
            "Speed in doubt: the spindle's top speed is missing, and {capacity.low} rpm is safe",
            "Drehzahl unklar: die Höchstdrehzahl der Spindel fehlt, "
            "sicher sind {capacity.low} 1/min",
            pl.col("demand.high").is_infinite(),
        ),
        phrase(
            "Speed in doubt: {demand} rpm, and no limit is published",
            "Drehzahl unklar: {demand} 1/min, und keine Grenze ist veröffentlicht",
            (pl.col("capacity.low") == 0) & pl.col("capacity.high").is_infinite(),
        ),
        phrase(
            "Speed in doubt: {demand} rpm, no limit is published, and {capacity.low} rpm is safe",
            "Drehzahl unklar: {demand} 1/min, keine Grenze veröffentlicht, "
            "sicher sind {capacity.low} 1/min",
            pl.col("capacity.high").is_infinite(),
        ),
        phrase(
            "Speed in doubt: {demand} rpm, the coupling is good for {capacity} rpm",
            "Drehzahl unklar: {demand} 1/min, die Kupplung erlaubt {capacity} 1/min",
        ),
    ],
    steps=[phrase("n = {demand} rpm", "n = {demand} 1/min")],
    thresholds=[Threshold("max_speed_rpm", "at_least", speed_rpm.high / _derating.low)],
)
