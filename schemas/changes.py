"""The columns of `changes`. Names here are promised to users: add, never rename."""

from dataclasses import replace

import polars as pl

from schemas.axes import AXIS_KEY
from schemas.column import Column, by_name
from schemas.results import RESULT_COLUMNS, RUN_ID, VERDICTS
from schemas.text import Text

# A regression is a move to a higher number.
SEVERITY = {"pass": 0, "review": 1, "unfitted": 1, "fail": 2, "invalid": 2}

CHANGE_COLUMNS = by_name(
    RUN_ID,
    Column(
        "previous_run_id",
        pl.String,
        Text("Run before", "Voriger Lauf"),
        "The run that held the plant until then.",
        required=True,
    ),
    replace(
        RESULT_COLUMNS["axis_index"],
        description="The position of the axis in its run; empty if it is gone.",
        required=False,
    ),
    *(RESULT_COLUMNS[name] for name in AXIS_KEY),
    Column(
        "change",
        pl.String,
        Text("Change", "Änderung"),
        "Whether the verdict, part, option 1 or its order changed, or the axis came or went.",
        words=("changed", "added", "gone"),
        required=True,
    ),
    Column(
        "old_verdict",
        pl.String,
        Text("Verdict before", "Urteil vorher"),
        "The verdict in the run before; empty if the axis was added.",
        words=VERDICTS,
    ),
    Column(
        "new_verdict",
        pl.String,
        Text("Verdict now", "Urteil jetzt"),
        "The verdict in this run; empty if the axis is gone.",
        words=VERDICTS,
    ),
    Column(
        "is_regression",
        pl.Boolean,
        Text("Got worse", "Verschlechtert"),
        "Whether it moved down the order pass, review or unfitted, fail or invalid.",
        required=True,
    ),
    Column(
        "cause",
        pl.String,
        Text("Cause", "Ursache"),
        "What changed in the list, the catalog, the settings or the program.",
        required=True,
    ),
    Column(
        "effect",
        pl.String,
        Text("Effect", "Wirkung"),
        "What that did, beside the verdict: to the utilisation, to option 1 and to its order.",
    ),
    Column(
        "old_part_id",
        pl.String,
        Text("Part before", "Teil vorher"),
        "The installed part in the run before.",
    ),
    Column(
        "new_part_id", pl.String, Text("Part now", "Teil jetzt"), "The installed part in this run."
    ),
    Column(
        "old_recommended_part_id",
        pl.String,
        Text("Recommended before", "Empfohlen vorher"),
        "Option 1 in the run before.",
    ),
    Column(
        "new_recommended_part_id",
        pl.String,
        Text("Recommended now", "Empfohlen jetzt"),
        "Option 1 in this run.",
    ),
)
