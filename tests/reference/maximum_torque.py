"""What every method holds against T_Kmax: a stall, a shock from the load and an emergency stop."""

from math import inf

from tests.reference.catalog import Part
from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, mass_factors, trip_setting_nm
from tests.reference.readings import Check, Readings, capacity_of, compare, exactly, product, shares
from tests.reference.temperature import misumi_derating, temperature_factor

DIN740_METHODS = ("din740", "din740_generic")
SERVICE_FACTOR_METHODS = ("renold", "service_factor")
LEAST_ORDINARY_MAXIMUM_OVER_RATED = 1.9


def maximum_torque_nm(coupling: Coupling) -> Readings:
    """T_Kmax."""
    return coupling.weaker(_maximum_torque_nm)


def _maximum_torque_nm(part: Part) -> Readings:
    if part.max_torque_nm is not None:
        return exactly(part.max_torque_nm)
    rating_nm = capacity_of(part.rated_torque_nm)
    if part.method == "jakob":
        return product(rating_nm, exactly(2.0))
    if part.method in SERVICE_FACTOR_METHODS:
        return Readings(inf, rating_nm.strict * LEAST_ORDINARY_MAXIMUM_OVER_RATED)
    return Readings(inf, rating_nm.strict)


def check_stall(train: DriveTrain, coupling: Coupling) -> Check | None:
    if train.application == "encoder" or coupling.kind == "safety":
        return None
    can_jam, jammed_nm = train.axis.get("can_jam"), train.peak_torque_nm
    if can_jam:
        return _against_maximum(jammed_nm, train, coupling)
    starting_nm = _starting_torque_nm(train, coupling)
    if can_jam is None:
        lenient_nm = 0.0 if starting_nm is None else starting_nm.lenient
        return _against_maximum(Readings(lenient_nm, jammed_nm.strict), train, coupling)
    return None if starting_nm is None else _against_maximum(starting_nm, train, coupling)


def _starting_torque_nm(train: DriveTrain, coupling: Coupling) -> Readings | None:
    """M_A·T_AS, if the method has no rule of its own for the start."""
    lacks_rule = coupling.method in SERVICE_FACTOR_METHODS or (
        coupling.method == "misumi" and train.application == "general"
    )
    if not lacks_rule:
        return None
    return product(mass_factors(train, coupling)[0], train.peak_torque_nm)


def check_overload(train: DriveTrain, coupling: Coupling) -> Check | None:
    if train.application == "encoder":
        return None
    if (setting_nm := trip_setting_nm(train, coupling)) is not None:
        return _against_maximum(exactly(setting_nm), train, coupling)
    is_in_torque_rule = coupling.method in DIN740_METHODS or (
        coupling.method == "ktr_servo" and train.application != "servo_hydraulic"
    )
    if train.load_peak_torque_nm is None or is_in_torque_rule:
        return None
    return _against_maximum(exactly(train.load_peak_torque_nm), train, coupling)


def check_emergency_stop(train: DriveTrain, coupling: Coupling) -> Check | None:
    brake_nm = train.brake_torque_nm
    if train.application == "encoder" or not brake_nm:
        return None
    # The torque rises with both T_L and M_A, so each reading takes the like ends of the two.
    ends = zip(train.load_torque_nm, mass_factors(train, coupling)[0], strict=True)
    stopping_nm = Readings(*(load_nm + m_a * max(brake_nm - load_nm, 0) for load_nm, m_a in ends))
    return _against_maximum(stopping_nm, train, coupling)


def _against_maximum(torque_nm: Readings, train: DriveTrain, coupling: Coupling) -> Check:
    warm_nm = product(torque_nm, temperature_factor(train, coupling))
    return compare(shares(warm_nm, misumi_derating(train, coupling)), maximum_torque_nm(coupling))
