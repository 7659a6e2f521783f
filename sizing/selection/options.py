"""What to fit instead: the best part of each of the three best series."""

from dataclasses import dataclass

import polars as pl

from sizing.checks import CHECKS
from sizing.model.evaluator import Assemblies, Evaluator
from sizing.selection.eligibility import Restrictions, installed_traits, is_eligible, part_traits
from sizing.selection.grading import Grade, graded
from sizing.selection.ranking import rank_options, with_preference
from sizing.selection.screens import SCREENS, Screen, rule_screen
from sizing.selection.search import search
from sizing.selection.shortlist import PartBlocks, Pass, ScreenIndex, apply_screens, index_screens
from sizing.verdicts import verdict
from sizing.verdicts.verdict import STRENGTH_CHECKS

_SCREENS: list[tuple[int | None, Screen]] = [(None, rule_screen("eligible")), *SCREENS]


@dataclass(frozen=True)
class Reselection:
    evaluator: Evaluator
    options: pl.DataFrame
    """`row`, `rank`, `assembly`, `grade`, `utilisation` and `spider_only`."""
    spiders: pl.DataFrame
    """`row` and `assembly`: the change of spider alone with which the axis passes."""
    stopped: pl.DataFrame
    """`row` and `check` for axes with no option. The check is null if no part is eligible."""


def _spider_changes(
    evaluator: Evaluator, traits: pl.DataFrame, axes: pl.DataFrame, max_utilisation: float | None
) -> pl.DataFrame:
    """Every spider that the installed hubs take and that has a grade, with the smallest first."""
    pairs = (
        axes.join(traits.filter("offered"), left_on="installed_hub_set", right_on="hub_set")
        .sort("row", "rank")
        .select("row", "assembly", "takes_review")
    )
    changes = graded(evaluator, pairs, Grade.STRONG_ENOUGH_IF_TYPICAL, max_utilisation)
    return changes.filter(pl.col("takes_review") | (pl.col("grade") == Grade.PASSES.value)).drop(
        "takes_review"
    )


def _passes(indexes: list[ScreenIndex | None], grade: Grade) -> list[Pass | None]:
    """How each screen is applied in the search for parts of `grade`."""

    def one(index: ScreenIndex, check: int | None) -> Pass:
        if grade is Grade.PASSES or check is None:
            return Pass(index, "strict", on_typical=False)
        must_pass = grade is Grade.PASSES_IF_TYPICAL or CHECKS[check].name in STRENGTH_CHECKS
        return Pass(index, "strict" if must_pass else "lenient", on_typical=True)

    return [
        one(index, check) if index else None
        for index, (check, _) in zip(indexes, _SCREENS, strict=True)
    ]


def _stopped(
    evaluator: Evaluator, offered: PartBlocks, ends: pl.DataFrame, shortlist: pl.DataFrame
) -> pl.DataFrame:
    """The check of the last screen met or, if parts got through them all, of the first of those."""
    checks = pl.Series([check for check, _ in _SCREENS], dtype=pl.UInt32)
    stopped = ends.select("row", check=checks[ends["last_met"]])
    firsts = (
        shortlist.join(ends, on="row", how="semi").sort("row", "block").unique("row", keep="first")
    )
    if firsts.is_empty():
        return stopped
    pairs = firsts.select("row", assembly=offered.slots["assembly"][offered.first_slots(firsts)])
    return stopped.update(verdict.examine(evaluator, pairs).sheet.select("row", "check"), on="row")


def reselect(
    axes: pl.DataFrame, assemblies: Assemblies, candidates: pl.DataFrame, restrictions: Restrictions
) -> Reselection:
    """Options for `axes`, whose installed parts are the pairs `candidates`.

    Each axis says how many `options_wanted`, whether it `takes_review` ones, whether its part
    `is_too_weak`, and the `typical_row` of its copy with typical values.
    """
    traits, most = part_traits(assemblies, restrictions), restrictions.max_utilisation
    offered = PartBlocks(traits.filter("offered", ~pl.col("mixed")))
    evaluator = Evaluator(
        axes.hstack(installed_traits(traits, candidates, axes.height)), assemblies
    )
    axes = evaluator.columns(["installed_hub_set", "options_wanted", "takes_review", "has_shafts"])
    axes = axes.with_row_index("row").filter(pl.col("options_wanted") > 0)
    indexes = index_screens(evaluator, offered, [screen for _, screen in _SCREENS])

    changes = _spider_changes(evaluator, traits, axes, most)
    spiders = changes.filter(grade=Grade.PASSES.value).unique("row", keep="first")
    changes = changes.filter(
        evaluator.evaluate(changes, is_eligible=is_eligible)["is_eligible"],
        ~traits["mixed"][changes["assembly"]],
    )
    changes = with_preference(evaluator, changes, traits[changes["assembly"]])

    ends: list[pl.DataFrame] = []
    found, shortlists = changes.clear(), []
    for grade in Grade:
        served = found["row"].value_counts(name="served")
        open_axes = axes.join(served, on="row", how="left", maintain_order="left").filter(
            pl.col("served").fill_null(0) < pl.col("options_wanted"),
            "has_shafts" if grade is Grade.PASSES else "takes_review",
        )
        if open_axes.is_empty() and ends:
            continue
        shortlist, last_met = apply_screens(
            open_axes["row"], evaluator.axes["typical_row"], offered, _passes(indexes, grade)
        )
        found = search(evaluator, offered, shortlist, found, grade, most)
        is_last = ~open_axes["takes_review"] | (grade is max(Grade))
        ends.append(open_axes.select("row", last_met=last_met).filter(is_last))
        shortlists.append(
            shortlist.join(ends[-1].join(found, on="row", how="anti"), on="row", how="semi")
        )

    options = rank_options(found, changes)
    unserved = pl.concat(ends).join(options, on="row", how="anti")
    stopped = _stopped(evaluator, offered, unserved, pl.concat(shortlists))
    return Reselection(evaluator, options, spiders.select("row", "assembly"), stopped)
