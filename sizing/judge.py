"""Sizing the installed couplings: the first of the two steps that `flows` calls."""

from dataclasses import dataclass

import polars as pl

from schemas.results import STATUSES
from schemas.text import Language
from sizing.advice import remedies, tipping_value
from sizing.calculation import OWN_CHECKS, WORKINGS
from sizing.checks import CHECKS, FIGURES
from sizing.engine.phrases import columns_read, phrase, say_all, say_first
from sizing.model.evaluator import Assemblies, Evaluator
from sizing.verdicts import installed_parts, remarks, unknowns, verdict
from sizing.verdicts.verdict import CHECK_NAMES, PASS, REVIEW, finite

# Stands in for the checks where it is not known which part is installed.
DESIGNATION_CHECK = "designation"

_STATUS_NAMES = pl.Series(STATUSES)
_UNITS = pl.Series([check.unit for check in CHECKS])


@dataclass(frozen=True)
class Joined:
    """Valid axes with what the catalog knows of them. Parts are known by their row in `parts`."""

    axes: pl.DataFrame
    """With shaft bins, a `suggestion` for a near miss, and `shaft_from_designation`."""
    parts: pl.DataFrame
    installed: pl.DataFrame
    """`row` of the axis, `drive_part` and `load_part`, for each part that its designation fits."""
    neighbours: pl.DataFrame
    """For each shaft bin (the unknown one first) and part; see `grip_table.grip_by_fit`."""


@dataclass(frozen=True)
class Judgement:
    evaluator: Evaluator
    candidates: pl.DataFrame
    """The pairs that each axis was judged on."""
    results: pl.DataFrame
    """One row for each axis, in their order."""
    checks: pl.DataFrame
    workings: pl.DataFrame


_matched, _verdict = pl.col("parts_matched"), pl.col("verdict")
_REASONS = (
    phrase(
        "No coupling is named, so one is selected",
        "Keine Kupplung angegeben, daher wird eine ausgewählt",
        _verdict == "unfitted",
    ),
    phrase(
        "“{coupling}” is not in the catalog", "„{coupling}“ steht nicht im Katalog", _matched == 0
    ),
    phrase(
        "The designation fits {parts_matched} parts (passing: {parts_passing}, "
        "failing: {parts_failing}). Worst is {judged_part_id}: {reason}",
        "Die Bezeichnung passt auf {parts_matched} Teile (bestanden: {parts_passing}, nicht "
        "bestanden: {parts_failing}). Am schlechtesten ist {judged_part_id}: {reason}",
        pl.col("disagree"),
    ),
    phrase(
        "{reason} ({judged_part_id}, the best of the {parts_matched} parts that the name fits)",
        "{reason} ({judged_part_id}, das beste der {parts_matched} passenden Teile)",
        (_matched > 1) & (_verdict == "fail"),
    ),
    phrase(
        "{reason} ({judged_part_id}, the worst of the {parts_matched} parts that the name fits)",
        "{reason} ({judged_part_id}, das schlechteste der {parts_matched} passenden Teile)",
        _matched > 1,
    ),
)


def judge(joined: Joined, language: Language) -> Judgement:
    mixed = joined.installed.filter(pl.col("drive_part") != pl.col("load_part"))
    assemblies = Assemblies(joined.parts, joined.neighbours, mixed)
    evaluator = Evaluator(joined.axes, assemblies)
    named = joined.installed.join(assemblies.sides, on=["drive_part", "load_part"])
    candidates, shown = installed_parts.narrow(
        evaluator, named.select("row", "assembly").sort(pl.all())
    )

    remarked = columns_read([*remarks.NOTES, *remarks.ASSUMPTIONS])
    evaluation = verdict.examine(
        evaluator,
        shown,
        {*WORKINGS, *remarked, "drive_part.method", "drive_part.source"},
        **{name: finite(figure) for name, figure in FIGURES.items()},
    )
    reasons = verdict.reasons(evaluator, evaluation.sheet, language)
    evaluation, softened = installed_parts.soften(evaluator, evaluation)
    sheet = evaluation.sheet
    checks = evaluation.checks.with_columns(row=sheet["row"][evaluation.checks["pair"]])

    results = _for_every_axis(evaluator, _of_parts(sheet, reasons, language), language)
    results = _with_remedies(evaluator, candidates, sheet, checks, results)
    return Judgement(
        evaluator, candidates, results, _checks_table(checks, results), _workings(sheet, softened)
    )


def _workings(sheet: pl.DataFrame, softened: pl.DataFrame) -> pl.DataFrame:
    own = _stored_checks(softened.rename({"pair": "row"}))
    own = own.group_by("row").agg(pl.struct(pl.exclude("row")).alias(OWN_CHECKS))
    own = sheet.select("pair").join(
        own, left_on="pair", right_on="row", how="left", maintain_order="left"
    )
    workings = sheet.select("row", *WORKINGS).cast({pl.Float64: pl.Float32})
    return workings.with_columns(own[OWN_CHECKS])


