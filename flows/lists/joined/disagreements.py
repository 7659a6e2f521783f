"""Where a joined cell is at odds with an earlier one, or with the rest of its axis."""

import polars as pl

from flows.lists.joined.last_cells import PLACE, merged, winners_of
from flows.tables.messages import input_issues, shown
from schemas.axes import APPLICATIONS, AXIS_COLUMNS
from schemas.axis_rules import RATED_WITHIN_PEAK, TORQUE_COLUMNS
from schemas.driven_machines import names_driven_machine
from schemas.labels import labelled
from schemas.motor_rules import IS_INDUCTION
from schemas.text import Language, Text, figure, say, with_decimal_mark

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
_NO_APPLICATION = Text(
    '{column} "{cell}" does not say how this motor drives the axis, and is not used. Write one of '
    "{words}.",
    '{column} "{cell}" sagt nicht, wie dieser Motor die Achse antreibt, und wird nicht verwendet. '
    "Möglich sind {words}.",
)
_index = pl.col("axis_index")


def without_unclear_applications(
    axes: pl.DataFrame, rows: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """Leave out free text, unless it names a driven machine and the motor can be no servo motor."""
    name = "application"
    if name not in rows or rows[name].is_in(APPLICATIONS).all():
        return rows, []
    of_motor = sorted({"motor_type_code", *IS_INDUCTION.meta.root_names()} - {name})
    winners = winners_of(rows, [column for column in of_motor if column in rows], axes.height)
    motors = axes.select(name, *of_motor).with_columns(merged(axes, rows, w) for w in winners)
    may_be_servo = (pl.col("motor_class") == "servo").fill_null(
        pl.col("motor_type_code").is_not_null() & ~IS_INDUCTION
    )
    is_clear = pl.col(name).is_in(APPLICATIONS) | (
        names_driven_machine(pl.col(name))
        & ~pl.lit(motors.select(may_be_servo).to_series()).gather(_index)
    )
    words = pl.lit(", ".join(APPLICATIONS))
    warnings = _warnings(rows.filter(~is_clear), name, _NO_APPLICATION, language, words=words)
    return rows.with_columns(pl.when(is_clear).then(name)), [warnings]


def without_contradictions(
    axes: pl.DataFrame, rows: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """Leave out the motor figures of each axis that they would make invalid."""
    names = [name for name in TORQUE_COLUMNS if name in rows]
    if not names:
        return rows, []
    before = axes.select("axis_index", *TORQUE_COLUMNS)
    after = before.with_columns(merged(axes, rows, w) for w in winners_of(rows, names, axes.height))
    was_sound = before.select(RATED_WITHIN_PEAK.fill_null(True)).to_series()
    is_spoilt = _index.is_in(after.filter(~RATED_WITHIN_PEAK, was_sound)["axis_index"].implode())
    spoilt = rows.filter(is_spoilt)
    if spoilt.is_empty():
        return rows, []
    warnings = [_warnings(spoilt.drop_nulls(name), name, _ABOVE_PEAK, language) for name in names]
    return rows.with_columns(pl.when(~is_spoilt).then(pl.col(names))), warnings


def conflicts(
    axes: pl.DataFrame, rows: pl.DataFrame, name: str, language: Language
) -> pl.DataFrame:
    """A warning for each cell that differs from the one before it."""
    cells = rows.select("axis_index", *PLACE, name).drop_nulls(name)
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
    return with_decimal_mark(text, language)


def _warnings(
    cells: pl.DataFrame, name: str, text: Text, language: Language, **values: pl.Expr
) -> pl.DataFrame:
    cell, label = _as_text(name, name, language), labelled(AXIS_COLUMNS[name]).to(language)
    message = say(text, language, column=label, cell=shown(cell), **values)
    return input_issues(cells.with_columns(raw_value=cell), name, "warning", message)


def with_errors_replaced(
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
    file, line = rows.select(pl.col(PLACE).gather(issues.select(position).to_series()))
    message = say(
        _REPLACED, language, message=pl.col("message"), file=pl.lit(file), line=pl.lit(line)
    )
    is_replaced = line.is_not_null()
    return issues.with_columns(
        severity=pl.when(is_replaced).then(pl.lit("warning")).otherwise("severity"),
        message=pl.when(is_replaced).then(message).otherwise("message"),
    )
