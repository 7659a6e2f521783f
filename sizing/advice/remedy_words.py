"""Each remedy as the end of a sentence, in the order in which they are offered."""

import polars as pl

from sizing.advice import practical
from sizing.checks.features import is_explosive
from sizing.engine.phrases import Phrase, phrase

TARGETS = (
    phrase(
        "{target_radial_misalignment_mm} mm radial",
        when=pl.col("target_radial_misalignment_mm").is_not_null(),
    ),
    phrase(
        "{target_angular_misalignment_deg}° angular ({gap_mm} mm per 100 mm)",
        "{target_angular_misalignment_deg}° winklig ({gap_mm} mm je 100 mm)",
        pl.col("target_angular_misalignment_deg").is_not_null(),
    ),
    phrase(
        "{target_axial_misalignment_mm} mm axial",
        when=pl.col("target_axial_misalignment_mm").is_not_null(),
    ),
)
_TRIP = phrase(
    "set the trip torque to between {remedy_trip_min_nm} and {remedy_trip_max_nm} Nm; "
    "lower protects better.",
    "das Ausrückmoment auf {remedy_trip_min_nm} bis {remedy_trip_max_nm} Nm einstellen; "
    "niedriger schützt besser.",
    practical.has_trip,
)
LIMIT = phrase(
    "limit the motor's peak torque to {limit_nm} Nm in the drive, "
    "which takes {lost_percent} % off it.",
    "das Spitzenmoment des Motors im Regler auf {limit_nm} Nm begrenzen; "
    "das kostet {lost_percent} % davon.",
    practical.has_limit,
)
_ALIGN = phrase(
    "align the shafts to at most {targets}.",
    "die Wellen auf höchstens {targets} ausrichten.",
    practical.aligning_cures,
)
# These fill `{before}`, `{version}` and `{caveats}`, around the name of a part.
BEFORE = (phrase("measure the shafts, then ", "die Wellen messen, dann ", practical.lacks_shaft),)
VERSION = (phrase(" in its ATEX version", " in ATEX-Ausführung", is_explosive),)
CAVEATS = (
    phrase("not proven", "ohne Nachweis", ~practical.is_proven.fill_null(False)),
    phrase(
        "sized for the motor's shaft", "für die Motorwelle ausgelegt", practical.is_for_motor_shaft
    ),
)
PURCHASES = (
    phrase(
        "fit a new spider of the same kind{version}.",
        "einen neuen Zahnkranz derselben Art{version} einsetzen.",
        practical.is_only_worn,
    ),
    phrase(
        "change the spider alone, to {spider}{version}.",
        "nur den Zahnkranz wechseln, auf {spider}{version}.",
        practical.has_spider,
    ),
    phrase(
        "{before}fit {recommended_order_code}{version}{caveats}.",
        "{before}diese Kupplung{version} einbauen: {recommended_order_code}{caveats}.",
        practical.is_other_part,
    ),
    phrase(
        "{before}order the likely replacement, {typical_order_code}{version}{caveats}.",
        "{before}den wahrscheinlichen Ersatz{version} bestellen: {typical_order_code}{caveats}.",
        practical.has_typical_part,
    ),
)
# A review is told what to buy in a sentence of its own.
REMEDIES: tuple[Phrase, ...] = (
    _TRIP,
    _ALIGN,
    LIMIT.only_if(practical.loses_little),
    *(purchase.only_if(~practical.is_review) for purchase in PURCHASES),
    LIMIT.only_if(practical.limit_comes_last),
)

# For the `differences` of every option. The sentence that names option 1 says the same.
OPTION_CAUTIONS = (
    phrase(
        "It must be ordered in its ATEX version.",
        "Sie muss in ATEX-Ausführung bestellt werden.",
        is_explosive,
    ),
    phrase(
        "It is sized for the motor's shaft: behind a gear it may be far too small.",
        "Sie ist für die Motorwelle ausgelegt: hinter einem Getriebe kann sie viel zu klein sein.",
        practical.is_for_motor_shaft,
    ),
)
