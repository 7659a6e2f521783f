"""The sheets with one row for each axis: the questions for the walk, and the answers so far."""

from dataclasses import replace

import polars as pl

from flows.lists.joined.origins import came_from, joined_cells
from flows.reports.captions import translated
from flows.reports.survey import needs, questions
from flows.reports.survey.drive_labels import described, drive_records, sealed
from flows.reports.survey.form import Form, Role, role_of
from flows.reports.survey.hints import AXIS_HINTS
from flows.reports.survey.selection import Selection
from flows.store.listed_axes import validated_axes
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.survey import ANSWERS, ASKED_ON_THE_WALK, AXES, REMARK, RESTATED
from schemas.text import Language, Text, figure, say, with_decimal_mark
from sizing.advice.adjustments import rounded

_index = pl.col("axis_index")


def walk_form(selection: Selection, language: Language) -> Form:
    waiting = selection.for_the_walk
    listed = waiting.head(selection.most_rows)
    axes = _by_area_and_machine(selection.rows(listed["axis_index"]))
    asked = questions.cut_to_one_visit(axes, listed.drop("axis_index")[axes["survey rank"]])
    # Whoever finds a gear can read its ratio on the same visit.
    may_add = {"upstream_ratio": asked["on_motor_shaft"]}
    names = [name for name in asked.columns if (asked[name] | may_add.get(name, False)).any()]
    roles = axes.select(
        role_of(
            name,
            (pl.lit(asked[name]) & questions.is_asked_first(name), Role.ASKED_FIRST),
            (pl.lit(asked[name]), Role.ASKED),
            (pl.lit(may_add.get(name, False)), Role.OPTIONAL),
        )
        for name in names
    )
    reason = pl.col("survey reason").cast(pl.String).replace(translated(_REASONS, language))
    reason = (
        pl.when(needs.has_unknown_coupling)
        .then(pl.lit(_UNKNOWN_NAME.to(language)))
        .otherwise(reason)
    )
    why = pl.concat_str(reason, _torque_to_bear(language), separator=". ", ignore_nulls=True)
    notes = axes.select(why_listed=why)
    empty = pl.DataFrame(schema={name: AXIS_COLUMNS[name].dtype for name in names})
    blank = empty.clear(axes.height).with_columns(
        pl.Series(REMARK.name, [None] * axes.height, pl.String)
    )
    form = _form(selection, axes, notes, blank, roles, language)
    return replace(form, instruction=_FILL_IN, rows_left_out=len(waiting) - axes.height)


def answers_form(selection: Selection, language: Language) -> Form:
    """Every answer that this run used, so that the new survey can replace the old one."""
    run, surveys = selection.run, selection.surveys
    axes = _by_area_and_machine(selection.results.filter(selection.is_visited).collect())
    origins = joined_cells(axes).filter(pl.col("source_file").is_in(surveys))
    names = [
        n for n in dict.fromkeys([*ASKED_ON_THE_WALK, *AXIS_COLUMNS]) if n in origins["column_name"]
    ]
    # The results show what the audit made of an answer, and these the answer itself.
    validated = pl.concat(
        validated_axes(run, audit).select(_index, "joined_from", *names) for audit in run.audits
    )
    given = axes.select(_index).lazy().join(validated, on="axis_index", maintain_order="left")
    answers = given.select(
        _index, *(pl.when(came_from(surveys, name)).then(name) for name in names)
    ).collect()
    remarks = axes.get_column(REMARK.name, default=pl.Series([None] * axes.height))
    answers = answers.with_columns(remarks.cast(pl.String).alias(REMARK.name)).drop("axis_index")
    roles = answers.select(
        role_of(name, (pl.col(name).is_not_null(), Role.ANSWERED), (pl.lit(True), Role.OPTIONAL))
        for name in answers.columns
    )
    form = _form(selection, axes, pl.DataFrame(), answers, roles, language)
    return replace(form, sheet=replace(AXES, name=ANSWERS), hints={})


def _by_area_and_machine(axes: pl.DataFrame) -> pl.DataFrame:
    """Each plant, area and machine stays together, in the place of its first axis."""
    rank = pl.int_range(pl.len()).alias("survey rank")
    groups = (["plant"], ["plant", "plant_area"], ["plant", "plant_area", "machine"])
    firsts = [pl.col("survey rank").min().over(group) for group in groups]
    return axes.with_columns(rank).sort(*firsts, "survey rank")


