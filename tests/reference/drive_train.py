"""The drive train, seen from the coupling."""

from dataclasses import dataclass
from math import inf, pi
from typing import NamedTuple

from tests.reference.catalog import Catalog, Machine, Part
from tests.reference.coupling import Coupling, Installed, bores_in_name_mm, named_couplings
from tests.reference.gear_position import GearPosition, gear_position
from tests.reference.machines import holds_weight, machine_of, shock_range, with_class_values
from tests.reference.motors import (
    Axis,
    application_of,
    filled,
    is_induction_motor,
    may_be_geared_up,
    rated_torque_nm,
    shows_slip,
    with_motor_values,
)
from tests.reference.readings import UNKNOWN_DEMAND, Readings, band, exactly, larger, product

GRAVITY_M_PER_S2 = 9.81
HIGHEST_PEAK_OVER_RATED_BY_MOST_KW = {4: 4.9, 22: 4.6, inf: 4.1}
STEEL_DENSITY_KG_PER_M3 = 7850


class Span(NamedTuple):
    """The range of a quantity of which neither end is favourable in itself."""

    low: float
    high: float


class Side(NamedTuple):
    """A hub, and the shaft that it sits on."""

    part: Part
    shaft_mm: float | None
    is_strict_only: bool = False  # The shaft is the motor's, on which the hub may not sit.


ASSUMED_TEMPERATURE_C = Span(20.0, 40.0)


@dataclass(frozen=True, slots=True)
class DriveTrain:
    """What an axis asks of any coupling."""

    axis: Axis
    application: str | None
    machine: Machine
    gear_position: GearPosition
    holds_weight: bool
    shock: tuple[str, str]  # The lenient class and the strict one.
    starts_per_h: Span | None
    rated_torque_nm: Readings  # T_AN
    peak_torque_nm: Readings  # T_AS
    load_torque_nm: Readings  # T_L
    nominal_torque_nm: Readings  # T_N
    load_peak_torque_nm: float | None  # T_LS
    brake_torque_nm: float  # T_B
    starts_under_load: bool | None
    speed_rpm: Readings | None
    drive_inertia_kgm2: Span
    load_inertia_kgm2: Span
    inertia_ratio: float | None  # Given only where it has to stand in for both inertias.
    temperature_c: Span
    backlash_free_required: bool | None  # None if only the strict reading requires it.
    has_both_shafts: bool

    @property
    def transmitted_peak_nm(self) -> Readings | None:
        """T_AS, but T_L on an encoder, whose coupling does not carry the motor's torque."""
        if self.application != "encoder":
            return self.peak_torque_nm
        given_nm = self.axis.get("load_torque_nm")
        return None if given_nm is None else exactly(given_nm)

    @property
    def drive_shaft_is_in_doubt(self) -> bool:
        return "drive_shaft_is_the_motors" in self.axis and self.gear_position.is_open

    def sides(self, coupling: Coupling) -> tuple[Side, Side]:
        return (
            Side(coupling.drive, self.axis.get("drive_shaft_mm"), self.drive_shaft_is_in_doubt),
            Side(coupling.load, self.axis.get("load_shaft_mm")),
        )


def with_known_values(axis: Axis, catalog: Catalog) -> Axis:
    """The axis with what the coupling's name, the motor and the class put in its empty cells."""
    bores_mm = bores_in_name_mm(axis.get("coupling"))
    axis = filled(axis, dict(zip(("drive_shaft_mm", "load_shaft_mm"), bores_mm, strict=False)))
    return with_class_values(with_motor_values(axis, catalog), catalog)


