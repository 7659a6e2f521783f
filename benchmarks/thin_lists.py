"""A list of type codes and nameplates with a coupling's name, and alignment records to join."""

import math
import random
import re

import numpy as np
import polars as pl

from benchmarks.made_up.couplings import parts_near
from benchmarks.made_up.designs import DRIVEN_MACHINES, load_shaft_mm
from benchmarks.made_up.motors import InductionMotor, ServoMotor, induction_motors, servo_motors

SEED = 11
AXES_PER_PLANT = 5000
# How often the average drive stands in the fleet. Our own judgement.
COPIES = 16

_DRAWS_PER_DRIVE = 20
_SERIES_WEIGHTS = {"ROTEX GS": 12, "ROTEX": 10, "POLY-NORM": 3, "BoWex": 2, "TOOLFLEX": 2}
_PREFIXES = ("", "", "", "Coupling ", "Kupplung ", "Sprzęgło ")
_NOT_IN_THE_CATALOG = ("N-EUPEX B {}", "Examplix Flex {}", "jaw coupling {} mm")


def keys(start: int, rows: int) -> dict[str, pl.Expr]:
    number = pl.int_range(start, start + rows)
    return {
        "plant": pl.format("Plant {}", number // AXES_PER_PLANT),
        "machine": pl.format("M{}", number // 5),
        "axis_id": pl.format("A{}", number),
    }


def _written(rng: random.Random, part: dict, drive_mm: float, load_mm: float) -> str:
    whole = part["part_id"]
    short = re.sub(r" (\d\dSh[AD] .*|[BFH]|AR|[SM] \d\.\d)$", "", whole)
    with_spider = re.sub(r" (\d\d)Sh([AD]) .*", r" \1 Shore \2", whole)
    bored = f"{whole} Ø{drive_mm:g}/Ø{load_mm:g}"
    with_maker = f"{part['maker']} {short}" if part["maker"] not in short else short
    return rng.choice([whole, short, short, with_spider, with_spider, bored, with_maker])


def _coupling(rng: random.Random, use: str, motor: ServoMotor | InductionMotor) -> str | None:
    """Chosen by a rule of thumb, so that some are too small."""
    load_mm = load_shaft_mm(rng, motor.shaft_mm)
    near = parts_near(use, motor.torque_nm, motor.speed_rpm or 0, motor.shaft_mm, load_mm)
    if not near or rng.random() < 0.06:
        return rng.choice([None, rng.choice(_NOT_IN_THE_CATALOG).format(10 * rng.randint(2, 9))])
    (parts,) = rng.choices(list(near.values()), [_SERIES_WEIGHTS.get(name, 1) for name in near])
    wanted_nm = motor.torque_nm * (rng.uniform(3, 7) if use == "servo" else rng.uniform(1.3, 3))
    strong = [part for part in parts if part["rated_torque_nm"] >= wanted_nm]
    return _written(rng, rng.choice(strong[:3] or parts[-1:]), motor.shaft_mm, load_mm)


def _drive(rng: random.Random) -> dict:
    if rng.random() < 0.5:
        servo = rng.choice(servo_motors())
        return {
            "coupling": _coupling(rng, "servo", servo),
            "motor_type_code": servo.type_code(has_brake=rng.random() < 0.25),
        }
    motor = rng.choice(induction_motors())
    return motor.nameplate(rng) | {
        "coupling": _coupling(rng, "ordinary", motor),
        "application": rng.choice([*DRIVEN_MACHINES, "pump", "pump", "fan", None]),
    }


def _distinct_drives(count: int) -> pl.DataFrame:
    """No two have the same motor, application and coupling's name."""
    rng = random.Random(SEED)
    drives: dict[tuple, dict] = {}
    for _ in range(_DRAWS_PER_DRIVE * count):
        drive = _drive(rng)
        drives[tuple(drive.values())] = drive
        if len(drives) == count:
            return pl.DataFrame(list(drives.values()), infer_schema_length=None)
    raise ValueError(f"Only {len(drives):,} distinct drives were found. Ask for fewer.")


def thin_list(rows: int, drives: int | None = None) -> pl.DataFrame:
    """Shuffled copies of `drives` distinct drives, which differ in plant, machine and tag."""
    drives = drives or math.ceil(rows / COPIES)
    # People have their own habits of writing.
    number = pl.int_range(drives)
    name = pl.lit(pl.Series(_PREFIXES)).gather(number % len(_PREFIXES)) + pl.col("coupling")
    distinct = _distinct_drives(drives).with_columns(
        coupling=pl.when(number % 5 == 1).then(name.str.to_uppercase()).otherwise(name)
    )
    drawn = np.random.default_rng(SEED).permutation(rows) % drives
    return pl.select(**keys(0, rows)).hstack(distinct[drawn])


def alignment_records(rows: int) -> pl.DataFrame:
    """One for each axis of the thin list, in another order."""
    rng = np.random.default_rng([SEED, 1])
    records = pl.select(
        **keys(0, rows),
        radial_misalignment_mm=pl.Series(rng.gamma(2, 0.02, rows)).round(2),
        angular_misalignment_deg=pl.Series(rng.gamma(2, 0.04, rows)).round(2),
        ambient_temp_c=pl.Series(rng.integers(18, 41, rows)),
        work_order=pl.Series(rng.integers(4_000_000, 5_000_000, rows)),
    )
    return records[rng.permutation(rows)]
