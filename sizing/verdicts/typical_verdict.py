"""The axes that do not pass, judged once more with typical values in their empty cells."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import polars as pl

from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from schemas.text import Language
from sizing.model.evaluator import Evaluator, pairs_of
from sizing.model.typical_values import Values, with_typical_values
from sizing.verdicts import installed_parts, reasons, verdict


@dataclass(frozen=True)
class Judged:
    """Axes, the parts that they were judged on, and what came of it."""

    evaluator: Evaluator
    candidates: pl.DataFrame
    """The pairs that each axis was judged on."""
    evaluation: verdict.Evaluation
    """Of the parts shown."""
    results: pl.DataFrame
    """One row for each axis, in their order: at least the columns of `reasons.of_axes`."""


def judge_changed(
    axes: pl.DataFrame,
    like: Evaluator,
    named: pl.DataFrame,
    language: Language,
    figures: Iterable[str] = (),
) -> Judged:
    """The verdicts alone, of `axes` with the pairs that their designations have `named`."""
    evaluator = Evaluator(axes, like.assemblies)
    candidates, shown = installed_parts.narrow(evaluator, named)
    evaluation = verdict.examine(evaluator, shown, figures, **reasons.LACKS_DATA)
    return Judged(
        evaluator, candidates, evaluation, reasons.of_axes(evaluator, evaluation, language)
    )


def judge_typical(
    evaluator: Evaluator,
    named: pl.DataFrame,
    rows: pl.Series,
    changes: Mapping[str, Values],
    language: Language,
    figures: Iterable[str],
) -> Judged:
    """`rows` of the axes with typical values. `changes` are the site's own.

    The evaluation also gets the terms `figures`.
    """
    axes = with_typical_values(evaluator.without_terms(rows), changes)
    return judge_changed(axes, evaluator, pairs_of(rows, named), language, figures)


def rests_on_defaults(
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
    emptied = {name: name for name in AXIS_COLUMNS if name in evaluator.axes} | {
        f"{side}_shaft_bin_mm": f"{side}_shaft_mm" for side in ("drive", "load")
    }
    axes = evaluator.without_terms(rows).with_columns(
        pl.when(~filled_cells.has_any(pl.lit(assumed[rows]), source)).then(name).alias(name)
        for name, source in emptied.items()
    )
    bare = judge_changed(axes, evaluator, pairs_of(rows, named), language)
    return rests.scatter(rows, bare.results["verdict"] != "fail")
