import pytest

from flows.errors import AuditError
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.table_top import heading_of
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


def test_two_columns_for_one_field_are_refused_unless_the_settings_keep_one(read_column):
    with pytest.raises(AuditError, match='"Masse" and "Mass" both mean “Moving mass”'):
        read_column("Masse;Mass", "1;2")
    axes = read_column("Masse;Mass", "1;2", headers={"mass": ""}).axes
    assert axes.select("moving_mass_kg", "Mass").row(0) == (1, "2")


def test_a_loose_name_counts_only_if_no_other_fits(read_column):
    axes = read_column("Anlage;Coupling type;Coupling", "M1;bellows;AKD 60").axes
    assert axes.select("machine", "coupling", "Coupling type").row(0) == ("M1", "AKD 60", "bellows")


def test_a_sites_header_keeps_the_unit_that_it_states(read_column):
    for site in ("Grenze", "Grenze [Ncm]"):
        axes = read_column("GRENZE [Ncm]", "500", headers={site: "motor_peak_torque_nm"}).axes
        assert axes["motor_peak_torque_nm"].item() == 5


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Masse [stone]", '"stone".*kg, g, t, lb'),
        ("motor_inertia_kgm2 [kgcm²]", "two units"),
        ("J Last [10^4 kgm²]", "no unit of"),
    ],
)
def test_a_doubtful_unit_is_refused(read_column, header, words):
    with pytest.raises(AuditError, match=words):
        read_column(header, "1")


def test_a_near_miss_is_carried_and_warned_of(read_column):
    likely = {
        "Umgebungstemperatr": "ambient_temp_c",
        "Halle [°C]": "ambient_temp_c",
        "radial_misalignmnt_mm": "radial_misalignment_mm",
        "Drehzahl": "speed_rpm",
        "Coupling (spare)": "coupling",
    }
    harmless = ["Remark", "Cost centre", "Motor", "Baujahr", "expected_verdict"]
    export = read_column(";".join([*likely, *harmless]), ";".join("1" * 10))
    assert export.axes.columns[-10:] == [*likely, *harmless]
    assert export.issues["column_name"].to_list() == list(likely)
    assert set(export.issues["severity"]) == {"warning"}
    for message, name in zip(export.issues["message"], likely.values(), strict=True):
        assert name in message


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Braking torque", "_torque_nm"),
        ("Output shaft", "_shaft_mm"),
        ("Fluchtungsfehler radial", "_misalignment_mm"),
        ("Tischmasse", "moving_mass_kg"),
        ("Prędkość obrotowa", "_speed_rpm"),
        ("Max. Temperatur", "ambient_temp_c"),
    ],
)
def test_a_quantity_that_we_use_never_passes_in_silence(read_column, header, name):
    assert name in read_column(f"Temperatur;{header}", "20;1").issues["message"].item()


def test_a_bracket_may_be_part_of_the_name_or_a_remark(read_column):
    headers = "Spitzenmoment (Last) [Ncm];Spitzenmoment (Motor);Radialversatz (gemessen) [µm]"
    axes = read_column(headers, "500;7;100").axes
    names = ("load_peak_torque_nm", "motor_peak_torque_nm", "radial_misalignment_mm")
    assert axes.select(names).row(0) == (5, 7, 0.1)


def test_a_misspelt_application_is_left_empty_with_a_hint(read):
    export = read("Achse;Anwendnug;T_AS\nX;Riemen;5\n")
    assert export.axes.select("application", "problem").row(0) == (None, None)
    assert "“Application” (application)" in export.issues["message"].item()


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


def test_a_column_of_units_is_not_passed_over_in_silence(read):
    issues = read("Achse;Anwendung;Spitzenmoment;Einheit\nX;KGT;1440;Ncm\n").issues
    assert issues["column_name", "severity"].rows() == [("Einheit", "warning")]
