"""All checks of one coupling, and the verdict on an axis."""

from dataclasses import dataclass, field
from math import inf

from tests.reference import hubs, limits
from tests.reference.catalog import Catalog
from tests.reference.coupling import Coupling
from tests.reference.drive_train import Axis, DriveTrain, drive_train
from tests.reference.readings import FAIL, PASS, REVIEW, Check, worst
from tests.reference.temperature import check_temperature
from tests.reference.torque import torque_checks

UNFITTED = "unfitted"

# The (drive side, load side) part ids of each coupling that the designation may mean.
Installed = list[tuple[str, str]]


@dataclass(frozen=True)
class Judgement:
    """Checks, governing check and utilisation are given only if one candidate remains."""

    verdict: str
    candidates: list[Coupling] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)
    governing_check: str | None = None
    utilisation: float | None = None


def judge(axis: Axis, catalog: Catalog, installed: Installed) -> Judgement:
    if not installed:
        return Judgement(REVIEW if axis.get("coupling") else UNFITTED)
    train = drive_train(axis)
    named = [Coupling(catalog.parts[drive], catalog.parts[load]) for drive, load in installed]
    candidates = [coupling for coupling in named if _can_be_mounted(train, coupling)] or named
    if len(candidates) > 1:
        verdicts = {verdict_of(all_checks(train, coupling, catalog)) for coupling in candidates}
        return Judgement(verdicts.pop() if len(verdicts) == 1 else REVIEW, candidates)
    checks = all_checks(train, candidates[0], catalog)
    verdict = verdict_of(checks)
    finite = [
        check.utilisation for check in checks.values() if check.utilisation not in (None, inf)
    ]
    return Judgement(
        verdict, candidates, checks, _governing_check(checks, verdict), max(finite, default=None)
    )


def all_checks(train: DriveTrain, coupling: Coupling, catalog: Catalog) -> dict[str, Check]:
    """The checks that the axis calls for."""
    checks = torque_checks(train, coupling) | {
        "temperature": check_temperature(train, coupling),
        "bore": hubs.check_bore(train, coupling),
        "hub_grip": hubs.check_hub_grip(train, coupling, catalog),
        "keyway": hubs.check_keyway(train, coupling),
        "backlash": hubs.check_backlash(train, coupling),
        "speed": limits.check_speed(train, coupling),
        "misalignment": limits.check_misalignment(train, coupling),
        "length": limits.check_length(train, coupling),
        "diameter": limits.check_diameter(train, coupling),
        "twist": limits.check_twist(train, coupling),
        "resonance": limits.check_resonance(train, coupling),
        "fit": hubs.check_fit(train, coupling),
    }
    return {name: check for name, check in checks.items() if check is not None}


def verdict_of(checks: dict[str, Check]) -> str:
    return worst(check.status for check in checks.values())


def _can_be_mounted(train: DriveTrain, coupling: Coupling) -> bool:
    checks = (
        hubs.check_bore(train, coupling),
        hubs.check_keyway(train, coupling),
        hubs.check_backlash(train, coupling),
    )
    return all(check is None or check.status != FAIL for check in checks)


def _governing_check(checks: dict[str, Check], verdict: str) -> str:
    """Of equals, the one that was made first."""
    deciding = {
        name: check.utilisation for name, check in checks.items() if check.status == verdict
    }
    ratios = {name: used for name, used in deciding.items() if used is not None}
    others = [name for name in deciding if name not in ratios]
    if not ratios or (others and verdict != PASS):
        return others[0]
    return max(ratios, key=ratios.get)
