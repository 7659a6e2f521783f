"""The order in which options are offered.

Within a series: the grade; a change of spider alone; the tier; then the smallest, which is the
part's `rank`.
Between series: `preference`.
"""

import polars as pl

from sizing.engine.check import TOLERANCE
from sizing.engine.terms import define
from sizing.methods.ktr_factors import HARD_SPIDERS
from sizing.model import machine
from sizing.model.application import is_general
from sizing.model.evaluator import Evaluator
from sizing.model.sides import SIDES, Side, part

OPTIONS = 3
# Our own figure: a part that is wider than this, against the installed one, may not fit the guard.
ROOM_FACTOR = 1.2

# These have an element of rubber or plastic that takes the edge off a shock.
DAMPING_KINDS = ("jaw", "pin", "tyre", "sleeve")


def _is_brittle(side: Side) -> pl.Expr:
    # The catalog's cast iron takes in ductile iron, which KTR calls GJS.
    is_ductile = side.part("hub").str.contains("GJS", literal=True).fill_null(False)
    return side.part("hub_material").is_in(["aluminium", "cast_iron"]) & ~is_ductile


is_hard = define("has_hard_spider", part("variant").is_in(HARD_SPIDERS).fill_null(False))
is_brittle = define("has_brittle_hub", pl.any_horizontal(map(_is_brittle, SIDES)).fill_null(False))
_shock = pl.coalesce("shock", machine.of_class("shock_typical"))
define("shuns_brittle_hubs", is_general & (_shock.eq_missing("heavy") | machine.lifts_load))
# On a general axis, the parts of a series come in tiers: hard spiders last, and within those two
# groups the hubs of grey iron or aluminium last, under heavy shocks or a weight.
TIER_TRAITS = ("is_general", "shuns_brittle_hubs")

# What `preference` reads of the part, and of the axis.
_MERITS = ("damps", "has_own_rule", "has_backlash")
PART_TRAITS = ("series", "rank", "kind", "maker", *_MERITS, "rating_nm", "diameter_mm")
AXIS_TRAITS = (
    *(f"installed_{name}" for name in ("series", "kind", "maker", "rating_nm", "diameter_mm")),
    "is_too_weak",
    "is_general",
)

_RANKS = 1 << 24
_PREFERENCES = 1024 * _RANKS


def needs_more_room(size_mm: pl.Expr, installed_mm: pl.Expr) -> pl.Expr:
    return (size_mm > installed_mm * (ROOM_FACTOR + TOLERANCE)).fill_null(False)


def preference(grade: pl.Expr) -> pl.Expr:
    """The order between series as one number; lower is better. A null kind or maker suits any."""
    diameter_mm = pl.col("diameter_mm")
    drawbacks = (
        pl.col("is_too_weak") & (pl.col("rating_nm") < pl.col("installed_rating_nm")),
        diameter_mm.is_null() | needs_more_room(diameter_mm, pl.col("installed_diameter_mm")),
        pl.col("series").ne_missing(pl.col("installed_series")),
        pl.col("kind").ne_missing(pl.col("installed_kind")) & pl.col("kind").is_not_null(),
        pl.col("maker").ne_missing(pl.col("installed_maker")) & pl.col("maker").is_not_null(),
        *(pl.col("is_general") & ~pl.col(merit) for merit in _MERITS),
    )
    order = grade.cast(pl.Int64)
    for drawback in drawbacks:
        order = order * 2 + drawback.cast(pl.Int64)
    return order * _RANKS + pl.col("rank")


def best_case_traits(parts: pl.DataFrame) -> pl.DataFrame:
    """For each of `parts`, PART_TRAITS that no later part of its series can better."""
    return parts.select(
        "series",
        "rank",
        "diameter_mm",
        *(
            pl.when(pl.col(name).n_unique().over("series") == 1).then(name)
            for name in ("kind", "maker")
        ),
        pl.col(_MERITS).any().over("series"),
        pl.col("rating_nm").max().over("series"),
    )


def with_preference(
    evaluator: Evaluator, options: pl.DataFrame, traits: pl.DataFrame
) -> pl.DataFrame:
    """Add `series`, `rank` and `preference` to `options`, which have `row` and `grade`.

    `traits` are those of their parts.
    """
    known = traits.select(PART_TRAITS).hstack(evaluator.columns(AXIS_TRAITS)[options["row"]])
    ranked = known.select("series", "rank", preference=preference(pl.lit(options["grade"])))
    return options.with_columns(ranked)


def in_order(options: pl.DataFrame) -> pl.DataFrame:
    """By `row`, then `preference`. Sorting by one number is several times quicker than by two."""
    return options.sort(
        pl.col("row").cast(pl.Int64) * _PREFERENCES + pl.col("preference"), maintain_order=True
    )


def within_axis(running: pl.Expr) -> pl.Expr:
    """A running total over rows `in_order`, started afresh for each axis."""
    starts_axis = pl.col("row").ne_missing(pl.col("row").shift())
    return running - pl.when(starts_axis).then(running).forward_fill()


def series_key(frame: pl.DataFrame) -> pl.Series:
    return frame["row"].cast(pl.Int64) * _RANKS + frame["series"]


def rank_options(found: pl.DataFrame, changes: pl.DataFrame) -> pl.DataFrame:
    """`found` has one part for each series. A change of spider that is as good replaces it.

    The `changes` of each axis stand in their order.
    """
    both = pl.concat(
        [changes.with_columns(spider_only=True), found.with_columns(spider_only=False)]
    ).sort("grade", maintain_order=True)
    return (
        in_order(both.filter(series_key(both).is_first_distinct()))
        .with_columns(rank=within_axis(pl.int_range(pl.len())) + 1)
        .filter(pl.col("rank") <= OPTIONS)
        .select("row", "rank", "assembly", "grade", "utilisation", "spider_only")
    )
