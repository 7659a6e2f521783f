"""Lays the cells of further lists over the axes. The last cell wins."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from flows.lists.export import Export
from flows.lists.joined.further_list import FurtherList
from flows.lists.joined.matching import match_rows
from flows.lists.joined.origins import origin
from flows.tables.carried_names import carried_names
from flows.tables.messages import say, shown
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.axis_rules import RATED_WITHIN_PEAK, TORQUE_COLUMNS
from schemas.results import RESULT_COLUMNS
from schemas.text import Language, Text, figure

_CONFLICT = Text(
    '{column} is "{cell}" here, but "{earlier}" in {file}, line {line}. The value here is used: '
    "correct the one that is wrong.",
    '{column} ist hier "{cell}", aber "{earlier}" in {file}, Zeile {line}. Es gilt der Wert von '
    "hier: den falschen berichtigen.",
)
_ABOVE_PEAK = Text(
    'With {column} "{cell}", the rated torque of this axis would be above its peak torque. The '
    "cell is not used: check both.",
    'Mit {column} "{cell}" läge das Nennmoment dieser Achse über ihrem Spitzenmoment. Die Zelle '
    "wird nicht verwendet: beide prüfen.",
)
_REPLACED = Text(
    "{message} For now, the value from {file}, line {line} is used.",
    "{message} Vorerst gilt der Wert aus {file}, Zeile {line}.",
)
_PLACE = ("source_file", "source_row")
_index = pl.col("axis_index")


def join_lists(
    export: Export,
    lists: Sequence[FurtherList],
    defaults: Mapping[str, pl.Series],
    language: Language,
) -> Export:
    """`export` with the cells of `lists`, whose own columns follow its own."""
    if not lists:
        return export
    axes, taken = export.axes, [*export.axes.columns, *RESULT_COLUMNS]
    # Defaults come after the join, but a plant that is named only by one is named all the same.
    named = axes.with_columns(
        pl.col(n).fill_null(defaults[n][0]) for n in AXIS_KEY if n in defaults
    )
    matched, issues, readings = [], [], list(export.readings)
    for further in lists:
        file = pl.lit(further.reading.source_file)
        axis_index, unmatched = match_rows(named, further, language)
        own = [header.carried_as for header in further.reading.headers if header.carried_as]
        names = dict(zip(own, _free_names(own, taken), strict=True))
        taken += names.values()
        rows = further.rows.drop(AXIS_KEY, strict=False).rename(names)
        rows = rows.with_columns(axis_index=axis_index, source_file=file)
        matched.append(rows.drop_nulls("axis_index"))
        warnings = pl.concat([further.warnings, unmatched]).sort("source_row", maintain_order=True)
        lines = rows.select("source_row", "axis_index")
        warnings = warnings.join(lines, on="source_row", how="left", maintain_order="left")
        issues.append(warnings.with_columns(source_file=file))
        headers = [
            replace(header, carried_as=names.get(header.carried_as or ""))
            for header in further.reading.headers
        ]
        readings.append(replace(further.reading, headers=headers))

    rows = pl.concat(matched, how="diagonal")
    if not rows["axis_index"].is_sorted():
        rows = rows.sort("axis_index", maintain_order=True)
    rows, contradictions = _without_contradictions(axes, rows, language)
    names_given = [name for name in rows.columns if name not in ("axis_index", *_PLACE)]
    ours = [name for name in names_given if name in AXIS_COLUMNS]
    winners = _winners(rows, names_given, axes.height)
    joined = axes.with_columns(
        *(_merged(axes, rows, winner) for winner in winners),
        joined_from=_origins(rows, winners.select(ours), axes.height),
    )
    issues += [*contradictions, *(_conflicts(axes, rows, name, language) for name in ours)]
    earlier = _with_errors_replaced(export.issues, rows, winners.select(ours), language)
    all_issues = pl.concat([earlier, *(found.select(earlier.columns) for found in issues)])
    return replace(export, axes=joined, issues=all_issues, readings=readings)


def _free_names(own: list[str], taken: list[str]) -> list[str]:
    """The "Description" of a spare part is not that of its motor, so it gets a number."""
    earlier = [name for name in taken if name not in RESULT_COLUMNS]
    return carried_names([*earlier, *own], RESULT_COLUMNS)[len(earlier) :]


def _winners(rows: pl.DataFrame, names: Sequence[str], axes: int) -> pl.DataFrame:
    """For each axis and column, the position in `rows` of its last filled cell."""
    places = rows.select(_index).with_row_index("position")

    def last_of_each_axis(filled: pl.DataFrame) -> pl.Series:
        last = filled.filter(_index.ne_missing(_index.shift(-1)))
        nowhere = pl.repeat(None, axes, dtype=pl.UInt32, eager=True)
        return nowhere.scatter(last["axis_index"], last["position"])

    of_full_columns = last_of_each_axis(places)
    return pl.DataFrame(
        {
            name: last_of_each_axis(places.filter(rows[name].is_not_null()))
            if rows[name].has_nulls()
            else of_full_columns
            for name in names
        }
    )


def _merged(axes: pl.DataFrame, rows: pl.DataFrame, winner: pl.Series) -> pl.Series:
    name = winner.name
    cells = rows[name].gather(winner)
    if name in axes and axes[name].count() and cells.has_nulls():
        return cells.zip_with(winner.is_not_null(), axes[name])
    return cells


def _origins(rows: pl.DataFrame, winners: pl.DataFrame, axes: int) -> pl.Series:
    """`joined_from`, for each axis."""
    of_axis, position = rows["axis_index"], pl.int_range(rows.height, dtype=pl.UInt32, eager=True)
    has_won = pl.DataFrame([winner.gather(of_axis).eq_missing(position) for winner in winners])
    origins = pl.repeat(None, axes, dtype=pl.String, eager=True)
    if has_won.is_empty():
        return origins
    said = rows.select(_index).with_columns(text=origin(rows.select(_PLACE), has_won)).drop_nulls()
    if said["axis_index"].n_unique() < said.height:
        said = said.group_by(_index, maintain_order=True).agg(pl.col("text").str.join("; "))
    return said["text"].gather(_winners(said, ["text"], axes)["text"])


def _without_contradictions(
    axes: pl.DataFrame, rows: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """Leave out the motor figures of each axis that they would make invalid."""
    names = [name for name in TORQUE_COLUMNS if name in rows]
    if not names:
        return rows, []
    before = axes.select("axis_index", *TORQUE_COLUMNS)
    after = before.with_columns(_merged(axes, rows, w) for w in _winners(rows, names, axes.height))
    was_sound = before.select(RATED_WITHIN_PEAK.fill_null(True)).to_series()
    is_spoilt = _index.is_in(after.filter(~RATED_WITHIN_PEAK, was_sound)["axis_index"].implode())
    spoilt = rows.filter(is_spoilt)
    if spoilt.is_empty():
        return rows, []
    warnings = [_warnings(spoilt.drop_nulls(name), name, _ABOVE_PEAK, language) for name in names]
    return rows.with_columns(pl.when(~is_spoilt).then(pl.col(names))), warnings


def _conflicts(
    axes: pl.DataFrame, rows: pl.DataFrame, name: str, language: Language
) -> pl.DataFrame:
    """A warning for each cell that differs from the one before it."""
    cells = rows.select("axis_index", *_PLACE, name).drop_nulls(name)
    is_first = _index.ne_missing(_index.shift())

    def earlier(column: str) -> pl.Expr:
        in_export = pl.lit(axes[column]).gather(_index)
        return pl.when(is_first).then(in_export).otherwise(pl.col(column).shift())

    # Most columns are new to the export, or agree with it, and then need no more work.
    may_differ = axes[name].count() or not cells.select(is_first.all()).item()
    if not (may_differ and cells.select((earlier(name) != pl.col(name)).any()).item()):
        cells = cells.clear()
    cells = cells.with_columns(
        earlier=earlier(name), file=earlier("source_file"), line=earlier("source_row")
    )
    was, now = (_as_text(column, name, language) for column in ("earlier", name))
    # Neither the case of letters nor the noise of a unit's conversion is a conflict.
    cells = cells.filter(pl.col("earlier") != pl.col(name))
    cells = cells.filter(was.str.to_lowercase() != now.str.to_lowercase())
    place = {"file": pl.col("file"), "line": pl.col("line")}
    return _warnings(cells, name, _CONFLICT, language, earlier=shown(was), **place)


def _as_text(column: str, name: str, language: Language) -> pl.Expr:
    if AXIS_COLUMNS[name].dtype is not pl.Float64:
        return pl.col(column).cast(pl.String)
    text = figure(pl.col(column).round_sig_figs(9))
    return text.str.replace(".", ",", literal=True) if language == "de" else text


def _warnings(
    cells: pl.DataFrame, name: str, text: Text, language: Language, **values: pl.Expr
) -> pl.DataFrame:
    cell = _as_text(name, name, language)
    return cells.with_columns(
        column_name=pl.lit(name),
        raw_value=cell,
        severity=pl.lit("warning"),
        message=say(text, language, column=name, cell=shown(cell), **values),
    )


def _with_errors_replaced(
    issues: pl.DataFrame, rows: pl.DataFrame, winners: pl.DataFrame, language: Language
) -> pl.DataFrame:
    """An unreadable cell of the export does no harm once a further list has the value."""
    name, is_error = pl.col("column_name"), pl.col("severity") == "error"
    concerned = set(issues.filter(is_error)["column_name"]) & set(winners.columns)
    if not concerned:
        return issues
    position = pl.coalesce(
        pl.when(is_error, name == column).then(pl.lit(winners[column]).gather(_index))
        for column in concerned
    )
    file, line = rows.select(pl.col(_PLACE).gather(issues.select(position).to_series()))
    message = say(
        _REPLACED, language, message=pl.col("message"), file=pl.lit(file), line=pl.lit(line)
    )
    is_replaced = line.is_not_null()
    return issues.with_columns(
        severity=pl.when(is_replaced).then(pl.lit("warning")).otherwise("severity"),
        message=pl.when(is_replaced).then(message).otherwise("message"),
    )
