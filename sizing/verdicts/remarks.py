"""Notes and assumptions: what a reader must know that does not change the verdict."""

import polars as pl

from sizing.checks import hub_form, safety
from sizing.engine.phrases import phrase
from sizing.methods import METHODS
from sizing.model import drive_train as train
from sizing.model.coupling import has_mixed_hubs, max_rating_nm, rating_nm
from sizing.model.sides import DRIVE, LOAD, part

_torque_checks = [c for method in METHODS.values() for c in method.checks if c.is_ratio]
_sees_load_peak = pl.any_horizontal(
    check.term("made") for check in _torque_checks if "load_peak_torque_nm" in check.inputs
)

NOTES = (
    phrase("{drive_part.note}", when=part("note").is_not_null()),
    phrase(
        "{load_part.note}",
        when=has_mixed_hubs
        & LOAD.part("note").is_not_null()
        & LOAD.part("note").ne_missing(part("note")),
    ),
    phrase(
        "The part is discontinued.",
        "Das Teil ist abgekündigt.",
        DRIVE.part("discontinued") | LOAD.part("discontinued"),
    ),
    *(note.only_if(method.applies) for method in METHODS.values() for note in method.notes),
    phrase(
        "The load peaks at {load_peak_torque_nm} Nm, above the coupling's rating, "
        "and the maker's rule does not look at that.",
        "Die Last erreicht {load_peak_torque_nm} Nm, mehr als die Kupplung verträgt; "
        "die Regel des Herstellers prüft das nicht.",
        ~_sees_load_peak
        & (train.load_peak_torque_nm.low > pl.max_horizontal(rating_nm.low, max_rating_nm.low)),
    ),
    safety.UNUSED_SETTING_NOTE,
)

ASSUMPTIONS = (
    phrase(
        "{parts_ruled_out} parts that the name fits were dropped, as the bore, the keyway or "
        "the backlash rules them out.",
        "{parts_ruled_out} zum Namen passende Teile entfallen, da Bohrung, Nut oder "
        "Spielfreiheit sie ausschließen.",
        pl.col("parts_ruled_out") > 0,
    ),
    hub_form.KEYWAY_ASSUMPTION,
    *(item.only_if(m.applies) for m in METHODS.values() for item in m.assumptions),
)

# These hold whether or not a part is installed, since the options rest on them too.
AXIS_ASSUMPTIONS = (
    phrase(
        "Empty cells were filled from the settings: {defaults_used}.",
        "Leere Zellen wurden aus den Einstellungen gefüllt: {defaults_used}.",
        pl.col("defaults_used").is_not_null(),
    ),
    phrase(
        "An empty shaft diameter was taken from the designation.",
        "Ein fehlender Wellendurchmesser wurde der Bezeichnung entnommen.",
        pl.col("shaft_from_designation"),
    ),
    *train.ASSUMPTIONS,
)
