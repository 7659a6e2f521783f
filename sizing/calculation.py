"""The calculation of an axis, line by line, as the maker's worked example lays it out.

Nothing is worked out here. `WORKINGS` are the intermediate figures that a run keeps of its own
sizing, and `sections` puts them, with those of the result tables, into each check's steps.
"""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import polars as pl

from schemas.labels import unit_name
from schemas.text import Language, Text
from sizing.checks import CHECKS
from sizing.engine.check import Check
from sizing.engine.interval import UNBOUNDED
from sizing.engine.phrases import Phrase, columns_read, phrase, say_each
from sizing.engine.terms import TERMS
from sizing.methods import METHODS
from sizing.model import drive_train as train
from sizing.model.coupling import has_mixed_hubs
from sizing.model.shock import MASS_FACTOR_STEPS
from sizing.model.sides import SIDES, part
from sizing.older_workings import INPUTS, in_todays_terms
from sizing.verdicts.reasons import STATUS_NAMES
from sizing.verdicts.verdict import CHECK_NAMES, finite

_GIVEN = Text("Given", "Gegeben")
_COUPLING = Text("Coupling", "Kupplung")
_FACTORS = Text("Factors", "Faktoren")
_AGAINST = Text("against", "gegen")

_PART_STEPS = (
    phrase("{drive_part.part_id} ({drive_part.maker})"),
    phrase(
        "With hub {load_part.hub} on the load side; the weaker figure of the two holds",
        "Lastseitig mit Nabe {load_part.hub}; es gilt der schwächere Wert",
        has_mixed_hubs,
    ),
    *(
        phrase(f"Method: {m.title.en}", f"Verfahren: {m.title.de}", m.applies)
        for m in METHODS.values()
    ),
    phrase("T_KN = {limit.rated_torque_nm} Nm"),
    phrase("T_Kmax = {drive_part.max_torque_nm} Nm", when=part("max_torque_nm").is_not_null()),
    phrase("J_KA = {J_KA} kgm², J_KL = {J_KL} kgm²", when=part("inertia_kgm2").is_not_null()),
    phrase(
        "J_KA = {J_KA} kgm², J_KL = {J_KL} kgm²: not published, so from nothing to solid steel",
        "J_KA = {J_KA} kgm², J_KL = {J_KL} kgm²: nicht veröffentlicht, daher null bis Vollstahl",
        part("inertia_kgm2").is_null(),
    ),
)


@dataclass(frozen=True)
class _Section:
    heading: Text
    steps: list[Phrase]
    check: Check | None = None


def _outcome(check: Check) -> list[Phrase]:
    if not check.is_ratio:
        return []
    if check.unit == "share":
        return [phrase("{demand:%} % against 100 %", "{demand:%} % gegen 100 %")]
    unit = [unit_name(str(check.unit), language) for language in get_args(Language)]
    en, de = (
        f"{{demand}} {u} {word} {{capacity}} {u}" for u, word in zip(unit, _AGAINST, strict=True)
    )
    is_open = (pl.col("used.low") == 0) & pl.col("used.high").is_infinite()
    return [
        phrase(f"{en}: {{used:%}} % used", f"{de}: {{used:%}} % Auslastung", ~is_open),
        phrase(f"{en}: cannot be told", f"{de}: nicht zu entscheiden", is_open),
    ]


# Figures that the checks of several methods use, and the lines that say where each comes from.
_ORIGINS: dict[str, Sequence[Phrase]] = {
    "T_N": [
        phrase(
            "T_N = {T_N} Nm: the load torque if one is given, else the larger of T_AN and T_L",
            "T_N = {T_N} Nm: das Lastmoment, falls angegeben, sonst das größere von T_AN und T_L",
        )
    ],
    "M_A": MASS_FACTOR_STEPS,
    "shared.S_t": [
        phrase(
            "S_t = {shared.S_t} against T_Kmax: the method's temperature factor, or 1 without one",
            "S_t = {shared.S_t} gegen T_Kmax: der Temperaturfaktor des Verfahrens, sonst 1",
        )
    ],
}


