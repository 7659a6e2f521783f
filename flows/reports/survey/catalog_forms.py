"""The sheets of couplings and motors: what the catalog lacks, and the answers so far."""

from collections.abc import Iterable, Sequence

import polars as pl

from flows.catalog.definitions import grip_by_part
from flows.catalog.overlay import loosely
from flows.catalog.survey_answers import NEEDED_OF_NEW_PART, answered, is_from_survey, last_answers
from flows.reports.survey.form import MOST_OPEN_ROWS, Form, Role, in_order, role_of
from flows.reports.survey.hints import COUPLING_HINTS, MOTOR_HINTS
from flows.reports.survey.needs import ASKED_OF_CATALOG, is_open
from flows.store.stored_run import Run
from schemas.survey import COUPLINGS, GUIDANCE, MOTORS
from schemas.text import Language, Text

_COUPLINGS = Text(
    "Fill in the yellow cells from the maker's data sheet, once for all axes. "
    "If a name is only misspelt, correct it where it was entered.",
    "Die gelben Zellen laut Datenblatt ausfüllen, einmal für alle Achsen. "
    "Ist ein Name nur falsch geschrieben: dort berichtigen, wo er steht.",
)
_MOTORS = Text(
    "Servo motors that the catalog lacks. Fill in the yellow cells from the data sheet, once for "
    "all axes.",
    "Servomotoren, die im Katalog fehlen. Die gelben Zellen laut Datenblatt ausfüllen, einmal für "
    "alle Achsen.",
)
_LACKS_FIGURE = Text("The catalog lacks a figure.", "Im Katalog fehlt ein Wert.")
_LACKS_GRIP = Text("The catalog lacks the grip on this bore.", "Im Katalog fehlt der Reibschluss.")
_ASKED_OF_NEW_PART = (*NEEDED_OF_NEW_PART, "rated_torque_nm", "max_speed_rpm")
_ASKED_OF_NEW_MOTOR = [name for name in MOTOR_HINTS if name not in ("shaft_mm", "source")]
_GRIP = "friction_torque_nm"
_COUNT = pl.len().alias("axis_count")
_asks = pl.col("asks")


def couplings_form(run: Run, axes: pl.DataFrame, language: Language) -> Form:
    """The sheet Couplings, for the `axes` that `open_axes` gives."""
    parts, key = run.catalog.parts, COUPLINGS.key
    codes = {k: v for audit in run.audits for k, v in audit.preferences["stock_codes"].items()}
    unknown = axes.filter("has_unknown_coupling").select(
        part_id=pl.col("coupling").replace(codes), why_listed="reason"
    )
    needed = pl.concat(
        [
            _counted(unknown, "part_id", _ASKED_OF_NEW_PART),
            _lacking_figures(axes, language),
            _lacking_grip(axes, run, language),
        ],
        how="diagonal",
    )
    rows, left_out = _with_answers(needed, _answers(run, "couplings"), key)
    is_new = ~pl.col("part_id").is_in(parts.filter(~is_from_survey)["part_id"].implode())
    has_bore = pl.col("bore_mm").is_not_null()
    names = _columns(rows, [name for name in COUPLING_HINTS if name not in key], COUPLINGS.columns)
    grip = ["bore_mm", *["fit"] * bool(rows["fit"].count()), _GRIP, "source"]
    names = [*(name for name in in_order(names, COUPLING_HINTS) if name not in grip), *grip]
    known = rows.select("part_id").join(parts, on="part_id", how="left", maintain_order="left")
    known = known.select(pl.when(~rows.select(is_new).to_series()).then(pl.all()))

    def value(name: str) -> pl.Expr:
        is_shown = name in known and name != "source"
        return pl.coalesce(name, known[name]) if is_shown else pl.col(name)

    def role(name: str) -> pl.Expr:
        is_optional = is_new & (pl.col(_GRIP).is_null() | ~has_bore) & ~_asks_for(_GRIP)
        return role_of(
            name,
            (pl.col(name).is_not_null(), Role.LABEL if name in key else Role.ANSWERED),
            (_asks_for(name), Role.ASKED),
            (value(name).is_not_null(), Role.KNOWN),
            (is_optional | (name == "source"), Role.OPTIONAL),
        )

    cells = rows.select("part_id", "axis_count", "why_listed", *map(value, names))
    return Form(
        COUPLINGS, _COUPLINGS, cells, rows.select(map(role, names)), COUPLING_HINTS, left_out
    )


