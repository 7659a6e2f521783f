"""What a failure is likely to do to the machine."""

from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, shock_torque_nm
from tests.reference.maximum_torque import maximum_torque_nm
from tests.reference.readings import FAIL, Check, compare, exactly, larger
from tests.reference.torque import follows_din740

TORQUE_CHECKS = {"rated_torque", "peak_torque"}
OVERLOAD_CHECKS = {
    *("hub_grip", "stall", "overload", "emergency_stop", "temperature", "speed"),
    *("trip_range", "trip_margin", "trip_protection"),
}
WEAR_CHECKS = {"misalignment", "resonance", "spider_wear"}
MARGIN_CHECKS = {*TORQUE_CHECKS, "twist"}


def failure_risk(train: DriveTrain, coupling: Coupling, checks: dict[str, Check]) -> str:
    failing = {name for name, check in checks.items() if check.status == FAIL}
    is_overloaded = any(_is_overloaded(train, coupling, name) for name in failing & TORQUE_CHECKS)
    if failing & OVERLOAD_CHECKS or is_overloaded:
        return "overload"
    if failing & WEAR_CHECKS:
        return "wear"
    return "margin" if failing & MARGIN_CHECKS else "fit"


def _is_overloaded(train: DriveTrain, coupling: Coupling, check_name: str) -> bool:
    """Whether the torque is above the check's rating even in the lenient reading, unfactored."""
    torque_nm = train.nominal_torque_nm
    if train.application != "encoder":
        torque_nm = larger(torque_nm, shock_torque_nm(train, coupling, exactly(1.0)))
    if check_name == "peak_torque" and follows_din740(train, coupling):
        return compare(torque_nm, maximum_torque_nm(coupling)).status == FAIL
    return compare(torque_nm, coupling.limit("rated_torque_nm")).status == FAIL