def drive_train(axis: Axis, catalog: Catalog, installed: Installed) -> DriveTrain:
    """The axis must already hold its known values."""
    machine = machine_of(axis, catalog)
    application, ratio = application_of(axis), axis.get("upstream_ratio") or 1.0
    rated_nm, peak_nm = _drive_torques_nm(axis, ratio)
    if may_be_geared_up(axis):
        rated_nm, peak_nm = Readings(rated_nm.lenient, inf), Readings(peak_nm.lenient, inf)
    load_nm = _load_torque_nm(axis, rated_nm)
    drive_kgm2, load_kgm2 = _drive_inertia_kgm2(axis, ratio), _load_inertia_kgm2(axis, application)
    inertia_ratio = axis.get("load_inertia_ratio") if load_kgm2.high == inf else None
    if inertia_ratio is not None and drive_kgm2.high != inf:
        by_ratio_kgm2 = max(inertia_ratio * drive_kgm2.high, load_kgm2.low)
        load_kgm2, inertia_ratio = Span(by_ratio_kgm2, by_ratio_kgm2), None
    ambient_c = axis.get("ambient_temp_c")
    return DriveTrain(
        axis=axis,
        application=application,
        machine=machine,
        gear_position=gear_position(axis, machine, named_couplings(installed, catalog)),
        holds_weight=holds_weight(axis, machine),
        shock=shock_range(axis, machine),
        starts_per_h=_starts_per_h(axis, machine),
        rated_torque_nm=rated_nm,
        peak_torque_nm=larger(peak_nm, load_nm),
        load_torque_nm=load_nm,
        nominal_torque_nm=load_nm if axis.get("load_torque_nm") else larger(rated_nm, load_nm),
        load_peak_torque_nm=axis.get("load_peak_torque_nm"),
        brake_torque_nm=(axis.get("motor_brake_torque_nm") or 0.0) * ratio,
        starts_under_load=axis.get("is_vertical") or axis.get("starts_under_load"),
        speed_rpm=_speed_rpm(axis, ratio),
        drive_inertia_kgm2=drive_kgm2,
        load_inertia_kgm2=load_kgm2,
        inertia_ratio=inertia_ratio,
        temperature_c=ASSUMED_TEMPERATURE_C if ambient_c is None else Span(ambient_c, ambient_c),
        backlash_free_required=_backlash_free_required(axis, application),
        has_both_shafts=None not in (axis.get("drive_shaft_mm"), axis.get("load_shaft_mm")),
    )


def _starts_per_h(axis: Axis, machine: Machine) -> Span | None:
    if (per_min := axis.get("starts_per_min")) is not None:
        return Span(per_min * 60, per_min * 60)
    return None if machine.max_starts_per_h is None else Span(0.0, machine.max_starts_per_h)


def _backlash_free_required(axis: Axis, application: str | None) -> bool | None:
    if axis.get("backlash_free_required") is not None:
        return axis["backlash_free_required"]
    if application is None or (application in ("belt", "gearbox") and shows_slip(axis)):
        return None
    return application != "general"


def _drive_torques_nm(axis: Axis, ratio: float) -> tuple[Readings, Readings]:
    rated_nm, peak_nm = rated_torque_nm(axis), axis.get("motor_peak_torque_nm")
    if rated_nm is None and peak_nm is None:
        return UNKNOWN_DEMAND, UNKNOWN_DEMAND
    if rated_nm is None:
        return Readings(0.0, peak_nm * ratio), exactly(peak_nm * ratio)
    if peak_nm is None:
        highest = inf
        if is_induction_motor(axis):
            highest = highest_peak_over_rated(axis.get("motor_power_kw"))
        return exactly(rated_nm * ratio), Readings(rated_nm * ratio, rated_nm * ratio * highest)
    return exactly(rated_nm * ratio), exactly(peak_nm * ratio)


def highest_peak_over_rated(power_kw: float | None) -> float:
    """The bound on an induction motor's unknown T_AS. With no power, it is the smallest motors'."""
    return band(HIGHEST_PEAK_OVER_RATED_BY_MOST_KW, power_kw or 0.0)


def _load_torque_nm(axis: Axis, rated_nm: Readings) -> Readings:
    if axis.get("load_torque_nm") is not None:
        return exactly(axis["load_torque_nm"])
    if not axis.get("is_vertical"):
        return exactly(0.0)
    mass_kg, lead_mm = axis.get("moving_mass_kg"), axis.get("lead_mm")
    if not mass_kg or lead_mm is None:
        return Readings(0.0, rated_nm.strict)
    return exactly(mass_kg * GRAVITY_M_PER_S2 * lead_mm / 1000 / (2 * pi))


def _speed_rpm(axis: Axis, ratio: float) -> Readings | None:
    max_rpm, rated_rpm = axis.get("max_speed_rpm"), axis.get("rated_speed_rpm")
    if max_rpm is not None:
        return exactly(max_rpm / ratio)
    if axis.get("application") == "main_spindle":
        # Spindle motors run far above their rated speed, in field weakening.
        return Readings((rated_rpm or 0.0) / ratio, inf)
    return None if rated_rpm is None else exactly(rated_rpm / ratio)


def _drive_inertia_kgm2(axis: Axis, ratio: float) -> Span:
    motor_kgm2 = axis.get("motor_inertia_kgm2")
    if motor_kgm2 is None:
        return Span(0.0, inf)
    return Span(motor_kgm2 * ratio**2, motor_kgm2 * ratio**2)


