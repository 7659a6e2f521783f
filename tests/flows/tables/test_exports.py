from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_series_equal

from flows.errors import AuditError
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from schemas.column import polars_schema
from schemas.issues import ISSUE_COLUMNS

CASES = Path(__file__).parents[2] / "cases"
EXPORTS = CASES / "exports"
FIGURES = [
    "motor_rated_torque_nm",
    "motor_peak_torque_nm",
    "motor_inertia_kgm2",
    "load_inertia_kgm2",
    "moving_mass_kg",
    "lead_mm",
    "ambient_temp_c",
    "starts_per_min",
    "operating_factor",
    "drive_shaft_mm",
    "load_shaft_mm",
]


@pytest.mark.parametrize(
    ("name", "lines", "tolerance"),
    [
        ("excel-german.csv", [6, 8], 0),
        ("sap-list.txt", [5], 0),
        ("polish-unicode.txt", [2], 0),
        ("us-units.csv", [2], 1e-4),
    ],
)
def test_an_export_gives_the_figures_of_its_worked_example(read, name, lines, tolerance):
    clean, export = read(CASES / "worked-examples.csv").axes, read(EXPORTS / name)
    assert export.axes["source_row"].to_list() == lines
    assert export.issues.is_empty()
    clean = clean.head(len(lines))
    assert export.axes["axis_id", "application"].equals(clean["axis_id", "application"])
    for name in FIGURES:
        assert_series_equal(export.axes[name], clean[name], rel_tol=tolerance, abs_tol=0)


def test_the_reading_says_how_the_german_file_was_read(read):
    export = read(EXPORTS / "excel-german.csv")
    (reading,) = export.readings
    assert (reading.encoding, reading.separator, reading.decimal) == ("cp1252", ";", ",")
    assert (reading.header_row, reading.rows, reading.ignored) == (5, 2, ["title rows, line 2, 3"])
    understood = {h.header: (h.column, h.unit) for h in reading.headers}
    assert understood["J Motor [kgcm²]"] == ("motor_inertia_kgm2", "kg·cm²")
    assert export.axes.select("machine", "shaft_fit").rows() == [("00420", "k6"), ("00421", "k6")]


def test_the_ambiguous_number_is_refused_until_the_option_settles_it(read):
    path = EXPORTS / "ambiguous-number.csv"
    with pytest.raises(AuditError, match=r'line 2, column "moving_mass_kg": "1\.030".*--decimal'):
        read(path)
    assert read(path, decimal=",").axes["moving_mass_kg"].item() == 1030
    assert read(path, decimal=".").axes["moving_mass_kg"].item() == 1.03


def test_each_bad_row_is_reported_once_with_its_line_and_cause(read):
    export = read(EXPORTS / "bad-rows.csv")
    assert export.axes.schema == polars_schema([*ROW_COLUMNS.values(), *AXIS_COLUMNS.values()])
    assert export.issues.schema == polars_schema(ISSUE_COLUMNS.values())
    valid = export.axes.filter(pl.col("problem").is_null())
    assert valid["axis_id"].to_list() == ["good", "stranger", "=1+1"]
    causes = {
        3: '"-58" is out of range',
        4: '"see drawing" is not a number',
        5: '"NaN" is not a finite',
        6: '"inf" is not a finite',
        7: "above the peak torque",
        8: "torque is missing",
        9: '"juggling" is not a known word',
        10: "bad-rows.csv, line 11",
        11: "bad-rows.csv, line 10",
        12: "“Axis” (axis_id) is empty",
        13: "9 cells",
    }
    assert export.issues["source_row"].to_list() == list(causes)
    assert export.axes["problem"].drop_nulls().to_list() == export.issues["message"].to_list()
    for message, cause in zip(export.issues["message"], causes.values(), strict=True):
        assert cause in message
