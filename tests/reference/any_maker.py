"""What any maker's coupling must bear, for a general axis with no coupling of the catalog."""

from math import inf

from tests.reference.drive_train import DriveTrain
from tests.reference.readings import Readings, product
from tests.reference.service_factors import service_factor
from tests.reference.temperature import any_elastomers_factor


def least_torque_nm(train: DriveTrain) -> float | None:
    return _demand_nm(train).lenient or None


def typical_torque_nm(typical_train: DriveTrain) -> float | None:
    demand_nm = _demand_nm(typical_train).strict
    return None if typical_train.machine.periodic or demand_nm == inf else demand_nm


def _demand_nm(train: DriveTrain) -> Readings:
    factors = service_factor(train, "service_factor"), any_elastomers_factor(train)
    return product(train.nominal_torque_nm, *factors)
