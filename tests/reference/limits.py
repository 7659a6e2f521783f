"""Speed, misalignment, space, wear, twist, resonance and the features that an axis may require."""

from math import degrees, inf, pi, sqrt

from tests.reference.catalog import Part
from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, side_inertias_kgm2
from tests.reference.maximum_torque import DIN740_METHODS
from tests.reference.motors import may_be_geared_up
from tests.reference.readings import (
    REVIEW,
    ROUNDING_ALLOWANCE,
    Check,
    Readings,
    capacity_of,
    compare,
    exactly,
    larger,
    product,
    share,
    shares,
    status_of,
    total,
    worst,
)
from tests.reference.temperature import misumi_derating

JAKOB_DEFAULT_SPEED_RPM = 20_000.0
SAFE_RIM_SPEED_M_PER_S = 20
SAFE_CONE_HUB_RIM_SPEED_M_PER_S = 39
SPACER_SURELY_FITS_WITHIN_MM = 2
SPACER_MAY_FIT_WITHIN_MM = 5
ARCMIN_PER_RAD = degrees(1) * 60


def check_speed(train: DriveTrain, coupling: Coupling) -> Check | None:
    if train.speed_rpm is None:
        return None
    limit_rpm = product(coupling.weaker(_speed_limit_rpm), misumi_derating(train, coupling))
    if train.gear_position.is_open or may_be_geared_up(train.axis):
        # Behind a gear the coupling turns slower, by a ratio that is not known.
        return compare(Readings(0.0, train.speed_rpm.strict), limit_rpm)
    return compare(train.speed_rpm, limit_rpm)


def _speed_limit_rpm(part: Part) -> Readings:
    if part.max_speed_rpm is None:
        if part.method == "jakob":
            return exactly(JAKOB_DEFAULT_SPEED_RPM)
        if part.method in ("ktr_servo", *DIN740_METHODS) and part.outer_diameter_mm is not None:
            is_cone = part.hub_style == "cone"
            rim_m_per_s = SAFE_CONE_HUB_RIM_SPEED_M_PER_S if is_cone else SAFE_RIM_SPEED_M_PER_S
            return Readings(inf, rim_m_per_s * 60 / (pi * part.outer_diameter_mm / 1000))
    return capacity_of(part.max_speed_rpm)


def check_misalignment(train: DriveTrain, coupling: Coupling) -> Check | None:
    radial_mm = train.axis.get("radial_misalignment_mm")
    if radial_mm is None and train.axis.get("dial_reading_mm") is not None:
        radial_mm = train.axis["dial_reading_mm"] / 2
    measured_by_limit = {
        "radial_limit_mm": radial_mm,
        "angular_limit_deg": train.axis.get("angular_misalignment_deg"),
        "axial_limit_mm": train.axis.get("axial_misalignment_mm"),
    }
    if all(measured is None for measured in measured_by_limit.values()):
        return None
    radial, angular, axial = (
        shares(exactly(abs(measured or 0.0)), _misalignment_limit(train, coupling, column))
        for column, measured in measured_by_limit.items()
    )
    return compare(_combined_share(coupling, radial, angular, axial), exactly(1.0))


def _misalignment_limit(train: DriveTrain, coupling: Coupling, column: str) -> Readings:
    # The lenient speed is the one that is given, or 0 on a spindle that has none.
    speed_rpm = train.speed_rpm.lenient if train.speed_rpm else 0.0

    def at_speed(part: Part) -> Readings:
        limit, holds_to_rpm = capacity_of(getattr(part, column)), part.misalignment_speed_rpm
        if column == "axial_limit_mm" or holds_to_rpm is None or speed_rpm <= holds_to_rpm:
            return limit
        return Readings(limit.lenient, limit.strict * holds_to_rpm / speed_rpm)

    return coupling.weaker(at_speed)


def _combined_share(
    coupling: Coupling, radial: Readings, angular: Readings, axial: Readings
) -> Readings:
    largest = larger(larger(radial, angular), axial)
    in_proportion = larger(total(radial, angular), axial)
    all_added = radial.strict + angular.strict + axial.strict
    if coupling.drive.misalignment_rule == "proportional":
        return Readings(in_proportion.lenient, all_added)
    if coupling.drive.misalignment_rule == "unknown":
        return Readings(largest.lenient, all_added)
    if coupling.method == "ktr_servo" and coupling.kind in ("jaw", "disc"):
        return in_proportion
    if coupling.method == "jakob":
        return largest
    if coupling.method == "misumi":
        present = sum(used.strict > 0 for used in (radial, angular, axial))
        return Readings(largest.lenient, largest.strict * (2 if present >= 2 else 1))
    return Readings(largest.lenient, all_added)


