"""What a failure is likely to do to the machine."""

from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, shock_torque_nm
from tests.reference.readings import FAIL, Check, compare, exactly, larger

TORQUE_CHECKS = {"rated_torque", "peak_torque"}
OVERLOAD_CHECKS = {
    *("hub_grip", "stall", "overload", "emergency_stop", "temperature", "speed"),
    *("trip_range", "trip_margin", "trip_protection"),
}
WEAR_CHECKS = {"misalignment", "resonance"}
MARGIN_CHECKS = {*TORQUE_CHECKS, "twist"}


def failure_risk(train: DriveTrain, coupling: Coupling, checks: dict[str, Check]) -> str:
    failing = {name for name, check in checks.items() if check.status == FAIL}
    if failing & OVERLOAD_CHECKS or (failing & TORQUE_CHECKS and _is_overloaded(train, coupling)):
        return "overload"
    if failing & WEAR_CHECKS:
        return "wear"
    return "margin" if failing & MARGIN_CHECKS else "fit"


def _is_overloaded(train: DriveTrain, coupling: Coupling) -> bool:
    """Whether the torque is above T_KN even in the lenient reading and with no factors."""
    torque_nm = train.nominal_torque_nm
    if train.application != "encoder":
        torque_nm = larger(torque_nm, shock_torque_nm(train, coupling, exactly(1.0)))
    return compare(torque_nm, coupling.limit("rated_torque_nm")).status == FAIL
