"""What to fit instead: the best part of each of the three best series."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from sizing.engine.terms import define
from sizing.model.coupling import has_mixed_hubs, is_jaw, is_keyed, is_safety
from sizing.model.drive_train import is_encoder, is_general
from sizing.model.evaluator import Assemblies, Evaluator
from sizing.model.sides import DRIVE, LOAD, part
from sizing.selection.ranking import OPTIONS, rank_options, with_preference
from sizing.selection.screens import SCREENS, Screen, rule_screen
from sizing.selection.search import search
from sizing.selection.shortlist import PartBlocks, apply_screens, index_screens
from sizing.verdicts import verdict
from sizing.verdicts.verdict import FAIL, PASS, REVIEW

_is_keyed = define("has_two_keys", is_keyed(DRIVE) & is_keyed(LOAD))
_may_be_keyed = define(
    "may_be_keyed", pl.col("shaft_keyway").fill_null(pl.col("installed_keyed") | is_general)
)
_wants_safety = define(
    "wants_safety", pl.col("installed_safety") | pl.col("trip_torque_nm").is_not_null()
)
_is_eligible = define(
    "eligible.passes",
    (~_is_keyed | _may_be_keyed)
    & (define("is_for_encoders", part("kind") == "encoder").not_() | is_encoder)
    & (is_safety == _wants_safety),
)
define("eligible.fails", ~_is_eligible)

_SCREENS: list[tuple[int | None, Screen]] = [(None, rule_screen("eligible")), *SCREENS]


@dataclass(frozen=True)
class Reselection:
    options: pl.DataFrame
    """`row`, `rank`, `assembly`, `status`, `utilisation` and `spider_only`."""
    spiders: pl.DataFrame
    """`row` and `assembly`: the change of spider alone with which the axis passes."""
    stopped: pl.DataFrame
    """`row` and `check` for axes with no option. The check is null if no part is eligible."""


def _traits(assemblies: Assemblies, makers: Sequence[str], series: Sequence[str]) -> pl.DataFrame:
    """For each assembly, all that the order of preference reads, as numbers."""
    offered = ~part("discontinued").fill_null(False)
    for column, allowed in (("maker", makers), ("series", series)):
        offered &= part(column).is_in(allowed) if allowed else True
    size = [part("outer_diameter_mm"), part("rated_torque_nm"), part("part_id")]
    hubs = pl.struct(part("series"), part("size"), DRIVE.part("hub"), LOAD.part("hub"))
    assemblies.columns(["has_mixed_hubs", "has_two_keys", "is_jaw", "is_safety"])
    return assemblies.table.with_row_index("assembly").select(
        "assembly",
        series=part("series").rank("dense"),
        kind=part("kind").rank("dense"),
        rank=pl.arg_sort_by(size, nulls_last=True).arg_sort(),
        has_backlash=~part("backlash_free"),
        hub_set=pl.when(is_jaw).then(pl.col("assembly").min().over(hubs)),
        keyed=_is_keyed,
        safety=is_safety,
        mixed=has_mixed_hubs,
        offered=offered,
    )


def _installed(traits: pl.DataFrame, candidates: pl.DataFrame, rows: pl.Series) -> pl.DataFrame:
    """For each of `rows`, what all its candidate parts have in common."""

    def common(name: str) -> pl.Expr:
        value = pl.col(name).fill_null(traits.height)
        return pl.when(value.min() == value.max()).then(pl.col(name).first())

    shared = (
        traits[candidates["assembly"]]
        .with_columns(candidates["row"])
        .group_by("row")
        .agg(*map(common, ("series", "kind", "hub_set")), pl.col("keyed", "safety").all())
    )
    return (
        rows.to_frame("row")
        .join(shared, on="row", how="left", maintain_order="left")
        .with_columns(pl.col("keyed", "safety").fill_null(False))
        .drop("row")
        .rename("installed_{}".format)
    )


def _spider_changes(
    evaluator: Evaluator, traits: pl.DataFrame, shortlist: pl.DataFrame
) -> pl.DataFrame:
    """Every spider that the installed hubs take, judged, with the smallest first."""
    pairs = (
        shortlist.join(traits.filter("offered"), left_on="installed_hub_set", right_on="hub_set")
        .sort("row", "rank")
        .select("row", "assembly", "mixed")
    )
    checks = verdict.checks_made(evaluator, pairs)
    judged = evaluator.evaluate(
        pairs,
        status=verdict.status(checks).cast(pl.UInt8),
        utilisation=verdict.utilisation(checks),
        eligible=_is_eligible,
    )
    return judged.filter(pl.col("status") != FAIL)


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
    evaluator: Evaluator,
    candidates: pl.DataFrame,
    wanted: pl.DataFrame,
    makers: Sequence[str] = (),
    series: Sequence[str] = (),
) -> Reselection:
    """Options for the axes `wanted` (`row`, and whether an option in review `would_help`).

    `candidates` are the pairs of axes and installed parts.
    """
    traits = _traits(evaluator.assemblies, makers, series)
    offered = PartBlocks(traits.filter("offered", ~pl.col("mixed")))
    installed = _installed(traits, candidates.join(wanted, on="row", how="semi"), wanted["row"])
    evaluator = Evaluator(evaluator.axes[wanted["row"]].hstack(installed), evaluator.assemblies)
    has_shafts = DRIVE.shaft_mm.is_not_null() & LOAD.shaft_mm.is_not_null()
    axes = evaluator.axes.select(
        "installed_hub_set", would_help=wanted["would_help"], has_shafts=has_shafts
    ).with_row_index("row")
    indexes = index_screens(evaluator, offered, [screen for _, screen in _SCREENS])

    slots = offered.slots.select("assembly").with_row_index("slot")
    changes = _spider_changes(evaluator, traits, axes)
    spiders = changes.filter(pl.col("status") == PASS).unique("row", keep="first")
    # While a shaft is unknown, no option is better than review.
    floor = axes.select((~pl.col("has_shafts")).cast(pl.UInt8)).to_series()
    changes = changes.filter("eligible").join(slots, on="assembly")
    changes = changes.select(
        "row",
        "slot",
        "assembly",
        "utilisation",
        status=pl.max_horizontal("status", floor[changes["row"]]),
    )
    changes = with_preference(evaluator, offered, changes)

    rows = axes.filter("has_shafts")["row"]
    strict_list, last_met = apply_screens(rows, offered, indexes, "strict")
    ends = pl.DataFrame({"row": rows, "last_met": last_met}).filter(~axes["would_help"][rows])
    found = search(evaluator, offered, strict_list, changes.clear(), PASS)

    served = found.group_by("row").len().filter(pl.col("len") >= OPTIONS)
    rows = axes.filter("would_help").join(served, on="row", how="anti")["row"].sort()
    lenient_list, last_met = apply_screens(rows, offered, indexes, "lenient")
    ends = pl.concat([ends, pl.DataFrame({"row": rows, "last_met": last_met})])
    found = search(evaluator, offered, lenient_list, found, REVIEW)

    options = rank_options(
        found, changes.filter((pl.col("status") == PASS) | axes["would_help"][changes["row"]])
    )
    shortlist = pl.concat(
        [strict_list.filter(~axes["would_help"][strict_list["row"]]), lenient_list]
    )
    stopped = _stopped(evaluator, offered, ends.join(options, on="row", how="anti"), shortlist)
    return Reselection(
        *(
            table.with_columns(row=wanted["row"][table["row"]])
            for table in (options, spiders.select("row", "assembly"), stopped)
        )
    )
