"""All checks of one coupling, and the verdict on an axis."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import inf

from tests.reference import any_maker, hubs, limits, maximum_torque
from tests.reference.catalog import Catalog
from tests.reference.coupling import Coupling, Installed, named_couplings
from tests.reference.drive_train import DriveTrain, drive_train, with_known_values
from tests.reference.motors import Axis, matching_motors
from tests.reference.readings import FAIL, PASS, REVIEW, Check, agreed, worst
from tests.reference.risk import failure_risk
from tests.reference.temperature import check_temperature
from tests.reference.torque import torque_checks
from tests.reference.typical import with_typical_values

UNFITTED = "unfitted"

MOUNTING_CHECKS = {
    "bore": hubs.check_bore,
    "keyway": hubs.check_keyway,
    "backlash": hubs.check_backlash,
    "shaft_gap": limits.check_shaft_gap,
}
LIMIT_CHECKS = {
    "length": limits.check_length,
    "diameter": limits.check_diameter,
    "fail_safe": limits.check_fail_safe,
    "plug_in": limits.check_plug_in,
    "speed": limits.check_speed,
}
SERVICE_CHECKS = {
    "temperature": check_temperature,
    "stall": maximum_torque.check_stall,
    "overload": maximum_torque.check_overload,
    "emergency_stop": maximum_torque.check_emergency_stop,
    "misalignment": limits.check_misalignment,
    "twist": limits.check_twist,
    "resonance": limits.check_resonance,
    "fit": hubs.check_fit,
    "spider_wear": limits.check_spider_wear,
}
FIRST_CHECKS = MOUNTING_CHECKS | LIMIT_CHECKS


@dataclass(frozen=True)
class Judgement:
    """Checks, `not_checked` and utilisations are given only if one candidate remains."""

    verdict: str
    candidates: list[Coupling] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)
    not_checked: frozenset[str] = frozenset()
    utilisation: float | None = None
    failing_checks: frozenset[str] = frozenset()  # Of a failing axis, on the best candidate.
    failure_risk: str | None = None
    typical_verdict: str | None = None
    typical_utilisation: float | None = None
    least_torque_nm: float | None = None
    typical_torque_nm: float | None = None
    torque_on_motor_shaft_only: bool = False
    holds_weight: bool = False
    catalog_motor_id: str | None = None


def judge(axis: Axis, catalog: Catalog, installed: Installed) -> Judgement:
    train = drive_train(with_known_values(axis, catalog), catalog, installed)
    judgement = judge_train(train, catalog, installed)
    if judgement.verdict == REVIEW:
        typical = judge_train(typical_train(axis, catalog, installed), catalog, installed)
        judgement = replace(
            judgement, typical_verdict=typical.verdict, typical_utilisation=typical.utilisation
        )
    if not installed and train.application == "general":
        judgement = replace(
            judgement,
            least_torque_nm=any_maker.least_torque_nm(train),
            typical_torque_nm=any_maker.typical_torque_nm(typical_train(axis, catalog, installed)),
            torque_on_motor_shaft_only=train.gear_position.side_is_unknown,
        )
    motor_id = min((motor.motor_id for motor in matching_motors(axis, catalog)), default=None)
    return replace(judgement, holds_weight=train.holds_weight, catalog_motor_id=motor_id)


def typical_train(axis: Axis, catalog: Catalog, installed: Installed) -> DriveTrain:
    return drive_train(with_typical_values(axis, catalog, installed), catalog, installed)


def judge_train(train: DriveTrain, catalog: Catalog, installed: Installed) -> Judgement:
    """The verdict, and what it rests on, with no second look at typical values."""
    if not installed:
        return Judgement(REVIEW if train.axis.get("coupling") else UNFITTED)
    named = named_couplings(installed, catalog)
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
        not_checked=_not_checked(train, coupling, checks),
        utilisation=highest_utilisation(checks),
        failing_checks=frozenset(name for name in checks if checks[name].status == FAIL),
        failure_risk=failure_risk(train, coupling, checks) if verdict == FAIL else None,
    )


def make_checks(
    train: DriveTrain, coupling: Coupling, catalog: Catalog
) -> Iterator[tuple[str, Check]]:
    """The checks that the axis calls for. The quick ones that rule out most parts come first."""
    for name, make in FIRST_CHECKS.items():
        if check := make(train, coupling):
            yield name, check
    yield from torque_checks(train, coupling).items()
    if check := hubs.check_hub_grip(train, coupling, catalog):
        yield "hub_grip", check
    for name, make in SERVICE_CHECKS.items():
        if check := make(train, coupling):
            yield name, check
    yield from checks_of_the_axis(train).items()


def checks_of_the_axis(train: DriveTrain) -> dict[str, Check]:
    """The checks that no choice of part can settle."""
    checks = {}
    if train.gear_position.is_open:
        checks["gear_position"] = Check(REVIEW)
    if train.machine.periodic:
        checks["periodic_torque"] = Check(PASS if train.axis.get("torsion_checked") else REVIEW)
    return checks


def _not_checked(train: DriveTrain, coupling: Coupling, checks: dict[str, Check]) -> frozenset[str]:
    axis = train.axis
    may_be_periodic = train.application == "general" and train.machine.periodic is None
    may_have_brake = axis.get("is_vertical") and axis.get("motor_brake_torque_nm") is None
    has_fitted_hub = any(part.hub_style in hubs.JAKOB_CLEARANCE_MM for part in coupling.parts)
    lacks_largest_bore = any(part.bore_max_mm is None for part in coupling.parts)
    lacks_a_diameter = lacks_largest_bore or not train.has_both_shafts
    lacks_data = {
        "bore": lacks_a_diameter and checks.get("bore") != Check(FAIL),
        "rated_torque": train.transmitted_peak_nm is None,
        "speed": "speed" not in checks,
        "misalignment": "misalignment" not in checks,
        "emergency_stop": may_have_brake and train.application != "encoder",
        "fit": coupling.method == "jakob" and has_fitted_hub and "fit" not in checks,
        "trip_protection": coupling.kind == "safety" and "trip_protection" not in checks,
        "spider_wear": axis.get("spider_wear_mm") is not None and "spider_wear" not in checks,
        "periodic_torque": may_be_periodic and not axis.get("torsion_checked"),
        "atex": axis.get("explosive_atmosphere"),
    }
    return frozenset(name for name, lacks in lacks_data.items() if lacks)


def verdict_of(checks: dict[str, Check]) -> str:
    return worst(check.status for check in checks.values())


def highest_utilisation(checks: dict[str, Check]) -> float | None:
    """The highest strict utilisation that is finite."""
    each = (check.utilisation for check in checks.values())
    return max((used for used in each if used not in (None, inf)), default=None)


def _can_be_mounted(train: DriveTrain, coupling: Coupling) -> bool:
    checks = (make(train, coupling) for make in MOUNTING_CHECKS.values())
    return all(check is None or check.status != FAIL for check in checks)
