"""Writes input/example-plant.csv: made-up machines with real motors and real couplings.

Each machine model is designed once, with couplings that pass. Then its copies age in the hall:
motors are swapped, shafts drift, values go missing, and spares are fitted from the wrong shelf.
"""

import csv
import random
import re
from pathlib import Path

import polars as pl

from flows.api import audit_axes
from schemas.axes import AXIS_COLUMNS

SEED = 740
AXES = 2000
MODELS_OF_EACH_TYPE = 8
HERE = Path(__file__).parent
EXAMPLE_PLANT = HERE.parent / "input" / "example-plant.csv"

HALL_TEMPERATURES_C = {"Made-up North": 24, "Made-up South": 32, "Made-up West": 27}
MACHINE_TYPES = {
    "Lathe": {"X": "ball_screw", "Z": "ball_screw", "Turret": "gearbox", "S": "main_spindle"},
    "Mill": {
        "X": "ball_screw",
        "Y": "ball_screw",
        "Z": "ball_screw",
        "B": "gearbox",
        "S": "main_spindle",
        "S encoder": "encoder",
        "Coolant pump": "general",
    },
    "Gantry": {"X1": "belt", "X2": "belt", "Y": "belt", "Z": "ball_screw", "C": "gearbox"},
    "Press": {"Pump": "servo_hydraulic", "Feed": "gearbox", "Feed encoder": "encoder"},
    "Packer": {"Film": "belt", "Knife": "gearbox", "Lift": "ball_screw", "Conveyor": "general"},
}
SERIES_BY_APPLICATION = {
    "encoder": ["COUNTEX"],
    "general": ["ROTEX"],
    "gearbox": ["ROTEX GS", "RADEX-NC", "AKD"],
    "servo_hydraulic": ["ROTEX GS"],
}
SERVO_SERIES = ["ROTEX GS", "ROTEX GS", "ROTEX GS", "TOOLFLEX", "RADEX-NC", "AKN"]
SHAFTS_MM = [12, 14, 16, 19, 20, 24, 25, 28, 30, 32, 35, 38]

with (HERE / "motors.csv").open(encoding="utf-8") as file:
    MOTORS = sorted(csv.DictReader(file), key=lambda motor: float(motor["peak_torque_nm"]))


def rough(value: float) -> float:
    return float(f"{value:.3g}")


def with_motor(axis: dict, motor: dict) -> dict:
    return axis | {
        "motor_model": motor["model"],
        "motor_rated_torque_nm": float(motor["rated_torque_nm"]),
        "motor_peak_torque_nm": float(motor["peak_torque_nm"]),
        "motor_inertia_kgm2": float(motor["inertia_kgm2"]),
        "rated_speed_rpm": float(motor["rated_speed_rpm"]),
        "drive_shaft_mm": float(motor["shaft_mm"]),
    }


def design(rng: random.Random, application: str) -> dict:
    axis = {"application": application, "ambient_temp_c": 30.0, "shaft_fit": "k6"}
    if application == "encoder":
        shaft_mm = rng.choice([6.0, 10.0, 12.0])
        return axis | {
            "drive_shaft_mm": shaft_mm,
            "load_shaft_mm": shaft_mm,
            "max_speed_rpm": rng.choice([3000.0, 6000.0]),
            "radial_misalignment_mm": 0.01,
        }
    axis = with_motor(axis, rng.choice(MOTORS))
    rotor_kgm2, shaft_mm = axis["motor_inertia_kgm2"], axis["drive_shaft_mm"]
    axis |= {
        "load_shaft_mm": float(rng.choice([s for s in SHAFTS_MM if 0.8 <= s / shaft_mm <= 1.1])),
        "load_inertia_kgm2": rough(rotor_kgm2 * rng.uniform(0.2, 1.2)),
        "shaft_keyway": application == "general",
        "radial_misalignment_mm": rng.choice([0.02, 0.03, 0.04]),
        "angular_misalignment_deg": rng.choice([0.05, 0.1]),
    }
    if application in ("ball_screw", "belt", "gearbox"):
        axis |= {"starts_per_min": rng.choice([6.0, 15.0, 30.0, 45.0, 120.0])}
    if application in ("ball_screw", "belt"):
        lead_mm = rng.choice([5.0, 10.0, 20.0] if application == "ball_screw" else [100.0, 150.0])
        matched_kg = rotor_kgm2 * (6283 / lead_mm) ** 2
        mass_kg = min(matched_kg * rng.uniform(0.2, 1.5), rng.uniform(400, 1500))
        return axis | {"lead_mm": lead_mm, "moving_mass_kg": rough(mass_kg)}
    duties = {
        "gearbox": {"gear_ratio": rng.choice([5.0, 7.0, 10.0, 16.0])},
        "main_spindle": {"shock": "light", "max_speed_rpm": axis["rated_speed_rpm"] * 1.5},
        "servo_hydraulic": {"load_cycle": "pulsating"},
        "general": {
            "shock": rng.choice(["light", "medium"]),
            "starts_per_min": 0.5,
            "starts_under_load": True,
            "load_torque_nm": rough(axis["motor_rated_torque_nm"] * 0.7),
        },
    }
    return axis | duties[application]


