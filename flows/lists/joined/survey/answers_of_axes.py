"""Gives each answer of a survey to its axis, as long as that is still the same drive."""

import json
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from flows.lists.joined.axis_of_row import axes_named
from flows.lists.joined.further_list import FurtherList
from flows.lists.joined.survey.drive_record import DriveRecord, records_of
from flows.lists.joined.survey.lapsed_answers import Today, change_since, lapse_in_words
from flows.lists.joined.survey.list_cells import Reading, row_texts
from flows.lists.joined.survey.unmarked_rows import records_in, without_hints
from flows.lists.joined.survey.untagged_axes import find_by_cells
from flows.lists.line_names import is_named_by_line
from flows.tables.messages import ISSUE_SCHEMA, input_issues, shown
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.survey import REMARK, ROW_MARK
from schemas.text import Language, Text, say

_LAPSED = pl.Schema({"axis_index": pl.Int64(), "column_name": pl.String()})
_NOT_FOUND = Text(
    'The axis "{name}" has no tag, and its row has changed or cannot be told from a similar one. '
    "Its answers are not used: enter them in the new survey, and give the list a column of tags.",
    'Die Achse "{name}" hat keine Kennung, und ihre Zeile wurde geändert oder ist von einer '
    "ähnlichen nicht zu unterscheiden. Die Antworten werden nicht verwendet: in den neuen Bogen "
    "eintragen, und der Liste eine Spalte mit Kennungen geben.",
)
_GONE = Text(
    'The list no longer has just one axis "{name}", so its answers are not used, and the new '
    "survey lacks them. If it was renamed, enter them there under its new name.",
    'Die Liste hat nicht mehr genau eine Achse "{name}"; ihre Antworten werden nicht verwendet und '
    "fehlen im neuen Bogen. Wurde sie umbenannt: dort unter dem neuen Namen eintragen.",
)


def match_answers(
    listed: pl.DataFrame, sheet: FurtherList, readings: Sequence[Reading], language: Language
) -> tuple[FurtherList, pl.Series, pl.DataFrame]:
    """The sheet without lapsed answers, the `axis_index` of each row, and what has lapsed.

    `listed` are today's axes, with everything joined to them but surveys.
    """
    if sheet.rows.is_empty():
        rows = without_hints(sheet.rows)
        return replace(sheet, rows=rows), pl.Series("axis_index", [], pl.Int64), _LAPSED.to_frame()
    # No stored run knew these rows, so what they show is all that there is to go by.
    known = records_in(listed.lazy(), sheet.rows, readings, "today")
    records = [DriveRecord.from_json(text) if text else None for text in known]
    axis_index, unmatched = _axes_of(listed, sheet, records, readings, language)
    rows, today = without_hints(sheet.rows), _today(listed, axis_index, readings)
    rows, lapsed, warnings = _without_lapsed(rows, records, axis_index, today, language)
    warnings = pl.concat([sheet.warnings, unmatched, warnings])
    return replace(sheet, rows=rows, warnings=warnings), axis_index, lapsed


def _axes_of(
    listed: pl.DataFrame,
    sheet: FurtherList,
    records: Sequence[DriveRecord | None],
    readings: Sequence[Reading],
    language: Language,
) -> tuple[pl.Series, pl.DataFrame]:
    """The `axis_index` of each row, by its tag or else by its cells; and the warnings."""
    written = sheet.rows.select("source_row", *AXIS_KEY)
    by_name = axes_named(listed, written.select(AXIS_KEY))["axis_index"]
    untagged = listed.filter(is_named_by_line(readings))["axis_index"].implode()
    cells = {n: record.cells for n, record in enumerate(records) if record and record.cells}
    by_cells = dict(zip(cells, find_by_cells(listed, list(cells.values()), readings), strict=True))
    # The name of a line never leads to an axis, since another one may stand there by now.
    is_line = pl.Series([n in cells for n in range(len(records))]) | by_name.is_in(untagged)
    is_line = is_line.fill_null(False) | sheet.rows[ROW_MARK.name].is_not_null()
    found = pl.Series([by_cells.get(n) for n in range(len(records))], dtype=pl.Int64)
    axis_index = found.zip_with(is_line, by_name).alias("axis_index")

    name = pl.concat_str(AXIS_KEY, separator=" / ", ignore_nulls=True)
    lost = written.with_columns(raw_value=name, is_line=is_line).filter(axis_index.is_null())
    not_found, gone = (say(text, language, name=shown(name)) for text in (_NOT_FOUND, _GONE))
    message = pl.when("is_line").then(not_found).otherwise(gone)
    return axis_index, input_issues(lost, "axis_id", "warning", message)


