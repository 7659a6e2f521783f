"""The rules that make a row invalid. pandera finds the rows; this module words the issues."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from flows.catalog.catalog import Catalog
from flows.lists.applications import settle_applications
from flows.lists.axis_list import Export
from flows.lists.joined.origins import at_joined_cells
from flows.lists.plausibility import peak_warnings, torque_in_words, unit_warnings
from flows.tables.cells.allowed_values import out_of_range
from flows.tables.messages import input_issues, say, shown
from schemas import validation
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, MOTOR_RATED_TORQUE_NM
from schemas.axis_rules import KEY_SCHEMA, TORQUE_COLUMNS, TORQUE_SCHEMA
from schemas.issues import ISSUE_COLUMNS
from schemas.labels import labelled
from schemas.text import Language, Text, figure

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
_TWICE = Text(
    '{column} "{cell}" is a duplicate: the same plant, machine and axis stand in {file}, line '
    "{line}. Delete or rename one.",
    '{column} "{cell}" ist doppelt: Werk, Maschine und Achse stehen ebenso in {file}, Zeile '
    "{line}. Einen Eintrag löschen oder umbenennen.",
)
_INDEX, _CELL = pl.col("axis_index"), pl.col("raw_value")


def validate_axes(export: Export, language: Language, catalog: Catalog | None = None) -> Export:
    """Null the cells that break a rule, and give each invalid row its `problem`.

    Without a `catalog`, no motor is known to be a servo motor by its type code.
    """
    axes, of_applications = settle_applications(export, catalog, language)
    export = replace(export, axes=axes, issues=pl.concat([export.issues, *of_applications]))
    read = export.issues.filter(severity="error")
    axes, cell_errors = _check_cells(export, read, language)
    faulty = pl.concat(e.select("axis_index", "column_name") for e in (read, *cell_errors))
    found = [
        *cell_errors,
        *_check_torques(axes, faulty, language),
        *_check_keys(axes, faulty, language),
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
    return replace(export, axes=_with_problems(axes, issues), issues=issues)


def _failures(
    schema: validation.TableSchema, rows: pl.DataFrame
) -> Iterator[tuple[str, str, pl.Series]]:
    """The column, the rule, and which of `rows` break it."""
    if errors := validation.schema_errors(schema, rows):
        for error in errors.schema_errors:
            if error.check_output is None:
                raise errors  # A wrong type or a missing column is a fault of ours.
            rule = error.check if isinstance(error.check, str) else error.check.name
            yield error.schema.name, rule, ~error.check_output.to_series()


def _errors(rows: pl.DataFrame, column: str, message: pl.Expr) -> pl.DataFrame:
    return input_issues(rows, column, "error", message)


def _is_sound(faulty: pl.DataFrame, columns: Sequence[str]) -> pl.Expr:
    """False where one of `columns`, or the row as a whole, has been reported already."""
    reported = faulty.filter(pl.col("column_name").is_in(columns).fill_null(True))
    return ~_INDEX.is_in(reported["axis_index"].implode())


def _check_cells(
    export: Export, read: pl.DataFrame, language: Language
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    axes, errors = export.axes, []
    columns = [c for c in AXIS_COLUMNS.values() if c.required or axes[c.name].count()]
    schema = validation.table_schema("axes", columns)
    for name, rule, breaks in _failures(schema, axes.select(c.name for c in columns)):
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


def _check_torques(
    axes: pl.DataFrame, faulty: pl.DataFrame, language: Language
) -> list[pl.DataFrame]:
    torques = axes.select("axis_index", *TORQUE_COLUMNS)
    labels = {name: labelled(AXIS_COLUMNS[name]).to(language) for name in TORQUE_COLUMNS}
    errors = []
    for name, rule, breaks in _failures(TORQUE_SCHEMA, torques):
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
        errors.append(_errors(rows.filter(_is_sound(faulty, causes)), name, message))
    return errors


def _check_keys(axes: pl.DataFrame, faulty: pl.DataFrame, language: Language) -> list[pl.DataFrame]:
    keys = axes.select("axis_index", "source_file", "source_row", *AXIS_KEY)
    # Equal keys have equal hashes, and hashes take far less memory to compare.
    hashes = keys.select(AXIS_KEY).hash_rows()
    if hashes.n_unique() == keys.height:
        return []
    unread = faulty.filter(pl.col("column_name").is_not_null())
    suspects = keys.filter(hashes.is_duplicated()).filter(_is_sound(unread, AXIS_KEY))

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
    return [
        _errors(suspects.filter(breaks).with_columns(raw_value=name), name, message)
        for name, _, breaks in _failures(KEY_SCHEMA, suspects)
    ]


def _with_problems(axes: pl.DataFrame, issues: pl.DataFrame) -> pl.DataFrame:
    errors = issues.select("axis_index", "severity", "message").filter(severity="error")
    if errors.is_empty():
        return axes
    problems = errors.group_by("axis_index").agg("message")
    places = pl.repeat(None, axes.height, dtype=pl.UInt32, eager=True)
    places.scatter(problems["axis_index"], pl.int_range(problems.height, eager=True))
    return axes.with_columns(problem=problems["message"].list.join(" ").gather(places))
