"""Seeded axis lists and catalogs for the benchmark. Release 0.2 can read every list.

python -m benchmarks.lists clean full.csv 400000          no two rows alike
python -m benchmarks.lists thin thin.csv 400000 25000     drawn from 25,000 distinct drives
"""

import random
import sys
from functools import cache
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.example_plant import COLUMNS, MACHINE_TYPES
from benchmarks.made_up.ageing import aged
from benchmarks.made_up.couplings import with_couplings
from benchmarks.made_up.designs import Duty, design
from benchmarks.made_up.motors import servo_motors
from benchmarks.thin_lists import alignment_records, keys, thin_list
from flows.catalog.load import load_catalog

SEED = 7
BLOCK_ROWS = 500_000
DESIGNS, AGED_COPIES = 2000, 10
# With the troubles of age, this leaves two axes in five in need of options.
OVERLOADED_SHARE = 0.39

# Beside the example plant's duties, those that the smallest and the largest parts are for.
_DUTIES = [duty for duties in MACHINE_TYPES.values() for duty in duties.values()]
_DUTIES += [Duty("ball_screw", (0, 2)), Duty("belt", (0, 2)), Duty("gearbox")]
_DUTIES += [Duty("conveyor", (30, 90)), Duty("agitator", (30, 90))]
_SCATTERED = (
    "load_inertia_kgm2",
    "moving_mass_kg",
    "radial_misalignment_mm",
    "angular_misalignment_deg",
    "starts_per_min",
)


@cache
def _templates() -> pl.DataFrame:
    """Made like the example plant, but from the whole catalog. Each states its peak torque."""
    rng = random.Random(SEED)
    makers = sorted({motor.maker for motor in servo_motors()})
    designs = [design(rng, rng.choice(_DUTIES), rng.choice(makers)) for _ in range(DESIGNS)]
    rows = [
        {"motor_peak_torque_nm": getattr(axis.motor, "peak_nm", None)}
        | aged(rng, axis)
        | {"criticality_class": rng.choice("ABBBCC")}
        for axis in with_couplings(rng, designs, unproven_share=0.25)
        for _ in range(AGED_COPIES)
    ]
    return pl.DataFrame(rows, infer_schema_length=None)


def _block(templates: pl.DataFrame, start: int, rows: int) -> pl.DataFrame:
    rng = np.random.default_rng([SEED, start])

    def uniform(low: float, high: float) -> pl.Series:
        return pl.Series(rng.uniform(low, high, rows))

    is_overloaded = uniform(0, 1) < OVERLOADED_SHARE
    load = pl.when(is_overloaded).then(uniform(1.5, 3)).otherwise(uniform(0.9, 1))
    axes = templates[rng.integers(templates.height, size=rows)].with_columns(
        (pl.col("motor_peak_torque_nm", "motor_power_kw") * load).round_sig_figs(5),
        *((pl.col(name) * uniform(0.85, 1.1)).round_sig_figs(5) for name in _SCATTERED),
        # An encoder's row may have no other figure to set it apart.
        (pl.col("max_speed_rpm") * uniform(0.85, 1)).round(3),
        (pl.col("ambient_temp_c") - uniform(0, 8)).round(2),
        **keys(start, rows),
    )
    is_measured = pl.col("radial_misalignment_mm").is_not_null()
    return axes.select(
        *COLUMNS,
        axial_misalignment_mm=pl.when(is_measured, uniform(0, 1) < 0.25).then(
            uniform(0, 0.1).round(3)
        ),
        max_length_mm=pl.when(uniform(0, 1) < 0.25).then(uniform(200, 500).round(1)),
    )


def _german(axes: pl.DataFrame, with_header: bool) -> bytes:
    names = {
        "plant": "Werk",
        "machine": "Maschine",
        "axis_id": "Achse",
        "coupling": "Kupplung",
        "motor_peak_torque_nm": "Spitzenmoment [Nm]",
        "load_inertia_kgm2": "Trägheitsmoment Last [kg·cm²]",
        "ambient_temp_c": "Umgebungstemperatur [°C]",
    }
    axes = axes.with_columns(
        pl.col(pl.Boolean).replace_strict({True: "ja", False: "nein"}),
        (pl.col("load_inertia_kgm2") * 1e4).round_sig_figs(5),
        pl.col("machine").str.replace("M", "Fräse ", literal=True),
    )
    text = axes.rename(names).write_csv(
        separator=";", decimal_comma=True, line_terminator="\r\n", include_header=with_header
    )
    return text.encode("cp1252")


def write_list(path: Path, rows: int, form: str = "clean") -> Path:
    """`form` is clean, german, bad-cells (one in a hundred), invalid (every row) or unfit (no part
    fits any axis).
    """
    templates = _templates()
    spoilt = {
        "invalid": [
            pl.format("{} or so", pl.col("max_length_mm").fill_null(90)).alias("max_length_mm")
        ],
        "bad-cells": [
            pl.when((pl.int_range(pl.len()) + 7 * n) % 100 == 0)
            .then(-1e9)
            .otherwise(name)
            .alias(name)
            for n, name in enumerate(COLUMNS)
            if name.endswith(("_mm", "_nm", "_kw", "_rpm", "_kg", "_kgm2", "_c", "_deg"))
        ],
        "unfit": [pl.col("max_length_mm").fill_null(300) / 200],
    }
    with path.open("wb") as file:
        for start in range(0, rows, BLOCK_ROWS):
            axes = _block(templates, start, min(BLOCK_ROWS, rows - start))
            if form == "german":
                file.write(_german(axes, with_header=not start))
            else:
                axes.with_columns(spoilt.get(form, [])).write_csv(file, include_header=not start)
    return path


def write_large_catalog(folder: Path, times: int) -> Path:
    """Made-up rivals of every built-in series, each a little stronger or weaker."""
    catalog = load_catalog()
    parts, grip = [], []
    for copy in range(1, times):
        series, strength = pl.col("series") + f" EX{copy}", 0.8 + 0.045 * copy
        parts.append(
            catalog.parts.with_columns(
                series,
                pl.col("part_id") + f" EX{copy}",
                pl.col("rated_torque_nm", "max_torque_nm") * strength,
                pl.col("outer_diameter_mm") * strength**0.3,
                maker=pl.lit("Examplix"),
            )
        )
        grip.append(catalog.grip.with_columns(series, pl.col("friction_torque_nm") * strength))
    folder.mkdir(exist_ok=True)
    pl.concat(parts).write_parquet(folder / "parts.parquet")
    pl.concat(grip).write_parquet(folder / "grip.parquet")
    return folder


def write_one_changed_part(folder: Path) -> Path:
    """The part that is installed most often loses a fifth of its rating."""
    counts = _templates().group_by(part_id="coupling").len()
    part = load_catalog().parts.join(counts, on="part_id").sort("len", "part_id").tail(1)
    folder.mkdir(exist_ok=True)
    part.select("part_id", pl.col("rated_torque_nm") * 0.8).write_csv(folder / "parts.csv")
    return folder


if __name__ == "__main__":
    what, path, number = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])
    if what == "update":
        write_one_changed_part(path)
    elif what == "catalog":
        write_large_catalog(path, number)
    elif what == "thin":
        thin_list(number, *map(int, sys.argv[4:])).write_csv(path)
    elif what == "records":
        alignment_records(number).write_csv(path)
    else:
        write_list(path, number, form=what)
