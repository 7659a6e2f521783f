"""Up to three replacements for an axis, by trying the catalog's parts one by one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from math import inf
from typing import NamedTuple

from tests.reference.catalog import Catalog, Part, smallest_first
from tests.reference.coupling import Coupling, Installed
from tests.reference.drive_train import DriveTrain, drive_train, with_known_values
from tests.reference.motors import Axis
from tests.reference.readings import PASS, REVIEW, ROUNDING_ALLOWANCE, Check, agreed
from tests.reference.service_factors import HARD_SPIDERS
from tests.reference.typical import with_typical_values
from tests.reference.verdict import (
    Judgement,
    checks_of_the_axis,
    highest_utilisation,
    judge_train,
    make_checks,
    typical_train,
    verdict_of,
)

MOST_OPTIONS = 3
STRENGTH_CHECKS = {"rated_torque", "peak_torque", "stall"}
MOST_GROWTH_IN_DIAMETER = 1.2
MOST_TYPICAL_UTILISATION_ON_GENERAL_AXES = {
    "rated_torque": 0.8,
    "peak_torque": 2 / 3,
    "stall": 2 / 3,
}
ELASTIC_KINDS = ("jaw", "pin", "tyre", "sleeve")


class Standing(IntEnum):
    """How well an option is proven, best first."""

    PASSES = 0
    PASSES_WITH_TYPICAL_VALUES = 1
    STRONG_ENOUGH_WITH_TYPICAL_VALUES = 2


class Option(NamedTuple):
    part: Part
    standing: Standing

    @property
    def grade(self) -> str:
        return PASS if self.standing == Standing.PASSES else REVIEW


@dataclass(frozen=True)
class Incumbent:
    """What all remaining candidates for the installed coupling agree on; None where they do not."""

    part_id: str | None
    maker: str | None
    series: str | None
    kind: str | None
    series_size_hub: tuple[str, str, str | None] | None
    is_keyed: bool | None
    is_ordinary: bool | None
    is_fail_safe: bool | None
    radial_limit_mm: float | None
    spacers_mm: set[float | None]  # All that it may have, where None is no spacer.
    largest_diameter_mm: float
    too_weak_rating_nm: float  # The highest T_KN if they failed for lack of strength, else 0.


@dataclass(frozen=True)
class Trial:
    """What a part must stand to become an option."""

    train: DriveTrain
    typical_train: DriveTrain
    catalog: Catalog
    grades: tuple[str, ...]
    max_utilisation: float

    @cached_property
    def best_standing(self) -> Standing:
        """No part passes on a shaft that is unknown, nor while a check of the axis is open."""
        if _can_pass(self.train):
            return Standing.PASSES
        if _has_open_check(self.typical_train):
            return Standing.STRONG_ENOUGH_WITH_TYPICAL_VALUES
        return Standing.PASSES_WITH_TYPICAL_VALUES

    def is_worth_trying(self, part: Part) -> bool:
        """False for most parts that `bore` or `backlash` would fail, but far sooner than they."""
        if self.train.backlash_free_required and not part.backlash_free:
            return False
        return (part.bore_max_mm or inf) >= self._thickest_certain_shaft_mm

    @cached_property
    def _thickest_certain_shaft_mm(self) -> float:
        axis = self.train.axis
        drive_mm = None if self.train.drive_shaft_is_in_doubt else axis.get("drive_shaft_mm")
        return max(drive_mm or 0.0, axis.get("load_shaft_mm") or 0.0)

    def standing(self, part: Part) -> Standing | None:
        """None if the part is not offered."""
        checks = self._checks(self.train, part, self.grades)
        if checks is None:
            return None
        if (highest_utilisation(checks) or 0.0) > self.max_utilisation + ROUNDING_ALLOWANCE:
            return None
        if verdict_of(checks) == PASS and self.train.has_both_shafts:
            return Standing.PASSES
        typical = self._checks(self.typical_train, part, (PASS, REVIEW))
        if typical is None or (self.train.application == "general" and _is_tight(typical)):
            return None
        open_checks = {name for name, check in typical.items() if check.status != PASS}
        if not open_checks:
            return Standing.PASSES_WITH_TYPICAL_VALUES
        return None if open_checks & STRENGTH_CHECKS else Standing.STRONG_ENOUGH_WITH_TYPICAL_VALUES

    def _checks(
        self, train: DriveTrain, part: Part, statuses: tuple[str, ...]
    ) -> dict[str, Check] | None:
        """The part's checks, or None as soon as one has another status than these."""
        checks = {}
        for name, check in make_checks(train, Coupling(part, part), self.catalog):
            if check.status not in statuses:
                return None
            checks[name] = check
        return checks


