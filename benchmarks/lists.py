"""Seeded axis lists and catalogs for the benchmark."""

import sys
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.example_plant import EXAMPLE_PLANT
from flows.catalog.load import load_catalog

SEED = 7
BLOCK_ROWS = 500_000
AXES_PER_PLANT = 5000
# With the example plant's own troubles, this leaves a third of the axes in need of reselection.
OVERLOADED_SHARE = 0.18

_TORQUES = ("motor_rated_torque_nm", "motor_peak_torque_nm", "load_torque_nm")
_SCATTERED = (
    "motor_inertia_kgm2",
    "load_inertia_kgm2",
    "moving_mass_kg",
    "radial_misalignment_mm",
    "angular_misalignment_deg",
    "starts_per_min",
)


def _templates() -> pl.DataFrame:
    """The example plant without its slips of the pen."""
    plant = pl.read_csv(EXAMPLE_PLANT, infer_schema_length=None, null_values=["see drive", "?"])
    return plant.drop_nulls("application").filter(pl.col("load_shaft_mm").fill_null(1) > 0)


def _block(templates: pl.DataFrame, start: int, rows: int) -> pl.DataFrame:
    rng = np.random.default_rng([SEED, start])

    def uniform(low: float, high: float) -> pl.Series:
        return pl.Series(rng.uniform(low, high, rows))

    number = pl.int_range(start, start + rows)
    is_overloaded = uniform(0, 1) < OVERLOADED_SHARE
    load = pl.when(is_overloaded).then(uniform(1.5, 3)).otherwise(uniform(0.85, 1))
    return templates[rng.integers(templates.height, size=rows)].with_columns(
        (pl.col(_TORQUES) * load).round_sig_figs(5),
        *((pl.col(name) * uniform(0.85, 1.15)).round_sig_figs(5) for name in _SCATTERED),
        (pl.col("ambient_temp_c") + uniform(-3, 1)).round(1),
        plant=pl.format("Plant {}", number // AXES_PER_PLANT),
        machine=pl.format("M{}", number // 5),
        axis_id=pl.format("A{}", number),
        axial_misalignment_mm=uniform(0, 0.1).round(3),
        max_length_mm=uniform(200, 400).round(1),
    )


def _german(axes: pl.DataFrame, with_header: bool) -> bytes:
    names = {
        "plant": "Werk",
        "machine": "Maschine",
        "axis_id": "Achse",
        "coupling": "Kupplung",
        "motor_peak_torque_nm": "Spitzenmoment [Nm]",
        "motor_inertia_kgm2": "Trägheitsmoment Motor [kg·cm²]",
        "ambient_temp_c": "Umgebungstemperatur [°C]",
    }
    axes = axes.with_columns(
        pl.col(pl.Boolean).replace_strict({True: "ja", False: "nein"}),
        (pl.col("motor_inertia_kgm2") * 1e4).round_sig_figs(5),
        pl.col("machine").str.replace("M", "Fräse ", literal=True),
    )
    text = axes.rename(names).write_csv(
        separator=";", decimal_comma=True, line_terminator="\r\n", include_header=with_header
    )
    return text.encode("cp1252")


def write_list(path: Path, rows: int, form: str = "clean") -> Path:
    """`form` is clean, german, invalid (every row is) or unfit (no part fits any axis)."""
    templates = _templates()
    spoilt = {
        "invalid": [pl.format("{} or so", "drive_shaft_mm").alias("drive_shaft_mm")],
        "unfit": [pl.col("max_length_mm") / 100],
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


def write_one_changed_part(folder: Path, percentile: int) -> Path:
    """An installed part loses a fifth of its rating. At 100, it is the one installed most often."""
    counts = _templates().group_by(part_id="coupling").len()
    installed = load_catalog().parts.join(counts, on="part_id").sort("len", "part_id")
    part = installed[(installed.height - 1) * percentile // 100]
    folder.mkdir(exist_ok=True)
    part.select("part_id", pl.col("rated_torque_nm") * 0.8).write_csv(folder / "parts.csv")
    return folder


if __name__ == "__main__":
    what, path, number = sys.argv[1:]
    if what == "update":
        write_one_changed_part(Path(path), int(number))
    elif what == "catalog":
        write_large_catalog(Path(path), int(number))
    else:
        write_list(Path(path), int(number), form=what)
