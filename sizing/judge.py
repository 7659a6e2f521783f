"""Sizing the installed couplings: the first of the two steps that `flows` calls."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from schemas.filled_cells import values_in_words
from schemas.text import Language
from sizing import calculation
from sizing.advice import alignment, remedies, tipping_value
from sizing.checks import FIGURES
from sizing.engine.phrases import Phrase, columns_read, phrase, say_all, say_each
from sizing.model.evaluator import Assemblies, Evaluator, pairs_of
from sizing.model.typical_values import Values
from sizing.verdicts import installed_parts, reasons, remarks, unknowns, verdict
from sizing.verdicts.reasons import DESIGNATION_CHECK
from sizing.verdicts.typical_verdict import Judged, judge_changed, judge_typical
from sizing.verdicts.verdict import PASS, REVIEW, finite


@dataclass(frozen=True)
class Joined:
    """Valid axes with what the catalog knows of them. Parts are known by their row in `parts`."""

    axes: pl.DataFrame
    """With shaft bins, how the designation was read, and what filled the empty cells."""
    parts: pl.DataFrame
    installed: pl.DataFrame
    """`row` of the axis, `drive_part` and `load_part`, for each part that its designation fits."""
    neighbours: pl.DataFrame
    """For each shaft bin (the unknown one first) and part; see `grip_table.grip_by_fit`."""


@dataclass(frozen=True)
class Judgement:
    given: Judged
    typical: Judged
    """The axes of `given` that do not pass, in their order, with typical values."""
    checks: pl.DataFrame
    workings: pl.DataFrame
    warnings: pl.DataFrame
    """`row`, `column_name` and `message`."""


def judge(joined: Joined, typical_changes: Mapping[str, Values], language: Language) -> Judgement:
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
    evaluation, softened = installed_parts.soften(evaluator, evaluation)
    sheet = evaluation.sheet
    checks = evaluation.checks.with_columns(row=sheet["row"][evaluation.checks["pair"]])

    results = results.join(_of_parts(sheet, language), on="row", how="left", maintain_order="left")
    results = _with_axis_remarks(evaluator, named, results, language)
    results = _with_remedies(evaluator, candidates, sheet, checks, results)

    open_rows = results.filter(pl.col("verdict") != "pass")["row"]
    typical = judge_typical(evaluator, named, open_rows, typical_changes, language)
    return Judgement(
        Judged(evaluator, candidates, _with_typical(results, open_rows, typical)),
        typical,
        _checks_table(checks, results),
        calculation.workings(sheet, softened),
        _warnings(evaluator, language),
    )


def _of_parts(sheet: pl.DataFrame, language: Language) -> pl.DataFrame:
    drive_id, load_id = pl.col("drive_part.part_id"), pl.col("load_part.part_id")
    is_one = pl.col("parts_matched") == 1
    return sheet.select(
        "row",
        "utilisation",
        *FIGURES,
        part_id=pl.when(is_one).then(drive_id),
        load_part_id=pl.when(is_one, load_id != drive_id).then(load_id),
        method="drive_part.method",
        part_source="drive_part.source",
        notes=say_all(sheet, remarks.NOTES, language),
        assumptions=say_all(sheet, remarks.ASSUMPTIONS, language),
    )


_RESTS_ON_DEFAULTS = phrase(
    "It fails only with the values that were assumed for its empty cells; see the assumptions.",
    "Sie fällt nur mit den Werten durch, die für leere Zellen angenommen wurden; siehe Annahmen.",
    pl.col("rests_on_defaults"),
)


def _rests_on_defaults(
    evaluator: Evaluator, named: pl.DataFrame, results: pl.DataFrame, language: Language
) -> pl.Series:
    """For each axis, whether it fails with the site's and the typical values, and not without."""
    assumed = evaluator.axes.select(
        filled_cells.joined("defaults_used", "typical_values")
    ).to_series()
    rows = (assumed.is_not_null() & (results["verdict"] == "fail")).arg_true()
    rests = pl.repeat(False, results.height, eager=True)
    if rows.is_empty():
        return rests
    emptied = {name: name for name in AXIS_COLUMNS} | {
        f"{side}_shaft_bin_mm": f"{side}_shaft_mm" for side in ("drive", "load")
    }
    axes = evaluator.without_terms(rows).with_columns(
        pl.when(~filled_cells.has_any(pl.lit(assumed[rows]), source)).then(name).alias(name)
        for name, source in emptied.items()
    )
    bare = judge_changed(axes, evaluator, pairs_of(rows, named), language)
    return rests.scatter(rows, bare.results["verdict"] != "fail")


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
    axes = evaluator.columns(columns_read([*remarks.AXIS_NOTES, *remarks.AXIS_ASSUMPTIONS]))
    axes = axes.with_columns(
        *(_in_words(axes[name], language) for name in remarks.FILLED_CELLS),
        rests_on_defaults=_rests_on_defaults(evaluator, named, results, language),
    )

    def joined(phrases: list[Phrase], name: str) -> pl.Expr:
        said = pl.concat_str(
            say_all(axes, phrases, language), name, separator=" ", ignore_nulls=True
        )
        return pl.when(said != "").then(said)

    return results.with_columns(
        notes=joined([_RESTS_ON_DEFAULTS, *remarks.AXIS_NOTES], "notes"),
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


def _with_typical(results: pl.DataFrame, rows: pl.Series, typical: Judged) -> pl.DataFrame:
    is_review = results["verdict"][rows] == "review"
    found = typical.results.select(
        row=rows,
        typical_verdict=pl.when(is_review).then("verdict"),
        typical_reason=pl.when(is_review).then("reason"),
        filled_as_typical=typical.evaluator.axes["typical_values"],
    )
    return results.join(found, on="row", how="left", maintain_order="left")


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
    return pl.concat(
        [
            pl.DataFrame(schema={"row": pl.UInt32, "column_name": pl.String, "message": pl.String}),
            *found,
        ]
    )
