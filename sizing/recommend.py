"""Options and actions for the axes that need them: the second step that `flows` calls."""

from collections.abc import Sequence

import polars as pl

from schemas.results import STATUSES
from schemas.text import Language, Text
from sizing.advice import actions
from sizing.judge import Judgement
from sizing.model.evaluator import Evaluator
from sizing.selection.options import reselect
from sizing.selection.order_codes import order_code, order_form
from sizing.verdicts import verdict
from sizing.verdicts.verdict import REVIEW

_SHAFTS = ("drive_shaft_mm", "load_shaft_mm")
_SHAFT_UNKNOWN = Text(
    "A shaft diameter is missing, so the bore cannot be checked",
    "Ein Wellendurchmesser fehlt, daher lässt sich die Bohrung nicht prüfen",
)


def _doubts(evaluator: Evaluator, options: pl.DataFrame, language: Language) -> pl.DataFrame:
    """The `reason` of each option in review."""
    doubtful = options.filter(pl.col("status") == REVIEW).select("row", "rank", "assembly")
    if doubtful.is_empty():
        return doubtful.select("row", "rank", reason=pl.lit(None, pl.String))
    sheet = verdict.examine(evaluator, doubtful).sheet
    reason = pl.when(pl.col("status") == REVIEW).then(verdict.reasons(evaluator, sheet, language))
    return sheet.select("row", "rank", reason=reason.fill_null(_SHAFT_UNKNOWN.to(language)))


def _described(evaluator: Evaluator, options: pl.DataFrame, language: Language) -> pl.DataFrame:
    parts = evaluator.assemblies.parts.select("part_id", "screw_torque_nm", form=order_form())
    return (
        options.join(
            _doubts(evaluator, options, language),
            on=["row", "rank"],
            how="left",
            maintain_order="left",
        )
        .hstack(parts[options["assembly"]])
        .hstack(evaluator.columns(_SHAFTS)[options["row"]])
        .with_columns(order_code(pl.col("form")), grade=pl.Series(STATUSES)[options["status"]])
        .drop("form", "status", "assembly", *_SHAFTS)
    )


def recommend(
    judgement: Judgement, makers: Sequence[str], series: Sequence[str], language: Language
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The judgement's results with option 1 and the action, and all options."""
    evaluator, results = judgement.evaluator, judgement.results
    troubled = results.filter(pl.col("verdict") != "pass")
    # Swapping one doubt for another would waste a shutdown.
    wanted = troubled.select("row", would_help=pl.col("verdict") != "review")
    found = reselect(evaluator, judgement.candidates, wanted, makers, series)
    options = _described(evaluator, found.options, language)

    first = options.filter(pl.col("rank") == 1).select(
        "row",
        recommended_part_id="part_id",
        recommended_grade="grade",
        recommended_order_code="order_code",
        option_is_spider="spider_only",
        doubt="reason",
    )
    spiders = evaluator.evaluate(
        found.spiders,
        remedy_spider_part_id=pl.col("drive_part.part_id"),
        spider=pl.col("drive_part.variant"),
    ).drop("assembly")
    stopped = found.stopped.select("row", stopped_by="check", is_stopped=True)
    troubled = troubled.with_columns(evaluator.axes["suggestion"][troubled["row"]])
    for extra in (first, spiders, stopped):
        troubled = troubled.join(extra, on="row", how="left", maintain_order="left")
    advised = troubled.select(
        "row",
        "^recommended_.*$",
        "remedy_spider_part_id",
        action=actions.actions(troubled, language),
    )
    return results.join(advised, on="row", how="left", maintain_order="left"), options
