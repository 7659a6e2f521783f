"""The rules that make a row invalid. pandera finds the rows; this module words the issues."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from flows.catalog.catalog import Catalog
from flows.lists.applications import settle_applications
from flows.lists.axis_list import Export
from flows.lists.joined.origins import at_joined_cells
from flows.lists.machine_texts import class_warnings
from flows.lists.plausibility import peak_warnings, torque_in_words, unit_warnings
from flows.lists.safe_hints import list_hint_warnings, safe_hints
from flows.lists.users_headers import with_users_headers
from flows.tables.cells.allowed_values import out_of_range
from flows.tables.messages import input_issues, shown
from schemas.api import AXES
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, MOTOR_RATED_TORQUE_NM
from schemas.axis_checks import ROW_CHECKS
from schemas.axis_rules import TORQUE_COLUMNS
from schemas.issues import ISSUE_COLUMNS
from schemas.labels import labelled
from schemas.text import Language, Text, figure, say
from schemas.validation import schema_errors

_MISSING = Text("{column} is empty. Fill it in.", "{column} ist leer. Bitte eintragen.")
_ABOVE_PEAK = Text(
    "The rated torque of {rated} Nm from {column} is above the peak torque of {peak} Nm in "
    "{peak_column}. Check whether they are swapped.",
    "Das Nennmoment von {rated} Nm aus {column} liegt über dem Spitzenmoment von {peak} Nm in "
    "{peak_column}. Prüfen, ob die Werte vertauscht sind.",
)
_NO_TORQUE = Text(
    "The motor torque is missing. Fill in {motor_power_kw} with {rated_speed_rpm}, or "
    "{motor_type_code}, {motor_rated_torque_nm} or {motor_peak_torque_nm}.",
    "Das Motormoment fehlt. {motor_power_kw} mit {rated_speed_rpm} eintragen, oder "
    "{motor_type_code}, {motor_rated_torque_nm} oder {motor_peak_torque_nm}.",
)
_NO_SPEED = Text(
    "{rated_speed_rpm} is missing, and without it the power gives no torque. Fill it in.",
    "{rated_speed_rpm} fehlt, und aus der Leistung allein folgt kein Moment. Bitte eintragen.",
)
_TWICE = Text(
    '{column} "{cell}" is a duplicate: the same plant, machine and axis stand in {file}, line '
    "{line}. Delete or rename one.",
    '{column} "{cell}" ist doppelt: Werk, Maschine und Achse stehen ebenso in {file}, Zeile '
    "{line}. Einen Eintrag löschen oder umbenennen.",
)
_INDEX, _CELL = pl.col("axis_index"), pl.col("raw_value")


class _Failure(NamedTuple):
    """A check of the schema that some rows fail."""

    column: str
    check: str
    breaks: pl.Series


def validate_axes(export: Export, language: Language, catalog: Catalog | None = None) -> Export:
    """Null the cells that break a rule, and give each invalid row its `problem`.

    Without a `catalog`, no motor is known to be a servo motor by its type code.
    """
    hints = safe_hints(export, lambda tried: _validated(tried, language, catalog).axes["problem"])
    issues = pl.concat([*list_hint_warnings(hints, language), export.issues])
    return _validated(replace(export, issues=issues, hints=hints), language, catalog)


def _validated(export: Export, language: Language, catalog: Catalog | None) -> Export:
    axes, of_applications = settle_applications(export, catalog, language)
    export = replace(export, axes=axes, issues=pl.concat([export.issues, *of_applications]))
    read = export.issues.filter(severity="error")
    failures = _failures(axes)
    axes, cell_errors = _cell_errors(export, failures, read, language)
    faulty = pl.concat(e.select("axis_index", "column_name") for e in (read, *cell_errors))
    found = [
        *cell_errors,
        *_torque_errors(axes, failures, faulty, language),
        *_key_errors(axes, failures, faulty, language),
        *([class_warnings(axes, catalog.machines, language)] if catalog else []),
        *unit_warnings(axes, language),
        *peak_warnings(axes, language),
    ]
    issues = pl.concat([export.issues, *found])
    issues = at_joined_cells(issues, axes).sort("axis_index", maintain_order=True)
    places = axes.select("source_file", "source_row", *AXIS_KEY)
    places = places.select(pl.all().gather(issues["axis_index"]))
    issues = issues.with_columns(
        *places.select(AXIS_KEY),
        *(pl.coalesce(name, places[name]) for name in ("source_file", "source_row")),
    ).select(*ISSUE_COLUMNS)
    issues = with_users_headers(issues, export.readings, language)
    return replace(export, axes=_with_problems(axes, issues), issues=issues)


def _failures(axes: pl.DataFrame) -> list[_Failure]:
    if not (errors := schema_errors(AXES, axes, also=list(ROW_CHECKS))):
        return []
    if any(error.check_output is None for error in errors.schema_errors):
        raise errors  # A wrong type is a fault of ours.
    return [
        _Failure(
            error.schema.name,
            error.check if isinstance(error.check, str) else error.check.name,
            ~error.check_output.to_series(),
        )
        for error in errors.schema_errors
    ]


def _of(failures: Sequence[_Failure], *checks: str) -> list[_Failure]:
    return [failure for failure in failures if failure.check in checks]


def _errors(rows: pl.DataFrame, column: str, message: pl.Expr) -> pl.DataFrame:
    return input_issues(rows, column, "error", message)


def _is_sound(faulty: pl.DataFrame, columns: Sequence[str]) -> pl.Expr:
    """False where one of `columns`, or the row as a whole, has been reported already."""
    reported = faulty.filter(pl.col("column_name").is_in(columns).fill_null(True))
    return ~_INDEX.is_in(reported["axis_index"].implode())


def _cell_errors(
    export: Export, failures: Sequence[_Failure], read: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    axes, errors = export.axes, []
    for name, rule, breaks in _of(failures, "not_nullable", "allowed"):
        rows = axes.select("axis_index", name).filter(breaks).filter(_is_sound(read, [name]))
        if rule == "not_nullable":
            rows = rows.with_columns(raw_value=pl.lit(None, pl.String))
            label = labelled(AXIS_COLUMNS[name]).to(language)
            errors.append(_errors(rows, name, say(_MISSING, language, column=label)))
            continue
        # A cell that broke an earlier rule is null by now, and is not reported again.
        rows = _with_text(rows.drop_nulls(name), name, export.as_written)
        errors.append(_errors(rows, name, out_of_range(AXIS_COLUMNS[name], language)))
        axes = axes.with_columns(pl.when(~breaks).then(name))
    return axes, errors


def _with_text(rows: pl.DataFrame, name: str, as_written: pl.DataFrame) -> pl.DataFrame:
    written = as_written.filter(column_name=name).drop("column_name")
    return rows.join(written, on="axis_index", how="left")


def _torque_errors(
    axes: pl.DataFrame, failures: Sequence[_Failure], faulty: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    torques = axes.select("axis_index", *TORQUE_COLUMNS)
    labels = {name: labelled(AXIS_COLUMNS[name]).to(language) for name in TORQUE_COLUMNS}
    errors = []
    for name, rule, breaks in _of(failures, "rated_within_peak", "has_torque"):
        rows = torques.filter(breaks).with_columns(raw_value=figure(pl.col(name)))
        message = say(_NO_TORQUE, language, **labels)
        causes: Sequence[str] = TORQUE_COLUMNS
        if rule == "rated_within_peak":
            causes = (name,)
            nameplate = f"{labels['motor_power_kw']} / {labels['rated_speed_rpm']}"
            source = pl.when(_CELL.is_null()).then(pl.lit(nameplate)).fill_null(labels[name])
            rated, peak = (
                torque_in_words(torque, language)
                for torque in (MOTOR_RATED_TORQUE_NM, pl.col("motor_peak_torque_nm"))
            )
            message = say(
                _ABOVE_PEAK,
                language,
                rated=rated,
                peak=peak,
                column=source,
                peak_column=labels["motor_peak_torque_nm"],
            )
        rows = rows.filter(_is_sound(faulty, causes))
        if rule == "has_torque":
            has_power = pl.col("motor_power_kw").is_not_null()
            no_speed = say(_NO_SPEED, language, **labels)
            errors.append(_errors(rows.filter(has_power), "rated_speed_rpm", no_speed))
            rows = rows.filter(~has_power)
        errors.append(_errors(rows, name, message))
    return errors


def _key_errors(
    axes: pl.DataFrame, failures: Sequence[_Failure], faulty: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    keys = axes.select("axis_index", "source_file", "source_row", *AXIS_KEY)
    unread = faulty.filter(pl.col("column_name").is_not_null())

    def of_twin(name: str) -> pl.Expr:
        first, last = pl.col(name).first().over(AXIS_KEY), pl.col(name).last().over(AXIS_KEY)
        return pl.when(pl.struct(AXIS_KEY).is_first_distinct()).then(last).otherwise(first)

    message = say(
        _TWICE,
        language,
        column=labelled(AXIS_COLUMNS["axis_id"]).to(language),
        cell=shown(_CELL),
        file=of_twin("source_file"),
        line=of_twin("source_row"),
    )
    errors = []
    for name, _, breaks in _of(failures, "unique_key"):
        # A key with a cell that could not be read only looks like its twin.
        twins = keys.filter(breaks, _is_sound(unread, AXIS_KEY))
        twins = twins.filter(pl.struct(AXIS_KEY).is_duplicated())
        errors.append(_errors(twins.with_columns(raw_value=name), name, message))
    return errors


def _with_problems(axes: pl.DataFrame, issues: pl.DataFrame) -> pl.DataFrame:
    errors = issues.select("axis_index", "severity", "message").filter(severity="error")
    if errors.is_empty():
        return axes
    problems = errors.group_by("axis_index").agg("message")
    places = pl.repeat(None, axes.height, dtype=pl.UInt32, eager=True)
    places.scatter(problems["axis_index"], pl.int_range(problems.height, eager=True))
    return axes.with_columns(problem=problems["message"].list.join(" ").gather(places))
