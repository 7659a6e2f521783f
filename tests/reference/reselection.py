"""Up to three replacements for an axis, by trying the catalog's parts one by one."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from math import inf
from typing import NamedTuple

from tests.reference.catalog import Catalog, Part
from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, drive_train
from tests.reference.motors import Axis, with_motor_values
from tests.reference.readings import PASS, REVIEW, ROUNDING_ALLOWANCE, Check, agreed
from tests.reference.typical import with_typical_values
from tests.reference.verdict import (
    Installed,
    Judgement,
    highest_utilisation,
    judge_train,
    make_checks,
    verdict_of,
)

MOST_OPTIONS = 3
STRENGTH_CHECKS = {"rated_torque", "peak_torque", "stall"}
MOST_GROWTH_IN_DIAMETER = 1.2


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

    maker: str | None
    series: str | None
    kind: str | None
    series_size_hub: tuple[str, str, str | None] | None
    is_keyed: bool | None
    is_fail_safe: bool | None
    radial_limit_mm: float | None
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

    @property
    def best_standing(self) -> Standing:
        """No part passes on a shaft that is unknown."""
        return (
            Standing.PASSES if self.train.has_both_shafts else Standing.PASSES_WITH_TYPICAL_VALUES
        )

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
        if typical is None:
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


def options(
    axis: Axis,
    catalog: Catalog,
    installed: Installed,
    makers: Collection[str] = (),
    series: Collection[str] = (),
    max_utilisation: float | None = None,
) -> list[tuple[str, str]]:
    """The part id and grade of the best part of each of the three best series, best first."""
    train = drive_train(with_motor_values(axis, catalog))
    judgement = judge_train(train, catalog, installed)
    if judgement.verdict == PASS or (judgement.verdict == REVIEW and not train.has_both_shafts):
        return []
    trial = Trial(
        train=train,
        typical_train=drive_train(with_typical_values(axis, catalog)),
        catalog=catalog,
        grades=(PASS,) if judgement.verdict == REVIEW else (PASS, REVIEW),
        max_utilisation=inf if max_utilisation is None else max_utilisation,
    )
    incumbent = _incumbent(judgement)
    parts_by_series = defaultdict(list)
    for part in catalog.parts.values():
        is_wanted = (not makers or part.maker in makers) and (not series or part.series in series)
        if is_wanted and _is_eligible(part, train, incumbent):
            parts_by_series[part.series].append(part)
    finalists = [
        option
        for parts in parts_by_series.values()
        if (option := _best_of_series(parts, trial, incumbent))
    ]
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
    train = drive_train(with_motor_values(axis, catalog))
    if judge_train(train, catalog, installed).verdict == PASS:
        return None
    typical = with_typical_values(axis, catalog)
    offered = options(typical, catalog, installed, makers, series, max_utilisation)
    return offered[0][0] if offered else None


def _incumbent(judgement: Judgement) -> Incumbent:
    couplings = judgement.candidates
    parts = [part for coupling in couplings for part in coupling.parts]
    ratings_nm = [coupling.limit("rated_torque_nm").strict for coupling in couplings]
    diameters_mm = [part.outer_diameter_mm for part in parts if part.outer_diameter_mm is not None]
    return Incumbent(
        maker=agreed(part.maker for part in parts),
        series=agreed(part.series for part in parts),
        kind=agreed(part.kind for part in parts),
        series_size_hub=agreed((part.series, part.size, part.hub) for part in parts),
        is_keyed=agreed(part.is_keyed for part in parts),
        is_fail_safe=agreed(part.fail_safe for part in parts),
        radial_limit_mm=agreed(part.radial_limit_mm for part in parts),
        largest_diameter_mm=max(diameters_mm, default=inf),
        too_weak_rating_nm=max(ratings_nm) if judgement.failing_checks & STRENGTH_CHECKS else 0.0,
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
    if incumbent.is_fail_safe and train.axis.get("is_vertical") and not part.fail_safe:
        return False
    needs_safety = incumbent.kind == "safety" or train.axis.get("trip_torque_nm") is not None
    return (part.kind == "safety") == needs_safety


def _may_have_keyway(train: DriveTrain, incumbent: Incumbent) -> bool:
    has_keyway = train.axis.get("shaft_keyway")
    if has_keyway is None:
        return incumbent.is_keyed or train.application == "general"
    return has_keyway


def _best_of_series(parts: list[Part], trial: Trial, incumbent: Incumbent) -> Option | None:
    """Of the parts with the best standing, the first in the order within a series."""
    found = []
    for part in sorted(parts, key=lambda part: _rank_within_series(part, incumbent)):
        standing = trial.standing(part)
        if standing is not None:
            found.append(Option(part, standing))
        if standing == trial.best_standing:
            break
    return min(found, key=lambda option: option.standing, default=None)


def _rank_within_series(part: Part, incumbent: Incumbent) -> tuple:
    has_same_hubs = (part.series, part.size, part.hub) == incumbent.series_size_hub
    is_spider_change = part.kind == "jaw" and has_same_hubs
    return (not is_spider_change, *_smallest_first(part))


def _rank_between_series(option: Option, train: DriveTrain, incumbent: Incumbent) -> tuple:
    part = option.part
    widest_mm = incumbent.largest_diameter_mm * (MOST_GROWTH_IN_DIAMETER + ROUNDING_ALLOWANCE)
    return (
        option.standing,
        (part.rated_torque_nm or 0.0) < incumbent.too_weak_rating_nm,
        part.outer_diameter_mm is None or part.outer_diameter_mm > widest_mm,
        part.series != incumbent.series,
        part.kind != incumbent.kind,
        part.maker != incumbent.maker,
        train.application == "general" and part.backlash_free,
        *_smallest_first(part),
    )


def _smallest_first(part: Part) -> tuple[float, float, str]:
    return (part.outer_diameter_mm or inf, part.rated_torque_nm or inf, part.part_id)
