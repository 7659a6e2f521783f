"""The drive train, seen from the coupling."""

from dataclasses import dataclass
from math import inf, pi
from typing import Any, NamedTuple

from tests.reference.catalog import Part
from tests.reference.coupling import Coupling
from tests.reference.readings import UNKNOWN_DEMAND, Readings, exactly, larger, product

Axis = dict[str, Any]

NM_RPM_PER_KW = 9550
STEEL_DENSITY_KG_PER_M3 = 7850


class Span(NamedTuple):
    """The range of a quantity of which neither end is favourable in itself."""

    low: float
    high: float


ASSUMED_TEMPERATURE_C = Span(20.0, 40.0)


@dataclass(frozen=True, slots=True)
class DriveTrain:
    """What an axis asks of any coupling."""

    axis: Axis
    application: str
    rated_torque_nm: Readings  # T_AN
    peak_torque_nm: Readings  # T_AS
    load_torque_nm: float | None  # T_L
    load_peak_torque_nm: float | None  # T_LS
    speed_rpm: Readings | None
    drive_inertia_kgm2: Span
    load_inertia_kgm2: Span
    temperature_c: Span
    backlash_free_required: bool

    @property
    def transmitted_peak_nm(self) -> Readings | None:
        """T_AS, but T_L on an encoder, whose coupling does not carry the motor's torque."""
        if self.application != "encoder":
            return self.peak_torque_nm
        return None if self.load_torque_nm is None else exactly(self.load_torque_nm)

    def shafts_mm(self, coupling: Coupling) -> list[tuple[Part, float | None]]:
        """Each side's part with the shaft that it sits on."""
        return [
            (coupling.drive, self.axis.get("drive_shaft_mm")),
            (coupling.load, self.axis.get("load_shaft_mm")),
        ]


def drive_train(axis: Axis) -> DriveTrain:
    ratio = axis.get("upstream_ratio") or 1.0
    rated_torque_nm, peak_torque_nm = _drive_torques_nm(axis, ratio)
    ambient_c = axis.get("ambient_temp_c")
    backlash_free_required = axis.get("backlash_free_required")
    if backlash_free_required is None:
        backlash_free_required = axis["application"] != "general"
    return DriveTrain(
        axis=axis,
        application=axis["application"],
        rated_torque_nm=rated_torque_nm,
        peak_torque_nm=peak_torque_nm,
        load_torque_nm=axis.get("load_torque_nm"),
        load_peak_torque_nm=axis.get("load_peak_torque_nm"),
        speed_rpm=_speed_rpm(axis, ratio),
        drive_inertia_kgm2=_drive_inertia_kgm2(axis, ratio),
        load_inertia_kgm2=_load_inertia_kgm2(axis),
        temperature_c=ASSUMED_TEMPERATURE_C if ambient_c is None else Span(ambient_c, ambient_c),
        backlash_free_required=backlash_free_required,
    )


def _drive_torques_nm(axis: Axis, ratio: float) -> tuple[Readings, Readings]:
    rated_nm, peak_nm = axis.get("motor_rated_torque_nm"), axis.get("motor_peak_torque_nm")
    power_kw, rated_speed_rpm = axis.get("motor_power_kw"), axis.get("rated_speed_rpm")
    if rated_nm is None and power_kw is not None and rated_speed_rpm is not None:
        rated_nm = NM_RPM_PER_KW * power_kw / rated_speed_rpm
    if rated_nm is None and peak_nm is None:
        return UNKNOWN_DEMAND, UNKNOWN_DEMAND
    if rated_nm is None:
        return Readings(0.0, peak_nm * ratio), exactly(peak_nm * ratio)
    if peak_nm is None:
        return exactly(rated_nm * ratio), Readings(rated_nm * ratio, inf)
    return exactly(rated_nm * ratio), exactly(peak_nm * ratio)


def _speed_rpm(axis: Axis, ratio: float) -> Readings | None:
    max_rpm, rated_rpm = axis.get("max_speed_rpm"), axis.get("rated_speed_rpm")
    if max_rpm is not None:
        return exactly(max_rpm / ratio)
    if rated_rpm is None:
        return None
    if axis["application"] == "main_spindle":
        # Spindle motors run far above their rated speed, in field weakening.
        return Readings(rated_rpm / ratio, inf)
    return exactly(rated_rpm / ratio)


def _drive_inertia_kgm2(axis: Axis, ratio: float) -> Span:
    motor_kgm2 = axis.get("motor_inertia_kgm2")
    if motor_kgm2 is None:
        return Span(0.0, inf)
    return Span(motor_kgm2 * ratio**2, motor_kgm2 * ratio**2)


def _load_inertia_kgm2(axis: Axis) -> Span:
    rotating_kgm2 = axis.get("load_inertia_kgm2")
    mass_kg, lead_mm = axis.get("moving_mass_kg"), axis.get("lead_mm")
    known_kgm2 = rotating_kgm2 or 0.0
    if mass_kg is not None and lead_mm is not None:
        known_kgm2 += mass_kg * (lead_mm / 1000 / (2 * pi)) ** 2
    mass_is_settled = mass_kg == 0 or (mass_kg is None) == (lead_mm is None)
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


def shock_torque_nm(train: DriveTrain, coupling: Coupling, shock_factor: Readings) -> Readings:
    """T_S = max(T_AS·M_A, T_LS·M_L)·S_A."""
    drive_mass_factor, load_mass_factor = mass_factors(train, coupling)
    from_drive_nm = product(train.peak_torque_nm, drive_mass_factor)
    from_load_nm = product(exactly(train.load_peak_torque_nm or 0.0), load_mass_factor)
    return product(larger(from_drive_nm, from_load_nm), shock_factor)
