"""Gives each design a coupling, by trying parts of a series in one audit."""

import random
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import polars as pl

from benchmarks.made_up.designs import DRIVEN_MACHINES, Design
from flows.api import audit_axes
from flows.catalog.load import load_catalog

# The benchmark gives its lists to release 0.2 too, so they name only the parts that it knows.
_PARTS_OF_0_2 = Path(__file__).with_name("parts-of-0.2.txt")
_PARTS_TRIED = 10
_SPIDERS = {"ROTEX GS": ["98ShA"] * 4 + ["92ShA", "64ShD"], "ROTEX": ["92ShA", "92ShA", "98ShA"]}
_USUAL_SERIES = {
    "encoder": ["COUNTEX"],
    "safety": ["EAS-compact"],
    "servo": ["ROTEX GS", "AKD"],
    "ordinary": ["ROTEX", "POLY-NORM"],
}


@cache
def _parts_by_use() -> dict[str, list[dict]]:
    kind = pl.col("kind")
    use = (
        pl.when(kind.is_in(["encoder", "safety"]))
        .then(kind.cast(pl.String))
        .when("backlash_free")
        .then(pl.when(pl.col("hub_connection") == "friction").then(pl.lit("servo")))
        .when(pl.col("method") != "ktr_servo")
        .then(pl.lit("ordinary"))
    )
    known = _PARTS_OF_0_2.read_text("utf-8").splitlines()
    parts = load_catalog().parts.filter(pl.col("part_id").is_in(known))
    parts = parts.with_columns(use=use).drop_nulls(["use", "rated_torque_nm"])
    return parts.sort("rated_torque_nm", "part_id").rows_by_key("use", named=True)


@cache
def parts_near(
    use: str, torque_nm: float, speed_rpm: float, *shafts_mm: float
) -> dict[str, list[dict]]:
    """By series, the weakest first: parts that go onto the shafts and are not absurdly large."""
    found: dict[str, list[dict]] = {}
    for part in _parts_by_use()[use]:
        # With no bore published, a hub takes about half its diameter.
        largest_mm = part["bore_max_mm"] or (part["outer_diameter_mm"] or 0) / 2
        fits = (part["bore_min_mm"] or 0) <= min(shafts_mm) and max(shafts_mm) <= largest_mm
        fits &= speed_rpm <= (part["max_speed_rpm"] or speed_rpm)
        if fits and (not torque_nm or 1 <= part["rated_torque_nm"] / torque_nm <= 25):
            found.setdefault(part["series"], []).append(part)
    return found


def highest_trip_nm(part_id: str) -> float:
    return next(p["trip_max_nm"] for p in _parts_by_use()["safety"] if p["part_id"] == part_id)


def _use(axis: Design) -> str:
    if axis.duty.has_safety_coupling:
        return "safety"
    if axis.duty.application in DRIVEN_MACHINES:
        return "ordinary"
    return "servo" if axis.motor else "encoder"


def _to_try(rng: random.Random, axis: Design, liked: Collection[str] | None) -> list[list[str]]:
    """Parts of the builder's first choice of series, and of the usual series."""
    use, shaft_mm = _use(axis), axis.cells["load_shaft_mm"]
    if axis.motor:
        speed_rpm = axis.cells.get("max_speed_rpm", axis.motor.speed_rpm)
        near = parts_near(use, axis.motor.torque_nm, speed_rpm, axis.motor.shaft_mm, shaft_mm)
    else:
        near = parts_near(use, 0, 0, shaft_mm)
    usual = _USUAL_SERIES[use]
    choices = [series for series in (near if liked is None else liked) if series in near]
    tried = []
    for series in dict.fromkeys([rng.choice(choices or usual), *usual]):
        parts = near.get(series, [])
        if series in _SPIDERS:
            spider = rng.choice(_SPIDERS[series])
            parts = [p for p in parts if p["variant"] == spider]
        if trip_nm := axis.cells.get("trip_torque_nm"):
            parts = [p for p in parts if p["trip_min_nm"] <= trip_nm <= p["trip_max_nm"] / 1.2]
        tried.append([part["part_id"] for part in parts[:_PARTS_TRIED]])
    return tried


def with_couplings(
    rng: random.Random,
    designs: list[Design],
    liked: Collection[str] | None = None,
    unproven_share: float = 0,
) -> list[Design]:
    """Each gets the weakest part that passes, of the first series that has one.

    `liked` are the series to choose from; one may stand several times. `unproven_share` of the
    builders also take a part whose maker leaves a figure open, as all do if nothing else is left.
    """
    tried = [_to_try(rng, axis, liked) for axis in designs]
    trials = [
        axis.cells | {"machine": str(number), "axis_id": part_id, "coupling": part_id}
        for number, axis in enumerate(designs)
        for part_ids in tried[number]
        for part_id in part_ids
    ]
    # No options are wanted, and a tiny series keeps the search for them short.
    results = audit_axes(pl.DataFrame(trials, infer_schema_length=None), series=["COUNTEX"]).results
    is_unproven = (pl.col("settle_in") == "catalog") & (pl.col("utilisation") <= 1)
    verdict = pl.when(is_unproven).then(pl.lit("unproven")).otherwise("verdict")
    found = results.select(pl.col("machine").cast(int), "axis_id", verdict)
    verdicts = {(number, part_id): verdict for number, part_id, verdict in found.rows()}

    def fitted(number: int, axis: Design) -> Design:
        demands = [{"pass"}, {"pass", "unproven"}]
        if rng.random() < unproven_share:
            demands.reverse()
        for accepted, part_ids in product(demands, tried[number]):
            for place, part_id in enumerate(part_ids):
                if verdicts[number, part_id] in accepted:
                    weaker = [p for p in part_ids[:place] if verdicts[number, p] == "fail"]
                    return replace(axis.with_cells(coupling=part_id), too_small=weaker)
        return axis.with_cells(coupling=None)

    return [fitted(number, axis) for number, axis in enumerate(designs)]
