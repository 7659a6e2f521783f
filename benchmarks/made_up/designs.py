"""Axes as a machine builder designs them, before a coupling is chosen."""

import math
import random
from dataclasses import dataclass, field, replace

from benchmarks.made_up.motors import InductionMotor, ServoMotor, induction_motors, servo_motors

SHAFTS_MM = [6, 8, 10, 12, 14, 16, 19, 20, 24, 25, 28, 30, 32, 35, 38, 42, 48, 55, 60, 65, 75]
# The driven machine: its shocks, its starts a minute, whether it can jam, and its motor's poles.
DRIVEN_MACHINES = {
    "pump": ("light", (0.01, 0.1, 0.25), False, (2, 4)),
    "fan": ("light", (0.01, 0.05), False, (2, 4, 6)),
    "compressor": ("medium", (0.1, 0.2), False, (2, 4)),
    "agitator": ("medium", (0.01, 0.1), False, (4, 6)),
    "conveyor": ("medium", (0.1, 0.5), True, (4,)),
    "hoist": ("heavy", (0.5, 1.0), True, (4, 6)),
}


@dataclass(frozen=True)
class Duty:
    application: str
    motor_size: tuple[float, float] = (0, math.inf)
    """The range of a servo motor's continuous torque in Nm, or of an induction motor's kW."""
    is_vertical: bool = False
    has_safety_coupling: bool = False


@dataclass(frozen=True)
class Design:
    duty: Duty
    cells: dict
    motor: ServoMotor | InductionMotor | None = None
    too_small: list[str] = field(default_factory=list)
    """Parts of the installed series that go onto the shafts, but fail."""

    def with_cells(self, **cells: object) -> "Design":
        return replace(self, cells=self.cells | cells)


