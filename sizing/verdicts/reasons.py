"""The verdict of each axis and its reason, from the parts that its designation fits."""

from collections.abc import Sequence

import polars as pl

from schemas.results import STATUSES
from schemas.text import Language, Text, in_sentence
from sizing.checks import CHECKS
from sizing.checks.spider_wear import SPIDER_WEAR
from sizing.engine.phrases import Phrase, phrase, say_all, say_first
from sizing.engine.terms import inputs_of
from sizing.model.evaluator import Evaluator
from sizing.verdicts import verdict
from sizing.verdicts.risk import RISKS
from sizing.verdicts.verdict import CHECK_NAMES, FAIL, PASS, REVIEW, STRENGTH_CHECKS

# Stands in for the checks where it is not known which part is installed.
DESIGNATION_CHECK = "designation"
STATUS_NAMES = pl.Series(STATUSES)

# What is installed and running cannot fail these.
_MOUNTING_CHECKS = ("bore", "keyway", "shaft_gap", "length", "diameter")
_NOT_WEAR = [check.name for check in CHECKS if check is not SPIDER_WEAR]
_LACKING = [(check, check.lacks_data) for check in CHECKS if check.lacks_data is not None]
# What `of_axes` needs on the sheet.
LACKS_DATA = {
    f"{check.key}.lacks_data": lacks_data & ~check.term("fails") for check, lacks_data in _LACKING
} | {
    name: pl.col(name)
    for check in CHECKS
    for name in sorted(inputs_of(check.partly_checked.values()))
}
_LACKING_LABELS = [
    Phrase(in_sentence(label), check.term("lacks_data") & holds)
    for check, _ in _LACKING
    for label, holds in (
        *check.partly_checked.items(),
        (check.label, ~pl.any_horizontal(False, *check.partly_checked.values())),
    )
]
_LACKING_NAMES = [phrase(check.name, when=check.term("lacks_data")) for check, _ in _LACKING]

_matched, _verdict = pl.col("parts_matched"), pl.col("verdict")


def _miss(miss: str, en: str, de: str) -> Phrase:
    return phrase(
        f"“{{coupling}}” {en}", f"„{{coupling}}“ {de}", (_matched == 0) & (pl.col("miss") == miss)
    )