def _load_inertia_kgm2(axis: Axis, application: str | None) -> Span:
    rotating_kgm2 = axis.get("load_inertia_kgm2")
    mass_kg, lead_mm = axis.get("moving_mass_kg"), axis.get("lead_mm")
    known_kgm2 = rotating_kgm2 or 0.0
    if mass_kg is not None and lead_mm is not None:
        known_kgm2 += mass_kg * (lead_mm / 1000 / (2 * pi)) ** 2
    if mass_kg is None:
        mass_is_settled = lead_mm is None and application not in ("ball_screw", "belt", None)
    else:
        mass_is_settled = mass_kg == 0 or lead_mm is not None
    is_complete = rotating_kgm2 is not None and mass_is_settled
    return Span(known_kgm2, known_kgm2 if is_complete else inf)


def half_inertia_kgm2(part: Part) -> Span:
    """J_K/2. Unpublished, it is at most that of a solid steel cylinder of the part's size."""
    if part.inertia_kgm2 is not None:
        return Span(part.inertia_kgm2 / 2, part.inertia_kgm2 / 2)
    if part.outer_diameter_mm is None or part.length_mm is None:
        return Span(0.0, inf)
    diameter_m, length_m = part.outer_diameter_mm / 1000, part.length_mm / 1000
    cylinder_kgm2 = STEEL_DENSITY_KG_PER_M3 * pi * diameter_m**4 * length_m / 32
    return Span(0.0, cylinder_kgm2 / 2)


def side_inertias_kgm2(train: DriveTrain, coupling: Coupling) -> tuple[Span, Span]:
    """J_A and J_L, each with its half of the coupling."""
    drive, drive_half = train.drive_inertia_kgm2, half_inertia_kgm2(coupling.drive)
    load, load_half = train.load_inertia_kgm2, half_inertia_kgm2(coupling.load)
    return (
        Span(drive.low + drive_half.low, drive.high + drive_half.high),
        Span(load.low + load_half.low, load.high + load_half.high),
    )


def mass_factors(train: DriveTrain, coupling: Coupling) -> tuple[Readings, Readings]:
    """M_A and M_L, each at its own extremes."""
    if (ratio := train.inertia_ratio) is not None:
        return exactly(ratio / (1 + ratio)), exactly(1 / (1 + ratio))
    if coupling.is_mixed:
        drive, load = side_inertias_kgm2(train, coupling)
        shared_half = Span(0.0, 0.0)
    else:
        drive, load = train.drive_inertia_kgm2, train.load_inertia_kgm2
        shared_half = half_inertia_kgm2(coupling.drive)
    return _mass_factor(load, drive, shared_half), _mass_factor(drive, load, shared_half)


def _mass_factor(far: Span, near: Span, shared_half: Span) -> Readings:
    """The share of a shock from the near side that goes through the coupling to the far side."""
    # The factor is monotonic in the coupling's inertia, but which way depends on the sides.
    return Readings(
        min(_far_share(far.low, near.high, half) for half in shared_half),
        max(_far_share(far.high, near.low, half) for half in shared_half),
    )


def _far_share(far_kgm2: float, near_kgm2: float, half_kgm2: float) -> float:
    if far_kgm2 == inf:
        return 1.0
    if near_kgm2 == inf:
        return 0.0
    if half_kgm2 == inf or far_kgm2 == near_kgm2:
        return 0.5
    return (far_kgm2 + half_kgm2) / (far_kgm2 + near_kgm2 + 2 * half_kgm2)


def trip_setting_nm(train: DriveTrain, coupling: Coupling) -> float | None:
    """The trip torque, if it is given and the coupling can trip."""
    return train.axis.get("trip_torque_nm") if coupling.kind == "safety" else None


def shock_torque_nm(train: DriveTrain, coupling: Coupling, shock_factor: Readings) -> Readings:
    """T_S = max(T_AS·M_A, T_LS·M_L)·S_A."""
    drive_mass_factor, load_mass_factor = mass_factors(train, coupling)
    from_drive_nm = product(train.peak_torque_nm, drive_mass_factor)
    load_peak_nm = min(train.load_peak_torque_nm or 0.0, trip_setting_nm(train, coupling) or inf)
    from_load_nm = product(exactly(load_peak_nm), load_mass_factor)
    return product(larger(from_drive_nm, from_load_nm), shock_factor)