def _today(
    listed: pl.DataFrame, axis_index: pl.Series, readings: Sequence[Reading]
) -> dict[int, Today]:
    axes = listed.filter(pl.col("axis_index").is_in(axis_index.implode()))
    records = records_of(axes.lazy(), axes["axis_index"], readings, with_cells=False)
    texts = axes.select("axis_index", texts=row_texts(readings, axes.schema))
    return {index: Today(records[index], cells) for index, cells in texts.iter_rows()}


def _without_lapsed(
    rows: pl.DataFrame,
    records: Sequence[DriveRecord | None],
    axis_index: pl.Series,
    today: dict[int, Today],
    language: Language,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The rows, the `axis_index` and `column_name` of each lapsed answer, and the warnings."""
    labels = {
        name: c.label.to(language) for name, c in (AXIS_COLUMNS | {REMARK.name: REMARK}).items()
    }
    answers = rows.drop("source_row", *AXIS_KEY).to_dicts()
    lapsed, warnings = [], []
    for position, (record, index) in enumerate(zip(records, axis_index, strict=True)):
        if record is None or index is None:
            continue
        row = answers[position]
        if change := change_since(record, today[index], row.get("coupling")):
            names = [name for name in row if row[name] is not None and change.undoes(name)]
            lapsed += [(position, index, name) for name in names]
            if names:
                message = lapse_in_words(change, names, labels, language)
                place = {"axis_index": index, "source_row": rows["source_row"][position]}
                warnings.append(place | {"severity": "warning", "message": message})
    cells = pl.DataFrame(lapsed, {"position": pl.Int64, **_LAPSED}, orient="row")
    rows = rows.with_columns(
        rows[name].clone().scatter(positions, None)
        for name, positions in cells.group_by("column_name").agg("position").iter_rows()
    )
    return rows, cells.drop("position"), pl.DataFrame(warnings, ISSUE_SCHEMA)


def notes_for_next_survey(
    listed: pl.DataFrame, answers: pl.DataFrame, lapsed: pl.DataFrame
) -> list[pl.Series]:
    """The row columns `replaced_cells` and `ask_again`, with which the next survey is written."""
    names = [name for name in answers.columns if name in AXIS_COLUMNS]
    filled = answers.group_by("axis_index").agg(pl.col(names).count() > 0)
    if "on_motor_shaft" in names:  # That answer sets the ratio.
        names = list(dict.fromkeys([*names, "upstream_ratio"]))
        is_set = pl.col("on_motor_shaft") | filled.get_column("upstream_ratio", default=False)
        filled = filled.with_columns(upstream_ratio=is_set)
    before = listed.select("axis_index", *names)[filled["axis_index"]].drop("axis_index")
    replaced = [
        json.dumps({name: cells[name] for name in names if is_answered[name]})
        for cells, is_answered in zip(before.to_dicts(), filled.to_dicts(), strict=False)
    ]
    again = lapsed.filter(pl.col("column_name").is_in(list(AXIS_COLUMNS)))
    again = again.group_by("axis_index").agg(pl.col("column_name").unique().sort().str.join(", "))

    def spread(name: str, indices: pl.Series, texts: Sequence[str] | pl.Series) -> pl.Series:
        column = pl.repeat(None, listed.height, dtype=pl.String, eager=True).alias(name)
        return column.scatter(indices, texts) if len(texts) else column

    return [
        spread("replaced_cells", filled["axis_index"], replaced),
        spread("ask_again", again["axis_index"], again["column_name"]),
    ]