_REASONS = (
    phrase(
        "The list names no coupling",
        "Die Liste nennt keine Kupplung",
        _verdict == "unfitted",
    ),
    _miss(
        "series_missing",
        "is of a series that is not in the catalog",
        "gehört zu einer Baureihe, die nicht im Katalog steht",
    ),
    _miss(
        "size_missing",
        "names the series {miss_detail}, but no size",
        "nennt die Baureihe {miss_detail}, aber keine Größe",
    ),
    _miss(
        "size_unknown",
        "names a size of {miss_detail} that is not in the catalog",
        "nennt eine Größe von {miss_detail}, die nicht im Katalog steht",
    ),
    _miss(
        "build_missing",
        "is not in the catalog: it lacks the build “{miss_detail}”",
        "steht nicht im Katalog: dort fehlt die Ausführung „{miss_detail}“",
    ),
    _miss(
        "other_maker",
        "may be another maker's part (“{miss_detail}”), which may be rated lower",
        "kann das Teil eines anderen Herstellers sein („{miss_detail}“), das weniger verträgt",
    ),
    _miss("ambiguous", "can mean several couplings", "kann mehrere Kupplungen meinen"),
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
_IN_DOUBT = Text(" (in doubt)", " (unklar)")
_OTHER_CHECKS = phrase(
    "{reason}. Other checks that do not pass: {others}",
    "{reason}. Weitere Prüfungen, die nicht bestehen: {others}",
    (_verdict == "fail") & pl.col("others").is_not_null(),
)
_NOT_CHECKED = phrase(
    "{reason}. Not checked, for lack of data: {lacking}",
    "{reason}. Mangels Daten nicht geprüft: {lacking}",
    (_verdict == "pass") & pl.col("lacking").is_not_null(),
)


def _other_checks(evaluation: verdict.Evaluation, language: Language) -> pl.Series:
    """For each pair that fails, the other checks that fail or are in doubt. They bind a remedy."""
    sheet, checks = evaluation.sheet, evaluation.checks
    others = checks.select("pair", "check", "status").filter(
        pl.col("status") != PASS,
        sheet["status"][checks["pair"]] == FAIL,
        pl.col("check") != sheet["check"][checks["pair"]],
    )
    labels = pl.Series([in_sentence(c.label).to(language) for c in CHECKS])
    doubt = (
        pl.when(pl.col("status") == REVIEW)
        .then(pl.lit(_IN_DOUBT.to(language)))
        .otherwise(pl.lit(""))
    )
    listed = (
        others.select("pair", label=pl.lit(labels[others["check"]]) + doubt)
        .group_by("pair")
        .agg("label")
    )
    found = sheet.select("pair").join(listed, on="pair", how="left", maintain_order="left")
    return found["label"].list.join(", ")


def of_axes(
    evaluator: Evaluator, evaluation: verdict.Evaluation, language: Language
) -> pl.DataFrame:
    """One row for each axis, in order. `evaluation` is that of the parts shown, with LACKS_DATA."""
    sheet, checks = evaluation.sheet, evaluation.checks
    failed = checks.select("pair", name=CHECK_NAMES[checks["check"]]).filter(
        checks["status"] == FAIL
    )

    def fails_any(names: Sequence[str]) -> pl.Expr:
        pairs = failed.filter(pl.col("name").is_in(names))["pair"]
        return (status == FAIL) & pl.col("pair").is_in(pairs.implode())

    status = sheet.select(pl.when("disagree").then(REVIEW).otherwise("status")).to_series()
    of_parts = sheet.select(
        "row",
        "assembly",
        "parts_matched",
        "parts_passing",
        "parts_failing",
        "disagree",
        "utilisation",
        verdict=STATUS_NAMES[status],
        governing_check=CHECK_NAMES[sheet["check"]],
        failure_risk=pl.when(status == FAIL).then(RISKS[sheet["urgency"]]),
        is_too_weak=fails_any(STRENGTH_CHECKS),
        cannot_be_mounted=fails_any(_MOUNTING_CHECKS),
        is_only_worn=fails_any([SPIDER_WEAR.name]) & ~fails_any(_NOT_WEAR),
        reason=verdict.reasons(evaluator, sheet, language),
        judged_part_id=evaluator.assemblies.table["drive_part.part_id"][sheet["assembly"]],
        others=_other_checks(evaluation, language),
        not_checked=say_all(sheet, _LACKING_NAMES, language, separator=", "),
        lacking=say_all(sheet, _LACKING_LABELS, language, separator=", "),
    )
    axes = evaluator.axes.select("coupling", "miss", "miss_detail").with_row_index("row")
    is_unnamed = pl.col("coupling").is_null()
    is_unclear = ~is_unnamed & pl.col("disagree").fill_null(True)
    results = axes.join(of_parts, on="row", how="left", maintain_order="left").with_columns(
        _matched.fill_null(0).cast(pl.Int64),
        pl.col("is_too_weak", "cannot_be_mounted", "is_only_worn").fill_null(False),
        verdict=pl.when(is_unnamed)
        .then(pl.lit("unfitted"))
        .otherwise(_verdict.fill_null("review")),
        governing_check=pl.when(is_unclear)
        .then(pl.lit(DESIGNATION_CHECK))
        .otherwise("governing_check"),
    )
    for phrases in (_REASONS, [_NOT_CHECKED, _OTHER_CHECKS]):
        results = results.with_columns(
            reason=pl.coalesce(say_first(results, phrases, language), "reason")
        )
    return results.drop(
        "coupling",
        "miss",
        "miss_detail",
        "parts_passing",
        "parts_failing",
        "disagree",
        "lacking",
        "others",
    )