def _origin_steps() -> Iterator[Phrase]:
    """The lines of _ORIGINS, wherever a check shows the figure and does not derive it itself."""
    for term, origin in _ORIGINS.items():
        is_shown = pl.any_horizontal(
            check.term("made") & step.when
            for check in CHECKS
            for step in check.steps
            if term in step.placeholders and origin[-1].text not in [s.text for s in check.steps]
        )
        yield from (step.only_if(is_shown) for step in origin)


_METHOD_FACTORS = [step.only_if(m.applies) for m in METHODS.values() for step in m.factors]
_SECTIONS = (
    _Section(_GIVEN, list(train.STEPS)),
    _Section(_COUPLING, list(_PART_STEPS)),
    _Section(_FACTORS, [*_METHOD_FACTORS, *_origin_steps()]),
    *(_Section(check.label, [*check.steps, *_outcome(check)], check) for check in CHECKS),
)

_READ = columns_read([step for section in _SECTIONS for step in section.steps]) | INPUTS
WORKINGS = sorted(
    {name for name in _READ if name in TERMS or "_grip." in name}
    | {f"{check.key}.made" for check in CHECKS}
    | {f"{side.name}_part.part_id" for side in SIDES}
)
# A column of the workings: the checks that the part shown fails, where another that fits might not;
# and all checks of the part that is proposed for an unfitted axis.
OWN_CHECKS = "own_checks"

# A column that `results` may bring along: the names of the values that the list does not give.
ASSUMED_COLUMNS = "assumed_columns"
ASSUMED_MARK = "*"
# The terms that stand for one cell of the list.
_GIVEN_AS = {
    "T_AN": "motor_rated_torque_nm",
    "T_AS": "motor_peak_torque_nm",
    "T_B": "motor_brake_torque_nm",
    "J_Mot": "motor_inertia_kgm2",
    "temperature_c": "ambient_temp_c",
    "din740.starts_per_h": "starts_per_min",
}

_UNITS = pl.Series([check.unit for check in CHECKS])
_NOWHERE = pl.Series(dtype=pl.Boolean)
_STORED_FIGURES = {
    "demand.low": "demand_lenient",
    "demand.high": "demand_strict",
    "capacity.low": "capacity_strict",
    "capacity.high": "capacity_lenient",
    "used.low": "utilisation_lenient",
    "used.high": "utilisation_strict",
}
_LINE = {
    "axis_index": pl.Int64,
    "section": pl.UInt32,
    "status": pl.String,
    "text": pl.String,
}


def stored_checks(checks: pl.DataFrame) -> pl.DataFrame:
    """The checks of an `Evaluation`, by `row`, with the columns of the table `checks`."""
    return checks.select(
        "row",
        "is_ratio",
        finite(pl.col("utilisation_lenient", "utilisation_strict")),
        check_name=CHECK_NAMES[checks["check"]],
        status=STATUS_NAMES[checks["status"]],
        demand_lenient=finite(pl.col("demand.low")),
        demand_strict=finite(pl.col("demand.high")),
        capacity_lenient=finite(pl.col("capacity.high")),
        capacity_strict=finite(pl.col("capacity.low")),
        unit=_UNITS[checks["check"]],
    )


def workings(sheet: pl.DataFrame, own_checks: pl.DataFrame) -> pl.DataFrame:
    """What to store of `sheet`. `own_checks` are those that the table `checks` does not show."""
    own = stored_checks(own_checks.rename({"pair": "row"}))
    own = own.group_by("row").agg(pl.struct(pl.exclude("row")).alias(OWN_CHECKS))
    own = sheet.select("pair").join(
        own, left_on="pair", right_on="row", how="left", maintain_order="left"
    )
    stored = sheet.select("row", *WORKINGS).cast({pl.Float64: pl.Float32})
    return stored.with_columns(own[OWN_CHECKS])


