"""The play of a worn spider is within the maker's limit, and none where backlash is not allowed.

That is the rule of KTR's operating instructions for ROTEX and ROTEX GS.
"""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check
from sizing.engine.interval import between, exact
from sizing.engine.phrases import phrase
from sizing.model import application
from sizing.model.sides import SIDES

_wear_mm = pl.col("spider_wear_mm")
_limit_mm = pl.min_horizontal(side.part("wear_limit_mm") for side in SIDES)
_allowed_mm = between(
    pl.when(application.needs_no_backlash).then(0.0).otherwise(_limit_mm),
    pl.when(application.surely_needs_no_backlash).then(0.0).otherwise(_limit_mm),
).owing_to(*application.BACKLASH_UNKNOWNS)

SPIDER_WEAR = Check(
    "spider_wear",
    Text("Spider wear", "Zahnkranzverschleiß"),
    made=_wear_mm.is_not_null() & _limit_mm.is_not_null(),
    lacks_data=_wear_mm.is_not_null() & _limit_mm.is_null(),
    risk="wear",
    unit="mm",
    demand=exact(_wear_mm),
    capacity=_allowed_mm,
    failed=[
        phrase(
            "Spider worn: {demand} mm of play, and the axis must have none",
            "Zahnkranz verschlissen: {demand} mm Spiel, die Achse muss spielfrei sein",
            pl.col("capacity.high") == 0,
        ),
        phrase(
            "Spider worn: {demand} mm of play, the maker's limit is {capacity.high} mm",
            "Zahnkranz verschlissen: {demand} mm Spiel, der Hersteller erlaubt {capacity.high} mm",
        ),
    ],
    doubtful=[
        phrase(
            "The spider has {demand} mm of play, which a positioning axis must not have; "
            "it is not known whether this is one",
            "Der Zahnkranz hat {demand} mm Spiel, was eine Positionierachse nicht erlaubt; "
            "ob es eine ist, ist unbekannt",
        )
    ],
    steps=[
        phrase(
            "Play {demand} mm. The maker's limit holds, or 0 where backlash is not allowed",
            "Spiel {demand} mm. Es gilt die Grenze des Herstellers, an spielfreien Achsen 0",
        )
    ],
)
