"""Options and actions for the axes that need them: the second step that `flows` calls."""

from dataclasses import dataclass
from typing import Annotated

import polars as pl

from schemas import filled_cells
from schemas.text import Language, Text
from sizing import calculation, tables
from sizing.advice import actions, practical
from sizing.advice.remedy_words import OPTION_CAUTIONS
from sizing.engine.phrases import columns_read, joined_sentences, say_all
from sizing.judge import Judgement
from sizing.model.evaluator import Evaluator, pairs_of
from sizing.model.sides import part
from sizing.selection.differences import with_differences
from sizing.selection.eligibility import Restrictions
from sizing.selection.grading import Grade
from sizing.selection.options import Reselection, reselect
from sizing.selection.order_codes import order_code, order_form
from sizing.selection.ranking import OPTIONS
from sizing.tables import declared
from sizing.verdicts import verdict
from sizing.verdicts.verdict import REVIEW

_SHAFTS = ("drive_shaft_mm", "load_shaft_mm")
_SHAFT_UNKNOWN = Text(
    "A shaft diameter is missing, so the bore cannot be checked",
    "Ein Wellendurchmesser fehlt, daher lässt sich die Bohrung nicht prüfen",
)
_verdict, _grade = pl.col("verdict"), pl.col("grade")


@dataclass(frozen=True)
class Recommendation:
    results: Annotated[pl.DataFrame, tables.ADVISED]
    options: Annotated[pl.DataFrame, tables.OPTIONS]
    workings: pl.DataFrame
    """Of option 1 on each unfitted axis."""


def _reselect(
    judgement: Judgement, open_axes: pl.DataFrame, restrictions: Restrictions
) -> Reselection:
    """One search for `open_axes` as they are and, in the rows after those, with typical values."""
    given, typical, count = judgement, judgement.typical, open_axes.height
    shared = [name for name in given.evaluator.axes.columns if name in typical.evaluator.axes]
    axes = pl.concat(
        [given.evaluator.axes[shared][open_axes["row"]], typical.evaluator.axes[shared]]
    )
    wishes = pl.concat(
        results.select(
            "is_too_weak",
            # Swapping one doubt for another would waste a shutdown.
            takes_review=_verdict != "review",
            options_wanted=pl.when(_verdict != "pass").then(wanted).otherwise(0),
            typical_row=pl.int_range(count, 2 * count, dtype=pl.UInt32),
        )
        for results, wanted in ((open_axes, OPTIONS), (typical.results, 1))
    )
    candidates = [
        pairs_of(open_axes["row"], given.candidates),
        typical.candidates.with_columns(pl.col("row") + count),
    ]
    return reselect(
        axes.hstack(wishes), given.evaluator.assemblies, pl.concat(candidates), restrictions
    )


def _with_order_codes(evaluator: Evaluator, options: pl.DataFrame) -> pl.DataFrame:
    parts = evaluator.assemblies.parts.select(
        "part_id", "screw_torque_nm", "rated_torque_nm", "bore_max_mm", form=order_form()
    )
    # A shaft that is only typical is no bore to order.
    shafts = evaluator.columns([*_SHAFTS, "typical_values"]).select(
        pl.when(~filled_cells.has_any(pl.col("typical_values"), name)).then(name)
        for name in _SHAFTS
    )
    named = options.hstack(parts[options["assembly"]]).hstack(shafts[options["row"]])
    return named.with_columns(order_code(pl.col("form"))).drop("form", *_SHAFTS)


def _with_doubts(evaluator: Evaluator, options: pl.DataFrame, language: Language) -> pl.DataFrame:
    """Add the `reason` of each option in review."""
    doubtful = options.filter(_grade != Grade.PASSES.value).select("row", "rank", "assembly")
    if doubtful.is_empty():
        return options.with_columns(reason=pl.lit(None, pl.String))
    sheet = verdict.examine(evaluator, doubtful).sheet
    reason = pl.when(pl.col("status") == REVIEW).then(verdict.reasons(evaluator, sheet, language))
    doubts = sheet.select("row", "rank", reason=reason.fill_null(_SHAFT_UNKNOWN.to(language)))
    return options.join(doubts, on=["row", "rank"], how="left", maintain_order="left")


