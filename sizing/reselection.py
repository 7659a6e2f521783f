"""What to fit instead: the best part of each of the three best series."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from sizing import verdict
from sizing.bench import Bench, Stock
from sizing.check import Screen, rule_screen
from sizing.checks import CHECKS, bore, hub_form
from sizing.coupling import has_mixed_hubs, is_jaw, is_keyed, is_safety
from sizing.drive_train import is_encoder, is_general
from sizing.screening import Shelf, sieves, sift
from sizing.search import OPTIONS, in_order, search, series_key, with_preference, within_axis
from sizing.terms import DRIVE, LOAD, define, part
from sizing.verdict import FAIL, PASS, REVIEW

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

# The parts that get furthest through these are the nearest, so the shafts come before the load.
_FIRST = (hub_form.BACKLASH, hub_form.KEYWAY, bore.BORE)
_SCREENS: list[tuple[int | None, Screen]] = [
    (None, rule_screen("eligible")),
    *(
        (CHECKS.index(check), screen)
        for check in (*_FIRST, *(check for check in CHECKS if check not in _FIRST))
        for screen in check.screens
    ),
]


@dataclass(frozen=True)
class Reselection:
    options: pl.DataFrame
    """`row`, `rank`, `assembly`, `status`, `utilisation` and `spider_only`."""
    spiders: pl.DataFrame
    """`row` and `assembly`: the change of spider alone with which the axis passes."""
    stopped: pl.DataFrame
    """`row` and `check` for axes with no option. The check is null if no part is eligible."""


def _traits(stock: Stock, makers: Sequence[str], series: Sequence[str]) -> pl.DataFrame:
    """For each assembly, all that the order of preference reads, as numbers."""
    offered = ~part("discontinued").fill_null(False)
    for column, allowed in (("maker", makers), ("series", series)):
        offered &= part(column).is_in(allowed) if allowed else True
    size = [part("outer_diameter_mm"), part("rated_torque_nm"), part("part_id")]
    hubs = pl.struct(part("series"), part("size"), DRIVE.part("hub"), LOAD.part("hub"))
    stock.columns(["has_mixed_hubs", "has_two_keys", "is_jaw", "is_safety"])
    return stock.assemblies.with_row_index("assembly").select(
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


def _spider_changes(bench: Bench, traits: pl.DataFrame, leads: pl.DataFrame) -> pl.DataFrame:
    """Every spider that the installed hubs take, judged, with the smallest first."""
    pairs = (
        leads.join(traits.filter("offered"), left_on="installed_hub_set", right_on="hub_set")
        .sort("row", "rank")
        .select("row", "assembly", "mixed")
    )
    checks = verdict.checks_made(bench, pairs)
    judged = bench.evaluate(
        pairs,
        status=verdict.status(checks).cast(pl.UInt8),
        utilisation=verdict.utilisation(checks),
        eligible=_is_eligible,
    )
    return judged.filter(pl.col("status") != FAIL)


def _stopped(bench: Bench, shelf: Shelf, ends: pl.DataFrame, leads: pl.DataFrame) -> pl.DataFrame:
    """The check of the last screen met or, if parts got through them all, of the first of those."""
    checks = pl.Series([check for check, _ in _SCREENS], dtype=pl.UInt32)
    stopped = ends.select("row", check=checks[ends["last_met"]])
    firsts = leads.join(ends, on="row", how="semi").sort("row", "block").unique("row", keep="first")
    if firsts.is_empty():
        return stopped
    pairs = firsts.select("row", assembly=shelf.slots["assembly"][shelf.first_slots(firsts)])
    return stopped.update(verdict.examine(bench, pairs).sheet.select("row", "check"), on="row")


def reselect(
    bench: Bench,
    candidates: pl.DataFrame,
    wanted: pl.DataFrame,
    makers: Sequence[str] = (),
    series: Sequence[str] = (),
) -> Reselection:
    """Options for the axes `wanted` (`row`, and whether an option in review `would_help`).

    `candidates` are the pairs of axes and installed parts.
    """
    traits = _traits(bench.stock, makers, series)
    shelf = Shelf(traits.filter("offered", ~pl.col("mixed")))
    installed = _installed(traits, candidates.join(wanted, on="row", how="semi"), wanted["row"])
    bench = Bench(bench.axes[wanted["row"]].hstack(installed), bench.stock)
    has_shafts = DRIVE.shaft_mm.is_not_null() & LOAD.shaft_mm.is_not_null()
    axes = bench.axes.select(
        "installed_hub_set", would_help=wanted["would_help"], has_shafts=has_shafts
    ).with_row_index("row")
    through = sieves(bench, shelf, [screen for _, screen in _SCREENS])

    slots = shelf.slots.select("assembly").with_row_index("slot")
    changes = _spider_changes(bench, traits, axes)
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
    changes = with_preference(bench, shelf, changes)

    rows = axes.filter("has_shafts")["row"]
    strict_leads, last_met = sift(rows, shelf, through, "strict")
    ends = pl.DataFrame({"row": rows, "last_met": last_met}).filter(~axes["would_help"][rows])
    found = search(bench, shelf, strict_leads, changes.clear(), PASS)

    served = found.group_by("row").len().filter(pl.col("len") >= OPTIONS)
    rows = axes.filter("would_help").join(served, on="row", how="anti")["row"].sort()
    lenient_leads, last_met = sift(rows, shelf, through, "lenient")
    ends = pl.concat([ends, pl.DataFrame({"row": rows, "last_met": last_met})])
    found = search(bench, shelf, lenient_leads, found, REVIEW)

    options = _rank(
        found, changes.filter((pl.col("status") == PASS) | axes["would_help"][changes["row"]])
    )
    leads = pl.concat(
        [strict_leads.filter(~axes["would_help"][strict_leads["row"]]), lenient_leads]
    )
    stopped = _stopped(bench, shelf, ends.join(options, on="row", how="anti"), leads)
    return Reselection(
        *(
            table.with_columns(row=wanted["row"][table["row"]])
            for table in (options, spiders.select("row", "assembly"), stopped)
        )
    )


def _rank(found: pl.DataFrame, changes: pl.DataFrame) -> pl.DataFrame:
    """`found` has one part for each series. A change of spider that is as good replaces it."""
    both = pl.concat(
        [changes.sort("rank").with_columns(spider_only=True), found.with_columns(spider_only=False)]
    ).sort("status", maintain_order=True)
    return (
        in_order(both.filter(series_key(both).is_first_distinct()))
        .with_columns(rank=within_axis(pl.int_range(pl.len())) + 1)
        .filter(pl.col("rank") <= OPTIONS)
        .select("row", "rank", "assembly", "status", "utilisation", "spider_only")
    )
