"""What every method needs to know of the part."""

import math

import polars as pl

from sizing.engine.interval import UNBOUNDED, Interval, known_or, largest
from sizing.engine.terms import define
from sizing.model.sides import (
    DRIVE,
    LOAD,
    SIDES,
    Side,
    part,
    part_limit,
    published,
    unpublished,
    weaker,
)

STEEL_DENSITY_KG_PER_M3 = 7850

is_jaw = define("is_jaw", part("kind") == "jaw")
is_safety = define("is_safety", part("kind") == "safety")
has_mixed_hubs = define("has_mixed_hubs", DRIVE.part("part_id") != LOAD.part("part_id"))

# True, false, or null where the material is not published.
has_steel_hubs = define(
    "has_steel_hubs",
    (DRIVE.part("hub_material") == "steel") & (LOAD.part("hub_material") == "steel"),
)

rating_nm = part_limit("rated_torque_nm")
stiffness_nm_per_rad = part_limit("torsional_stiffness_nm_per_rad")


def max_torque_or(side: Side, least_ratio: float = 1) -> Interval:
    """T_Kmax. Where none is published, it is at least `least_ratio` times T_KN."""
    at_least_nm = side.part("rated_torque_nm").fill_null(0) * least_ratio
    limit_nm = known_or(side.part("max_torque_nm"), at_least_nm, UNBOUNDED)
    return limit_nm.owing_to(unpublished(side, "max_torque_nm"))


max_rating_nm = weaker(max_torque_or).named("limit.max_torque_nm")


def _has_feature(column: str) -> pl.Expr:
    """True, false, or null where the catalog does not say."""
    return define(f"is_{column}", DRIVE.part(column) & LOAD.part(column))


is_backlash_free, is_fail_safe, is_plug_in = map(
    _has_feature, ("backlash_free", "fail_safe", "plug_in")
)


def part_size(column: str) -> Interval:
    return largest(*(published(side, column) for side in SIDES)).named(f"size.{column}")


def is_keyed(side: Side) -> pl.Expr:
    return side.part("hub_connection").is_in(["key", "friction_key"])


def solid_steel_inertia_kgm2(diameter_mm: pl.Expr, length_mm: pl.Expr) -> pl.Expr:
    """J = π/32 · ρ · D⁴ · L, which no coupling of that size exceeds.

    >>> round(pl.select(solid_steel_inertia_kgm2(pl.lit(100.0), pl.lit(100.0))).item(), 6)
    0.007707
    """
    volume_term_m5 = (diameter_mm / 1000) ** 4 * length_mm / 1000
    return math.pi / 32 * STEEL_DENSITY_KG_PER_M3 * volume_term_m5


def _half_inertia_kgm2(side: Side) -> Interval:
    solid_kgm2 = solid_steel_inertia_kgm2(side.part("outer_diameter_mm"), side.part("length_mm"))
    whole_kgm2 = known_or(side.part("inertia_kgm2"), 0, solid_kgm2.fill_null(UNBOUNDED))
    return whole_kgm2.owing_to(unpublished(side, "inertia_kgm2")) * 0.5


drive_half_kgm2 = _half_inertia_kgm2(DRIVE).named("J_KA")
load_half_kgm2 = _half_inertia_kgm2(LOAD).named("J_KL")
