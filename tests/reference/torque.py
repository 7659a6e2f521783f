"""Each maker's torque rule, the encoder rule and the checks of safety couplings."""

from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, shock_torque_nm
from tests.reference.maximum_torque import DIN740_METHODS, maximum_torque_nm
from tests.reference.readings import (
    REVIEW,
    Check,
    Readings,
    capacity_of,
    compare,
    demand_of,
    exactly,
    larger,
    product,
    status_of,
    total,
)
from tests.reference.service_factors import (
    din740_shock_factor,
    ktr_operating_factor,
    ktr_shock_factor,
    service_factor,
    start_factor,
)
from tests.reference.temperature import misumi_derating, temperature_factor

MISUMI_UNKNOWN_FACTOR = Readings(1.0, 5.0)
TRIP_MARGIN = Readings(1.0, 1.5)


def torque_checks(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    rule = _din740 if follows_din740(train, coupling) else RULE_BY_METHOD.get(coupling.method)
    checks = {} if rule else {"method": Check(REVIEW)}
    if train.application == "encoder":
        checks |= _encoder(train, coupling)
    elif rule:
        checks |= rule(train, coupling)
    if coupling.kind == "safety":
        checks |= _safety(train, coupling)
    return checks


def follows_din740(train: DriveTrain, coupling: Coupling) -> bool:
    """Whether DIN 740-2 applies, which alone holds the peak against T_Kmax."""
    if coupling.method == "ktr_servo" and coupling.kind == "jaw":
        return train.application == "general" and not train.backlash_free_required
    return coupling.method in DIN740_METHODS


def _ktr_servo(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    rating_nm = coupling.limit("rated_torque_nm")
    s_t = temperature_factor(train, coupling)
    s_b = ktr_operating_factor(train, coupling)
    if train.application == "servo_hydraulic":
        checks = {"peak_torque": compare(product(train.peak_torque_nm, s_t, s_b), rating_nm)}
        if coupling.kind == "jaw":
            checks["hub_material"] = _hub_material(train, coupling)
        return checks
    peak_nm = product(shock_torque_nm(train, coupling, ktr_shock_factor(train)), s_t, s_b)
    if train.starts_under_load is not False:
        peak_nm = total(peak_nm, product(train.load_torque_nm, s_t))
    return {
        "rated_torque": compare(product(_larger_steady_torque_nm(train), s_t, s_b), rating_nm),
        "peak_torque": compare(peak_nm, rating_nm),
    }


def _hub_material(train: DriveTrain, coupling: Coupling) -> Check:
    cycle, is_steel = train.axis.get("load_cycle"), coupling.has_steel_hubs
    status = status_of(
        surely_holds=cycle == "pulsating" or is_steel is True,
        may_hold=cycle != "alternating" or is_steel is not False,
    )
    return Check(status)


def _din740(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    s_t = temperature_factor(train, coupling)
    steady_nm = product(train.nominal_torque_nm, s_t)
    shock_nm = shock_torque_nm(train, coupling, din740_shock_factor(train))
    under_load = train.starts_under_load
    steady_share = Readings(0.0, 1.0) if under_load is None else exactly(float(under_load))
    peak_nm = total(product(shock_nm, start_factor(train), s_t), product(steady_nm, steady_share))
    rated_nm = product(steady_nm, exactly(max(train.axis.get("operating_factor") or 1.0, 1.0)))
    return {
        "rated_torque": compare(rated_nm, coupling.limit("rated_torque_nm")),
        "peak_torque": compare(peak_nm, maximum_torque_nm(coupling)),
    }


def _misumi(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    rating_nm = product(coupling.limit("rated_torque_nm"), misumi_derating(train, coupling))
    if train.application == "general":
        given = train.axis.get("operating_factor")
        factor = MISUMI_UNKNOWN_FACTOR if given is None else exactly(max(given, 1.0))
        return {"rated_torque": compare(product(train.nominal_torque_nm, factor), rating_nm)}
    drive_factor, load_factor = (
        MISUMI_UNKNOWN_FACTOR if published is None else exactly(published)
        for published in (coupling.drive.compensation_factor, coupling.load.compensation_factor)
    )
    peak_nm = product(train.peak_torque_nm, larger(drive_factor, load_factor))
    return {"peak_torque": compare(peak_nm, rating_nm)}


def _jakob(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    rating_nm = coupling.limit("rated_torque_nm")
    return {
        "rated_torque": compare(_larger_steady_torque_nm(train), rating_nm),
        "peak_torque": compare(product(train.peak_torque_nm, exactly(1.25)), rating_nm),
    }


def _by_service_factor(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    factor = product(service_factor(train, coupling.method), temperature_factor(train, coupling))
    demand_nm = product(train.nominal_torque_nm, factor)
    return {"rated_torque": compare(demand_nm, coupling.limit("rated_torque_nm"))}


RULE_BY_METHOD = {
    "ktr_servo": _ktr_servo,
    "misumi": _misumi,
    "jakob": _jakob,
    "renold": _by_service_factor,
    "service_factor": _by_service_factor,
}


def _encoder(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    if train.transmitted_peak_nm is None:
        return {}
    s_t = temperature_factor(train, coupling)
    demand_nm = product(exactly(10.0), train.transmitted_peak_nm, s_t)
    return {"rated_torque": compare(demand_nm, coupling.limit("rated_torque_nm"))}


def _safety(train: DriveTrain, coupling: Coupling) -> dict[str, Check]:
    setting_nm = train.axis.get("trip_torque_nm")
    service_nm = larger(train.peak_torque_nm, exactly(train.brake_torque_nm))
    checks = {
        "trip_range": _trip_range(setting_nm, coupling),
        "trip_margin": compare(product(service_nm, TRIP_MARGIN), capacity_of(setting_nm)),
    }
    weakest_part_nm = train.axis.get("weakest_part_torque_nm")
    if weakest_part_nm is not None:
        checks["trip_protection"] = compare(demand_of(setting_nm), exactly(weakest_part_nm))
    return checks


def _trip_range(setting_nm: float | None, coupling: Coupling) -> Check:
    if setting_nm is None:
        return Check(REVIEW)
    lowest_nm, highest_nm = coupling.extent("trip_min_nm"), coupling.limit("trip_max_nm")
    status = status_of(
        surely_holds=lowest_nm.strict <= setting_nm <= highest_nm.strict,
        may_hold=lowest_nm.lenient <= setting_nm <= highest_nm.lenient,
    )
    return Check(status)


def _larger_steady_torque_nm(train: DriveTrain) -> Readings:
    """max(T_AN, T_L)."""
    return larger(train.rated_torque_nm, train.load_torque_nm)
