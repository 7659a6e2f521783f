"""Sizing the installed couplings: the first of the two steps that `flows` calls."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import polars as pl

from schemas.catalog import PART_COLUMNS
from schemas.column import polars_schema
from schemas.filled_cells import values_in_words
from schemas.text import Language
from sizing import calculation, tables
from sizing.advice import alignment, remedies, tipping_value
from sizing.checks import FIGURES, features
from sizing.engine.phrases import Phrase, columns_read, joined_sentences, say_all, say_each
from sizing.engine.terms import inputs_of
from sizing.model.evaluator import Assemblies, Evaluator
from sizing.model.machine import lifts_load
from sizing.model.typical_values import Values
from sizing.tables import declared
from sizing.verdicts import installed_parts, reasons, remarks, unknowns, verdict
from sizing.verdicts.needed_rating import needed_ratings
from sizing.verdicts.reasons import DESIGNATION_CHECK
from sizing.verdicts.typical_verdict import Judged, judge_typical, rests_on_defaults
from sizing.verdicts.verdict import PASS, REVIEW, finite


@dataclass(frozen=True)
class Joined:
    """Valid axes with what the catalog knows of them."""

    axes: Annotated[pl.DataFrame, tables.JOINED_AXES]
    parts: Annotated[pl.DataFrame, polars_schema(PART_COLUMNS.values())]
    installed: Annotated[pl.DataFrame, tables.INSTALLED]
    neighbours: Annotated[pl.DataFrame, tables.NEIGHBOURS]


@dataclass(frozen=True)
class Judgement:
    results: Annotated[pl.DataFrame, tables.JUDGED]
    checks: Annotated[pl.DataFrame, tables.CHECKS]
    warnings: Annotated[pl.DataFrame, tables.WARNINGS]
    workings: pl.DataFrame
    """`row`, and the figures of `calculation.WORKINGS`."""
    typical_workings: pl.DataFrame
    """The same with typical values, for each review that they change."""
    typical_checks: Annotated[pl.DataFrame, tables.CHECKS]
    """For those, the check that decides with typical values."""
    evaluator: Evaluator
    candidates: pl.DataFrame
    """The pairs that each axis was judged on."""
    typical: Judged
    """The axes that do not pass, in their order, with typical values."""


def judge(joined: Joined, typical_changes: Mapping[str, Values], language: Language) -> Judgement:
    """Make every check on each installed coupling, and once more with typical values."""
    mixed = joined.installed.filter(pl.col("drive_part") != pl.col("load_part"))
    assemblies = Assemblies(joined.parts, joined.neighbours, mixed)
    evaluator = Evaluator(joined.axes, assemblies)
    named = joined.installed.join(assemblies.sides, on=["drive_part", "load_part"])
    named = named.select("row", "assembly").sort(pl.all())
    candidates, shown = installed_parts.narrow(evaluator, named)

    remarked = columns_read([*remarks.NOTES, *remarks.ASSUMPTIONS])
    evaluation = verdict.examine(
        evaluator,
        shown,
        {*calculation.WORKINGS, *remarked, "drive_part.method", "drive_part.source"},
        **reasons.LACKS_DATA,
        **{name: finite(figure) for name, figure in FIGURES.items()},
    )
    results = reasons.of_axes(evaluator, evaluation, language)
    evaluation, own_failures = installed_parts.failures_as_doubts(evaluator, evaluation)
    sheet = evaluation.sheet
    checks = evaluation.checks.with_columns(row=sheet["row"][evaluation.checks["pair"]])

    results = results.join(_of_parts(sheet, language), on="row", how="left", maintain_order="left")
    results = _with_axis_remarks(evaluator, named, results, language)
    results = _with_remedies(evaluator, candidates, sheet, checks, results)

    open_rows = results.filter(pl.col("verdict") != "pass")["row"]
    typical = judge_typical(
        evaluator, named, open_rows, typical_changes, language, calculation.WORKINGS
    )
    needed = needed_ratings(evaluator, typical.evaluator, open_rows, results["parts_matched"] == 0)
    results = results.join(needed, on="row", how="left", maintain_order="left")
    return Judgement(
        declared(_with_typical(evaluator, results, open_rows, typical), tables.JUDGED),
        declared(_checks_table(checks, results), tables.CHECKS),
        _warnings(evaluator, language),
        calculation.workings(sheet, own_failures),
        *_typical_sheets(typical, open_rows, results["verdict"]),
        evaluator,
        candidates,
        typical,
    )


def _of_parts(sheet: pl.DataFrame, language: Language) -> pl.DataFrame:
    drive_id, load_id = pl.col("drive_part.part_id"), pl.col("load_part.part_id")
    is_one = pl.col("parts_matched") == 1
    return sheet.select(
        "row",
        *FIGURES,
        part_id=pl.when(is_one).then(drive_id),
        load_part_id=pl.when(is_one, load_id != drive_id).then(load_id),
        method="drive_part.method",
        part_source="drive_part.source",
        notes=say_all(sheet, remarks.NOTES, language),
        assumptions=say_all(sheet, remarks.ASSUMPTIONS, language),
    )


def _in_words(values: pl.Series, language: Language) -> pl.Series:
    distinct = values.drop_nulls().unique()
    if distinct.is_empty():
        return values
    return values.replace_strict(
        distinct, pl.select(values_in_words(pl.lit(distinct), language)).to_series()
    )


def _with_axis_remarks(
    evaluator: Evaluator, named: pl.DataFrame, results: pl.DataFrame, language: Language
) -> pl.DataFrame:
    read = columns_read([*remarks.AXIS_NOTES, *remarks.AXIS_ASSUMPTIONS])
    read |= inputs_of([lifts_load, features.is_explosive])
    axes = evaluator.columns(read - {"rests_on_defaults"})
    axes = axes.with_columns(
        *(_in_words(axes[name], language) for name in remarks.FILLED_CELLS),
        rests_on_defaults=rests_on_defaults(evaluator, named, results, language),
    )

    def joined(phrases: list[Phrase], name: str) -> pl.Expr:
        return joined_sentences(say_all(axes, phrases, language), name)

    lifts, is_explosive = axes.select(lifts_load, features.is_explosive)
    return results.with_columns(
        # An axis with no part has had no check, and its options need the warning as much.
        pl.col("not_checked").fill_null(pl.when(is_explosive).then(pl.lit(features.ATEX.name))),
        holds_weight=lifts,
        notes=joined([*remarks.AXIS_NOTES], "notes"),
        assumptions=joined([*remarks.AXIS_ASSUMPTIONS], "assumptions"),
    )


def _with_remedies(
    evaluator: Evaluator,
    candidates: pl.DataFrame,
    sheet: pl.DataFrame,
    checks: pl.DataFrame,
    results: pl.DataFrame,
) -> pl.DataFrame:
    not_passed = checks.filter(pl.col("status") != PASS).select("row", "check", "status")
    doubtful = sheet.select(
        "row", "assembly", "parts_matched", "status", "disagree", "urgency"
    ).filter(pl.col("status") == REVIEW, ~pl.col("disagree"))
    in_doubt = not_passed.join(doubtful, on="row", how="semi").drop("status")
    flags = unknowns.open_unknowns(evaluator, doubtful, in_doubt["check"])
    targets = alignment.targets(evaluator, candidates, sheet, not_passed)
    found = remedies.find_remedies(evaluator, candidates, sheet, not_passed, flags, targets)
    unclear = results.filter(pl.col("governing_check") == DESIGNATION_CHECK).select(
        "row",
        settle_in=pl.lit("list"),
        settle_column=pl.lit("coupling"),
        unknowns=pl.lit("coupling"),
    )
    settled = [tipping_value.settle(evaluator, doubtful, in_doubt, flags, found), unclear]
    for extra in (
        remedies.remedy_columns(evaluator, found),
        targets,
        pl.concat(settled, how="diagonal"),
    ):
        results = results.join(extra, on="row", how="left", maintain_order="left")
    return results


def _with_typical(
    evaluator: Evaluator, results: pl.DataFrame, rows: pl.Series, typical: Judged
) -> pl.DataFrame:
    is_review = results["verdict"][rows] == "review"
    found = typical.results.select(
        row=rows,
        typical_verdict=pl.when(is_review).then("verdict"),
        typical_reason=pl.when(is_review).then("reason"),
        typical_utilisation=pl.when(is_review).then("utilisation"),
        typical_values=typical.evaluator.axes["typical_values"],
    )
    return results.join(found, on="row", how="left", maintain_order="left").with_columns(
        typical_values=pl.coalesce(evaluator.axes["typical_values"], "typical_values")
    )


def _typical_sheets(
    typical: Judged, rows: pl.Series, verdicts: pl.Series
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The workings and the deciding check of each review, with typical values."""
    sheet, checks = typical.evaluation.sheet, typical.evaluation.checks
    is_due = (verdicts[rows] == "review") & typical.evaluator.axes["typical_values"].is_not_null()
    is_due, rows = is_due[sheet["row"]], rows[sheet["row"]]
    deciding = checks.filter(
        is_due[checks["pair"]], pl.col("check") == sheet["check"][checks["pair"]]
    )
    deciding = deciding.with_columns(row=rows[deciding["pair"]]).sort("row")
    return (
        calculation.workings(sheet.with_columns(row=rows).filter(is_due), checks.clear()),
        declared(calculation.stored_checks(deciding), tables.CHECKS),
    )


def _checks_table(checks: pl.DataFrame, results: pl.DataFrame) -> pl.DataFrame:
    unclear = results.filter(pl.col("governing_check") == DESIGNATION_CHECK).select(
        "row", is_ratio=False, check_name="governing_check", status="verdict"
    )
    return pl.concat([unclear, calculation.stored_checks(checks)], how="diagonal")


def _warnings(evaluator: Evaluator, language: Language) -> pl.DataFrame:
    names, phrases = list(remarks.WARNINGS), list(remarks.WARNINGS.values())
    said = say_each(evaluator.columns(columns_read(phrases)), phrases, language)
    found = [
        pl.DataFrame({"row": rows, "column_name": names[position], "message": messages})
        for position, rows, messages in said
    ]
    return pl.concat([tables.WARNINGS.to_frame(), *found])
