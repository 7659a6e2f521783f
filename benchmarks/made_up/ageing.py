"""What happens to an axis in the hall, and to its row in the list. Not all of it does harm."""

import random
import re

from benchmarks.made_up.couplings import highest_trip_nm
from benchmarks.made_up.designs import Design, induction_cells, servo_cells
from benchmarks.made_up.motors import InductionMotor, ServoMotor, induction_motors, servo_motors

_OFTEN_MISSING = ("load_inertia_kgm2", "load_shaft_mm", "starts_per_min", "ambient_temp_c")
_OFTEN_MISSING += ("motor_peak_torque_nm", "moving_mass_kg", "can_jam", "shock", "shaft_fit")
_OFTEN_MISSING += ("upstream_ratio",)


def _drifted(rng: random.Random, axis: Design) -> dict:
    if axis.cells["radial_misalignment_mm"] is None:
        return {}
    is_coarse = "motor_power_kw" in axis.cells and "max_speed_rpm" not in axis.cells
    return {
        "radial_misalignment_mm": round(rng.uniform(0.05, 0.5 if is_coarse else 0.18), 2),
        "angular_misalignment_deg": round(rng.uniform(0.05, 0.4), 2),
    }


def _enclosed(rng: random.Random, axis: Design) -> dict:
    return {"ambient_temp_c": rng.choice([38.0, 40.0, 45.0, 55.0, 60.0])}


def _stronger_motor(rng: random.Random, axis: Design) -> dict:
    """The store had only the next size on the same shaft."""
    old = axis.motor
    if isinstance(old, ServoMotor):
        alike = [m for m in servo_motors() if m.series == old.series and m.speed_rpm]
        alike = [m for m in alike if m.speed_rpm >= axis.cells["max_speed_rpm"]]
    elif isinstance(old, InductionMotor):
        alike = [m for m in induction_motors() if m.poles == old.poles]
    else:
        return {}
    spares = [
        m for m in alike if m.shaft_mm == old.shaft_mm and 1.1 < m.torque_nm / old.torque_nm < 2.5
    ]
    if not spares:
        return {}
    if isinstance(old, ServoMotor):
        return servo_cells(rng.choice(spares), axis.duty.is_vertical)
    return induction_cells(rng, rng.choice(spares))


def _wrong_spare(rng: random.Random, axis: Design) -> dict:
    name = axis.cells["coupling"] or ""
    softer = re.sub("98ShA|64ShD", "92ShA", name)
    return {"coupling": rng.choice(axis.too_small[-3:] or [softer]) or None}


def _spare_with_backlash(rng: random.Random, axis: Design) -> dict:
    size = re.match(r"ROTEX GS (\d+) ", axis.cells["coupling"] or "")
    return {"coupling": f"ROTEX {size[1]} 98ShA"} if size and axis.motor else {}


def _name_cut_short(rng: random.Random, axis: Design) -> dict:
    name = axis.cells["coupling"] or ""
    return {"coupling": re.sub(r" (\d\dSh[AD] .*|[BFH]|AR)$", "", name) or None}


def _name_unknown(rng: random.Random, axis: Design) -> dict:
    return {"coupling": rng.choice([None, None, None, "Examplix EX 40", "ROTEX"])}


def _value_missing(rng: random.Random, axis: Design) -> dict:
    return {rng.choice([name for name in _OFTEN_MISSING if name in axis.cells]): None}


_MISHAPS = {
    _drifted: 3,
    _enclosed: 2,
    _stronger_motor: 5,
    _wrong_spare: 4,
    _spare_with_backlash: 1,
    _name_cut_short: 3,
    _name_unknown: 2,
    _value_missing: 6,
}


def aged(rng: random.Random, axis: Design) -> dict:
    """The cells of one copy of the design. One in five has had a mishap."""
    # No copy is aligned worse than its design allows, and some were never measured.
    is_measured = rng.random() < 0.85
    cells = axis.cells | {
        name: round(allowed * rng.uniform(0.3, 1), 2) if is_measured else None
        for name in ("radial_misalignment_mm", "angular_misalignment_deg")
        if (allowed := axis.cells.get(name))
    }
    if rng.random() >= 0.2:
        return cells
    if axis.duty.has_safety_coupling and cells["coupling"] and rng.random() < 0.7:
        # It tripped too often, so somebody turned it up.
        return cells | {"trip_torque_nm": highest_trip_nm(cells["coupling"])}
    (mishap,) = rng.choices(list(_MISHAPS), list(_MISHAPS.values()))
    return cells | mishap(rng, axis)
