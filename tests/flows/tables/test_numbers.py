import pytest

from flows.errors import AuditError
from flows.tables.text_files import blocks
from schemas.units import find_unit

ONE_CELL = "axis_id;application;{}\nX;encoder;{}\n"
READ = {
    ",": {
        "1.030,5": 1030.5,
        "1 030,5": 1030.5,
        "1\u202f030": 1030,
        "1'030,5": 1030.5,
        "1.030": 1030,
        "1,030": 1.03,
        "1,5E+2": 150,
        ",5": 0.5,
        "2 t": 2000,
    },
    ".": {
        "1,030.5": 1030.5,
        "1’030.5": 1030.5,
        "1,030": 1030,
        "1.030": 1.03,
        "1e3": 1000,
        "+0.5 kg": 0.5,
        "１２.５": 12.5,
        " 7 ": 7,
        "100lbs": 45.359237,
    },
}


@pytest.mark.parametrize("mark", READ)
def test_one_convention_is_inferred_for_the_whole_file(read_column, mark):
    export = read_column("Masse", *READ[mark])
    assert export.axes["moving_mass_kg"].to_list() == list(READ[mark].values())
    assert export.readings[0].decimal == mark


def test_signs_and_ways_to_write_no_value(read_column):
    blanks = ["", " ", "-", "–", "---", "n/a", "N.A.", "k.A.", "k. A.", "b.d.", "NULL", "?"]
    export = read_column("Axialversatz", "0,1-", "−0,1", "- 0,1", *blanks)
    assert export.axes["axial_misalignment_mm"].to_list() == [-0.1] * 3 + [None] * len(blanks)
    assert export.issues.is_empty()


def test_what_is_not_one_number_is_never_guessed(read_column):
    causes = {
        "is a date": ["01. Mrz", "Jan 50", "1-Mar", "01.03.2026", "2026-03-01 00:00:00", "1.3."],
        "known unit": ["20-40", "20 30", "10²", "1/2", "5 kg", "20 %", "0x10", "1_000"],
        "not a number": ["ca. 20", "<5", "-5-", "1,2,3", "12.34,5", "Ø 20", "true"],
        "finite": ["NaN", "-inf", "1e999"],
        "formula": ["#DIV/0!", "#WERT!", "####"],
    }
    cells = [(cell, cause) for cause, listed in causes.items() for cell in listed]
    export = read_column("Temperatur", *(cell for cell, _ in cells), decimal=",")
    assert export.axes["ambient_temp_c"].count() == 0
    assert export.issues["raw_value"].to_list() == [cell for cell, _ in cells]
    for problem, (_, cause) in zip(export.axes["problem"], cells, strict=True):
        assert cause in problem


def test_a_failed_look_up_is_empty_with_a_warning(read_column):
    export = read_column("Temperatur", "#N/A")
    assert (export.axes["problem"].item(), export.issues["severity"].item()) == (None, "warning")


def test_a_clean_comma_file_is_not_ambiguous(read):
    header = "axis_id,application,moving_mass_kg,radial_misalignment_mm\n"
    proven = read(header + "X,encoder,1.030,0.125\n")
    assert (proven.axes["moving_mass_kg"].item(), proven.issues.height) == (1.03, 0)
    alone = read(header + "X,encoder,1.030,\n")
    assert alone.axes["moving_mass_kg"].item() == 1.03
    assert "--decimal ," in alone.issues.filter(severity="warning")["message"].item()
    assert "ambiguous" in read(header + 'X,encoder,"1,030",\n').axes["problem"].item()
    with pytest.raises(AuditError, match="ambiguous"):
        read("Achse,Anwendung,Masse\nX,encoder,1.030\n")


@pytest.mark.parametrize("remark", ["12.03 replaced", "01.03", "1.3.2026", "5."])
def test_a_remark_or_a_date_proves_no_mark(read_column, remark):
    with pytest.raises(AuditError, match="ambiguous"):
        read_column("Masse", "1.030", remark)


def test_a_stray_mark_spoils_its_row_and_the_numbers_that_it_puts_in_doubt(read_column):
    axes = read_column("Masse", *["0.5"] * 5, "12,5", "1.030", "1,030").axes
    assert axes["moving_mass_kg"].to_list()[5:] == [None, 1.03, None]
    axes = read_column("Masse", "0.5", "0.5", "12,5", "1.030", "1e3").axes
    assert axes["moving_mass_kg"].to_list() == [0.5, 0.5, None, None, 1000]
    with pytest.raises(AuditError, match=r'mixes decimal marks.*"0\.5".*"12,5"'):
        read_column("Masse", "0.5", "12,5")


