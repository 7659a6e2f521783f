"""A safety coupling's setting: within its range, above the motor, below what it protects."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import (
    UNBOUNDED,
    Unknown,
    between,
    choose,
    empty_cell,
    exact,
    known_or,
    largest,
)
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model.coupling import is_safety
from sizing.model.drive_train import brake_torque_nm, load_peak_torque_nm, peak_torque_nm
from sizing.model.sides import SIDES, part_limit, published

# A trade rule; JAKOB's pages give no margin.
TRIP_MARGIN = 1.5
MARGIN = Text.of_number(TRIP_MARGIN)

_setting_nm, _weakest_nm = pl.col("trip_torque_nm"), pl.col("weakest_part_torque_nm")
_trip_nm = known_or(_setting_nm, 0, UNBOUNDED).owing_to(empty_cell("trip_torque_nm"))
min_nm = largest(*(published(side, "trip_min_nm") for side in SIDES)).named("limit.trip_min_nm")
max_nm = part_limit("trip_max_nm")
_working_nm = largest(peak_torque_nm, brake_torque_nm).named("trip.working_nm")
_margin_nm = (_working_nm * between(1, TRIP_MARGIN)).owing_to(
    Unknown("maker", "trip_margin", _setting_nm.is_not_null())
)

lowest_setting_nm = define("lowest_setting_nm", pl.max_horizontal(min_nm.high, _margin_nm.high))
highest_setting_nm = define("highest_setting_nm", pl.min_horizontal(max_nm.low, _weakest_nm))
_WINDOW = (
    phrase(
        "No trip torque is given: settings from {lowest_setting_nm} to {highest_setting_nm} Nm "
        "meet the range, the margin and the protection",
        "Kein Ausrückmoment angegeben: {lowest_setting_nm} bis {highest_setting_nm} Nm "
        "erfüllen Einstellbereich, Abstand und Schutz",
        _setting_nm.is_null() & (lowest_setting_nm <= highest_setting_nm),
    ),
    phrase(
        "No trip torque is given, and no setting is sure to do: it would have to be at least "
        "{lowest_setting_nm} Nm and at most {highest_setting_nm} Nm",
        "Kein Ausrückmoment angegeben, und keine Einstellung passt sicher: nötig wären mindestens "
        "{lowest_setting_nm} Nm und höchstens {highest_setting_nm} Nm",
        _setting_nm.is_null() & (lowest_setting_nm > highest_setting_nm),
    ),
)
_range_step = phrase(
    "Set to {trip_torque_nm} Nm, in a range of "
    "{drive_part.trip_min_nm} to {drive_part.trip_max_nm} Nm",
    "Eingestellt auf {trip_torque_nm} Nm, bei einem Bereich von "
    "{drive_part.trip_min_nm} bis {drive_part.trip_max_nm} Nm",
)

TRIP_RANGE = Check(
    "trip_range",
    Text("Trip range", "Einstellbereich"),
    made=is_safety,
    risk="overload",
    unit="Nm",
    demand=exact(_setting_nm),
    capacity=choose((_setting_nm < min_nm.low, exact(min_nm.low)), otherwise=max_nm),
    rule=Rule(
        passes=_setting_nm.is_between(min_nm.high, max_nm.low),
        fails=~_setting_nm.is_between(min_nm.low, max_nm.high),
        unknowns=_trip_nm.unknowns + min_nm.unknowns + max_nm.unknowns,
    ),
    failed=[
        phrase(
            "Trip torque out of range: set to {demand} Nm, the range ends at {capacity.high} Nm",
            "Ausrückmoment außerhalb: eingestellt {demand} Nm, Bereichsende {capacity.high} Nm",
        )
    ],
    doubtful=[
        *_WINDOW,
        phrase(
            "Trip range not published, and the setting is {demand} Nm",
            "Einstellbereich nicht veröffentlicht, eingestellt sind {demand} Nm",
        ),
    ],
    steps=[_range_step, *_WINDOW],
)

TRIP_MARGIN_CHECK = Check(
    "trip_margin",
    Text("Trip margin", "Abstand zum Motormoment"),
    made=is_safety,
    risk="overload",
    unit="Nm",
    demand=_margin_nm,
    capacity=_trip_nm,
    failed=[
        phrase(
            "Trips in normal work: set to {capacity} Nm, motor, "
            "load or brake reach {trip.working_nm} Nm",
            "Rückt im Betrieb aus: eingestellt {capacity} Nm, Motor, "
            "Last oder Bremse erreichen {trip.working_nm} Nm",
        )
    ],
    doubtful=[
        *_WINDOW,
        phrase(
            "May trip in normal work: set to {capacity} Nm, motor, "
            "load or brake reach {trip.working_nm} Nm, "
            f"and {MARGIN.en} times that is usual",
            "Kann im Betrieb ausrücken: eingestellt {capacity} Nm, Motor, "
            "Last oder Bremse erreichen {trip.working_nm} Nm, "
            f"üblich ist das {MARGIN.de}-Fache",
        ),
    ],
    steps=[
        phrase(
            f"Setting ≥ [1…{MARGIN.en}] · max(T_AS; T_B) = [1…{MARGIN.en}] · "
            "{trip.working_nm} Nm = {demand} Nm",
            f"Einstellung ≥ [1…{MARGIN.de}] · max(T_AS; T_B) = [1…{MARGIN.de}] · "
            "{trip.working_nm} Nm = {demand} Nm",
        )
    ],
)

TRIP_PROTECTION = Check(
    "trip_protection",
    Text("Trip protection", "Schutzwirkung"),
    made=is_safety & _weakest_nm.is_not_null(),
    lacks_data=is_safety & _weakest_nm.is_null(),
    risk="overload",
    unit="Nm",
    demand=_trip_nm,
    capacity=exact(_weakest_nm),
    failed=[
        phrase(
            "Protects nothing: trips at {demand} Nm, the weakest part bears {capacity} Nm",
            "Schützt nicht: rückt bei {demand} Nm aus, das schwächste Teil trägt {capacity} Nm",
        )
    ],
    doubtful=_WINDOW,
    steps=[phrase("Setting = {demand} Nm", "Einstellung = {demand} Nm")],
)

NOTES = (
    phrase(
        "A trip torque is given, but this is no safety coupling: nothing trips.",
        "Ein Ausrückmoment ist angegeben, aber ohne Sicherheitskupplung rückt nichts aus.",
        ~is_safety & _setting_nm.is_not_null(),
    ),
    phrase(
        "It will trip when the load peaks at {load_peak_torque_nm} Nm, and passes on no more than "
        "its setting of {trip_torque_nm} Nm.",
        "Bei der Lastspitze von {load_peak_torque_nm} Nm rückt sie aus und überträgt höchstens "
        "die eingestellten {trip_torque_nm} Nm.",
        is_safety & (load_peak_torque_nm.low > _setting_nm),
    ),
)
