"""Gathers the texts of a row that describe its driven machine, and checks `machine_class`."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import polars as pl

from flows.catalog.machine_classes import named_class
from flows.tables.headers.header_words import is_among
from flows.tables.messages import input_issues, shown
from schemas.axes import APPLICATIONS, AXIS_COLUMNS
from schemas.driven_machines import SEPARATOR, read_machines
from schemas.header_spellings import spelt
from schemas.labels import labelled
from schemas.text import Language, Text, say

_NO_CLASS = Text(
    '{column} "{cell}" names no one kind of machine, and is not used. Write one of {classes}, or '
    "add your own to machines.csv in a --catalog folder.",
    '{column} "{cell}" nennt keine eindeutige Maschinenart und wird nicht verwendet. Möglich sind '
    "{classes} oder eine eigene aus machines.csv in einem Ordner für --catalog.",
)
_NUMBER_AT_END = re.compile(r"[\W_]*\d{1,2}\W*$")


def machine_text(
    readings: Iterable[Mapping[str, Any]], schema: pl.Schema, left_alone: Collection[str] = ()
) -> pl.Expr:
    """Free text in `application` and the user's describing columns, each text once.

    `left_alone` are the headers that the settings keep from being read.
    """
    application = pl.col("application")
    texts = [pl.when(~application.is_in(APPLICATIONS)).then(application)]
    files_of: dict[str, list[str | None]] = {}
    for reading in readings:
        is_main = reading.get("role", "main") == "main"
        for name in describing_columns(reading, tuple(left_alone)):
            files_of.setdefault(name, []).append(reading["source_file"] if is_main else None)
    for name, files in files_of.items():
        if schema.get(name) in (pl.String, pl.Categorical, pl.Enum):
            cell = pl.selectors.by_name(name).as_expr().cast(pl.String).str.strip_chars()
            is_of_file = pl.lit(True) if None in files else pl.col("source_file").is_in(files)
            is_new = [cell.ne_missing(earlier) for earlier in (application, *texts[1:])]
            texts.append(pl.when(is_of_file, cell != "", *is_new).then(cell))
    return pl.concat_str(texts, separator=SEPARATOR, ignore_nulls=True).replace("", None)


def describing_columns(reading: Mapping[str, Any], left_alone: tuple[str, ...] = ()) -> list[str]:
    """The user's own columns of one file that describe the driven machine.

    In a list of spares or of servo axes, a "Description" is not one of them.
    """
    columns = {header["column"] for header in reading["headers"]}
    spellings = spelt("application", "firm", "loose", "motor_list")
    is_main = reading.get("role", "main") == "main"
    if "motor_power_kw" in columns or (is_main and "application" in columns):
        spellings += spelt("application", "beside_power")
    return [
        header["carried_as"]
        for header in reading["headers"]
        if header["carried_as"] and not is_among(header["header"], left_alone)
        if header["column"] == "application"
        or is_among(_NUMBER_AT_END.sub("", header["header"]), spellings)
    ]


def class_warnings(axes: pl.DataFrame, machines: pl.DataFrame, language: Language) -> pl.DataFrame:
    """A warning for each `machine_class` that is no class, and whose words give none."""
    cell = pl.col("raw_value")
    rows = axes.select("axis_index", raw_value="machine_class").drop_nulls()
    texts = rows.select(cell.unique()).filter(named_class(cell, machines).is_null()).to_series()
    classes, nothing = machines["machine_class"], texts.clear(len(texts))
    is_read = read_machines(texts, nothing, nothing)["machine_class"].is_in(classes.implode())
    unread = rows.filter(cell.is_in(texts.filter(~is_read.fill_null(False)).implode()))
    label = labelled(AXIS_COLUMNS["machine_class"]).to(language)
    message = say(_NO_CLASS, language, column=label, cell=shown(cell), classes=", ".join(classes))
    return input_issues(unread, "machine_class", "warning", message)
