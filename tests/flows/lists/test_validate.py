import pytest

from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled

TORQUES = "axis_id,application,T_AN,T_AS,motor_power_kw,rated_speed_rpm\n"


def test_which_rows_have_a_usable_torque(read):
    causes = {
        "belt,5,,,": None,
        "belt,,5,,": None,
        "belt,5,5,,": None,
        "belt,,,1,3000": None,
        "encoder,,,,": None,
        "belt,,,1,": "(rated_speed_rpm) is missing",
        "belt,,3,1,3000": "3.18333 Nm from “Motor power” (motor_power_kw) / “Rated speed”",
        # One bad cell, and no second issue that follows from it.
        "belt,ask,,,": "not a number",
        "belt,ask,3,1,3000": "not a number",
        "belt,,,1,0": "out of range",
        "belt,5,-1,,": "out of range",
        "encodre,,,,": "not a known word",
        ",,,,": "torque is missing",
        ",,5,,": None,
    }
    export = read(TORQUES + "".join(f"X{n},{row}\n" for n, row in enumerate(causes)))
    for problem, cause in zip(export.axes["problem"], causes.values(), strict=True):
        assert cause in problem if cause else problem is None
    assert export.issues["axis_index"].is_unique().all()


def test_a_cell_out_of_range_is_null_and_quoted_as_written(read_column):
    export = read_column("Temp [°F];Masse", "-500,0;ask", language="de")
    assert export.axes["ambient_temp_c"].item() is None
    assert set(export.issues["raw_value"]) == {"-500,0", "ask"}
    problem = export.axes["problem"].item()
    assert '(ambient_temp_c) "-500,0" liegt außerhalb' in problem
    assert "über -273,15 und höchstens 1000 °C" in problem
    assert '„Masse“ (moving_mass_kg) "ask" ist keine Zahl' in problem


@pytest.mark.parametrize("language", ["en", "de"])
def test_no_message_names_a_column_without_its_label(read, language):
    rows = [
        ",juggling,ask,-1,,,",
        "twin,belt,6,5,,,32 k6,30",
        "twin,belt,,3,1,3000,,",
        "X,belt,,,,,,",
        "Y,belt,5,,4/6.5,#N/A,,",
    ]
    ours = TORQUES.replace("T_AN,T_AS", "motor_rated_torque_nm,motor_peak_torque_nm")
    text = ours.replace("\n", ",drive_shaft_mm,load_shaft_mm\n") + "\n".join(rows) + "\n"
    issues = read(text, language=language).issues.drop_nulls("column_name")
    assert issues["column_name"].n_unique() == 7
    for message in issues["message"]:
        for column in AXIS_COLUMNS.values():
            message = message.replace(labelled(column).to(language), "")
        assert "_" not in message.partition("ball_screw")[0]


def test_the_key_is_plant_machine_and_axis(read):
    rows = ["A,M,X", "B,M,X", "A,N,X", ",,X", ",,Y", ",,Y ", ",,Y", ",,", ",,", "#REF!,,X"]
    export = read("plant,machine,axis_id,application\n" + "".join(f"{r},encoder\n" for r in rows))
    duplicates = export.axes["problem"].str.contains("duplicate").fill_null(False)
    assert duplicates.arg_true().to_list() == [4, 5, 6]


def test_defaults_fill_only_empty_cells_and_are_recorded(read_column):
    defaults = {"ambient_temp_c": "95 °F", "radial_misalignment_mm": "0,1"}
    rows = [";", "20;0.8", "hot;0.8", "-300;0.8", "k.A.;0.8", ";;;"]
    axes = read_column("Temp;Dial reading", *rows, defaults=defaults).axes
    assert axes["ambient_temp_c"].to_list() == [35, 20, None, None, 35, None]
    assert axes["radial_misalignment_mm"].to_list() == [0.1, *[None] * 5]
    both = "ambient_temp_c=35; radial_misalignment_mm=0.1"
    assert axes["defaults_used"].to_list() == [both, None, None, None, "ambient_temp_c=35", None]


def test_a_value_that_smells_of_a_wrong_unit_is_used_with_a_warning(read_column):
    cases = [
        ("motor_inertia_kgm2", 0.0108, 108),
        ("motor_inertia_kgm2", 0.0108, 1.08e-6),
        ("load_inertia_kgm2", 0.0038, 38),
        ("motor_power_kw", 13.5, 13500),
        ("motor_peak_torque_nm", 144, 14400),
        ("drive_shaft_mm", 32, 1.26),
        ("lead_mm", 10, 0.01),
        ("starts_per_min", 60, 3600),
        ("ambient_temp_c", 40, 313),
        ("radial_misalignment_mm", 0.05, 50),
        ("angular_misalignment_deg", 0.5, 30),
    ]
    names = list(dict.fromkeys(name for name, _, _ in cases))
    rows = [
        "43;3000;" + ";".join(str(value) if name == column else "" for name in names)
        for column, *values in cases
        for value in values
    ]
    export = read_column(f"T_AN;n_N;{';'.join(names)}", *rows)
    for number, (column, *values) in enumerate(cases):
        assert export.axes[column].slice(2 * number, 2).to_list() == values
    found = export.issues.select("axis_index", "column_name", "severity").rows()
    assert found == [(2 * n + 1, column, "warning") for n, (column, _, _) in enumerate(cases)]