def check_length(train: DriveTrain, coupling: Coupling) -> Check | None:
    space_mm = train.axis.get("max_length_mm")
    if space_mm is None:
        return None
    return compare(coupling.extent("length_mm"), exactly(space_mm))


def check_diameter(train: DriveTrain, coupling: Coupling) -> Check | None:
    space_mm = train.axis.get("max_diameter_mm")
    if space_mm is None:
        return None
    return compare(coupling.extent("outer_diameter_mm"), exactly(space_mm))


def check_shaft_gap(train: DriveTrain, coupling: Coupling) -> Check | None:
    gap_mm = train.axis.get("shaft_gap_mm")
    if gap_mm is None:
        return None
    return Check(worst(_gap_status(part, gap_mm) for part in coupling.parts))


def _gap_status(part: Part, gap_mm: float) -> str:
    if part.spacer_mm is not None:
        off_mm = abs(gap_mm - part.spacer_mm) - ROUNDING_ALLOWANCE
        allowed_mm = min(SPACER_SURELY_FITS_WITHIN_MM, capacity_of(part.axial_limit_mm).strict)
        return status_of(
            surely_holds=off_mm <= allowed_mm, may_hold=off_mm <= SPACER_MAY_FIT_WITHIN_MM
        )
    if part.length_mm is None:
        return REVIEW
    return status_of(
        surely_holds=gap_mm <= part.length_mm / 4, may_hold=gap_mm <= part.length_mm / 2
    )


def check_spider_wear(train: DriveTrain, coupling: Coupling) -> Check | None:
    wear_mm = train.axis.get("spider_wear_mm")
    if wear_mm is None or any(part.wear_limit_mm is None for part in coupling.parts):
        return None
    limit_mm, required = coupling.limit("wear_limit_mm"), train.backlash_free_required
    allowed_mm = Readings(
        0.0 if required else limit_mm.lenient, limit_mm.strict if required is False else 0.0
    )
    return compare(exactly(wear_mm), allowed_mm)


def check_twist(train: DriveTrain, coupling: Coupling) -> Check | None:
    allowed_arcmin = train.axis.get("max_twist_arcmin")
    if allowed_arcmin is None or train.transmitted_peak_nm is None:
        return None
    twist_rad = shares(train.transmitted_peak_nm, coupling.limit("torsional_stiffness_nm_per_rad"))
    return compare(product(twist_rad, exactly(ARCMIN_PER_RAD)), exactly(allowed_arcmin))


def check_resonance(train: DriveTrain, coupling: Coupling) -> Check | None:
    excitation_hz = train.axis.get("excitation_hz")
    if excitation_hz is None:
        return None
    stiffness = coupling.limit("torsional_stiffness_nm_per_rad")
    drive, load = side_inertias_kgm2(train, coupling)
    frequency_hz = Readings(
        _natural_frequency_hz(stiffness.lenient, drive.low, load.low),
        _natural_frequency_hz(stiffness.strict, drive.high, load.high),
    )
    return compare(exactly(2 * excitation_hz), frequency_hz)


def _natural_frequency_hz(
    stiffness_nm_per_rad: float, drive_kgm2: float, load_kgm2: float
) -> float:
    # C·(J_A+J_L)/(J_A·J_L) as C/J_A + C/J_L, which holds for zero and unbounded inertias too.
    squared = share(stiffness_nm_per_rad, drive_kgm2) + share(stiffness_nm_per_rad, load_kgm2)
    return sqrt(squared) / (2 * pi)


def check_fail_safe(train: DriveTrain, coupling: Coupling) -> Check | None:
    required = train.axis.get("fail_safe_required")
    if required is None and train.holds_weight:
        # Only the strict reading requires it: there may be a brake on the load's side.
        is_fail_safe = all(part.fail_safe for part in coupling.parts)
        return Check(status_of(surely_holds=is_fail_safe, may_hold=True))
    return _has_feature(coupling, "fail_safe") if required else None


def check_plug_in(train: DriveTrain, coupling: Coupling) -> Check | None:
    return _has_feature(coupling, "plug_in") if train.axis.get("plug_in_required") else None


def _has_feature(coupling: Coupling, column: str) -> Check:
    sides = [getattr(part, column) for part in coupling.parts]
    return Check(status_of(surely_holds=all(sides), may_hold=False not in sides))
