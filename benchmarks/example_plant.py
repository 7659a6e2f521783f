"""Writes input/example-plant.csv: made-up machines with real motors and real couplings.

Each machine model is designed once, with couplings that pass. Then its copies age in the hall:
motors are swapped, shafts drift, values go missing, and spares are fitted from the wrong shelf.
"""

import random
from pathlib import Path

import polars as pl

from benchmarks.made_up.ageing import aged
from benchmarks.made_up.couplings import with_couplings
from benchmarks.made_up.designs import Design, Duty, design

SEED = 741
AXES = 2000
MODELS_OF_EACH_TYPE = 5
EXAMPLE_PLANT = Path(__file__).parents[1] / "input" / "example-plant.csv"

COLUMNS = (
    *("plant", "machine", "axis_id", "criticality_class", "coupling", "application"),
    *("motor_model", "motor_class", "motor_iec_frame", "motor_power_kw", "rated_speed_rpm"),
    *("max_speed_rpm", "motor_peak_torque_nm", "motor_brake_torque_nm", "is_vertical", "can_jam"),
    *("starts_per_min", "running_hours_per_day", "shock", "stiffness_need", "ambient_temp_c"),
    *("load_inertia_kgm2", "moving_mass_kg", "lead_mm", "gear_ratio", "upstream_ratio"),
    *("drive_shaft_mm", "load_shaft_mm", "shaft_fit", "shaft_keyway"),
    *("radial_misalignment_mm", "angular_misalignment_deg"),
    *("trip_torque_nm", "weakest_part_torque_nm"),
)
HALL_TEMPERATURES_C = {"Made-up North": 23, "Made-up South": 29, "Made-up West": 26}
MACHINE_TYPES = {
    "Lathe": {
        "X": Duty("ball_screw", (3, 12), is_vertical=True),
        "Z": Duty("ball_screw", (6, 20)),
        "Turret": Duty("gearbox", (2, 8)),
        "S": Duty("main_spindle", (5.5, 15)),
        "Hydraulic pump": Duty("pump", (1.5, 4)),
    },
    "Mill": {
        "X": Duty("ball_screw", (4, 20)),
        "Y": Duty("ball_screw", (4, 20)),
        "Z": Duty("ball_screw", (8, 30), is_vertical=True),
        "B": Duty("gearbox", (3, 12)),
        "S": Duty("main_spindle", (7.5, 22)),
        "S encoder": Duty("encoder"),
        "Coolant pump": Duty("pump", (1.1, 5.5)),
    },
    "Gantry": {
        "X": Duty("belt", (8, 30)),
        "Y": Duty("belt", (4, 12)),
        "Z": Duty("ball_screw", (2, 6), is_vertical=True),
        "C": Duty("gearbox", (1, 4)),
    },
    "Press": {
        "Pump": Duty("servo_hydraulic", (30, 90)),
        "Feed": Duty("gearbox", (8, 25), has_safety_coupling=True),
        "Feed encoder": Duty("encoder"),
        "Scrap conveyor": Duty("conveyor", (1.1, 4)),
    },
    "Packer": {
        "Film": Duty("belt", (2, 6)),
        "Knife": Duty("gearbox", (3, 10)),
        "Lift": Duty("ball_screw", (3, 6), is_vertical=True),
        "Conveyor": Duty("conveyor", (0.55, 2.2)),
    },
    "Washer": {
        "Wash pump": Duty("pump", (7.5, 30)),
        "Rinse pump": Duty("pump", (3, 11)),
        "Dryer fan": Duty("fan", (4, 22)),
        "Conveyor": Duty("conveyor", (1.5, 7.5)),
    },
    "Cooling tower": {"Pump": Duty("pump", (15, 75)), "Fan": Duty("fan", (11, 45))},
    "Paint line": {
        "Agitator": Duty("agitator", (2.2, 11)),
        "Exhaust fan": Duty("fan", (11, 55)),
        "Compressor": Duty("compressor", (22, 90)),
        "Hoist": Duty("hoist", (4, 15), is_vertical=True),
    },
}
SHARES = {"Lathe": 3, "Mill": 3, "Gantry": 2, "Packer": 2, "Washer": 2}
MOTOR_MAKERS = ["Siemens"] * 3 + ["Beckhoff", "Bosch Rexroth", "Fagor", "Lenze", "SEW-Eurodrive"]
SERIES = ["ROTEX GS"] * 6 + ["TOOLFLEX", "RADEX-NC", "AKD", "AKN", "KB4"]
SERIES += ["ROTEX"] * 3 + ["POLY-NORM"] * 2 + ["BoWex", "Spiderflex", "Tyreflex", "Pinflex", "RFC"]


def _models(rng: random.Random) -> dict[tuple[str, int], dict[str, Design]]:
    designs = {}
    for machine_type, duties in MACHINE_TYPES.items():
        for number in range(MODELS_OF_EACH_TYPE):
            maker = rng.choice(MOTOR_MAKERS)
            for name, duty in duties.items():
                designs[machine_type, number, name] = design(rng, duty, maker)
    models: dict[tuple[str, int], dict[str, Design]] = {}
    fitted = with_couplings(rng, list(designs.values()), SERIES)
    for (machine_type, number, name), axis in zip(designs, fitted, strict=True):
        models.setdefault((machine_type, number), {})[name] = axis
    return models


def example_plant() -> pl.DataFrame:
    rng = random.Random(SEED)
    models = _models(rng)
    shares = [SHARES.get(machine_type, 1) for machine_type, _ in models]
    rows: list[dict] = []
    number = 100
    while len(rows) < AXES:
        number += 1
        plant, model = rng.choice(list(HALL_TEMPERATURES_C)), rng.choices(list(models), shares)[0]
        place = {
            "plant": plant,
            "machine": f"{model[0]} {number}",
            "criticality_class": rng.choice("ABBBCC"),
            "ambient_temp_c": float(HALL_TEMPERATURES_C[plant] + rng.randint(-3, 1)),
        }
        rows += [
            aged(rng, axis.with_cells(**place, axis_id=f"{number}-{name}"))
            for name, axis in models[model].items()
        ]

    frame = pl.DataFrame(rows, infer_schema_length=None).select(COLUMNS)
    frame = frame.sort("plant", "machine", maintain_order=True).with_columns(
        pl.col(pl.Float64).cast(pl.String).str.strip_suffix(".0")
    )
    # Every real list has a few slips of the pen.
    slips = {"motor_peak_torque_nm": "see drive", "lead_mm": "10/20", "load_shaft_mm": "-24"}
    for column, cell in slips.items():
        frame[rng.choice(frame[column].is_not_null().arg_true().to_list()), column] = cell
    return frame


if __name__ == "__main__":
    example_plant().write_csv(EXAMPLE_PLANT)
