"""Lists as plants keep them. All are made up."""

from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

from flows.catalog.load import load_catalog
from flows.errors import AuditError
from flows.lists.read_lists import read_exports, read_frame
from flows.lists.validate import validate_axes
from flows.tables.records import ReadOptions
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS

ROOT = Path(__file__).parents[3]
NAMEPLATE = ("axis_id", "motor_power_kw", "rated_speed_rpm", "motor_iec_frame", "application")
FULL = "Axis;Application;T_AS"


@pytest.fixture
def read(tmp_path):
    def run(*contents, validate=True, **options):
        paths = [
            c if isinstance(c, Path) else tmp_path / f"{n}.csv" for n, c in enumerate(contents)
        ]
        for path, content in zip(paths, contents, strict=True):
            if isinstance(content, str):
                path.write_text(content + "\n", "utf-8")
        options = ReadOptions(**options)
        export = read_exports(paths, options)
        return validate_axes(export, options.language, load_catalog([])) if validate else export

    return run


def own_columns(export):
    return export.axes.drop(*ROW_COLUMNS, *AXIS_COLUMNS).columns


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def test_the_motor_list_of_a_plant(read):
    export = read(ROOT / "tests/cases/plant/motor-list.xlsx")
    axes = export.axes
    assert axes.select(NAMEPLATE).row(0) == ("P-101", 7.5, 1455, "132M", "general")
    invalid = axes.drop_nulls("problem")
    assert (axes.height, invalid["axis_id"].to_list()) == (14, ["A-403", "X-001"])
    assert "two-speed" in invalid["problem"][0]
    unused = ("operating_factor", "moving_mass_kg", "excitation_hz", "criticality_class")
    assert not any(axes[name].count() for name in unused)
    warned = export.issues.filter(severity="warning").select("column_name", "raw_value")
    assert warned.rows() == [("Criticality", "Vital"), ("Motor used in", "Spare")]
    assert {"Rating (HP)", "FRAME SIZE", "Criticality", "S.F."} < set(own_columns(export))


@pytest.mark.parametrize("path", ["tests/cases/plant/servo-list.csv", "input/servo-list.csv"])
def test_a_type_code_is_enough_whether_it_is_found_or_not(read, path):
    export = read(ROOT / path)
    assert export.issues.is_empty()
    assert export.axes["motor_type_code"].to_list() == export.axes["Motor type"].to_list()


def test_the_sample_motor_list_is_read_whole(read):
    export = read(ROOT / "input/motor-list.csv")
    assert export.issues.is_empty()
    filled = export.axes.select(*NAMEPLATE, "motor_class", "criticality_class")
    assert filled.drop_nulls().height == export.axes.height
    assert export.axes["plant_area"].to_list() == export.axes["Area"].to_list()


@pytest.mark.parametrize(
    "text",
    [
        "Nr;AKZ;Benennung;Baugröße;Leistung;Drehzahl;Masse\n;;;;kW;1/min;kg\n"
        "1;M1;Kühlwasserpumpe 2;132M;7,5;1.455;64",
        "Nr inwentarzowy;Nazwa;Moc [kW];Obroty [obr/min];Wielkość mechaniczna;Masa [kg]\n"
        "M1;Napęd przenośnika;7,5;1455;132M;72",
        "TAG;Servicio;Potencia (CV);Potencia (kW);Velocidad (RPM);Carcasa;Peso (kg);Frecuencia (Hz)"
        "\nM1;Ventilator;10;7,5;1455;132M;60;50",
        "Asset,Tag,Service,Power (HP),Power (kW),Sync RPM,FL RPM,Frame,Drive type\n"
        "A,M1,ID fan,10,7.5,1500,1455,132M,Direct",
        "Tag,Used in,Rating,,Speed,Frame,Absorbed\n,,kW,HP,rpm,,kW\nM1,Pump,7.5,10,1455,132M,6",
        "Tag,Used in,Rating,Speed,Frame\nM1,Pump,7.5 kW,1455,132M",
        "Tag,Used in,K.W.,R.P.M.,Frame\nM1,Pump,7.5,1455,132M",
    ],
)
def test_nameplates_under_the_headers_of_other_lists(read, text):
    export = read(text, validate=False)
    assert export.axes.select(NAMEPLATE[:4]).rows() == [("M1", 7.5, 1455, "132M")]
    assert export.axes.select(pl.col("application", "moving_mass_kg").count()).row(0) == (1, 0)
    assert export.issues.is_empty()
    assert not export.hints


def test_an_american_list(read):
    export = read(
        'Asset #,HP,RPM,Frame\n1,25,"1,770",284T\n2,3/4,1725,56\n3,7-1/2,1755,182TC\n4,1.5,1755,80'
    )
    horsepower = export.axes["motor_power_kw"] / 0.7457
    assert horsepower.to_list() == pytest.approx([25, 0.75, 7.5, 1.5], rel=1e-5)
    assert export.axes["motor_iec_frame"].to_list() == ["284T", "56", "182TC", "80"]
    assert export.issues.is_empty()


