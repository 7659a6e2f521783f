"""Small axis lists, and one history of runs that many tests share, as an audit takes a second."""

from pathlib import Path

import polars as pl
from click.testing import CliRunner

from flows.cli import cli
from flows.run.pipeline import AuditRequest, RecheckRequest, run_audit, run_recheck
from flows.run.steps import Steps
from flows.store.query import answer
from flows.store.stored_run import stored_runs
from tests.flows.built_once import built_once, copy_of

ROOT = Path(__file__).parents[3]
PART = "ROTEX GS 38 98ShA 6.0 light"
PASSING = {
    "application": "ball_screw",
    "coupling": PART,
    "motor_rated_torque_nm": "43",
    "motor_peak_torque_nm": "144",
    "motor_inertia_kgm2": "0.0108",
    "load_inertia_kgm2": "0.0064",
    "moving_mass_kg": "0",
    "ambient_temp_c": "40",
    "starts_per_min": "60",
    "operating_factor": "4",
    "drive_shaft_mm": "32",
    "load_shaft_mm": "30",
    "shaft_fit": "k6",
    "shaft_keyway": "false",
}
OVERLOADED = {"motor_rated_torque_nm": "70"}


def axis(plant, axis_id, **cells):
    return {"plant": plant, "axis_id": axis_id} | PASSING | cells


def write_list(path, *axes):
    pl.DataFrame(axes, infer_schema_length=None).write_csv(path)
    return path


def write_overlay(folder, rated_torque_nm):
    folder.mkdir(exist_ok=True)
    (folder / "parts.csv").write_text(f"part_id,rated_torque_nm\n{PART},{rated_torque_nm}\n")
    return folder


def audit(path, output, *catalogs, stock_codes=None, **preferences):
    if stock_codes:
        lines = (f'"{code}" = "{part}"\n' for code, part in stock_codes.items())
        preferences["settings"] = path.with_suffix(".toml")
        preferences["settings"].write_text("[stock_codes]\n" + "".join(lines))
    request = AuditRequest((path,), output, catalogs, (), **preferences)
    return run_audit(request, Steps())


def recheck(output, *catalogs, keep=None):
    return run_recheck(RecheckRequest(output, catalogs, (), keep), Steps())


def call(output, *arguments):
    """The command line, in this process: its `exit_code` and `stdout`."""
    line = [*map(str, arguments), "--output", str(output)]
    reports = ["--reports", "none"] * (arguments[0] in ("run", "recheck"))
    return CliRunner().invoke(cli, [*line, *reports], catch_exceptions=False)


def night(output, *arguments):
    return call(output, *arguments, "--fail-on", "new")


def ask(output, query):
    with answer(output, query) as rows:
        return rows.fetchall()


SITE = (
    axis("North", "hotter", remark="=1+1", max_speed_rmp="3000"),
    axis("South", "conflict", coupling=f"{PART} - Ø35 - Ø30"),
    axis("North", "removed"),
    axis("South", "filled", coupling=f"{PART} - Ø32 - Ø30", drive_shaft_mm=None),
    axis("North", "other-maker", **OVERLOADED),
    axis("South", None),
    axis("North", "garbled"),
    axis("South", "steady", coupling="AKD 300 - Ø35 - Ø30"),
    axis("North", "doubled"),
    axis(None, "homeless"),
    axis("North", "coded", coupling="4711"),
    axis("North", "mended", ambient_temp_c="warm"),
    axis("North", None),
)
NORTH = (
    axis("North", None),
    axis("North", "hotter", ambient_temp_c="79.5", operating_factor=None),
    axis("North", "other-maker", **OVERLOADED),
    axis("North", "garbled", ambient_temp_c="warm"),
    axis("North", "doubled"),
    axis("North", "doubled"),
    axis("North", "coded", coupling="4711"),
    axis("North", "mended"),
    axis("North", "new", **OVERLOADED),
)
NORTH_SETTINGS = {"makers": ("RINGFEDER",), "stock_codes": {"4711": PART}}
EAST = (axis("East", "E1", Remark="neu"), axis("East", "E2", coupling=None))


def _audit_three_lists(folder):
    output = folder / "output"
    audit(write_list(folder / "site.csv", *SITE), output)
    audit(write_list(folder / "north.csv", *NORTH), output, **NORTH_SETTINGS)
    overlay = write_overlay(folder / "east-parts", 320)
    audit(write_list(folder / "east.csv", *EAST), output, overlay, language="de")


def history(tmp_path_factory):
    """A copy of the project, and its runs: North and South, North again, and East in German."""
    shared = built_once(tmp_path_factory, "history", _audit_three_lists)
    project = copy_of(shared, tmp_path_factory)
    return project / "output", stored_runs(project / "output")


def _store_an_untold_failure(project):
    output, old = project / "output", axis("W", "old", **OVERLOADED)
    call(output, "run", write_list(project / "plant.csv", old))
    assert night(output, "recheck").exit_code == 0
    both = write_list(project / "plant.csv", old, axis("W", "new", **OVERLOADED))
    call(output, "run", both, "--keep", "1")


def untold_failure(tmp_path_factory):
    """An output folder in which, after a quiet night, a run by hand found a second failure."""
    shared = built_once(tmp_path_factory, "untold", _store_an_untold_failure)
    return copy_of(shared, tmp_path_factory) / "output"
