"""What the axis drives, as the rules take it."""

import polars as pl

from schemas.motor_rules import IS_INDUCTION, MAY_BE_INDUCTION
from sizing.engine.interval import Unknown, empty_cell
from sizing.engine.phrases import phrase
from sizing.engine.terms import define

_given, _backlash_free = pl.col("application"), pl.col("backlash_free_required")

is_induction = define("is_induction", IS_INDUCTION)
_counts_as_general = define(
    "counts_as_general",
    is_induction
    & ~_backlash_free.fill_null(False)
    & _given.is_in(["belt", "gearbox"]).fill_null(True),
)
_application = define(
    "sized_as", pl.when(_counts_as_general).then(pl.lit("general")).otherwise(_given)
)


def _is(name: str, *applications: str) -> pl.Expr:
    return define(f"is_{name}", _application.is_in(applications or [name]).fill_null(False))


is_unknown = define("application_is_unknown", _application.is_null())
is_positioning = _is("positioning", "ball_screw", "belt", "gearbox")
is_linear = _is("linear", "ball_screw", "belt")
is_gearbox = _is("gearbox")
is_main_spindle = _is("main_spindle")
is_servo_hydraulic = _is("servo_hydraulic")
is_general = _is("general")
is_encoder = _is("encoder")

_may_be_induction = define("may_be_induction", MAY_BE_INDUCTION)
# In the strict reading, and in the lenient one.
needs_no_backlash = define("needs_no_backlash", _backlash_free.fill_null(~is_general))
surely_needs_no_backlash = define(
    "surely_needs_no_backlash",
    _backlash_free.fill_null(~is_general & ~is_unknown & ~_may_be_induction),
)
UNKNOWN = Unknown("list", "application", is_unknown)
BACKLASH_UNKNOWNS = (UNKNOWN, empty_cell("motor_class").only_if(_may_be_induction))

ASSUMPTIONS = (
    phrase(
        "The nameplate is taken for that of an induction motor.",
        "Das Typenschild gilt als das eines Asynchronmotors.",
        is_induction & pl.col("motor_class").is_null(),
    ),
    phrase(
        "With an induction motor, the axis is sized as a general drive that allows backlash.",
        "Mit einem Asynchronmotor gilt die Achse als allgemeiner Antrieb, der Spiel erlaubt.",
        _counts_as_general,
    ),
    phrase(
        "No application is given: it is taken for a positioning axis or a spindle.",
        "Keine Anwendung angegeben: sie gilt als Positionierachse oder Spindel.",
        is_unknown,
    ),
)