def rough(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def load_shaft_mm(rng: random.Random, motor_shaft_mm: float) -> float:
    return float(rng.choice([mm for mm in SHAFTS_MM if 0.83 <= mm / motor_shaft_mm <= 1.1]))


def servo_cells(motor: ServoMotor, has_brake: bool) -> dict:
    """The catalog gives the rest."""
    return {
        "motor_model": motor.type_code(has_brake),
        "drive_shaft_mm": None if motor.shaft_is_published else motor.shaft_mm,
    }


def induction_cells(rng: random.Random, motor: InductionMotor) -> dict:
    breakdown_nm = rough(motor.torque_nm * rng.uniform(2.3, 3.2))
    return motor.nameplate(rng) | {"motor_peak_torque_nm": breakdown_nm}


def design(rng: random.Random, duty: Duty, motor_maker: str) -> Design:
    """Servo motors are of `motor_maker`, if it has one of the size."""
    if duty.application == "encoder":
        axis = _encoder(rng, duty)
    elif duty.application in (*DRIVEN_MACHINES, "main_spindle"):
        axis = _on_induction_motor(rng, duty)
    else:
        axis = _on_servo_motor(rng, duty, motor_maker)
    return axis.with_cells(application=duty.application, ambient_temp_c=30.0)


def _encoder(rng: random.Random, duty: Duty) -> Design:
    shaft_mm = rng.choice([6.0, 10.0, 12.0])
    cells = {"drive_shaft_mm": shaft_mm, "load_shaft_mm": shaft_mm, "radial_misalignment_mm": 0.02}
    return Design(duty, cells | {"max_speed_rpm": rng.choice([3000.0, 6000.0])})


def _on_induction_motor(rng: random.Random, duty: Duty) -> Design:
    is_spindle = duty.application == "main_spindle"
    spindle = ("light", (1.0, 2.0), False, (4,))
    shock, starts, can_jam, poles = DRIVEN_MACHINES.get(duty.application, spindle)
    low_kw, high_kw = duty.motor_size
    motor = rng.choice(
        [m for m in induction_motors() if m.poles in poles and low_kw <= m.power_kw <= high_kw]
    )
    cells = induction_cells(rng, motor) | {
        "motor_class": "inverter" if is_spindle or rng.random() < 0.2 else "mains",
        "load_shaft_mm": load_shaft_mm(rng, motor.shaft_mm),
        "shaft_keyway": not is_spindle,
        "shock": shock,
        "starts_per_min": rng.choice(starts),
        "can_jam": can_jam,
        "running_hours_per_day": rng.choice([8.0, 16.0, 24.0]),
        "radial_misalignment_mm": 0.03 if is_spindle else 0.06,
        "angular_misalignment_deg": 0.05 if is_spindle else 0.1,
    }
    if is_spindle:
        top_rpm = rng.choice([4500.0, 6000.0])
        cells |= {"max_speed_rpm": top_rpm, "stiffness_need": "normal", "shaft_fit": "k6"}
        cells |= {"motor_peak_torque_nm": rough(1.6 * motor.torque_nm)}
    else:
        # The coupling sits on the motor's shaft, before any gear.
        cells["upstream_ratio"] = 1.0
    if duty.is_vertical:
        cells |= {"is_vertical": True, "motor_brake_torque_nm": rough(2 * motor.torque_nm, 2)}
    return Design(duty, cells, motor)


def _on_servo_motor(rng: random.Random, duty: Duty, maker: str) -> Design:
    low_nm, high_nm = duty.motor_size
    suited = [
        motor
        for motor in servo_motors()
        if low_nm <= motor.torque_nm <= high_nm
        and None not in (motor.peak_nm, motor.speed_rpm, motor.inertia_kgm2)
    ]
    motor = rng.choice([motor for motor in suited if motor.maker == maker] or suited)
    cells = servo_cells(motor, has_brake=duty.is_vertical) | {
        "max_speed_rpm": min(motor.speed_rpm, rng.choice([2000.0, 3000.0, 4000.0])),
        "load_shaft_mm": load_shaft_mm(rng, motor.shaft_mm),
        "shaft_fit": "k6",
        "shaft_keyway": False,
        "load_inertia_kgm2": rough(motor.inertia_kgm2 * rng.uniform(0.3, 1.5)),
        "starts_per_min": rng.choice([6.0, 15.0, 30.0, 45.0, 120.0]),
        "can_jam": duty.application == "ball_screw",
        "radial_misalignment_mm": 0.03,
        "angular_misalignment_deg": 0.1,
    }
    if duty.application == "gearbox":
        cells["gear_ratio"] = rng.choice([5.0, 7.0, 10.0, 16.0])
    if duty.application in ("ball_screw", "belt"):
        cells |= _slide(rng, duty, motor)
    if duty.is_vertical:
        brake_nm = rough(motor.torque_nm * rng.uniform(1.1, 1.8), 2)
        cells |= {"is_vertical": True, "motor_brake_torque_nm": brake_nm}
    if duty.has_safety_coupling:
        limit_nm = min(rough(2 * motor.torque_nm, 2), motor.peak_nm)
        cells |= {
            "motor_peak_torque_nm": limit_nm,
            "trip_torque_nm": rough(1.65 * limit_nm, 2),
            "weakest_part_torque_nm": rough(2.2 * limit_nm, 2),
            "can_jam": True,
            # The catalog has no limits to hold them against.
            "radial_misalignment_mm": None,
            "angular_misalignment_deg": None,
        }
    return Design(duty, cells, motor)


def _slide(rng: random.Random, duty: Duty, motor: ServoMotor) -> dict:
    is_screw = duty.application == "ball_screw"
    lead_mm = rng.choice([5.0, 10.0, 20.0] if is_screw else [100.0, 150.0])
    radius_m = lead_mm / 1000 / math.tau
    inertia_ratio = rng.uniform(0.5, 2) if is_screw else rng.uniform(4, 9)
    masses_kg = [inertia_ratio * motor.inertia_kgm2 / radius_m**2, 70 * motor.torque_nm]
    if duty.is_vertical:
        masses_kg.append(0.5 * motor.torque_nm / radius_m / 9.81)
    return {
        "lead_mm": lead_mm,
        "moving_mass_kg": rough(min(masses_kg), 2),
        "stiffness_need": "high" if is_screw else "normal",
    }
