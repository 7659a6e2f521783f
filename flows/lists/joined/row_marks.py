"""How a survey finds an axis again that only its line names, though lines come and go."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from flows.lists.joined.further_list import FurtherList
from flows.tables.messages import input_issues, shown
from schemas.survey import ROW_MARK
from schemas.text import Language, Text, figure, say

Reading = Mapping[str, Any]

_OWN_COLUMNS = 8
_LOST = Text(
    'The axis "{name}" has no id, and its row has changed since this survey was written. Its '
    "answers are not used: copy them into the new survey, and give the list an id column.",
    'Die Achse "{name}" hat keine Kennung, und ihre Zeile wurde seit diesem Bogen geändert. Die '
    "Antworten werden nicht verwendet: in den neuen Bogen übertragen, und der Liste eine Spalte "
    "mit Kennungen geben.",
)


def about_axis(readings: Iterable[Reading]) -> pl.Expr:
    """The first two own cells that are words, not codes. They mostly say what and where it is."""
    own = dict.fromkeys(
        header["carried_as"]
        for reading in _of_export(readings)
        for header in reading["headers"]
        if header["carried_as"] and header["column"] in (None, "application", "plant_area")
    )
    cells = (
        pl.selectors.by_name(list(own)[:_OWN_COLUMNS], require_all=False) & pl.selectors.string()
    )
    words = pl.when(cells.str.contains(r"\p{L}{3}")).then(cells.str.head(60))
    about = pl.concat_str(pl.lit(""), words, separator="\x1f", ignore_nulls=True)
    return about.str.extract(r"^\x1f([^\x1f]+\x1f?[^\x1f]*)").str.replace("\x1f", " · ")


def files_named_by_line(readings: Iterable[Reading]) -> list[str]:
    return [
        reading["source_file"]
        for reading in _of_export(readings)
        if all(header["column"] != "axis_id" for header in reading["headers"])
    ]


def _of_export(readings: Iterable[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading.get("role", "main") == "main"]


def row_marks(axes: pl.LazyFrame, readings: Sequence[Reading]) -> pl.DataFrame:
    """`axis_index`, `axis_id` and `row_mark` of each axis that is named by its line.

    A mark is what the row says of the axis, and which it is of those that say the same.
    """
    read = {header["column"] for reading in _of_export(readings) for header in reading["headers"]}
    nameplate = [
        figure(pl.col(name)) if name.endswith("_kw") else pl.col(name)
        for name in ("machine", "motor_power_kw", "motor_iec_frame")
        if name in read
    ]
    says = pl.concat_str(
        pl.lit("row"), about_axis(readings), *nameplate, separator="|", ignore_nulls=True
    )
    says = says.str.replace_all(r"[^\w|.]", "")
    position, count = pl.int_range(1, pl.len() + 1).over("says"), pl.len().over("says")
    return (
        axes.filter(pl.col("source_file").is_in(files_named_by_line(readings)))
        .with_columns(says=says)
        .select("axis_index", "axis_id", row_mark=pl.format("{}|{}/{}", "says", position, count))
        .collect()
    )


def with_todays_lines(
    further: FurtherList, axes: pl.DataFrame, readings: Sequence[Reading], language: Language
) -> FurtherList:
    """`further` without its marks, each marked row named as its axis is named today."""
    if ROW_MARK.name not in further.rows:
        return further
    today = row_marks(axes.lazy(), readings).select(ROW_MARK.name, today="axis_id")
    rows = further.rows.join(today, on=ROW_MARK.name, how="left", maintain_order="left")
    is_lost = pl.col(ROW_MARK.name).is_not_null() & pl.col("today").is_null()
    message = say(_LOST, language, name=shown(pl.col("axis_id")))
    lost = input_issues(
        rows.filter(is_lost).with_columns(raw_value="axis_id"), "axis_id", "warning", message
    )
    rows = rows.filter(~is_lost).with_columns(axis_id=pl.coalesce("today", "axis_id"))
    return replace(
        further,
        rows=rows.drop(ROW_MARK.name, "today"),
        warnings=pl.concat([further.warnings, lost]),
    )
