"""Which parts may be offered for an axis at all, and what the ranking needs to know of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from sizing.engine.terms import define
from sizing.methods import METHODS, service_factor
from sizing.model import gear, machine
from sizing.model.application import is_encoder, is_general, needs_no_backlash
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
from sizing.selection.ranking import DAMPING_KINDS, is_brittle, is_hard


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
_wants_fail_safe = define(
    "wants_fail_safe",
    (machine.is_vertical & pl.col("installed_fail_safe"))
    | (machine.lifts_load & pl.col("fail_safe_required").fill_null(True)),
)
_is_special = define(
    "is_special", ~part("method").is_in([name for name, m in METHODS.items() if m.is_ordinary])
)
# Nobody would order a servo coupling for a pump, unless one is there or nothing else is on offer.
_wants_ordinary = define(
    "wants_ordinary",
    is_general
    & ~needs_no_backlash
    & pl.col("shaft_keyway").fill_null(True)
    & ~pl.col("installed_special")
    & ~wants_safety
    & pl.col("ordinary_is_offered"),
)
_is_of_the_kind = (
    (~_is_keyed | _may_be_keyed)
    & (define("is_for_encoders", part("kind") == "encoder").not_() | is_encoder)
    & (is_safety == wants_safety)
    & (~_takes_no_offset | pl.col("installed_no_offset"))
    & (is_fail_safe.fill_null(False) | ~_wants_fail_safe)
    & (~_is_special | ~_wants_ordinary)
)

# With no gap given, only the installed spacer tells it. 0 stands for a part with no spacer.
_spacer_mm = define("spacer_or_0_mm", part("spacer_mm").fill_null(0))
_gap_is_given = define("gap_is_given", pl.col("shaft_gap_mm").is_not_null())
_has_the_spacer = _gap_is_given | _spacer_mm.eq_missing(pl.col("installed_spacer_mm"))

# An oversize part may sit behind a gear, and may need all of its rating there.
least_rating_nm = define("least_rating_nm", pl.when(gear.is_oversize).then("named_rating_nm"))

# Each of these reads few distinct values of the axis, and so can be a screen of its own.
RULES = {"eligible_kind": _is_of_the_kind, "eligible_spacer": _has_the_spacer}
for _name, _holds in RULES.items():
    define(f"{_name}.fails", ~define(f"{_name}.passes", _holds))
is_eligible = pl.all_horizontal(
    *(pl.col(f"{name}.passes") for name in RULES), rating_nm.low >= least_rating_nm.fill_null(0)
)

_FLAGS = {
    "keyed": _is_keyed,
    "safety": is_safety,
    "no_offset": _takes_no_offset,
    "fail_safe": is_fail_safe,
    "special": _is_special,
}


def part_traits(assemblies: Assemblies, restrictions: Restrictions) -> pl.DataFrame:
    """For each assembly, all that the ranking reads, as numbers, and whether it is `offered`."""
    # With no largest bore, nobody can tell whether the part goes onto the shaft.
    offered = ~part("discontinued").fill_null(False) & part("bore_max_mm").is_not_null()
    for column, allowed in (("maker", restrictions.makers), ("series", restrictions.series)):
        offered &= part(column).is_in(allowed) if allowed else True
    size = [part("outer_diameter_mm"), part("rated_torque_nm"), part("part_id")]
    hubs = pl.struct(part("series"), part("size"), DRIVE.part("hub"), LOAD.part("hub"))
    terms = [
        has_mixed_hubs,
        is_jaw,
        rating_nm.low,
        _spacer_mm,
        is_hard,
        is_brittle,
        *_FLAGS.values(),
    ]
    assemblies.columns(term.meta.output_name() for term in terms)
    return assemblies.table.with_row_index("assembly").select(
        "assembly",
        *(part(name).rank("dense").alias(name) for name in ("series", "kind", "maker")),
        rank=pl.arg_sort_by(size, nulls_last=True).arg_sort(),
        has_backlash=~part("backlash_free"),
        damps=part("kind").is_in(DAMPING_KINDS),
        has_own_rule=part("method") != service_factor.METHOD.name,
        is_hard=is_hard,
        is_brittle=is_brittle,
        spacer_mm=_spacer_mm,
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
            *map(common, ("assembly", "series", "kind", "maker", "hub_set", "spacer_mm")),
            pl.col(*_FLAGS).all(),
            pl.col("rating_nm", "diameter_mm").max(),
        )
    )
    return (
        pl.select(row=pl.int_range(height, dtype=pl.UInt32))
        .join(shared, on="row", how="left", maintain_order="left")
        .with_columns(
            pl.col(*_FLAGS).fill_null(False),
            # Null stays only where the name fits several lengths.
            pl.when(pl.col("rating_nm").is_null())
            .then(0.0)
            .otherwise("spacer_mm")
            .alias("spacer_mm"),
        )
        .drop("row")
        .rename("installed_{}".format)
        .with_columns(ordinary_is_offered=(traits["offered"] & ~traits["special"]).any())
    )
