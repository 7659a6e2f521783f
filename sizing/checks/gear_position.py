"""No part passes while it may sit behind a gear of unknown ratio; see `model/gear.py`."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.phrases import phrase
from sizing.model import gear

_DOUBTS = (
    phrase(
        "The coupling sits behind a gear whose ratio is not given",
        "Die Kupplung sitzt hinter einem Getriebe, dessen Übersetzung fehlt",
        gear.is_behind_gear,
    ),
    phrase(
        f"May sit behind a gear: the installed coupling is rated for {gear.OVERSIZE_RATIO} times "
        "the motor's torque or more",
        "Sitzt vielleicht hinter einem Getriebe: die eingebaute Kupplung verträgt mindestens das "
        f"{gear.OVERSIZE_RATIO}-Fache des Motormoments",
        gear.is_oversize & ~gear.is_behind_gear,
    ),
    phrase(
        "May sit behind a gear, where it carries many times the motor's torque",
        "Sitzt vielleicht hinter einem Getriebe und trägt dort ein Vielfaches des Motormoments",
        ~gear.is_oversize & ~gear.is_behind_gear,
    ),
)

GEAR_POSITION = Check(
    "gear_position",
    Text("Side of the gear", "Lage zum Getriebe"),
    made=gear.is_in_doubt,
    rule=Rule(passes=~gear.is_in_doubt, fails=pl.lit(False), unknowns=[gear.UNKNOWN_SIDE]),
    doubtful=_DOUBTS,
    steps=_DOUBTS,
)