def test_an_odd_frame_among_iec_frames_is_left_out(read):
    export = read("Tag;kW;rpm;Frame\nA;4;1440;112M\nB;4;1440;180 JM\nC;4;1370;M2AA112MB")
    assert export.axes["motor_iec_frame"].to_list() == ["112M", None, "M2AA112MB"]
    assert export.issues["raw_value"].item() == "180 JM"


def test_a_lone_unit_decides_in_any_language_and_the_run_says_so(read):
    export = read("Tag;Teljesítmény (kW);Частота, об/мин;Absorbed kW\nA;7,5;1455;6")
    assert export.axes.select("motor_power_kw", "rated_speed_rpm").row(0) == (7.5, 1455)
    assert export.issues["message"].str.contains("going by its unit").to_list() == [True, True]


@pytest.mark.parametrize("headers", ["Egy (kW);Kettő (kW)", "Absorbed kW;kWh", "Rating;Note"])
def test_a_power_in_doubt_is_not_read(read, headers):
    axes = read(f"Tag;RPM;{headers}\nA;1455;7;5", validate=False).axes
    assert axes["motor_power_kw"].item() is None


def test_the_line_names_an_axis_that_has_no_name(read):
    text = "No.;kW;RPM\n1;4;1440\n2;4;1440"
    export = read(text)
    assert export.axes["axis_id"].to_list() == ["line 2", "line 3"]
    assert "History cannot follow" in export.issues["message"].item()
    axes = read(text, text, language="de").axes
    assert (axes["axis_id"][2], axes["problem"].count()) == ("1.csv line 2", 0)


@pytest.mark.parametrize(
    ("headers", "cells", "factors", "warned"),
    [
        ("Tag", ("1,15", "1,25"), [None, None], 1),
        ("Tag", ("1,15", "1,5"), [1.15, 1.5], 0),
        ("Axis;Application", ("1,15", "1,25"), [1.15, 1.25], 0),
    ],
)
def test_a_small_service_factor_in_a_motor_list_is_the_motors(
    read, headers, cells, factors, warned
):
    more = ";general" * headers.count(";")
    rows = "\n".join(f"{n}{more};4;{cell}" for n, cell in enumerate(cells))
    export = read(f"{headers};T_AN;Service factor\n{rows}", validate=False)
    assert export.axes["operating_factor"].to_list() == factors
    assert export.issues["message"].str.contains("nameplate").to_list() == [True] * warned


def test_a_bad_cell_does_not_drop_the_couplings_service_factors(read):
    axes = read("Tag;T_AN;Service factor\nA;4;2,5\nB;4;high\nC;4;-1").axes
    assert axes["operating_factor"].to_list() == [2.5, None, None]
    assert axes["problem"].str.contains('"high"|"-1"').to_list() == [None, True, True]


def test_a_full_list_keeps_its_keys_and_its_own_columns(read):
    cells = {
        "Tag": "T1",
        "Asset": "A1",
        "Description": "Pump",
        "motor_model": "FXM 53.20A",
        "Motor class": "IE3",
        "Frame": "welded",
        "Vertical": "ja",
        "Criticality": "B",
        "Brake torque [Ncm]": "1300",
        "Running hours [h/day]": "7,5",
        "Weight": "70",
    }
    export = read(f"{FULL};{';'.join(cells)}\nX;;50;{';'.join(cells.values())}")
    assert export.axes.select(own_columns(export)).to_dicts() == [cells]
    ours = export.axes.select(*AXIS_COLUMNS).row(0, named=True)
    assert {name: value for name, value in ours.items() if value is not None} == {
        "axis_id": "X",
        "running_hours_per_day": 7.5,
        "is_vertical": True,
        "criticality_class": "medium",
        "motor_peak_torque_nm": 50,
        "motor_type_code": "FXM 53.20A",
        "motor_brake_torque_nm": 13,
    }
    assert set(export.issues["raw_value"]) == {"IE3", "welded"}


def test_a_default_application_makes_a_list_full(read):
    text = "Axis;T_AS;Service;kW\nX;50;Conveyor;see plate"
    export = read(text, defaults={"application": "belt"})
    assert export.axes.select("application", "problem").row(0) == ("belt", None)
    assert own_columns(export) == ["Service", "kW"]


def test_the_settings_and_our_own_names_overrule_plain_headers(read):
    text = f"{FULL};Criticality;Vertical;motor_iec_frame;Frame\nX;belt;5;Vital;yes;90L;132M"
    export = read(text, headers={"Criticality": "criticality_class", "Vertical": ""})
    assert export.axes.select("is_vertical", "motor_iec_frame").row(0) == (None, "90L")
    assert export.issues.select("raw_value", "severity").rows() == [("Vital", "error")]