def _figures_by_check(checks: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """Each check's stored figures as intervals again. A null beside a figure is unbounded."""
    figures = {end: pl.col(column).fill_null(UNBOUNDED) for end, column in _STORED_FIGURES.items()}
    table = checks.select("axis_index", "check_name", "status", **figures)
    return {name: rows for (name,), rows in table.partition_by("check_name", as_dict=True).items()}


def _of_part_shown(checks: pl.DataFrame, stored: pl.DataFrame) -> pl.DataFrame:
    own = stored.select("axis_index", OWN_CHECKS).drop_nulls().explode(OWN_CHECKS)
    own = own.unnest(OWN_CHECKS)
    rest = checks.join(own, on=["axis_index", "check_name"], how="anti")
    return pl.concat([rest[own.columns], own])


def _with_marks(step: Phrase, assumed: Container[str]) -> Phrase:
    """The step with a placeholder for the mark behind each figure that may be assumed."""

    def marked(placeholder: re.Match[str]) -> str:
        column = _GIVEN_AS.get(placeholder[1], placeholder[1])
        return placeholder[0] + (f"{{mark.{column}}}" if column in assumed else "")

    return Phrase(Text(*(re.sub(r"\{([\w.]+)\}", marked, text) for text in step.text)), step.when)


def sections(
    results: pl.DataFrame,
    stored: pl.DataFrame,
    checks: pl.DataFrame,
    parts: pl.DataFrame,
    language: Language = "en",
) -> pl.DataFrame:
    """For each axis of `results` that has a part: its sections in order, each as lines of `text`.

    A section has its number as `section`, a `heading`, and perhaps a `check_name` and `status`.
    Ranges read [lowest…highest]. A step whose figures an older run did not keep is left out. If
    `results` has ASSUMED_COLUMNS, the figures of those columns are marked.
    """
    listed = results.get_column(ASSUMED_COLUMNS, default=pl.Series(dtype=pl.List(pl.String)))
    assumed = set(listed.explode().drop_nulls().unique())
    marks = {
        f"mark.{name}": pl.when(listed.list.contains(name)).then(pl.lit(ASSUMED_MARK)).fill_null("")
        for name in assumed
    }
    inputs = [name for name in results.columns if name in _READ and name not in TERMS]
    sheet = stored.join(results.select("axis_index", *inputs, **marks), on="axis_index")
    figures = _figures_by_check(_of_part_shown(checks, stored))
    for side in SIDES:
        key = f"{side.name}_part.part_id"
        named = parts.rename(f"{side.name}_part.{{}}".format)
        sheet = sheet.join(named.select(_READ.intersection(named.columns) | {key}), on=key)
    sheet = in_todays_terms(sheet)
    known = {*sheet.columns, "demand", "capacity", "used", *_STORED_FIGURES}

    found = [pl.DataFrame(schema=_LINE)]
    for number, section in enumerate(_SECTIONS):
        check = section.check
        made = sheet.get_column(f"{check.key}.made", default=_NOWHERE) if check else _NOWHERE
        if check and not (check.name in figures and made.any()):
            continue
        steps = [_with_marks(s, assumed) for s in section.steps if columns_read([s]) <= known]
        frame = sheet[["axis_index", *columns_read(steps).intersection(sheet.columns)]]
        if check:
            frame = frame.filter(made).join(figures[check.name], on="axis_index")
        if said := say_each(frame, steps, language, in_formula=True):
            _, rows, texts = zip(*said, strict=True)
            places = frame[["axis_index", "status"] if check else ["axis_index"]][pl.concat(rows)]
            section_numbers = pl.Series("section", [number], pl.UInt32).new_from_index(
                0, len(places)
            )
            found.append(places.hstack([section_numbers, pl.concat(texts).alias("text")]))
    headings = pl.DataFrame(
        [(s.heading.to(language), s.check.name if s.check else None) for s in _SECTIONS],
        ["heading", "check_name"],
        orient="row",
    )
    joined = (
        pl.concat(found, how="diagonal", rechunk=True)
        .group_by("axis_index", "section", maintain_order=True)
        .agg(pl.first("status"), "text")
        .with_columns(pl.col("text").list.join("\n"))
    )
    return joined.hstack(headings[joined["section"]])


def lines(
    results: pl.DataFrame,
    stored: pl.DataFrame,
    checks: pl.DataFrame,
    parts: pl.DataFrame,
    language: Language = "en",
) -> pl.DataFrame:
    """The same with a row for each `line`, one axis after another."""
    found = sections(results, stored, checks, parts, language).sort("axis_index", "section")
    return found.select(pl.exclude("text"), line=pl.col("text").str.split("\n")).explode("line")