def _can_pass(train: DriveTrain) -> bool:
    return train.has_both_shafts and not _has_open_check(train)


def _has_open_check(train: DriveTrain) -> bool:
    return any(check.status != PASS for check in checks_of_the_axis(train).values())


def _is_tight(typical_checks: dict[str, Check]) -> bool:
    return any(
        name in typical_checks and typical_checks[name].utilisation > most + ROUNDING_ALLOWANCE
        for name, most in MOST_TYPICAL_UTILISATION_ON_GENERAL_AXES.items()
    )


def options(
    axis: Axis,
    catalog: Catalog,
    installed: Installed,
    makers: Collection[str] = (),
    series: Collection[str] = (),
    max_utilisation: float | None = None,
) -> list[tuple[str, str]]:
    """The part id and grade of the best part of each of the three best series, best first."""
    train = drive_train(with_known_values(axis, catalog), catalog, installed)
    judgement = judge_train(train, catalog, installed)
    if judgement.verdict == PASS or (judgement.verdict == REVIEW and not _can_pass(train)):
        return []
    trial = Trial(
        train=_with_new_spider(train),
        typical_train=_with_new_spider(typical_train(axis, catalog, installed)),
        catalog=catalog,
        grades=(PASS,) if judgement.verdict == REVIEW else (PASS, REVIEW),
        max_utilisation=inf if max_utilisation is None else max_utilisation,
    )
    incumbent = _incumbent(judgement)
    wanted = [
        [part for part in parts if not makers or part.maker in makers]
        for name, parts in catalog.parts_by_series.items()
        if not series or name in series
    ]
    if _calls_for_ordinary_parts(train, incumbent):
        ordinary = [[part for part in parts if part.is_ordinary] for parts in wanted]
        wanted = ordinary if any(ordinary) else wanted
    finalists = [option for parts in wanted if (option := _best_of_series(parts, trial, incumbent))]
    finalists.sort(key=lambda option: _rank_between_series(option, train, incumbent))
    return [(option.part.part_id, option.grade) for option in finalists[:MOST_OPTIONS]]


def typical_part_id(
    axis: Axis,
    catalog: Catalog,
    installed: Installed,
    makers: Collection[str] = (),
    series: Collection[str] = (),
    max_utilisation: float | None = None,
) -> str | None:
    """Option 1 with typical values, for an axis that passes neither without them nor with them."""
    train = drive_train(with_known_values(axis, catalog), catalog, installed)
    if judge_train(train, catalog, installed).verdict == PASS:
        return None
    typical = with_typical_values(axis, catalog, installed)
    offered = options(typical, catalog, installed, makers, series, max_utilisation)
    return offered[0][0] if offered else None


def _with_new_spider(train: DriveTrain) -> DriveTrain:
    return replace(train, axis=train.axis | {"spider_wear_mm": None, "torsion_checked": None})


def _incumbent(judgement: Judgement) -> Incumbent:
    couplings = judgement.candidates
    parts = [part for coupling in couplings for part in coupling.parts]
    ratings_nm = [coupling.limit("rated_torque_nm").strict for coupling in couplings]
    diameters_mm = [part.outer_diameter_mm for part in parts if part.outer_diameter_mm is not None]
    return Incumbent(
        part_id=agreed(part.part_id for part in parts),
        maker=agreed(part.maker for part in parts),
        series=agreed(part.series for part in parts),
        kind=agreed(part.kind for part in parts),
        series_size_hub=agreed((part.series, part.size, part.hub) for part in parts),
        is_keyed=agreed(part.is_keyed for part in parts),
        is_ordinary=agreed(part.is_ordinary for part in parts),
        is_fail_safe=agreed(part.fail_safe for part in parts),
        radial_limit_mm=agreed(part.radial_limit_mm for part in parts),
        spacers_mm={part.spacer_mm for part in parts} or {None},
        largest_diameter_mm=max(diameters_mm, default=inf),
        too_weak_rating_nm=max(ratings_nm) if judgement.failing_checks & STRENGTH_CHECKS else 0.0,
    )