def _form(
    selection: Selection,
    axes: pl.DataFrame,
    notes: pl.DataFrame,
    answers: pl.DataFrame,
    roles: pl.DataFrame,
    language: Language,
) -> Form:
    """The columns that name and describe each axis, then `notes`, then `answers`."""
    by_index = drive_records(selection.run, axes["axis_index"])
    records = [by_index[index] for index in axes["axis_index"]]
    shown = [
        replace(each, coupling=name, told_apart_by=[t for t in each.told_apart_by if t != area])
        for each, (area, name) in zip(records, axes["plant_area", "coupling"].rows(), strict=True)
    ]
    labels = axes.select("plant", "plant_area", *AXIS_KEY[1:])
    labels = labels.hstack([*described(shown, language), *notes])
    labels = labels.select(
        cells.name for cells in labels if cells.count() or cells.name == "axis_id"
    )

    kinds = selection.run.catalog.machine_labels(language)
    if "machine_class" in answers:
        answers = answers.with_columns(pl.col("machine_class").replace(kinds))
    restated = {name: RESTATED[name] for name in answers.columns if name in RESTATED}
    new_names = {name: question.column.name for name, question in restated.items()}
    answers = answers.with_columns(each.to_answer(pl.col(n)) for n, each in restated.items())
    if REMARK.name not in roles:
        roles = roles.with_columns(pl.Series(REMARK.name, [Role.OPTIONAL] * axes.height, pl.UInt8))
    cells = sealed(labels.hstack(answers.rename(new_names)), labels.width, [[r] for r in records])
    hints = {new_names.get(name, name): hint for name, hint in AXIS_HINTS.items()}
    choices = {"machine_class": sorted(kinds.values())}
    return Form(AXES, _KEPT, cells, roles.rename(new_names), hints, choices=choices)


_FILL_IN = Text(
    "Fill in the yellow cells, the darker first. Lock the drive out before you open a guard. If "
    "there is no coupling, or no name on it, say so in your remark.",
    "Die gelben Zellen ausfüllen, die dunkleren zuerst. Vor dem Öffnen einer Abdeckung den Antrieb "
    "freischalten. Fehlt die Kupplung oder ihr Name: das als Bemerkung eintragen.",
)
_KEPT = Text(
    "These answers count in every run with this file. Correct a wrong one here, or empty its cell.",
    "Diese Antworten gelten in jedem Lauf mit dieser Datei. Falsches hier berichtigen oder leeren.",
)
# Never the words of a verdict, where typical values prove nothing.
_REASONS = {
    "order_waits": Text(
        "Fails: look before ordering", "Nicht bestanden: vor dem Bestellen ansehen"
    ),
    "would_fail": Text("Would fail", "Fiele durch"),
    "has_changed": Text("Changed since the last survey", "Seit dem letzten Bogen geändert"),
    "lacks_gear_ratio": Text("Sits behind a gear", "Sitzt hinter einem Getriebe"),
    "stays_open": Text("Still open", "Weiter offen"),
    "holds_weight": Text("Holds a weight", "Hält ein Gewicht"),
    "unnamed": Text("No coupling named", "Keine Kupplung genannt"),
    "would_pass": Text("Would pass", "Bestünde"),
}
_UNKNOWN_NAME = Text("Name not in the catalog", "Name nicht im Katalog")
_TYPICAL_TORQUE = Text(
    "Should have {typical} Nm, at least {least}", "Soll: {typical} Nm, mindestens {least}"
)
_LEAST_TORQUE = Text("Needs more than {least} Nm", "Braucht mehr als {least} Nm")
_ON_THE_MOTOR = Text(", if on the motor's shaft", ", falls auf der Motorwelle")


def _torque_to_bear(language: Language) -> pl.Expr:
    least, typical = (
        with_decimal_mark(figure(torque), language)
        for torque in (
            rounded(pl.col("least_torque_nm"), "at_most", digits=3),
            rounded(pl.col("typical_torque_nm"), "at_least", digits=3),
        )
    )
    torque = (
        pl.when(typical.is_not_null())
        .then(say(_TYPICAL_TORQUE, language, typical=typical, least=least))
        .when(least.is_not_null())
        .then(say(_LEAST_TORQUE, language, least=least))
    )
    where = pl.when("torque_on_motor_shaft_only").then(pl.lit(_ON_THE_MOTOR.to(language)))
    return torque + where.fill_null("")
