"""Torque where no maker's rule sizes it: encoders, and parts whose method is not built."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import Unknown, exact
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods import METHODS, by_method
from sizing.methods.base import torque_check
from sizing.model import application
from sizing.model import drive_train as train
from sizing.model.sides import part

# From the Polish edition of KTR's selection pages.
ENCODER_FACTOR = 10

_is_built = define("method_is_built", part("method").is_in(list(METHODS)))
temperature_factor = by_method(lambda method: method.temperature_factor, otherwise=exact(1)).named(
    "encoder.S_t"
)
encoder_nm = train.load_torque_nm * ENCODER_FACTOR

ENCODER_TORQUE = torque_check(
    "encoder.rated_torque",
    on_encoders=True,
    axes=application.is_encoder & train.has_load_torque,
    lacks_data=application.is_encoder & ~train.has_load_torque,
    parts=pl.lit(True),
    demand_nm=encoder_nm * temperature_factor,
    steps=[phrase("T_KN ≥ 10 · T_L · S_t = 10 · {T_L} Nm · {encoder.S_t} = {demand} Nm")],
)

_unknown_method = phrase(
    "Torque not checked: the method “{drive_part.method}” is not one that is built",
    "Drehmoment nicht geprüft: das Verfahren „{drive_part.method}“ ist nicht eingebaut",
)
METHOD = Check(
    "method",
    Text("Sizing method", "Auslegungsverfahren"),
    made=~_is_built,
    rule=Rule(
        passes=_is_built, fails=pl.lit(False), unknowns=[Unknown("catalog", "method", ~_is_built)]
    ),
    doubtful=[_unknown_method],
    steps=[_unknown_method],
)
