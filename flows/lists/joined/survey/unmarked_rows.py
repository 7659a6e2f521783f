"""Records for the rows of a survey that carry none: those of version 0.2, and those added by hand.

Such a row is looked up in a stored run, or else in today's list. It fits an axis there only if all
that it shows of the axis agrees.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import polars as pl

from flows.lists.joined.axis_of_row import axes_named
from flows.lists.joined.survey.drive_record import records_of
from flows.lists.joined.survey.lapsed_answers import has_texts
from flows.lists.joined.survey.list_cells import WORD, Reading, of_axis_lists, row_texts
from flows.lists.line_names import is_named_by_line
from schemas.axes import AXIS_KEY
from schemas.driven_machines import SEPARATOR
from schemas.survey import ROW_MARK, SHOWN
from schemas.text import figure

RECORD = "record"
"""The column with each row's record as JSON."""
HINTS = ("about", SHOWN.name, ROW_MARK.name)
"""The cells that show which drive a row without a record is about."""

_OWN_COLUMNS_IN_0_2 = 8
_index = pl.col("axis_index")


def without_hints(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.drop(RECORD, *HINTS, strict=False)


def records_in(
    listed: pl.LazyFrame,
    rows: pl.DataFrame,
    readings: Sequence[Reading],
    source: Literal["run that wrote it", "other run", "today"],
    among: pl.Expr | None = None,
) -> pl.Series:
    """The records of `rows`. One that lacks its own gets that of its axis in `listed`, if any."""
    sought = rows.select(RECORD, *AXIS_KEY, *HINTS).with_row_index("row")
    sought = sought.filter(pl.col(RECORD).is_null())
    if sought.is_empty():
        return rows[RECORD]
    names = listed.select(_index, *AXIS_KEY).collect()
    pairs = sought.hstack(axes_named(names, sought.select(AXIS_KEY)).select(_index))
    untagged = _marks_of_0_2(listed, readings)
    is_line = _index.is_in(untagged["axis_index"].implode()) | pl.col(ROW_MARK.name).is_not_null()
    pairs = pl.concat(
        [
            pairs.filter(~is_line).with_columns(equal_rows=pl.lit(None, pl.UInt32)),
            _by_line(pairs.filter(is_line), untagged, source == "run that wrote it"),
        ]
    )
    axes = listed.filter(_index.is_in(pairs["axis_index"].implode()))
    axes = axes if among is None else axes.filter(among)
    texts = axes.select(_index, texts=row_texts(readings, axes.collect_schema())).collect()
    records, found = records_of(listed, texts["axis_index"], readings), rows[RECORD].to_list()
    for row in pairs.join(texts, on="axis_index").iter_rows(named=True):
        record = records[row["axis_index"]]
        about = row["about"].split(SEPARATOR) if row["about"] and not record.cells else []
        is_same_machine = has_texts(row["texts"], about)
        is_certain = row["equal_rows"] in (None, record.cells and record.cells.twins)
        if is_certain and (is_same_machine or source == "today"):
            coupling = (row[SHOWN.name] or "").partition("|coupling=")[2].partition("|")[0]
            machine = list(dict.fromkeys([*about, *record.machine])) if is_same_machine else about
            record = replace(record, machine=machine, coupling=coupling or record.coupling)
            found[row["row"]] = record.as_json()
    return pl.Series(RECORD, found, pl.String)


def _by_line(rows: pl.DataFrame, axes: pl.DataFrame, wrote_the_survey: bool) -> pl.DataFrame:
    """Those of `rows` that fit one of the untagged `axes`, with its `axis_index`.

    The list may have been sorted since, and so may the visible cells without the hidden mark. So
    both must point to one axis. If the mark fits several, `equal_rows` says how many: their order
    can be trusted only in the run that wrote the survey, or if they are equal in every cell.
    """
    mark, about = pl.col(ROW_MARK.name), pl.col("about")
    if wrote_the_survey:
        pairs = rows.join(axes, on="axis_index", suffix="_there")
        pairs = pairs.filter(mark.is_null() | (mark == pl.col(f"{ROW_MARK.name}_there")))
        return pairs.select(*rows.columns, equal_rows=pl.lit(None, pl.UInt32))
    pairs = rows.join(axes, on=ROW_MARK.name, suffix="_there").filter(
        about.eq_missing(pl.col("about_there")),
        pl.col("is_about_unique") | (_index == pl.col("axis_index_there")),
    )
    return pairs.with_columns(axis_index="axis_index_there").select(*rows.columns, "equal_rows")


def _marks_of_0_2(listed: pl.LazyFrame, readings: Sequence[Reading]) -> pl.DataFrame:
    """What version 0.2 showed of each untagged axis, and the hidden mark that it gave the row."""
    headers = [header for reading in of_axis_lists(readings) for header in reading["headers"]]
    own = dict.fromkeys(
        header["carried_as"]
        for header in headers
        if header["carried_as"] and header["column"] in (None, "application", "plant_area")
    )
    first = pl.selectors.by_name(list(own)[:_OWN_COLUMNS_IN_0_2], require_all=False)
    cells = (first & pl.selectors.string()).as_expr()
    words = pl.when(cells.str.contains(WORD)).then(cells.str.head(60))
    about = pl.concat_list(pl.lit(None, pl.String), words).list.drop_nulls().list.head(2)
    about = about.list.join(SEPARATOR).replace("", None)
    nameplate = [
        figure(pl.col(name)) if name.endswith("_kw") else pl.col(name)
        for name in ("machine", "motor_power_kw", "motor_iec_frame")
        if name in {header["column"] for header in headers}
    ]
    says = pl.concat_str(pl.lit("row"), about, *nameplate, separator="|", ignore_nulls=True)
    place, count = pl.int_range(1, pl.len() + 1).over("says"), pl.len().over("says")
    return (
        listed.filter(is_named_by_line(readings))
        .select(_index, about=about, says=says.str.replace_all(r"[^\w|.]", ""))
        .with_columns(
            pl.format("{}|{}/{}", "says", place, count).alias(ROW_MARK.name),
            equal_rows=count,
            is_about_unique=pl.col("about").is_unique(),
        )
        .collect()
    )
