import polars as pl
import pytest

from flows.errors import AuditError
from flows.tables.headers.file_columns import unit_of_column
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.table_top import heading_of
from flows.tables.records import ReadOptions
from schemas.axes import AXIS_COLUMNS
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.results import RESULT_COLUMNS
from schemas.synonyms import NO_VALUE
from schemas.units import find_unit


@pytest.mark.parametrize("columns", [AXIS_COLUMNS, PART_COLUMNS, GRIP_COLUMNS])
def test_every_name_label_and_alias_finds_its_own_column(columns):
    matcher = Matcher(columns, {})
    for column in columns.values():
        for name in (column.name, *column.label, *column.aliases):
            with_unit = f"{name} [{column.unit}]" if column.unit else name
            for header in (name, with_unit, name.upper(), name.replace("_", " ").title()):
                match = matcher.match(header)
                assert match and match.column is column, header
                assert all(find_unit(unit, column.unit).factor == 1 for unit in match.units)


def test_no_column_of_the_results_is_taken_for_an_input():
    matcher = Matcher(AXIS_COLUMNS, {})
    results = [column for name, column in RESULT_COLUMNS.items() if name not in AXIS_COLUMNS]
    for headers in (
        [column.name for column in results],
        *(
            [c.label.to(language) + f" [{c.unit}]" * bool(c.unit) for c in results]
            for language in ("en", "de")
        ),
    ):
        assert not any(heading_of(1, headers, matcher).matches)


def test_other_spellings():
    matcher = Matcher(AXIS_COLUMNS, {})
    for header, name in {
        "Motor Nenndrehmoment": "motor_rated_torque_nm",
        "MotorPeakTorque": "motor_peak_torque_nm",
        "Drehzahl max.\n[1/min]": "max_speed_rpm",
        "Massentraegheitsmoment Motor": "motor_inertia_kgm2",
        "Durchmesser Abtriebswelle": "load_shaft_mm",
        "Umgebungstemp. °C": "ambient_temp_c",
        "SPRZEGLO": "coupling",
        "Keyway (yes/no)": "shaft_keyway",
        "Spitzenmoment des Motors": "motor_peak_torque_nm",
        "Rated torque of driving side": "motor_rated_torque_nm",
        "Znamionowy moment obrotowy": "motor_rated_torque_nm",
        "Wellendurchmesser Antriebsseite": "drive_shaft_mm",
        "Abtriebswellendurchmesser": "load_shaft_mm",
        "Wellen-Ø Motor": "drive_shaft_mm",
        "Radiale Verlagerung": "radial_misalignment_mm",
        "Achsnummer": "axis_id",
        "Kupplung (eingebaut)": "coupling",
    }.items():
        assert matcher.match(header).column.name == name, header


def test_of_two_columns_for_one_field_none_is_read_until_the_settings_choose(read_column):
    export = read_column("Masse;Mass", "1;2")
    assert export.axes.select("moving_mass_kg", "Masse", "Mass").row(0) == (None, "1", "2")
    assert '--column "Mass="' in export.issues["message"].item()
    for headers in ({"mass": ""}, {"Masse": "moving_mass_kg"}):
        export = read_column("Masse;Mass", "1;2", headers=headers)
        assert export.axes.select("moving_mass_kg", "Mass").row(0) == (1, "2")
        assert export.issues.is_empty()
    with pytest.raises(AuditError, match='"A" and "B" both mean “Moving mass”'):
        read_column("A;B", "1;2", headers=dict.fromkeys("AB", "moving_mass_kg"))


def test_a_loose_name_counts_only_if_no_other_fits(read_column):
    axes = read_column("Anlage;Coupling type;Coupling", "M1;bellows;AKD 60").axes
    assert axes.select("machine", "coupling", "Coupling type").row(0) == ("M1", "AKD 60", "bellows")


def test_a_sites_header_keeps_any_unit_that_it_names():
    for header, (name, unit) in {
        "GRENZE [Ncm]": ("motor_peak_torque_nm", "Ncm"),
        "Limit kg-cm": ("motor_peak_torque_nm", "kgf·cm"),
        "LimitNcm (set)": ("motor_peak_torque_nm", "Ncm"),
        "PumpHP": ("motor_power_kw", "hp"),
        "MOTORHP": ("motor_power_kw", "hp"),
        "hp": ("motor_power_kw", "hp"),
        "HP of pump": ("motor_power_kw", "hp"),
        "HP pump kW": ("motor_power_kw", "kW"),
        "Pumps": ("motor_power_kw", None),
        "RoomTempF": ("ambient_temp_c", "°F"),
    }.items():
        for written in (header, header.partition(" [")[0]):
            match = Matcher(AXIS_COLUMNS, {written: name}).match(header)
            found = unit_of_column("", header, match, "", ReadOptions())
            assert (found and found.name) == unit, header


def test_a_sites_header_with_an_unknown_bracket_is_refused_or_warned_of(read_column):
    headers = {"Limit": "motor_peak_torque_nm"}
    with pytest.raises(AuditError, match=r'"kVA".*motor_peak_torque_nm = "Nm" under \[units\]'):
        read_column("Limit (kVA)", "5", headers=headers)
    export = read_column("Limit (set)", "5", headers=headers)
    assert export.axes["motor_peak_torque_nm"].item() == 5
    assert 'motor_peak_torque_nm = "Nm" under [units]' in export.issues["message"].item()
    export = read_column("Limit (kVA)", "5", headers=headers, units={"motor_peak_torque_nm": "Ncm"})
    assert (export.axes["motor_peak_torque_nm"].item(), export.issues.height) == (0.05, 0)