def _described(
    evaluator: Evaluator, options: pl.DataFrame, open_axes: pl.DataFrame, language: Language
) -> pl.DataFrame:
    rows = options["row"]
    options = _with_doubts(evaluator, options, language).with_columns(
        installed=open_axes["assembly"][rows],
        is_too_weak=open_axes["is_too_weak"][rows],
        offset_is_measured=evaluator.columns(["radial_mm"]).to_series()[rows].is_not_null(),
    )
    jaw_size = pl.when(part("kind") == "jaw").then(
        pl.concat_str(part("series"), part("size"), separator="|")
    )
    sizes = evaluator.assemblies.table.select(jaw_size).to_series()
    options = options.with_columns(
        is_same_size=sizes[options["installed"]] == sizes[options["assembly"]]
    )
    of_axes = say_all(evaluator.columns(columns_read(OPTION_CAUTIONS)), OPTION_CAUTIONS, language)
    return with_differences(options, evaluator.assemblies.table, language).with_columns(
        differences=joined_sentences("differences", of_axes[rows]),
        passes_if_typical=_grade <= Grade.PASSES_IF_TYPICAL.value,
        grade=pl.when(_grade == Grade.PASSES.value)
        .then(pl.lit("pass"))
        .otherwise(pl.lit("review")),
    )


def _proposed_workings(
    judgement: Judgement, evaluator: Evaluator, pairs: pl.DataFrame
) -> pl.DataFrame:
    if pairs.is_empty():
        return judgement.workings.clear()
    evaluation = verdict.examine(evaluator, pairs, calculation.WORKINGS)
    return calculation.workings(evaluation.sheet, evaluation.checks)


def recommend(
    judgement: Judgement, restrictions: Restrictions, language: Language
) -> Recommendation:
    """Search the catalog for each axis that does not pass, and say what to do."""
    results = judgement.results
    open_axes = results.filter(_verdict != "pass")
    rows, count = open_axes["row"], open_axes.height
    found = _reselect(judgement, open_axes, restrictions)
    evaluator, is_given = found.evaluator, pl.col("row") < count

    options = _with_order_codes(evaluator, found.options.filter(is_given | (pl.col("rank") == 1)))
    typical = options.filter(~is_given).select(
        pl.col("row") - count, typical_part_id="part_id", typical_order_code="order_code"
    )
    options = _described(evaluator, options.filter(is_given), open_axes, language)
    first = options.filter(rank=1)
    spiders = evaluator.evaluate(
        found.spiders.filter(is_given),
        remedy_spider_part_id=pl.col("drive_part.part_id"),
        spider=pl.col("drive_part.variant"),
    )
    extras = (
        first.select(
            "row",
            "is_same_size",
            "passes_if_typical",
            recommended_part_id="part_id",
            recommended_grade="grade",
            recommended_order_code="order_code",
            doubt="reason",
            option_cautions="cautions",
            option_rating_nm="rated_torque_nm",
            option_bore_mm="bore_max_mm",
        ),
        typical,
        spiders.drop("assembly"),
        found.stopped.select("row", stopped_by="check", is_stopped=True),
    )
    advised = (
        open_axes.drop("row")
        .with_row_index("row")
        .hstack(evaluator.columns(practical.AXIS_INPUTS).head(count))
    )
    for extra in extras:
        advised = advised.join(extra, on="row", how="left", maintain_order="left")
    spider = pl.col("remedy_spider_part_id")
    advised = advised.with_columns(
        new_spider_cures=spider.eq_missing(pl.col("part_id")) & spider.is_not_null(),
        remedy_spider_part_id=pl.when("is_only_worn").then("part_id").otherwise(spider),
    )
    advised = advised.select(
        "^recommended_.*$",
        "remedy_spider_part_id",
        "typical_part_id",
        "typical_order_code",
        row=rows,
    ).hstack(actions.actions(advised, language))
    proposed = first.filter(open_axes["verdict"][first["row"]] == "unfitted").select(
        "row", "assembly"
    )
    workings = _proposed_workings(judgement, evaluator, proposed)
    return Recommendation(
        declared(
            results.join(advised, on="row", how="left", maintain_order="left"), tables.ADVISED
        ),
        declared(options.with_columns(row=rows[options["row"]]), tables.OPTIONS),
        workings.with_columns(row=rows[workings["row"]]),
    )
