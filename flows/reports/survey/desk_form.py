"""The sheet for the desk: values from data sheets, with one row for all identical drives."""

from dataclasses import replace

import polars as pl

from flows.lists.joined.survey.list_cells import MOTOR
from flows.reports.axis_names import AXIS_NAME
from flows.reports.captions import unknown_labels
from flows.reports.survey import needs, questions
from flows.reports.survey.drive_labels import described, drive_records, sealed
from flows.reports.survey.form import Form, Role, in_order, role_of
from flows.reports.survey.hints import AXIS_HINTS, FROM_THE_PAPERS
from flows.reports.survey.selection import Selection
from schemas.axes import AXIS_COLUMNS
from schemas.survey import AXES, DESK
from schemas.text import Language, Text

# The records of more drives might not fit into one cell.
_MOST_DRIVES_IN_A_ROW = 200
_NAMES_SHOWN = 6
# Twins share a data sheet, but not an alignment record.
_OF_ONE_AXIS = [
    name for name in AXIS_COLUMNS if "misalignment" in name or name == "dial_reading_mm"
]
# "Raw water pump 1" and "Raw water pump 2" are one kind of machine.
_kind = pl.col("machine_text").str.replace_all(r"[\s#-]+(?:\d{1,2}|[A-Z])(\s·|$)", "${1}")
# With the same motor, a mill's X axis moves another load than its Z axis, or than a lathe's X.
_servo_axis = pl.when(~needs.is_general).then(AXIS_NAME.str.replace_all(r"\d", ""))
_drive = pl.struct(
    "plant", "application", "machine_class", "upstream_ratio", *MOTOR, servo=_servo_axis
).hash()

_INSTRUCTION = Text(
    "Fill in the yellow cells from data sheets and manuals. An answer counts for all axes of its "
    "row. If they differ after all, give each a row of its own on the sheet Walk.",
    "Die gelben Zellen laut Datenblatt oder Handbuch ausfüllen. Eine Antwort gilt für alle Achsen "
    "der Zeile. Sind sie doch verschieden: je eine eigene Zeile im Blatt Rundgang.",
)
_ASK_MAKER = Text("Ask the maker: ", "Hersteller fragen: ")


def desk_form(selection: Selection, language: Language) -> Form:
    names = questions.of_the_desk(selection.asked)
    waiting = selection.waiting(names, name=AXIS_NAME, kind=_kind, drive=_drive)
    groups = _identical_drives(waiting, names)
    listed = groups.head(selection.most_rows)
    axes, asked = selection.rows(listed["axis_index"].list.first()), listed.select(names)
    names = in_order([cells.name for cells in asked if cells.any()], AXIS_HINTS)

    records = drive_records(selection.run, listed["axis_index"].explode().drop_nulls())
    drives = [[records[index] for index in indices] for indices in listed["axis_index"]]
    motors = [replace(each[0], coupling=None, told_apart_by=[]) for each in drives]
    about, drive = described(motors, language)
    about = listed["kind"].fill_null(about).alias("about")
    labels = pl.DataFrame([listed["axis_names"], about, drive])
    blank = pl.DataFrame(schema={name: AXIS_COLUMNS[name].dtype for name in names})
    cells = labels.hstack(blank.clear(axes.height) if names else [])
    cells = cells.hstack(
        axes.with_columns(also_needed=_for_the_maker(axes, language))[["also_needed"]]
    )
    roles = axes.select(
        role_of(
            name,
            (pl.lit(asked[name]) & questions.is_asked_first(name), Role.ASKED_FIRST),
            (pl.lit(asked[name]), Role.ASKED),
        )
        for name in names
    )
    hints = {name: AXIS_HINTS.get(name, FROM_THE_PAPERS) for name in names}
    cells, left_out = sealed(cells, labels.width, drives), groups.height - listed.height
    return Form(replace(AXES, name=DESK), _INSTRUCTION, cells, roles, hints, left_out)


def _identical_drives(axes: pl.DataFrame, questions: list[str]) -> pl.DataFrame:
    """One row for the axes with the same drive and the same `questions`, in their order."""
    is_single = pl.any_horizontal(False, *(name for name in _OF_ONE_AXIS if name in questions))
    single = pl.when(is_single).then("axis_index").alias("single")
    group = [*map(pl.col, ("drive", "kind", *questions)), single]
    part = pl.int_range(pl.len()).over(group) // _MOST_DRIVES_IN_A_ROW
    groups = axes.group_by(*group, part.alias("part"), maintain_order=True)
    names, count = pl.col("names").list.join(", "), pl.col("axis_index").list.len()
    return groups.agg("axis_index", names=pl.col("name").head(_NAMES_SHOWN)).with_columns(
        axis_names=pl.when(count > _NAMES_SHOWN)
        .then(pl.format("{}, … ({})", names, count))
        .otherwise(names)
    )


def _for_the_maker(axes: pl.DataFrame, language: Language) -> pl.Expr:
    """What holds an axis up that no cell can settle."""
    labels = unknown_labels(language)
    asked = [
        pl.when(needs.is_open(name)).then(pl.lit(labels[name]))
        for name in needs.names_in(axes["unknowns"])
        if name.startswith("maker.") or name == "catalog.method"
    ]
    listed = pl.concat_str(pl.lit(None, pl.String), *asked, separator=", ", ignore_nulls=True)
    return _ASK_MAKER.to(language) + listed.replace("", None)