def test_motor_type_is_the_class_if_it_holds_those_words(read):
    axes = read("Tag;T_AN;Motor type\nA;4;Servo\nB;4;VFD\nC;4;", validate=False).axes
    assert axes["motor_class"].to_list() == ["servo", "inverter", None]
    assert axes["motor_type_code"].count() == 0


def test_a_frames_own_columns_keep_their_types():
    own = pl.DataFrame(
        {"Frame size": [132], "Vertical": [True], "Brake torque": [2.5], "Motor": [[1]]}
    )
    frame = own.with_columns(axis_id=pl.lit("X"), application=pl.lit("encoder"))
    axes = read_frame(frame, ReadOptions()).axes
    assert axes.select(own.columns).equals(own)
    read = axes.select("motor_iec_frame", "is_vertical", "motor_brake_torque_nm")
    assert read.row(0) == ("132", True, 2.5)


def test_free_text_in_application_depends_on_the_motor(read):
    induction, servo, unknown = "4;1440;;", ";;;1FK7063-2AF71-1CH0", ";;20;"
    expected = {
        f"Cooling water pumps;{induction}": ("general", None),
        f"Hubwerk Kran 2;{unknown}": ("general", None),
        "Mieszadło;;;;Examplix SM 80": ("general", None),
        f"servo pump;{servo}": ("servo_hydraulic", None),
        f"Screw compressor;{induction}": ("general", None),
        f"Fanuc robot;{induction}": (None, "warning"),
        f"Conveyor;{servo}": (None, "error"),
        f"Conveyor encoder;{unknown}": (None, "error"),
        f"Robot;{unknown}": (None, "error"),
    }
    rows = "\n".join(f"{n};{row}" for n, row in enumerate(expected))
    export = read(f"Axis;Application;Power;n_N;T_AN;motor_type_code\n{rows}")
    found = export.axes.join(export.issues, on="axis_index", how="left", maintain_order="left")
    assert found.select("application", "severity").rows() == list(expected.values())


def test_a_default_motor_class_comes_before_the_free_text(read):
    axes = read(f"{FULL}\nX;Conveyor;5", defaults={"motor_class": "servo"}).axes
    assert "servo motor" in axes["problem"].item()


def test_a_description_makes_no_row_invalid(read):
    export = read("Tag;T_AN;Used in;Motor class\nA;4;Conveyor;servo\nB;4;Robot;servo")
    assert export.axes.select("application", "problem").rows() == [(None, None)] * 2
    assert export.issues.height == 2


def test_a_peak_below_the_load_torque_is_warned_of(read):
    export = read(f"{FULL};T_L;upstream_ratio\nA;belt;10;25;2\nB;belt;10;25;2,5\nC;belt;10;;")
    assert export.issues.select("axis_id", "severity").rows() == [("A", "warning")]
    assert "gives 20 Nm" in export.issues["message"].item()


def test_of_several_sheets_a_full_list_comes_first_then_one_of_motors(read, tmp_path):
    spares = [["Tag", "Machine", "Plant", "Coupling", "Temperature"], ["A", "M", "N", "AKD 60", 20]]
    motors = [["Used in", "Rating (kW)", "RPM", "Hours/day"], ["Pump", 7.5, 1450, 7.125]]
    export = read(workbook(tmp_path / "a.xlsx", Spares=spares, Motors=motors))
    assert export.axes.select("motor_power_kw", "running_hours_per_day").row(0) == (7.5, 7.125)
    full = [FULL.split(";"), ["X", "belt", 5]]
    assert read(workbook(tmp_path / "b.xlsx", Motors=motors, Axes=full)).readings[0].sheet == "Axes"


def test_a_refusal_names_the_sheet_its_headers_and_the_cure(read, tmp_path):
    path = workbook(tmp_path / "a.xlsx", Lista=[["Tag", 'Nyomaték "M"'], ["A", 5]])
    with pytest.raises(AuditError, match=r'(?s)sheet "Lista".*Nyomaték.*--column.*--write'):
        read(path)
    axes = read(path, headers={"Nyomaték M": "motor_rated_torque_nm"}).axes
    assert axes.select("axis_id", "motor_rated_torque_nm").row(0) == ("A", 5)


def test_results_read_back_beside_the_own_columns_that_resemble_ours(read):
    ours = "axis_id;verdict;application;motor_rated_torque_nm;inertia_ratio"
    export = read(f"{ours};Service factor;Masse\nX;pass;general;5;2;1,15;64")
    unread = export.axes.select("operating_factor", "moving_mass_kg", "load_inertia_ratio")
    assert unread.row(0) == (None, None, None)
    assert export.issues.is_empty()
