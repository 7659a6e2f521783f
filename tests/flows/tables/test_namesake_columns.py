"""Own columns that bear the name of a column added since version 0.1."""

from pathlib import Path

import polars as pl
import pytest

from flows.lists.read_lists import read_exports, read_frame
from flows.tables.records import ReadOptions
from schemas.added_columns import ADDED_AXIS_COLUMNS, ADDED_RESULT_COLUMNS
from schemas.axes import AXIS_COLUMNS
from schemas.results import RESULT_COLUMNS

AXES = pl.DataFrame({"axis_id": ["a", "b"], "application": "general", "motor_peak_torque_nm": 9})


def test_the_added_columns_are_those_that_a_run_of_version_0_1_lacks():
    stored = next((Path(__file__).parents[2] / "cases/format-1").rglob("results.parquet"))
    added = set(RESULT_COLUMNS) - set(pl.read_parquet_schema(stored))
    assert (added, added & set(AXIS_COLUMNS)) == (ADDED_RESULT_COLUMNS, ADDED_AXIS_COLUMNS)


@pytest.mark.parametrize("kind", ["csv", "parquet", "excel"])
def test_a_column_in_which_no_cell_fits_is_the_users_own(tmp_path, kind):
    own = {
        "motor_class": ["IE3", None],
        "criticality_class": [1, 2],
        "running_hours_per_day": ["3 shifts", "8000"],
    }
    file = tmp_path / "list.xlsx" if kind == "excel" else tmp_path / f"list.{kind}"
    getattr(AXES.hstack(pl.DataFrame(own)), f"write_{kind}")(file)
    export = read_exports([file], ReadOptions())
    assert set(export.issues["severity"]) == {"warning"}
    for name, cells in own.items():
        assert export.axes[name].count() == 0
        carried = export.axes[f"input_{name}"].cast(pl.String)
        assert carried.to_list() == [cell and str(cell) for cell in cells]
        assert "not read" in export.issues.filter(column_name=name)["message"][0]


@pytest.mark.parametrize(
    ("cells", "headers"),
    [(["high", "2"], {}), ([None, "2"], {"criticality_class": "criticality_class"})],
)
def test_it_is_ours_if_a_cell_fits_or_the_settings_say_so(cells, headers):
    axes = AXES.with_columns(criticality_class=pl.Series(cells))
    export = read_frame(axes, ReadOptions(headers=headers))
    assert export.axes["criticality_class"].to_list() == [cells[0], None]
    assert export.issues.select("axis_index", "severity").rows() == [(1, "error")]
    assert "input_criticality_class" not in export.axes


def test_only_a_name_that_is_newly_taken_is_warned_of():
    axes = AXES.with_columns(Failure_Risk=pl.lit("high"), reason=pl.lit("old"))
    export = read_frame(axes, ReadOptions())
    assert export.axes.select("input_Failure_Risk", "input_reason").row(0) == ("high", "old")
    assert 'as "input_Failure_Risk"' in export.issues["message"].item()


@pytest.mark.parametrize(
    ("header", "cell", "column"),
    [
        ("machine_class", "Class II", "input_machine_class"),
        ("machine_class", "Pump 2", "machine_class"),
        ("Machine class", "Pump 2", "machine_class"),
    ],
)
def test_a_class_of_vibration_is_the_users_own_and_a_machine_is_ours(header, cell, column):
    axes = read_frame(AXES.with_columns(pl.lit(cell).alias(header)), ReadOptions()).axes
    assert axes[column].to_list() == [cell, cell]
    assert axes["machine_class"].has_nulls() == (column != "machine_class")
