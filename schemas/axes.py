"""The columns of an axis list."""

from dataclasses import replace

import polars as pl

from schemas.axis_groups.drive import DRIVE
from schemas.axis_groups.duty import APPLICATIONS, DUTY
from schemas.axis_groups.mounting import MOUNTING
from schemas.column import Column, by_name
from schemas.header_spellings import aliases_of
from schemas.text import Text

__all__ = ["APPLICATIONS", "AXIS_COLUMNS", "AXIS_KEY", "MOTOR_RATED_TORQUE_NM", "ROW_COLUMNS"]

AXIS_KEY = ("plant", "machine", "axis_id")

AXIS_COLUMNS = by_name(
    *(replace(column, aliases=aliases_of(column.name)) for column in (*DUTY, *DRIVE, *MOUNTING))
)

# What reading and validation add to each row.
ROW_COLUMNS = by_name(
    Column(
        "axis_index",
        pl.Int64,
        Text("Row", "Zeile"),
        "The position of the axis in its run. With run_id it joins the tables.",
        required=True,
    ),
    Column(
        "source_file",
        pl.String,
        Text("File", "Datei"),
        "The file that the row came from.",
        required=True,
    ),
    Column(
        "source_row",
        pl.Int64,
        Text("Line", "Zeile"),
        "The line or sheet row that a person sees in that file.",
        required=True,
    ),
    Column(
        "joined_from",
        pl.String,
        Text("Joined from", "Ergänzt aus"),
        'The values that came from --with, as "file:line (column, column); file:line (column)".',
    ),
    Column(
        "machine_text",
        pl.String,
        Text("Driven machine as described", "Arbeitsmaschine laut Liste"),
        'The row\'s texts that describe the driven machine, joined by " · ".',
    ),
    Column(
        "defaults_used",
        pl.String,
        Text("Defaults used", "Verwendete Vorgaben"),
        'Empty cells that the settings filled, as "column=value; column=value".',
    ),
    Column(
        "replaced_cells",
        pl.String,
        Text("Replaced by answers", "Durch Antworten ersetzt"),
        "What the lists said in the cells that a survey answered, as JSON.",
    ),
    Column(
        "ask_again",
        pl.String,
        Text("To ask again", "Erneut zu fragen"),
        'The columns whose answers no longer hold since the drive changed, split by ", ".',
    ),
    Column(
        "problem",
        pl.String,
        Text("Problem", "Problem"),
        "Why the row is invalid; empty for a valid row.",
    ),
)

# 60 000 / 2π, as the makers round it.
_NM_RPM_PER_KW = 9550

MOTOR_RATED_TORQUE_NM = pl.coalesce(
    "motor_rated_torque_nm", _NM_RPM_PER_KW * pl.col("motor_power_kw") / pl.col("rated_speed_rpm")
)
