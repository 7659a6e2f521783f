"""The hub suits the shaft and the duty: keyway and backlash."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods import ktr_servo
from sizing.model import application
from sizing.model.coupling import is_backlash_free, is_keyed
from sizing.model.sides import DRIVE, LOAD

_has_key = define("has_key", is_keyed(DRIVE) | is_keyed(LOAD))
_keyway = pl.col("shaft_keyway")
_no_keyway = phrase(
    "The hub needs a key, and the shaft has no keyway",
    "Die Nabe braucht eine Passfeder, die Welle hat keine Nut",
    ~_keyway,
)

KEYWAY = Check(
    "keyway",
    Text("Keyway", "Passfedernut"),
    made=_has_key & _keyway.is_not_null(),
    rule=Rule(passes=_keyway, fails=~_keyway),
    failed=[_no_keyway],
    steps=[
        _no_keyway,
        phrase("Hub and shaft both have a keyway", "Nabe und Welle haben eine Nut", _keyway),
    ],
)

KEYWAY_ASSUMPTION = phrase(
    "The hub is keyed, so the shaft is taken to have a keyway.",
    "Die Nabe hat eine Passfeder, daher wird eine Nut in der Welle angenommen.",
    _has_key & _keyway.is_null(),
)

_has_backlash = phrase(
    "The coupling has backlash, and the axis must have none",
    "Die Kupplung hat Spiel, die Achse muss spielfrei sein",
    ~is_backlash_free & application.surely_needs_no_backlash,
)
_may_matter = phrase(
    "The coupling has backlash, which a positioning axis must not have; "
    "it is not known whether this is one",
    "Die Kupplung hat Spiel, was eine Positionierachse nicht erlaubt; ob es eine ist, "
    "ist unbekannt",
    ~is_backlash_free & ~application.surely_needs_no_backlash,
)

BACKLASH = Check(
    "backlash",
    Text("Backlash", "Spielfreiheit"),
    made=application.needs_no_backlash,
    rule=Rule(
        passes=is_backlash_free,
        fails=~is_backlash_free & application.surely_needs_no_backlash,
        unknowns=application.BACKLASH_UNKNOWNS,
    ),
    failed=[
        phrase(
            "The coupling has backlash, and by default an axis of this application must have none",
            "Die Kupplung hat Spiel, und ohne andere Angabe muss diese Anwendung spielfrei sein",
            pl.col("backlash_free_required").is_null(),
        ),
        _has_backlash,
    ],
    doubtful=[
        phrase(
            "Its keyed hub has backlash, which a positioning axis must not have; "
            "it is not known whether this is one",
            "Ihre Passfedernabe hat Spiel, was eine Positionierachse nicht erlaubt; "
            "ob es eine ist, "
            "ist unbekannt",
            _has_key & ktr_servo.applies,
        ),
        _may_matter,
    ],
    steps=[
        _has_backlash,
        _may_matter,
        phrase("Backlash-free, as required", "Spielfrei, wie gefordert", is_backlash_free),
    ],
)
