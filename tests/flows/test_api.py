"""The notebook interface, and the example plant that is made with it."""

import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

from benchmarks.example_plant import EXAMPLE_PLANT, example_plant
from flows.api import AuditError, audit_axes
from schemas.results import FAILURE_RISKS

ROOT = Path(__file__).parents[2]
EXAMPLES = pl.read_csv(ROOT / "input" / "worked-examples.csv")


def test_the_manuals_example_runs_without_files_or_prefect(tmp_path):
    example = (ROOT / "docs" / "python.md").read_text("utf-8").split("```")[1]
    code = example.removeprefix("python") + "import sys; assert 'prefect' not in sys.modules"
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code], cwd=tmp_path, capture_output=True, check=True
    )
    assert "Hub slips: holds 124 Nm on Ø30" in done.stdout.decode()
    assert list(tmp_path.iterdir()) == []


def test_a_bad_row_is_a_result_and_own_columns_are_carried():
    lead_mm = pl.Series([float("nan"), None, None, None])
    tables = audit_axes(EXAMPLES.with_columns(lead_mm=lead_mm, cost_centre=pl.lit(7)))
    assert tables.results["verdict"].to_list() == ["invalid", "pass", "review", "pass"]
    assert tables.results["cost_centre"].to_list() == [7] * 4
    assert tables.input_issues.filter(severity="error")["column_name"].to_list() == ["lead_mm"]


def test_every_row_may_be_invalid():
    tables = audit_axes(EXAMPLES.with_columns(ambient_temp_c=pl.lit("warm")))
    assert tables.results["verdict"].to_list() == ["invalid"] * 4
    assert tables.checks.is_empty()


def test_defaults_are_recorded_as_assumptions():
    results = audit_axes(EXAMPLES, defaults={"ambient_temp_c": "35"}).results
    filled = results["assumptions"].fill_null("").str.contains("Ambient temperature: 35 °C")
    assert filled.to_list() == EXAMPLES["ambient_temp_c"].is_null().to_list()


def test_an_unknown_maker_is_refused_rather_than_offering_nothing():
    with pytest.raises(AuditError, match=r"Choose from .*KTR"):
        audit_axes(EXAMPLES, makers=["KRT"])
    with pytest.raises(AuditError, match="no part is of both"):
        audit_axes(EXAMPLES, makers=["KTR"], series=["AKD"])


def test_the_example_plant_is_what_its_script_makes_and_is_believable(plant_run):
    assert example_plant().write_csv() == EXAMPLE_PLANT.read_text("utf-8")
    results = plant_run.scan("results").collect()
    assert results["verdict"].n_unique() == 5
    assert (results["verdict"] == "pass").mean() > 0.75
    assert set(results["failure_risk"].drop_nulls()) == set(FAILURE_RISKS)
    valid = results.filter(pl.col("verdict") != "invalid")
    assert valid["catalog_motor_id"].count() == valid["motor_model"].count() > 0


def test_a_path_and_a_lazy_frame_give_what_the_frame_gives(tmp_path):
    frame = pl.DataFrame({"axis_id": ["P1"], "motor_power_kw": [-1.0]})
    frame.write_csv(path := tmp_path / "axes.csv")
    further = [pl.LazyFrame({"axis_id": ["P1"], "lead_mm": [5.0]})]
    for axes in (path, frame.lazy()):
        results = audit_axes(axes, with_frames=further).results
        assert results.select("axis_id", "verdict", "lead_mm").rows() == [("P1", "invalid", 5.0)]
