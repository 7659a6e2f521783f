"""The sheets of survey.xlsx, which a report writes and `--with` reads back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.column import Column, by_name
from schemas.motor_catalog import MOTOR_COLUMNS
from schemas.text import Text, figure

MARK = "coupling_audit_survey_"
"""With the language after it, the name that tells a survey from any other workbook."""

DEFAULT_SURVEY_ROWS = 50

WALK = Text("Walk", "Rundgang")
DESK = Text("Desk", "Schreibtisch")
ANSWERS = Text("Answers so far", "Bisherige Antworten")
CHOICES = Text("Choices", "Auswahl")
AXES_OF_0_2 = Text("Axes", "Achsen")


def _text(name: str, english: str, german: str, description: str) -> Column:
    return Column(name, pl.String, Text(english, german), description)


# What a sheet shows to help the person who fills it in. It is never read as an answer.
GUIDANCE = by_name(
    _text("plant_area", "Area", "Bereich", "Where the axis stands."),
    _text("axis_names", "For the axes", "Für die Achsen", "The identical drives of a row."),
    _text("about", "About the axis", "Zur Achse", "What tells it from the next one."),
    _text("drive", "Drive", "Antrieb", "Its motor and its coupling."),
    _text("why_listed", "Why it is listed", "Warum aufgeführt", "What waits for the row."),
    _text("also_needed", "Also needed", "Außerdem nötig", "What this sheet cannot settle."),
    _text("axis_count", "Axes that have it", "Achsen damit", "How many axes have it."),
    _text("outlook", "With typical values", "Mit typischen Werten", "Only in surveys of 0.2."),
)
REMARK = _text("survey_remark", "Your remark", "Ihre Bemerkung", "Carried into the results.")

RECORDS = _text("records", "Given about", "Gegeben zu", "The drives that the row asks about.")
SEAL = _text("seal", "Seal of the row", "Siegel der Zeile", "Shows whether the row is still whole.")
SHOWN = _text("shown", "Shown by the audit", "Von der Prüfung gezeigt", "Each cell `as_shown`.")
ROW_MARK = _text("row_mark", "Mark of the row", "Kennzeichen der Zeile", "Only in surveys of 0.2.")
HIDDEN = by_name(RECORDS, SEAL, SHOWN, ROW_MARK)
ROW_NAMES = (*AXIS_KEY, "axis_names")
"""The visible cells that say which axes a row is about. The seal covers them."""

# The axis columns that a fitter can see or an operator knows, in the order in which to ask.
ASKED_ON_THE_WALK = {
    "coupling": Text("Name on the coupling", "Name auf der Kupplung"),
    "machine_class": Text("Kind of machine", "Art der Maschine"),
    "on_motor_shaft": Text("On the motor's shaft?", "Auf der Motorwelle?"),
    "upstream_ratio": Text("If not: ratio of the gear", "Falls nein: Übersetzung"),
    "application": Text("What does it drive?", "Was treibt sie an?"),
    "motor_class": Text("What feeds the motor?", "Was speist den Motor?"),
    "fail_safe_required": Text("Brake on the load's side?", "Bremse auf der Lastseite?"),
    "is_vertical": Text("Holds a weight?", "Hält ein Gewicht?"),
    "backlash_free_required": Text("Must it position exactly?", "Muss sie genau stehen?"),
    "trip_torque_nm": Text("Set to slip at", "Rückt aus bei"),
    "drive_shaft_mm": Text("Shaft on the motor's side", "Welle zum Motor"),
    "load_shaft_mm": Text("Shaft on the load's side", "Welle zur Last"),
    "can_jam": Text("Can it jam?", "Kann sie blockieren?"),
    "shock": Text("How hard are the shocks?", "Wie hart sind die Stöße?"),
    "motion": Text("How does it move?", "Wie bewegt sie sich?"),
    "starts_per_min": Text("Starts an hour", "Starts je Stunde"),
    "ambient_temp_c": Text("Air at the coupling", "Luft an der Kupplung"),
    "starts_under_load": Text("Starts loaded?", "Startet unter Last?"),
    "running_hours_per_day": Text("Hours a day", "Stunden je Tag"),
    "gear_ratio": Text("Ratio of the driven gear", "Getriebe dahinter: i"),
    "load_cycle": Text("How is the pump loaded?", "Wie ist die Pumpe belastet?"),
    "shaft_keyway": Text("Key in both shafts?", "Passfeder in beiden Wellen?"),
    "spider_wear_mm": Text("Play between the cams", "Spiel zwischen den Nocken"),
    "shaft_gap_mm": Text("Gap between the shafts", "Abstand der Wellen"),
}


class Restated(NamedTuple):
    """A question whose answer is not the value of its axis column, but gives it."""

    column: Column
    to_answer: Callable[[pl.Expr], pl.Expr]
    to_value: Callable[[pl.Expr], pl.Expr]


RESTATED = {
    "fail_safe_required": Restated(
        Column(
            "has_load_side_brake",
            pl.Boolean,
            ASKED_ON_THE_WALK["fail_safe_required"],
            "Such a brake holds the load when the coupling tears.",
        ),
        pl.Expr.not_,
        pl.Expr.not_,
    ),
    "starts_per_min": Restated(
        Column(
            "starts_in_an_hour",
            pl.Float64,
            ASKED_ON_THE_WALK["starts_per_min"],
            "How often the axis starts in its busiest hour.",
            at_least=0,
            at_most=6e6,
        ),
        lambda per_min: (per_min * 60).round_sig_figs(10),
        lambda per_hour: per_hour / 60,
    ),
}


def _in_plain_words(column: Column) -> Column:
    if column.name not in ASKED_ON_THE_WALK or column.name in RESTATED:
        return column
    return replace(column, label=ASKED_ON_THE_WALK[column.name])


@dataclass(frozen=True)
class SurveySheet:
    name: Text
    key: tuple[str, ...]
    """The columns that say what a row is about."""
    columns: Mapping[str, Column]


def _sheet(name: Text, key: tuple[str, ...], *columns: Column) -> SurveySheet:
    optional = (replace(column, required=False) for column in columns)
    return SurveySheet(name, key, by_name(*optional, *GUIDANCE.values(), *HIDDEN.values()))


_NOT_ASKED = ("part_id", "series", "size", "variant", "hub", "grip_hub")

AXES = _sheet(
    WALK,
    AXIS_KEY,
    *map(_in_plain_words, AXIS_COLUMNS.values()),
    *(question.column for question in RESTATED.values()),
    REMARK,
)
"""The columns of every sheet about axes."""
COUPLINGS = _sheet(
    Text("Couplings", "Kupplungen"),
    ("part_id", "bore_mm", "fit"),
    replace(PART_COLUMNS["part_id"], label=Text("Coupling", "Kupplung")),
    *(column for name, column in PART_COLUMNS.items() if name not in _NOT_ASKED),
    *(GRIP_COLUMNS[name] for name in ("bore_mm", "fit", "friction_torque_nm")),
)
MOTORS = _sheet(
    Text("Motors", "Motoren"),
    ("motor_id",),
    replace(MOTOR_COLUMNS["motor_id"], label=AXIS_COLUMNS["motor_type_code"].label),
    *(column for name, column in MOTOR_COLUMNS.items() if name not in ("motor_id", "pattern")),
)


def as_shown(column: Column) -> pl.Expr:
    """A cell as text that is the same after a spreadsheet has saved it. Null for an empty one.

    >>> pl.DataFrame({"lead_mm": [0.1 + 0.2]}).select(as_shown(AXIS_COLUMNS["lead_mm"])).item()
    '|lead_mm=0.3|'
    """
    cell = pl.col(column.name)
    if column.dtype is pl.Float64:
        text = figure(cell.round_sig_figs(10))
    else:
        text = cell.cast(pl.String).str.head(300).str.replace_all(r"[\s\x00-\x1f]+", " ")
    return pl.concat_str(pl.lit(f"|{column.name}="), text, pl.lit("|"))
