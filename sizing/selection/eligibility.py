"""Which parts may be offered for an axis at all, and what the ranking needs to know of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from sizing.engine.terms import define
from sizing.model.application import is_encoder, is_general, is_vertical
from sizing.model.coupling import (
    has_mixed_hubs,
    is_fail_safe,
    is_jaw,
    is_keyed,
    is_safety,
    rating_nm,
)
from sizing.model.evaluator import Assemblies
from sizing.model.sides import DRIVE, LOAD, SIDES, part


@dataclass(frozen=True)
class Restrictions:
    """What the user allows to be offered."""

    makers: Sequence[str] = ()
    series: Sequence[str] = ()
    max_utilisation: float | None = None


_is_keyed = define("has_two_keys", is_keyed(DRIVE) & is_keyed(LOAD))
_takes_no_offset = define("takes_no_offset", (part("radial_limit_mm") == 0).fill_null(False))
_may_be_keyed = define(
    "may_be_keyed", pl.col("shaft_keyway").fill_null(pl.col("installed_keyed") | is_general)
)
wants_safety = define(
    "wants_safety", pl.col("installed_safety") | pl.col("trip_torque_nm").is_not_null()
)
# The load would fall if the element of any other broke.
_wants_fail_safe = define("wants_fail_safe", is_vertical & pl.col("installed_fail_safe"))

is_eligible = define(
    "eligible.passes",
    (~_is_keyed | _may_be_keyed)
    & (define("is_for_encoders", part("kind") == "encoder").not_() | is_encoder)
    & (is_safety == wants_safety)
    & (~_takes_no_offset | pl.col("installed_no_offset"))
    & (is_fail_safe.fill_null(False) | ~_wants_fail_safe),
)
define("eligible.fails", ~is_eligible)

_FLAGS = {
    "keyed": _is_keyed,
    "safety": is_safety,
    "no_offset": _takes_no_offset,
    "fail_safe": is_fail_safe,
}


def part_traits(assemblies: Assemblies, restrictions: Restrictions) -> pl.DataFrame:
    """For each assembly, all that the ranking reads, as numbers, and whether it is `offered`."""
    # With no largest bore, nobody can tell whether the part goes onto the shaft.
    offered = ~part("discontinued").fill_null(False) & part("bore_max_mm").is_not_null()
    for column, allowed in (("maker", restrictions.makers), ("series", restrictions.series)):
        offered &= part(column).is_in(allowed) if allowed else True
    size = [part("outer_diameter_mm"), part("rated_torque_nm"), part("part_id")]
    hubs = pl.struct(part("series"), part("size"), DRIVE.part("hub"), LOAD.part("hub"))
    terms = [has_mixed_hubs, is_jaw, rating_nm.low, *_FLAGS.values()]
    assemblies.columns(term.meta.output_name() for term in terms)
    return assemblies.table.with_row_index("assembly").select(
        "assembly",
        *(part(name).rank("dense").alias(name) for name in ("series", "kind", "maker")),
        rank=pl.arg_sort_by(size, nulls_last=True).arg_sort(),
        has_backlash=~part("backlash_free"),
        rating_nm=rating_nm.low,
        diameter_mm=pl.max_horizontal(side.part("outer_diameter_mm") for side in SIDES),
        hub_set=pl.when(is_jaw).then(pl.col("assembly").min().over(hubs)),
        **{name: flag.fill_null(False) for name, flag in _FLAGS.items()},
        mixed=has_mixed_hubs,
        offered=offered,
    )


def installed_traits(traits: pl.DataFrame, candidates: pl.DataFrame, height: int) -> pl.DataFrame:
    """For each of `height` rows, what all its candidate parts share, and their largest figures."""

    def common(name: str) -> pl.Expr:
        value = pl.col(name).fill_null(traits.height)
        return pl.when(value.min() == value.max()).then(pl.col(name).first())

    shared = (
        traits[candidates["assembly"]]
        .with_columns(candidates["row"])
        .group_by("row")
        .agg(
            *map(common, ("series", "kind", "maker", "hub_set")),
            pl.col(*_FLAGS).all(),
            pl.col("rating_nm", "diameter_mm").max(),
        )
    )
    return (
        pl.select(row=pl.int_range(height, dtype=pl.UInt32))
        .join(shared, on="row", how="left", maintain_order="left")
        .with_columns(pl.col(*_FLAGS).fill_null(False))
        .drop("row")
        .rename("installed_{}".format)
    )
