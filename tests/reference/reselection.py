"""Up to three replacements for an axis, by trying every part of the catalog."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from math import inf
from typing import NamedTuple, TypeVar

from tests.reference.catalog import Catalog, Part
from tests.reference.coupling import Coupling
from tests.reference.drive_train import Axis, DriveTrain, drive_train
from tests.reference.readings import FAIL, PASS, REVIEW
from tests.reference.verdict import Installed, all_checks, judge, verdict_of

MOST_OPTIONS = 3

T = TypeVar("T")


class Option(NamedTuple):
    part: Part
    grade: str


@dataclass(frozen=True)
class Incumbent:
    """What all remaining candidates for the installed coupling agree on; None where they do not."""

    series: str | None
    kind: str | None
    series_size_hub: tuple[str, str, str | None] | None
    is_keyed: bool | None


def options(
    axis: Axis,
    catalog: Catalog,
    installed: Installed,
    makers: Collection[str] = (),
    series: Collection[str] = (),
) -> list[tuple[str, str]]:
    """The part id and grade of the best part of each of the three best series, best first."""
    judgement = judge(axis, catalog, installed)
    if judgement.verdict == PASS:
        return []
    train, incumbent = drive_train(axis), _incumbent(judgement.candidates)
    offered_grades = (PASS,) if judgement.verdict == REVIEW else (PASS, REVIEW)
    options_by_series = defaultdict(list)
    for part in catalog.parts.values():
        is_wanted = (not makers or part.maker in makers) and (not series or part.series in series)
        if is_wanted and _is_eligible(part, train, incumbent):
            grade = _grade(part, train, catalog)
            if grade in offered_grades:
                options_by_series[part.series].append(Option(part, grade))
    finalists = [
        min(rivals, key=lambda option: _rank_within_series(option, incumbent))
        for rivals in options_by_series.values()
    ]
    finalists.sort(key=lambda option: _rank_between_series(option, train, incumbent))
    return [(part.part_id, grade) for part, grade in finalists[:MOST_OPTIONS]]


def _incumbent(candidates: list[Coupling]) -> Incumbent:
    parts = [part for coupling in candidates for part in coupling.parts]
    return Incumbent(
        series=_agreed(part.series for part in parts),
        kind=_agreed(part.kind for part in parts),
        series_size_hub=_agreed((part.series, part.size, part.hub) for part in parts),
        is_keyed=_agreed(part.is_keyed for part in parts),
    )


def _agreed(values: Iterable[T]) -> T | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _is_eligible(part: Part, train: DriveTrain, incumbent: Incumbent) -> bool:
    if part.discontinued:
        return False
    if part.is_keyed and not _may_have_keyway(train, incumbent):
        return False
    if part.kind == "encoder" and train.application != "encoder":
        return False
    needs_safety = incumbent.kind == "safety" or train.axis.get("trip_torque_nm") is not None
    return (part.kind == "safety") == needs_safety


def _may_have_keyway(train: DriveTrain, incumbent: Incumbent) -> bool:
    has_keyway = train.axis.get("shaft_keyway")
    if has_keyway is None:
        return incumbent.is_keyed or train.application == "general"
    return has_keyway


def _grade(part: Part, train: DriveTrain, catalog: Catalog) -> str:
    coupling = Coupling(part, part)
    verdict = verdict_of(all_checks(train, coupling, catalog))
    if verdict != FAIL and any(shaft_mm is None for _, shaft_mm in train.shafts_mm(coupling)):
        return REVIEW
    return verdict


def _rank_within_series(option: Option, incumbent: Incumbent) -> tuple:
    part = option.part
    has_same_hubs = (part.series, part.size, part.hub) == incumbent.series_size_hub
    is_spider_change = part.kind == "jaw" and has_same_hubs
    return (option.grade != PASS, not is_spider_change, *_smallest_first(part))


def _rank_between_series(option: Option, train: DriveTrain, incumbent: Incumbent) -> tuple:
    part = option.part
    return (
        option.grade != PASS,
        part.series != incumbent.series,
        part.kind != incumbent.kind,
        train.application == "general" and part.backlash_free,
        *_smallest_first(part),
    )


def _smallest_first(part: Part) -> tuple[float, float, str]:
    return (part.outer_diameter_mm or inf, part.rated_torque_nm or inf, part.part_id)