def with_couplings(rng: random.Random, axes: list[dict]) -> list[dict]:
    """Give each axis the smallest passing part of a series that suits it, if there is one."""
    frame = pl.DataFrame(axes, infer_schema_length=None).with_row_index("axis_id")
    best = {
        series: audit_axes(frame, series=[series]).results.to_dicts()
        for series in sorted(set(SERVO_SERIES).union(*SERIES_BY_APPLICATION.values()))
    }
    fitted = []
    for number, axis in enumerate(axes):
        suited = SERIES_BY_APPLICATION.get(axis["application"], SERVO_SERIES)
        offers = [best[series][number] for series in suited]
        sure = [offer for offer in offers if offer["recommended_grade"] == "pass"]
        fitted.append(axis | {"coupling": rng.choice(sure or offers)["recommended_part_id"]})
    return fitted


def with_stronger_motor(rng: random.Random, axis: dict) -> dict:
    peak_nm = axis["motor_peak_torque_nm"]
    spares = [
        motor
        for motor in MOTORS
        if float(motor["shaft_mm"]) == axis["drive_shaft_mm"]
        and peak_nm < float(motor["peak_torque_nm"]) <= 2.5 * peak_nm
    ]
    return with_motor(axis, rng.choice(spares)) if spares else axis


def aged(rng: random.Random, axis: dict) -> dict:
    """One axis in four has had something happen to it. Not all of it does harm."""
    name = axis["coupling"] or ""
    mishaps = [
        {"radial_misalignment_mm": rough(rng.uniform(0.05, 0.13))},
        {"angular_misalignment_deg": rough(rng.uniform(0.4, 1.3))},
        {"ambient_temp_c": float(rng.choice([45, 60, 75, 95, 105]))},
        {"coupling": " ".join(name.split()[:3])},
        {"coupling": rng.choice([name.replace("98ShA", "92ShA"), re.sub(r"6\.\d.*", "2.5", name)])},
        {rng.choice(["load_inertia_kgm2", "motor_inertia_kgm2", "motor_peak_torque_nm"]): None},
        {rng.choice(["load_shaft_mm", "starts_per_min", "ambient_temp_c", "gear_ratio"]): None},
        {"coupling": rng.choice([None, None, "Examplix EX 40", "ROTEX GS 37 98ShA", name])},
    ]
    if axis["application"] != "encoder":
        mishaps += [with_stronger_motor(rng, axis)] * 3
        mishaps += [{"load_peak_torque_nm": rough(axis["motor_peak_torque_nm"] * 1.6)}]
    return axis | rng.choice(mishaps) if rng.random() < 0.25 else axis


def example_plant() -> pl.DataFrame:
    rng = random.Random(SEED)
    designs = [
        design(rng, application) | {"model": f"{machine_type} {number}", "name": name}
        for machine_type, axes in MACHINE_TYPES.items()
        for number in range(MODELS_OF_EACH_TYPE)
        for name, application in axes.items()
    ]
    models: dict[str, list[dict]] = {}
    for axis in with_couplings(rng, designs):
        models.setdefault(axis["model"], []).append(axis)

    rows: list[dict] = []
    for number in range(101, 101 + AXES):
        if len(rows) >= AXES:
            break
        plant, model = rng.choice(list(HALL_TEMPERATURES_C)), rng.choice(list(models))
        hall_c = min(HALL_TEMPERATURES_C[plant] + rng.randint(-4, 1), 31)
        place = {
            "plant": plant,
            "machine": f"{model.split()[0]} {number}",
            "ambient_temp_c": float(hall_c),
        }
        rows += [
            aged(rng, axis | place | {"axis_id": f"{number}-{axis['name']}"})
            for axis in models[model]
        ]

    frame = pl.DataFrame(rows, infer_schema_length=None)
    frame = frame.select(*(c for c in AXIS_COLUMNS if c in frame.columns), "motor_model")
    frame = frame.sort("plant", "machine", maintain_order=True).with_columns(
        pl.col(pl.Float64).cast(pl.String).str.strip_suffix(".0")
    )
    # Every real list has a few slips of the pen.
    slips = [("motor_peak_torque_nm", "see drive"), ("application", "?"), ("load_shaft_mm", "-24")]
    for column, cell in slips:
        frame[rng.randrange(frame.height), column] = cell
    return frame


if __name__ == "__main__":
    example_plant().write_csv(EXAMPLE_PLANT)
