"""The sheet for the desk: values from data sheets, with one row for all identical drives."""

from dataclasses import replace

import polars as pl

from flows.lists.joined.survey.list_cells import MOTOR
from flows.reports.axis_names import AXIS_NAME
from flows.reports.captions import unknown_labels
from flows.reports.survey import needs, questions
from flows.reports.survey.drive_labels import described, drive_records, sealed
from flows.reports.survey.form import MOST_OPEN_ROWS, Form, Role, in_order, role_of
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

_INSTRUCTION = Text(
    "Fill in the yellow cells from data sheets and manuals. An answer counts for all axes of its "
    "row. If they differ after all, give each a row of its own on the sheet Walk.",
    "Die gelben Zellen laut Datenblatt oder Handbuch ausfüllen. Eine Antwort gilt für alle Achsen "
    "der Zeile. Sind sie doch verschieden: je eine eigene Zeile im Blatt Rundgang.",
)
_ASK_MAKER = Text("Ask the maker: ", "Hersteller fragen: ")


def desk_form(selection: Selection, language: Language) -> Form:
    names = questions.of_the_desk(selection.asked)
    waiting = selection.waiting(names).to_series()
    axes = selection.rows(waiting.head(MOST_OPEN_ROWS))
    asked = axes.select(selection.asked[name] for name in names)
    groups = _identical_drives(axes, asked)
    listed = groups.head(selection.most_rows)
    first = listed["rows"].list.first()
    axes, asked = axes[first], asked[first]
    names = in_order([cells.name for cells in asked if cells.any()], AXIS_HINTS)

    records = drive_records(selection.run, listed["axis_index"].explode().drop_nulls())
    drives = [[records[index] for index in indices] for indices in listed["axis_index"]]
    motors = [replace(each[0], coupling=None, told_apart_by=[]) for each in drives]
    about, as_listed = described(motors, language)
    about = listed["kind"].fill_null(about).alias("about")
    labels = pl.DataFrame([listed["axis_names"], about, as_listed])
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


def _identical_drives(axes: pl.DataFrame, asked: pl.DataFrame) -> pl.DataFrame:
    """One row for the axes with the same motor, kind of machine and questions, in their order."""
    is_single = pl.any_horizontal(False, *(pl.lit(asked[n]) for n in _OF_ONE_AXIS if n in asked))
    keys = axes.select(
        "plant",
        "application",
        "machine_class",
        "upstream_ratio",
        *MOTOR,
        kind=_kind,
        single=pl.when(is_single).then("axis_index"),
        # An X axis moves another load than the Z axis beside it, on the same motor.
        servo_axis=pl.when(~needs.is_general).then(pl.col("axis_id").str.replace_all(r"\d", "")),
    ).hstack(asked.rename("asks {}".format))
    rows = axes.select("axis_index", name=AXIS_NAME, kind=_kind).with_row_index("rows")
    rows = rows.with_columns(group=keys.hash_rows())
    part = pl.int_range(pl.len()).over("group") // _MOST_DRIVES_IN_A_ROW
    names = pl.col("name").head(_NAMES_SHOWN).str.join(", ")
    return rows.group_by("group", part.alias("part"), maintain_order=True).agg(
        "rows",
        "axis_index",
        pl.col("kind").first(),
        axis_names=pl.when(pl.len() > _NAMES_SHOWN)
        .then(pl.format("{}, … ({})", names, pl.len()))
        .otherwise(names),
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
