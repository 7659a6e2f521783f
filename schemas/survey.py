"""The sheets of survey.xlsx, which a report writes and `--with` reads back."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.column import Column, by_name
from schemas.motor_catalog import MOTOR_COLUMNS
from schemas.text import Text, figure

MARK = "coupling_audit_survey_"
"""With the language after it, the name that tells a survey from any other workbook."""


def _text(name: str, english: str, german: str, description: str) -> Column:
    return Column(name, pl.String, Text(english, german), description)


# What a sheet shows to help the person who fills it in. It is never read as an answer.
GUIDANCE = by_name(
    _text("about", "About the axis", "Zur Achse", "The first of the user's own columns."),
    _text("outlook", "With typical values", "Mit typischen Werten", "The typical verdict."),
    _text("also_needed", "Also needed", "Außerdem nötig", "What this sheet cannot settle."),
    _text("axis_count", "Axes that have it", "Achsen damit", "How many axes have it."),
    _text("why_listed", "Why it is listed", "Warum aufgeführt", "What the catalog lacks."),
)
SHOWN = _text(
    "shown", "Shown by the audit", "Von der Prüfung gezeigt", "Hidden: the `as_shown` of each cell."
)
ROW_MARK = _text(
    "row_mark", "Mark of the row", "Kennzeichen der Zeile", "Hidden: finds an axis that has no id."
)
REMARK = _text("survey_remark", "Your remark", "Ihre Bemerkung", "Carried into the results.")


@dataclass(frozen=True)
class SurveySheet:
    name: Text
    key: tuple[str, ...]
    """The columns that say what a row is about."""
    columns: Mapping[str, Column]


def _sheet(name: Text, key: tuple[str, ...], *columns: Column) -> SurveySheet:
    optional = (replace(column, required=False) for column in columns)
    return SurveySheet(name, key, by_name(*optional, *GUIDANCE.values(), SHOWN))


_NOT_ASKED = ("part_id", "series", "size", "variant", "hub", "grip_hub")

AXES = _sheet(Text("Axes", "Achsen"), AXIS_KEY, *AXIS_COLUMNS.values(), ROW_MARK, REMARK)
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
