"""What to fit instead: the best part of each of the three best series."""

from dataclasses import dataclass

import polars as pl

from sizing.checks import CHECKS
from sizing.engine.terms import without_terms_of
from sizing.model.evaluator import Assemblies, Evaluator
from sizing.selection.eligibility import Restrictions, installed_traits, is_eligible, part_traits
from sizing.selection.grading import Grade, graded, usable_share
from sizing.selection.part_blocks import PartBlocks
from sizing.selection.ranking import rank_options, with_preference
from sizing.selection.screens import SCREENS, Screen
from sizing.selection.search import search
from sizing.selection.shortlist import AppliedScreen, Shortlister
from sizing.verdicts import verdict
from sizing.verdicts.verdict import STRENGTH_CHECKS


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
    """Every spider that the installed hubs take, graded and in order.

    A new one of the installed kind comes first, then the smallest of the first tier.
    """
    pairs = (
        axes.join(traits.filter("offered"), left_on="installed_hub_set", right_on="hub_set")
        # The installed part has been judged already, and can do better only if it is worn.
        .filter(pl.col("is_worn") | pl.col("assembly").ne_missing(pl.col("installed_assembly")))
        .sort(
            "row",
            pl.col("assembly").ne_missing(pl.col("installed_assembly")),
            pl.col("is_hard") & pl.col("is_general"),
            "rank",
        )
        .select("row", "assembly")
    )
    # A softer spider is mostly too weak, which the rated torque alone shows.
    rated = [check for check in CHECKS if check.name == "rated_torque"]
    pairs = pairs.filter(~evaluator.evaluate(pairs, fails=verdict.fails(rated))["fails"])
    return graded(evaluator, pairs, max(Grade), max_utilisation)


def _applied_screens(grade: Grade) -> list[AppliedScreen]:
    """How each screen is applied in the search for parts of `grade`."""

    def applied(check: int | None, screen: Screen) -> AppliedScreen:
        if grade is Grade.PASSES or check is None:
            return AppliedScreen(screen, "strict")
        if CHECKS[check].name in STRENGTH_CHECKS:
            share = usable_share(CHECKS[check])
            return AppliedScreen(screen, "strict", on_typical=True, usable_share=share)
        must_pass = grade is Grade.PASSES_IF_TYPICAL
        return AppliedScreen(screen, "strict" if must_pass else "lenient", on_typical=True)

    return [applied(*each) for each in SCREENS]


def _stopped(
    evaluator: Evaluator, offered: PartBlocks, lister: Shortlister, rows: pl.Series, grade: Grade
) -> pl.DataFrame:
    """The check of the last screen met or, if parts got through them all, of the first of those."""
    checks = pl.Series([check for check, _ in SCREENS], dtype=pl.UInt32)
    if rows.is_empty():
        return rows.to_frame().with_columns(check=checks.clear())
    last_met, left = lister.last_screen_met(rows, _applied_screens(grade))
    stopped = rows.to_frame().with_columns(check=checks[last_met])
    firsts = left.unique("row", keep="first")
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
    # A new part is not worn, and the torsional calculation was made for the old one.
    axes = without_terms_of(axes, "torsion_checked").with_columns(
        is_worn=pl.col("spider_wear_mm").is_not_null(),
        spider_wear_mm=pl.lit(None, pl.Float64),
        torsion_checked=pl.lit(None, pl.Boolean),
    )
    evaluator = Evaluator(
        axes.hstack(installed_traits(traits, candidates, axes.height)), assemblies
    )
    axes = evaluator.columns(
        [
            "installed_assembly",
            "is_worn",
            "is_general",
            "installed_hub_set",
            "options_wanted",
            "takes_review",
            "has_shafts",
        ]
    )
    axes = axes.with_row_index("row").filter(pl.col("options_wanted") > 0)
    lister = Shortlister(evaluator, offered)

    changes = _spider_changes(evaluator, traits, axes, most)
    spiders = changes.filter("passes").unique("row", keep="first").select("row", "assembly")
    changes = changes.filter(pl.col("grade").is_not_null(), ~traits["mixed"][changes["assembly"]])
    changes = changes.filter(evaluator.evaluate(changes, eligible=is_eligible)["eligible"])
    changes = with_preference(evaluator, changes, traits[changes["assembly"]])

    found = changes.clear()
    for grade in Grade:
        served = found["row"].value_counts(name="served")
        rows = axes.join(served, on="row", how="left", maintain_order="left").filter(
            pl.col("served").fill_null(0) < pl.col("options_wanted"),
            "has_shafts" if grade is Grade.PASSES else "takes_review",
        )["row"]
        if len(rows):
            entries = lister.shortlist(rows, _applied_screens(grade))
            found = search(evaluator, offered, entries, found, grade, most)

    options = rank_options(found, changes)
    # The copies with typical values want one option, and no word of why they have none.
    unserved = axes.filter(pl.col("options_wanted") > 1).join(options, on="row", how="anti")
    last_searches = (
        (Grade.PASSES, unserved.filter("has_shafts", ~pl.col("takes_review"))),
        (max(Grade), unserved.filter("takes_review")),
    )
    stopped = [
        _stopped(evaluator, offered, lister, some["row"], grade) for grade, some in last_searches
    ]
    return Reselection(evaluator, options, spiders, pl.concat(stopped))
