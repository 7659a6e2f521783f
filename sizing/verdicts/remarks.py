"""Notes, assumptions and warnings: what a reader must know that does not change the verdict."""

import math

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from sizing.checks import CHECKS, grip_words, hub_form, misalignment, safety
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.methods import METHODS
from sizing.model import application, machine
from sizing.model import drive_train as train
from sizing.model.coupling import has_mixed_hubs
from sizing.model.sides import DRIVE, LOAD, SIDES, part

# Our own figure, far above what a motor's shaft is built for.
IMPLAUSIBLE_STRESS_MPA = 150

# Inputs that some methods or parts have no place for.
_OPTIONAL_INPUTS = (
    "operating_factor",
    "shock_factor",
    "load_peak_torque_nm",
    "fit_clearance_mm",
    "weakest_part_torque_nm",
)


def _unused_note(name: str) -> Phrase:
    is_read = pl.any_horizontal(check.term("made") for check in CHECKS if name in check.inputs)
    label = labelled(AXIS_COLUMNS[name])
    return phrase(
        f"{label.en} is not used: the rules for this part and axis have no place for it.",
        f"{label.de} bleibt ungenutzt: die Regeln für dieses Teil und diese Achse sehen es nicht "
        "vor.",
        pl.col(name).is_not_null() & ~is_read,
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
    *map(_unused_note, _OPTIONAL_INPUTS),
    *safety.NOTES,
)

ASSUMPTIONS = (
    phrase(
        "Builds that the name fits were dropped ({parts_ruled_out}), as the bore, the keyway, the "
        "backlash or the shaft gap rules them out.",
        "Zum Namen passende Ausführungen entfallen ({parts_ruled_out}), da Bohrung, Nut, "
        "Spielfreiheit oder Wellenabstand sie ausschließen.",
        pl.col("parts_ruled_out") > 0,
    ),
    hub_form.KEYWAY_ASSUMPTION,
    grip_words.FIT_ASSUMPTION,
    *misalignment.ASSUMPTIONS,
    *(item.only_if(m.applies) for m in METHODS.values() for item in m.assumptions),
)

# Columns of "column=value; column=value", which say what filled the empty cells.
FILLED_CELLS = ("motor_values", "defaults_used", "typical_values")

_uses_motor = pl.col("motor_values").is_not_null()

# These hold whether or not a part is installed, since the options rest on them too.
AXIS_NOTES = (
    phrase(
        "It fails only with the values that were assumed for its empty cells; see the assumptions.",
        "Sie fällt nur mit den Werten durch, die für leere Zellen angenommen wurden; "
        "siehe Annahmen.",
        pl.col("rests_on_defaults"),
    ),
    phrase(
        "The figures of the motor {catalog_motor_id} are at second hand: "
        "confirm them on its data sheet.",
        "Die Werte des Motors {catalog_motor_id} stammen aus zweiter Hand: am Datenblatt prüfen.",
        pl.col("motor_is_second_hand") & _uses_motor,
    ),
    phrase("Motor: {motor_note}", when=pl.col("motor_note").is_not_null() & _uses_motor),
    phrase(
        "The motor “{motor_type_code}” is not in the motor catalog, or has a gear.",
        "Der Motor „{motor_type_code}“ steht nicht im Motorkatalog oder hat ein Getriebe.",
        pl.col("motor_type_code").is_not_null()
        & pl.col("catalog_motor_id").is_null()
        & train.peak_torque_nm.high.is_infinite(),
    ),
)
AXIS_ASSUMPTIONS = (
    phrase(
        "The name is that of a spare element; the coupling is concluded from it.",
        "Der Name nennt ein Ersatzelement; die Kupplung ist daraus erschlossen.",
        pl.col("is_spare_element"),
    ),
    phrase(
        "Passed over in the coupling's name: “{passed_over}”.",
        "Im Namen der Kupplung übergangen: „{passed_over}“.",
        pl.col("passed_over").is_not_null(),
    ),
    phrase(
        "An empty shaft diameter was taken from the designation.",
        "Ein fehlender Wellendurchmesser wurde der Bezeichnung entnommen.",
        pl.col("shaft_from_designation"),
    ),
    phrase(
        "From the catalog motor {catalog_motor_id}: {motor_values}.",
        "Vom Katalogmotor {catalog_motor_id}: {motor_values}.",
        _uses_motor,
    ),
    phrase(
        "The drive shaft is taken to be that of the frame {motor_iec_frame}: Ø{drive_shaft_mm}.",
        "Als Antriebswelle gilt die der Baugröße {motor_iec_frame}: Ø{drive_shaft_mm}.",
        pl.col("shaft_from_frame"),
    ),
    phrase(
        "Empty cells were filled from the settings: {defaults_used}.",
        "Leere Zellen wurden aus den Einstellungen gefüllt: {defaults_used}.",
        pl.col("defaults_used").is_not_null(),
    ),
    phrase(
        "Empty cells were filled with typical values: {typical_values}.",
        "Leere Zellen wurden mit typischen Werten gefüllt: {typical_values}.",
        pl.col("typical_values").is_not_null(),
    ),
    *application.ASSUMPTIONS,
    *machine.ASSUMPTIONS,
    phrase(
        "The given factor is trusted: no shocks are given, and heavier ones could ask for more.",
        "Der vorgegebene Faktor gilt wie angegeben: schwerere Stöße könnten mehr verlangen.",
        pl.coalesce("operating_factor", "shock_factor").is_not_null()
        & pl.col("shock").is_null()
        & application.is_general,
    ),
    *train.ASSUMPTIONS,
)


def shear_stress_mpa(torque_nm: pl.Expr, shaft_mm: pl.Expr) -> pl.Expr:
    """τ = 16 · T / (π · d³), in a solid shaft.

    >>> round(pl.select(shear_stress_mpa(pl.lit(100.0), pl.lit(20.0))).item(), 1)
    63.7
    """
    return 16_000 * torque_nm / (math.pi * shaft_mm**3)


# By the column that they are about.
WARNINGS = {
    f"{side.name}_shaft_mm": phrase(
        f"{{T_peak.low}} Nm would stress a shaft of Ø{{{side.name}_shaft_mm}} with "
        f"{{{side.name}_stress_mpa}} MPa. Check the torque, the diameter and their units.",
        f"{{T_peak.low}} Nm belasten eine Welle Ø{{{side.name}_shaft_mm}} mit "
        f"{{{side.name}_stress_mpa}} MPa. Moment, Durchmesser und ihre Einheiten prüfen.",
        define(
            f"{side.name}_stress_mpa",
            shear_stress_mpa(train.working_peak_nm.low, side.shaft_mm).round(),
        )
        > IMPLAUSIBLE_STRESS_MPA,
    )
    for side in SIDES
}
