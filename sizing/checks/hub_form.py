"""The hub suits the shaft and the duty: keyway and backlash."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model.coupling import is_keyed
from sizing.model.drive_train import needs_no_backlash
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

_is_free = define("is_backlash_free", DRIVE.part("backlash_free") & LOAD.part("backlash_free"))
_has_backlash = phrase(
    "The coupling has backlash, and the axis must have none",
    "Die Kupplung hat Spiel, die Achse muss spielfrei sein",
    ~_is_free,
)

BACKLASH = Check(
    "backlash",
    Text("Backlash", "Spielfreiheit"),
    made=needs_no_backlash,
    rule=Rule(passes=_is_free, fails=~_is_free),
    failed=[_has_backlash],
    steps=[
        _has_backlash,
        phrase("Backlash-free, as required", "Spielfrei, wie gefordert", _is_free),
    ],
)