def test_a_column_with_a_doubtful_unit_is_not_read(read_column):
    export = read_column("Masse [stone];J Last [10^4 kgm²];Partidas", "1;1;1")
    assert export.axes.select("moving_mass_kg", "load_inertia_kgm2").row(0) == (None, None)
    assert set(export.issues["column_name"]) == {"Masse [stone]", "J Last [10^4 kgm²]", "Partidas"}
    assert export.issues["message"].str.contains('"stone".*kg, g, t, lb').any()
    assert read_column("Power (%);Power (kW)", "80;4").axes["motor_power_kw"].item() == 4
    with pytest.raises(AuditError, match="two units"):
        read_column("motor_inertia_kgm2 [kgcm²]", "1")


def test_a_bracket_may_be_part_of_the_name_or_a_remark(read_column):
    headers = "Spitzenmoment (Last) [Ncm];Spitzenmoment (Motor);Radialversatz (gemessen) [µm]"
    axes = read_column(headers, "500;7;100").axes
    names = ("load_peak_torque_nm", "motor_peak_torque_nm", "radial_misalignment_mm")
    assert axes.select(names).row(0) == (5, 7, 0.1)


def test_own_columns_get_names_that_collide_with_nothing(read_column):
    export = read_column("Verdict;source_row;note;NOTE;note;*;;;0", "a;b;c;d;007;e;f;;g")
    names = ["input_Verdict", "input_source_row", "note", "NOTE_2", "note_3", "input_*", "column_9"]
    assert export.axes.columns[-8:] == [*names, "0"]
    assert export.axes.row(0)[-8:] == ("a", "b", "c", "d", "007", "e", "f", "g")
    assert [h.carried_as for h in export.readings[0].headers[2:]] == [*names, "0"]


def test_no_value_holds_in_text_columns_too_unless_it_could_be_a_code(read_column):
    couplings = read_column("coupling", *NO_VALUE, *map(str.title, NO_VALUE)).axes["coupling"]
    assert set(couplings.drop_nulls().str.len_chars()) == {2}


def test_words_in_three_languages(read):
    text = (
        "Oś;Zastosowanie;Stöße;Keyway;T_AS;Werk;Kupplung\n"
        "1;Ball-Screw;LEICHT;ja;1;NA;-\n2;PRZEKLADNIA;średnie;Nie;1;k.A.;Su\u0308d\xa01 \n"
        "3;Hauptspindel;k.A.;1.0;1;;n/a\n"
    )
    axes = read(text).axes
    assert axes.select("application", "shock", "shaft_keyway", "plant", "coupling").rows() == [
        ("ball_screw", "light", True, "NA", None),
        ("gearbox", "medium", False, None, "Süd 1"),
        ("main_spindle", None, True, None, None),
    ]
    assert axes["problem"].count() == 0


@pytest.mark.parametrize(
    "header",
    [
        ";;;Motor;;Last;\nAchse;Anwendung;Kupplung;{}",
        "Achse;Anwendung;Kupplung;Motor;;Last;\n;;;{}",
    ],
)
def test_a_group_above_a_header_says_whose_figure_it_is(read, header):
    header = header.format("Nennmoment;J [kgcm²];Spitzenmoment [Ncm];Masse")
    axes = read(f"{header}\nX;KGT;AKD 60;5;108;2000;30\n").axes
    expected = {
        "source_row": 3,
        "coupling": "AKD 60",
        "motor_rated_torque_nm": 5,
        "motor_inertia_kgm2": 0.0108,
        "motor_peak_torque_nm": None,
        "load_peak_torque_nm": 20,
        "moving_mass_kg": 30,
    }
    assert axes.select(*expected).to_dicts() == [expected]


@pytest.mark.parametrize("kind", ["csv", "parquet", "excel"])
def test_a_column_of_units_counts_row_by_row(read, tmp_path, kind):
    cells = {"Tag": list("ABCD"), "Power": [7.5, 10, 4, 3], "Unit": ["kW", "HP", "kW", "kVA"]}
    path = tmp_path / f"list.{kind.replace('excel', 'xlsx')}"
    getattr(pl.DataFrame(cells, strict=False).with_columns(rpm=1450), f"write_{kind}")(path)
    export = read(path)
    assert export.axes["motor_power_kw"].round(2).to_list() == [7.5, 7.46, 4, None]
    assert export.issues["axis_id"].to_list() == ["D"]


def test_spanish_and_portuguese(read):
    names = ("coupling", "application", "motor_rated_torque_nm", "drive_shaft_mm", "shaft_keyway")
    for cells, headers in {
        "correa;5;24;sí": "Acople;Aplicación;Par nominal [Nm];Diámetro del eje del motor;Chavetero",
        "correia;5;24;SIM": "Acoplamento;Aplicação;Torque nominal;Eixo do motor;Rasgo de chaveta",
    }.items():
        export = read(f"Tag;{headers}\nX;AKD 60;{cells}\n")
        assert export.axes.select(names).row(0) == ("AKD 60", "belt", 5, 24, True)
        assert export.issues.is_empty()


def test_a_zone_or_an_ex_marking_is_an_explosive_atmosphere(read_column):
    marked = [
        "Zone 1",
        "zona 22",
        "2",
        "Ex db IIC T4",
        "II 2G Ex h",
        "EEx e",
        "Class I Div 2",
        "ja",
    ]
    axes = read_column("ATEX", *marked, "safe area", "no", "-").axes
    assert axes["explosive_atmosphere"].to_list() == [True] * len(marked) + [False, False, None]
    assert not read_column("ATEX", "Zone 1", "Exempt").axes["explosive_atmosphere"].count()
