"""All checks of one coupling, and the verdict on an axis."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import inf

from tests.reference import hubs, limits, maximum_torque
from tests.reference.catalog import Catalog
from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, drive_train
from tests.reference.motors import Axis, matching_motors, with_motor_values
from tests.reference.readings import FAIL, REVIEW, Check, agreed, worst
from tests.reference.risk import failure_risk
from tests.reference.temperature import check_temperature
from tests.reference.torque import torque_checks
from tests.reference.typical import with_typical_values

UNFITTED = "unfitted"

# The (drive side, load side) part ids of each coupling that the designation may mean.
Installed = list[tuple[str, str]]

MOUNTING_CHECKS = {
    "bore": hubs.check_bore,
    "keyway": hubs.check_keyway,
    "backlash": hubs.check_backlash,
}
SERVICE_CHECKS = {
    "stall": maximum_torque.check_stall,
    "overload": maximum_torque.check_overload,
    "emergency_stop": maximum_torque.check_emergency_stop,
    "temperature": check_temperature,
    "speed": limits.check_speed,
    "misalignment": limits.check_misalignment,
    "length": limits.check_length,
    "diameter": limits.check_diameter,
    "twist": limits.check_twist,
    "resonance": limits.check_resonance,
    "fit": hubs.check_fit,
    "fail_safe": limits.check_fail_safe,
    "plug_in": limits.check_plug_in,
}


@dataclass(frozen=True)
class Judgement:
    """Checks and utilisation are given only if one candidate remains."""

    verdict: str
    candidates: list[Coupling] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)
    utilisation: float | None = None
    failing_checks: frozenset[str] = frozenset()  # Of a failing axis, on the best candidate.
    failure_risk: str | None = None
    typical_verdict: str | None = None
    catalog_motor_id: str | None = None


def judge(axis: Axis, catalog: Catalog, installed: Installed) -> Judgement:
    judgement = judge_train(drive_train(with_motor_values(axis, catalog)), catalog, installed)
    if judgement.verdict == REVIEW:
        typical = judge_train(drive_train(with_typical_values(axis, catalog)), catalog, installed)
        judgement = replace(judgement, typical_verdict=typical.verdict)
    motor_ids = [motor.motor_id for motor in matching_motors(axis, catalog)]
    return replace(judgement, catalog_motor_id=min(motor_ids, default=None))


def judge_train(train: DriveTrain, catalog: Catalog, installed: Installed) -> Judgement:
    """The judgement without the typical verdict and the catalog motor."""
    if not installed:
        return Judgement(REVIEW if train.axis.get("coupling") else UNFITTED)
    named = [Coupling(catalog.parts[drive], catalog.parts[load]) for drive, load in installed]
    candidates = [coupling for coupling in named if _can_be_mounted(train, coupling)] or named
    each = [_judge_coupling(train, coupling, catalog) for coupling in candidates]
    if len(each) == 1:
        return each[0]
    verdict = agreed(judgement.verdict for judgement in each) or REVIEW
    if verdict != FAIL:
        return Judgement(verdict, candidates)
    shown = min(each, key=_best_first)
    return Judgement(
        FAIL, candidates, failing_checks=shown.failing_checks, failure_risk=shown.failure_risk
    )


def _best_first(judgement: Judgement) -> tuple[int, float, str]:
    used = -inf if judgement.utilisation is None else judgement.utilisation
    return len(judgement.failing_checks), used, judgement.candidates[0].drive.part_id


def _judge_coupling(train: DriveTrain, coupling: Coupling, catalog: Catalog) -> Judgement:
    checks = dict(make_checks(train, coupling, catalog))
    verdict = verdict_of(checks)
    return Judgement(
        verdict=verdict,
        candidates=[coupling],
        checks=checks,
        utilisation=highest_utilisation(checks),
        failing_checks=frozenset(name for name in checks if checks[name].status == FAIL),
        failure_risk=failure_risk(train, coupling, checks) if verdict == FAIL else None,
    )


def make_checks(
    train: DriveTrain, coupling: Coupling, catalog: Catalog
) -> Iterator[tuple[str, Check]]:
    """The checks that the axis calls for. Those that rule out most parts come first."""
    for name, make in MOUNTING_CHECKS.items():
        if check := make(train, coupling):
            yield name, check
    yield from torque_checks(train, coupling).items()
    if check := hubs.check_hub_grip(train, coupling, catalog):
        yield "hub_grip", check
    for name, make in SERVICE_CHECKS.items():
        if check := make(train, coupling):
            yield name, check


def verdict_of(checks: dict[str, Check]) -> str:
    return worst(check.status for check in checks.values())


def highest_utilisation(checks: dict[str, Check]) -> float | None:
    """The highest strict utilisation that is finite."""
    each = (check.utilisation for check in checks.values())
    return max((used for used in each if used not in (None, inf)), default=None)


def _can_be_mounted(train: DriveTrain, coupling: Coupling) -> bool:
    checks = (make(train, coupling) for make in MOUNTING_CHECKS.values())
    return all(check is None or check.status != FAIL for check in checks)