def _calls_for_ordinary_parts(train: DriveTrain, incumbent: Incumbent) -> bool:
    return (
        train.application == "general"
        and train.backlash_free_required is False
        and _may_have_keyway(train, incumbent)
        and incumbent.is_ordinary is not False
        and not _needs_safety_coupling(train, incumbent)
    )


def _is_eligible(part: Part, train: DriveTrain, incumbent: Incumbent) -> bool:
    if part.discontinued or part.bore_max_mm is None:
        return False
    if part.is_keyed and not _may_have_keyway(train, incumbent):
        return False
    if part.kind == "encoder" and train.application != "encoder":
        return False
    if part.radial_limit_mm == 0 and incumbent.radial_limit_mm != 0:
        return False
    if not part.fail_safe and _needs_fail_safe(train, incumbent):
        return False
    if train.axis.get("shaft_gap_mm") is None and incumbent.spacers_mm != {part.spacer_mm}:
        return False
    if (part.rated_torque_nm or 0.0) < (train.gear_position.oversize_rating_nm or 0.0):
        return False
    return (part.kind == "safety") == _needs_safety_coupling(train, incumbent)


def _needs_fail_safe(train: DriveTrain, incumbent: Incumbent) -> bool:
    if train.holds_weight and train.axis.get("fail_safe_required") is not False:
        return True
    return bool(incumbent.is_fail_safe and train.axis.get("is_vertical"))


def _needs_safety_coupling(train: DriveTrain, incumbent: Incumbent) -> bool:
    return incumbent.kind == "safety" or train.axis.get("trip_torque_nm") is not None


def _may_have_keyway(train: DriveTrain, incumbent: Incumbent) -> bool:
    has_keyway = train.axis.get("shaft_keyway")
    if has_keyway is None:
        return incumbent.is_keyed or train.application == "general"
    return has_keyway


def _best_of_series(parts: list[Part], trial: Trial, incumbent: Incumbent) -> Option | None:
    """Of the parts with the best standing, the first in the order within a series."""
    eligible = [
        part
        for part in parts
        if trial.is_worth_trying(part) and _is_eligible(part, trial.train, incumbent)
    ]
    # The parts come smallest first, and the sort keeps that order among equals.
    eligible.sort(key=lambda part: _rank_within_series(part, trial, incumbent))
    found = []
    for part in eligible:
        standing = trial.standing(part)
        if standing is not None:
            found.append(Option(part, standing))
        if standing == trial.best_standing:
            break
    return min(found, key=lambda option: option.standing, default=None)


def _rank_within_series(part: Part, trial: Trial, incumbent: Incumbent) -> tuple:
    has_same_hubs = (part.series, part.size, part.hub) == incumbent.series_size_hub
    is_spider_change = part.kind == "jaw" and has_same_hubs
    is_new_spider = is_spider_change and part.part_id == incumbent.part_id
    least_change = (not is_spider_change, not is_new_spider)
    if trial.train.application != "general":
        return least_change
    is_rough = trial.typical_train.axis["shock"] == "heavy" or trial.train.holds_weight
    return (*least_change, part.variant in HARD_SPIDERS, is_rough and _has_weak_hubs(part))


def _has_weak_hubs(part: Part) -> bool:
    """Whether they are of aluminium or grey iron. GJS is cast iron too, but ductile."""
    return part.hub_material in ("aluminium", "cast_iron") and "GJS" not in (part.hub or "")


def _rank_between_series(option: Option, train: DriveTrain, incumbent: Incumbent) -> tuple:
    part, is_general = option.part, train.application == "general"
    widest_mm = incumbent.largest_diameter_mm * (MOST_GROWTH_IN_DIAMETER + ROUNDING_ALLOWANCE)
    return (
        option.standing,
        (part.rated_torque_nm or 0.0) < incumbent.too_weak_rating_nm,
        part.outer_diameter_mm is None or part.outer_diameter_mm > widest_mm,
        part.series != incumbent.series,
        part.kind != incumbent.kind,
        part.maker != incumbent.maker,
        is_general and part.kind not in ELASTIC_KINDS,
        is_general and part.method == "service_factor",
        is_general and part.backlash_free,
        *smallest_first(part),
    )