@pytest.mark.parametrize("start", [["1.030"], ["1.030", "2.5"], ["1030"]])
def test_evidence_far_down_the_file_decides(read_column, monkeypatch, start):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 2000)
    masses = read_column("Masse", *start, *["7"] * 300, *["0,5"] * 9).axes["moving_mass_kg"]
    assert (masses[0], masses[-1]) == (None if "2.5" in start else 1030, 0.5)


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("Temp (°F)", "104", "ambient_temp_c", 40),
        ("Temp", "104 °F", "ambient_temp_c", 40),
        ("ambient_temp_f", "32", "ambient_temp_c", 0),
        ("Starts per hour", "18000", "starts_per_min", 300),
        ("Anläufe pro Stunde", "3600", "starts_per_min", 60),
        ("J_Mot [10⁻³ kg·m²]", "10.8", "motor_inertia_kgm2", 0.0108),
        ("Motor inertia (kgm^2 x 10^-4)", "108", "motor_inertia_kgm2", 0.0108),
        ("motor_inertia_kgcm2", "108", "motor_inertia_kgm2", 0.0108),
        ("motor_inertia_kgm2", "108 kgcm²", "motor_inertia_kgm2", 0.0108),
        ("Nennmoment T_AN in Ncm", "4300", "motor_rated_torque_nm", 43),
        ("Torque (peak) [kNm]", "0.144", "motor_peak_torque_nm", 144),
        ("PEAK TORQUE, FT-LBS", "100", "motor_peak_torque_nm", 135.581794833),
        ("Power / hp", "100", "motor_power_kw", 74.5699871582),
        ("Radialversatz [µm]", "50", "radial_misalignment_mm", 0.05),
        ("Winkelversatz [']", "30", "angular_misalignment_deg", 0.5),
        ("Motor shaft dia. in", "1 1/4", "drive_shaft_mm", 31.75),
        ("d1", '5/8"', "drive_shaft_mm", 15.875),
        ("d1", "Ø32", "drive_shaft_mm", 32),
        ("n_max [min⁻¹]", "3000", "max_speed_rpm", 3000),
        ("Gear ratio", "5:1", "gear_ratio", 5),
    ],
)
def test_units_are_converted_exactly(table_of, header, cell, column, value):
    assert table_of(ONE_CELL.format(header, cell)).frame[column].item() == value


def test_units_of_the_kilogram_force_and_units_in_spanish_and_portuguese():
    factors = {
        "Nm": {"kgf·m": 9.80665, "kp m": 9.80665, "mkg": 9.80665, "Kg-cm": 0.0980665},
        "kg·m²": {"kgf·cm·s²": 0.0980665, "kgf·m²": None},
        "kW": {"c.v.": 0.73549875, "cavalos": 0.73549875, "kilovatios": 1, "caballos": None},
        "starts/min": {"arranques por hora": 1 / 60, "partidas/minuto": 1},
        "rpm": {"rotações por minuto": 1, "revoluciones/min": 1},
        "mm": {"en pulgadas": 25.4, "pol.": 25.4, "milímetros": 1},
    }
    for stored, spellings in factors.items():
        for text, factor in spellings.items():
            unit = find_unit(text, stored)
            assert (unit and unit.factor) == pytest.approx(factor), text


def test_an_inertia_or_a_start_rate_needs_a_unit(read_column):
    for header in ("J Motor", "Starts"):
        with pytest.raises(AuditError, match=rf'line 2, column "{header}": "108".*\[units\]'):
            read_column(header, "108")
    settled = read_column("J Motor", "108", units={"motor_inertia_kgm2": "kgcm2"})
    assert settled.axes["motor_inertia_kgm2"].item() == 0.0108
    partly = read_column("J Last", "38 kgcm²", "0", "38").axes
    assert partly["load_inertia_kgm2"].to_list() == [0.0038, 0, None]
    assert "no unit" in partly["problem"][2]


def test_the_files_unit_outranks_that_of_the_settings(read_column):
    export = read_column("motor_inertia_kgm2", "0.01", units={"motor_inertia_kgm2": "kgcm2"})
    assert export.axes["motor_inertia_kgm2"].item() == 0.01


def test_a_bare_number_among_other_units_is_warned_of(read_column):
    export = read_column("Mass (lb);Drive shaft", "100;1.25")
    assert '"Drive shaft" names no unit' in export.issues["message"].item()


def test_shaft_fits(read_column):
    cases = {
        "32 k6;Ø30k6;": ("k6", False),
        "32 mm h6;30 H7/h6;": ("h6", False),
        "32 k6;30 h6;": ("h6", True),
        "32 k6;30;": (None, True),
        "32 k6;30;k6": ("k6", False),
        "32 h6;30;k6": ("h6", True),
        "60 m6;60 m6;": ("k6", True),
        "32 j6;30 k6;": ("h6", True),
        "32;30;": (None, False),
    }
    export = read_column("d1;d2;Fit", *cases)
    warned = export.axes["axis_index"].is_in(export.issues["axis_index"].to_list())
    assert list(zip(export.axes["shaft_fit"], warned, strict=True)) == list(cases.values())
    assert set(export.axes["drive_shaft_mm"]) == {32, 60}
    assert export.axes["problem"].count() == 0


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Temperature (degrees Fahrenheit)", "104", "ambient_temp_c", 40),
        ("Temperatur [Grad Celsius]", "40", "ambient_temp_c", 40),
        ("Schaltungen [Schaltungen/h]", "3600", "starts_per_min", 60),
        ("Anläufe", "60x/min", "starts_per_min", 60),
        ("Winkelversatz [min]", "30", "angular_misalignment_deg", 0.5),
        ("T_L [in lb]", "100", "load_torque_nm", 11.2984829028),
        ("T_L (foot-pounds)", "100", "load_torque_nm", 135.581794833),
        ("J Last [kgm²]", "1,08·10⁻²", "load_inertia_kgm2", 0.0108),
        ("J Last [kgcm²]", "1,08 x 10^2", "load_inertia_kgm2", 0.0108),
        ("Motorwelle", "fi 32 (k6)", "drive_shaft_mm", 32),
        ("Maschine", '="00420"', "machine", "00420"),
        ("Temperatur", "nicht gemessen", "ambient_temp_c", None),
    ],
)
def test_longhand_units_and_cells(table_of, header, cell, name, value):
    table = table_of(ONE_CELL.format(header, cell))
    assert table.frame[name].item() == value
    assert table.issues.is_empty()


def test_a_row_of_units_may_say_in(read):
    text = "Achse;Anwendung;J Last;Steigung\n;;in kgcm²;in\nX;Geber;38;1\n"
    assert read(text).axes.select("load_inertia_kgm2", "lead_mm").row(0) == (0.0038, 25.4)
