"""Real runs for the tests of the reports."""

import json
import shutil
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

import polars as pl
from click.testing import CliRunner

from flows.cli import cli
from flows.store.stored_run import Run
from schemas.catalog import PART_COLUMNS
from schemas.column import polars_schema
from schemas.results import RESULT_TABLES

INPUT = Path(__file__).parents[3] / "input"
PLANT, GS19 = INPUT / "example-plant.csv", INPUT / "catalog-gs19-2012"

_SOUND = {
    "coupling": "ROTEX GS 19 98ShA 6.0 steel",
    "application": "ball_screw",
    "starts_per_min": 10,
    "ambient_temp_c": 20,
    "operating_factor": 3,
    "motor_rated_torque_nm": 2.0,
    "motor_peak_torque_nm": 6.0,
    "max_speed_rpm": 3000,
    "motor_inertia_kgm2": 0.0005,
    "load_inertia_kgm2": 0.0005,
    "moving_mass_kg": 0,
    "drive_shaft_mm": 15,
    "load_shaft_mm": 15,
    "shaft_fit": "k6",
    "radial_misalignment_mm": None,
}
_DEPARTURES = {
    "sound": {},
    "unfitted": {"coupling": None},
    "no-shaft": {"load_shaft_mm": None},
    "no-factor": {"operating_factor": None, "motor_rated_torque_nm": 5.9},
    "hot": {"ambient_temp_c": 99, "motor_rated_torque_nm": 0.5, "motor_peak_torque_nm": 1.0},
    "peak": {"motor_peak_torque_nm": 24.0},
    "crooked": {"radial_misalignment_mm": 0.09},
    "weak": {"motor_rated_torque_nm": 20.0, "motor_peak_torque_nm": 20.0},
    "vague": {"operating_factor": None, "motor_rated_torque_nm": 8.0, "motor_peak_torque_nm": 8.0},
    "two-open": {"operating_factor": None, "motor_rated_torque_nm": 5.9, "drive_shaft_mm": None},
    "invalid": {"drive_shaft_mm": -15},
    "shaftless": {"coupling": None, "load_shaft_mm": None},
    "tight": {"motor_rated_torque_nm": 6.0},
}

# Names and types that a Parquet file may bring along, for two axes.
OWN_COLUMNS = {
    "=SUM(A1)": ["=1+1", "https://example.invalid"],
    "*": ["-2.5", "7"],
    "Governing check": ["<r><t>&\x00\x1b[2J</t></r>", " a_x0041_\r\nb "],
    "long": ["🔧" * 20_000, None],
    "serial": [12_345_678_901_234_567, -3],
    "reading": [float("nan"), -0.5],
    "price": [Decimal("12.50"), None],
    "fitted": [date(2024, 2, 29), date(1850, 1, 1)],
    "seen": [datetime(2024, 2, 29, 6, 30, tzinfo=UTC), None],
    "shift": [time(6, 30), None],
    "runtime": [timedelta(hours=2), None],
    "tags": [["a", "=b"], []],
    "place": [{"hall": 1}, None],
    "blob": [b"\xff\x00", None],
    "spare": [True, False],
    "nothing": [None, None],
}


def axes(*names):
    """An axis for each kind of trouble, or for those named."""
    rows = [{"axis_id": name} | _SOUND | _DEPARTURES[name] for name in names or _DEPARTURES]
    return pl.DataFrame(rows, schema_overrides={"radial_misalignment_mm": pl.Float64})


def axes_with_own_columns():
    return axes("sound", "weak").hstack(pl.DataFrame(OWN_COLUMNS))


def audit(path, output, *options, reports="none"):
    arguments = ["run", path, "--output", output, "--reports", reports, "--json", *options]
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    return Run(Path(json.loads(result.stdout)["run_dir"]))


def audit_frame(frame, folder, *options, reports="none"):
    frame.write_parquet(folder / "axes.parquet")
    return audit(folder / "axes.parquet", folder / "output", *options, reports=reports)


def with_manifest(run, **entries):
    other = Run(run.path)
    other.manifest.update(entries)
    return other


def copy_of_run(run, folder, **entries):
    """A copy to write reports into, with these entries in its manifest."""
    return with_manifest(Run(shutil.copytree(run.path, folder / "run")), **entries)


def stored_row(run, axis_id, table="results"):
    return run.scan(table).filter(axis_id=axis_id).collect().row(0, named=True)


def made_up_run(folder, **tables):
    """A run of just these rows, with every other column empty. It costs no audit."""
    columns = RESULT_TABLES | {"catalog_parts": PART_COLUMNS}
    for name, rows in tables.items():
        table = pl.DataFrame(rows, polars_schema(columns[name].values()))
        table.write_parquet(folder / f"{name}.parquet")
    return Run(folder)