def _of_parts(sheet: pl.DataFrame, reasons: pl.Series, language: Language) -> pl.DataFrame:
    drive_id, load_id = pl.col("drive_part.part_id"), pl.col("load_part.part_id")
    return sheet.select(
        "row",
        "utilisation",
        "parts_matched",
        "parts_passing",
        "parts_failing",
        "disagree",
        *FIGURES,
        verdict=_STATUS_NAMES[sheet["status"]],
        governing_check=CHECK_NAMES[sheet["check"]],
        reason=reasons,
        part_id=pl.when(_matched == 1).then(drive_id),
        load_part_id=pl.when(_matched == 1, load_id != drive_id).then(load_id),
        judged_part_id=drive_id,
        method="drive_part.method",
        part_source="drive_part.source",
        notes=say_all(sheet, remarks.NOTES, language),
        assumptions=say_all(sheet, remarks.ASSUMPTIONS, language),
    )


def _for_every_axis(
    evaluator: Evaluator, of_parts: pl.DataFrame, language: Language
) -> pl.DataFrame:
    axes = evaluator.columns({"coupling", *columns_read(remarks.AXIS_ASSUMPTIONS)})
    results = axes.select("coupling").with_row_index("row")
    results = results.join(of_parts, on="row", how="left", maintain_order="left")
    is_unnamed = pl.col("coupling").is_null()
    is_unclear = ~is_unnamed & pl.col("disagree").fill_null(True)
    assumed = pl.concat_str(
        say_all(axes, remarks.AXIS_ASSUMPTIONS, language),
        "assumptions",
        separator=" ",
        ignore_nulls=True,
    )
    results = results.with_columns(
        _matched.fill_null(0).cast(pl.Int64),
        verdict=pl.when(is_unnamed)
        .then(pl.lit("unfitted"))
        .otherwise(_verdict.fill_null("review")),
        governing_check=pl.when(is_unclear)
        .then(pl.lit(DESIGNATION_CHECK))
        .otherwise("governing_check"),
        assumptions=pl.when(assumed != "").then(assumed),
    )
    reason = pl.coalesce(say_first(results, _REASONS, language), "reason")
    return results.with_columns(reason=reason).drop(
        "coupling", "parts_passing", "parts_failing", "disagree"
    )


def _with_remedies(
    evaluator: Evaluator,
    candidates: pl.DataFrame,
    sheet: pl.DataFrame,
    checks: pl.DataFrame,
    results: pl.DataFrame,
) -> pl.DataFrame:
    not_passed = checks.filter(pl.col("status") != PASS).select("row", "check")
    doubtful = sheet.select("row", "assembly", "parts_matched", "status", "disagree").filter(
        pl.col("status") == REVIEW, ~pl.col("disagree")
    )
    in_doubt = not_passed.join(doubtful, on="row", how="semi")
    flags = unknowns.open_unknowns(evaluator, doubtful, in_doubt["check"])
    remedies_found = remedies.find_remedies(evaluator, candidates, sheet, not_passed, flags)
    unclear = results.filter(pl.col("governing_check") == DESIGNATION_CHECK).select(
        "row",
        settle_in=pl.lit("list"),
        settle_column=pl.lit("coupling"),
        unknowns=pl.lit("coupling"),
    )
    settled = [tipping_value.settle(evaluator, doubtful, in_doubt, flags, remedies_found), unclear]
    for extra in (
        remedies.remedy_columns(evaluator, remedies_found),
        pl.concat(settled, how="diagonal"),
    ):
        results = results.join(extra, on="row", how="left", maintain_order="left")
    return results


def _stored_checks(checks: pl.DataFrame) -> pl.DataFrame:
    return checks.select(
        "row",
        "is_ratio",
        finite(pl.col("utilisation_lenient", "utilisation_strict")),
        check_name=CHECK_NAMES[checks["check"]],
        status=_STATUS_NAMES[checks["status"]],
        demand_lenient=finite(pl.col("demand.low")),
        demand_strict=finite(pl.col("demand.high")),
        capacity_lenient=finite(pl.col("capacity.high")),
        capacity_strict=finite(pl.col("capacity.low")),
        unit=_UNITS[checks["check"]],
    )


def _checks_table(checks: pl.DataFrame, results: pl.DataFrame) -> pl.DataFrame:
    unclear = results.filter(pl.col("governing_check") == DESIGNATION_CHECK).select(
        "row", is_ratio=False, check_name="governing_check", status="verdict"
    )
    return pl.concat([unclear, _stored_checks(checks)], how="diagonal")