def motors_form(run: Run, axes: pl.DataFrame, language: Language) -> Form:
    unknown = axes.filter("has_unknown_motor").select(motor_id="motor_type_code")
    needed = _counted(unknown, "motor_id", _ASKED_OF_NEW_MOTOR)
    rows, left_out = _with_answers(needed, _answers(run, "motors"), MOTORS.key)
    names = in_order(_columns(rows, list(MOTOR_HINTS), MOTORS.columns), MOTOR_HINTS)
    roles = rows.select(
        role_of(
            name,
            (pl.col(name).is_not_null(), Role.ANSWERED),
            (_asks_for(name), Role.ASKED),
            (pl.lit(True), Role.OPTIONAL),
        )
        for name in names
    )
    cells = rows.select("motor_id", "axis_count", *names)
    return Form(MOTORS, _MOTORS, cells, roles, MOTOR_HINTS, left_out)


def _asks_for(name: str) -> pl.Expr:
    return _asks.list.contains(name).fill_null(False)


def _counted(axes: pl.DataFrame, name: str, asks: Sequence[str]) -> pl.DataFrame:
    """One row for each name, however it is spaced or capitalised."""
    counts = axes.group_by(name, maintain_order=True).agg(pl.all().first(), _COUNT)
    return (
        counts.group_by(loosely(name).alias("loose"), maintain_order=True)
        .agg(pl.exclude("axis_count").first(), pl.col("axis_count").sum())
        .drop("loose")
        .with_columns(asks=pl.lit(list(asks)))
    )


def _lacking_figures(axes: pl.DataFrame, language: Language) -> pl.DataFrame:
    """The parts whose missing figures hold up reviews. An unclear name is settled before this."""
    figures = [name for name in ASKED_OF_CATALOG if name != f"catalog.{_GRIP}"]
    name = pl.element()
    lacking = name.filter(name.is_in(figures)).str.strip_prefix("catalog.")
    return (
        axes.drop_nulls("part_id")
        .group_by("part_id", "unknowns")
        .agg(_COUNT)
        .with_columns(asks=pl.col("unknowns").str.split(", ").list.eval(lacking))
        .filter(_asks.list.len() > 0)
        .group_by("part_id")
        .agg(pl.col("axis_count").sum(), _asks.explode().unique())
        .with_columns(why_listed=pl.lit(_LACKS_FIGURE.to(language)))
    )


def _lacking_grip(axes: pl.DataFrame, run: Run, language: Language) -> pl.DataFrame:
    """One row for each part and shaft that the table of grip does not list."""
    axes = axes.filter(is_open(f"catalog.{_GRIP}")).drop_nulls("part_id").with_row_index("axis")
    hubs = {
        "drive_shaft_mm": pl.col("part_id"),
        "load_shaft_mm": pl.coalesce("load_part_id", "part_id"),
    }
    shafts = pl.concat(
        axes.select(
            "axis", part_id=part, bore_mm=shaft, fit="H7/" + pl.col("shaft_fit").fill_null("k6")
        )
        for shaft, part in hubs.items()
    )
    listed = grip_by_part(run.catalog.parts, run.catalog.grip)
    by_fit = listed.drop_nulls("fit")["part_id"].implode()
    key = list(COUPLINGS.key)
    return (
        shafts.drop_nulls("bore_mm")
        .with_columns(pl.when(pl.col("part_id").is_in(by_fit)).then("fit"))
        .join(listed, on=key, how="anti", nulls_equal=True)
        .group_by(key)
        .agg(axis_count=pl.col("axis").n_unique())
        .with_columns(asks=pl.lit([_GRIP]), why_listed=pl.lit(_LACKS_GRIP.to(language)))
    )


def _answers(run: Run, table: str) -> pl.DataFrame:
    return pl.concat(answered(audit.survey_answers, table) for audit in run.audits)


def _with_answers(
    needed: pl.DataFrame, answers: pl.DataFrame, key: Sequence[str]
) -> tuple[pl.DataFrame, int]:
    """The rows of a sheet, and how many are left out.

    Those that most axes wait for come first, and those that only hold answers come last.
    """
    order = needed.sort("axis_count", *key, descending=[True, *[False] * len(key)])
    answers = last_answers(answers.drop_nulls(key[0]).drop("file", "line"), *key)
    rows = order.head(MOST_OPEN_ROWS).join(
        answers, on=key, how="full", coalesce=True, nulls_equal=True, maintain_order="left_right"
    )
    rows = rows.with_columns(pl.col("axis_count").cast(pl.Int64))
    return rows, max(0, order.height - MOST_OPEN_ROWS)


def _columns(rows: pl.DataFrame, always: Sequence[str], possible: Iterable[str]) -> list[str]:
    """The columns of a sheet: those that it `always` has, and each that is asked or answered."""
    asked = set(rows["asks"].explode())
    others = [n for n in possible if n in rows and (n in asked or rows[n].count())]
    labels = (*COUPLINGS.key, *MOTORS.key, *GUIDANCE)
    return [name for name in dict.fromkeys([*always, *others]) if name not in labels]
