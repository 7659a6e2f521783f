from pathlib import Path

import pytest

from flows.catalog.load import load_catalog
from flows.errors import AuditError
from flows.lists.read_lists import read_exports
from flows.lists.settings import Settings, load_settings
from flows.tables.records import ReadOptions

EXAMPLE = Path(__file__).parents[3] / "input" / "settings.toml"


def test_the_example_reads_a_sites_list(tmp_path):
    site = load_settings(EXAMPLE, ["ambient_temp_c = 104 °F", "shaft_keyway=no"])
    (tmp_path / "a.csv").write_text(
        "Functional location,Axis,Drive limit,J_Mot,Oil temperature\nM1,X,144,108,80\n"
    )
    options = ReadOptions(headers=site.headers, units=site.units, defaults=site.defaults)
    export = read_exports([tmp_path], options)
    names = ["machine", "motor_peak_torque_nm", "motor_inertia_kgm2", "defaults_used"]
    used = "application=ball_screw; ambient_temp_c=40; shaft_keyway=false"
    assert export.axes.select(names).row(0) == ("M1", 144, 0.0108, used)
    assert export.issues.is_empty()
    assert set(site.stock_codes.values()) <= set(load_catalog([]).parts["part_id"])


def test_no_file_and_a_file_from_notepad(tmp_path):
    assert load_settings(None, []) == Settings({}, {}, {}, {}, {})
    (tmp_path / "s.toml").write_text("[defaults]\nlead_mm = 1.125\nshaft_keyway = true", "utf-16")
    defaults = load_settings(tmp_path / "s.toml", []).defaults
    assert defaults == {"lead_mm": "1.125", "shaft_keyway": "true"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[default]\na = 1", r"no section.*\[defaults\]"),
        ("headers = 1", "no section"),
        ("[headers\n", "not valid TOML.*line 1"),
        ('[headers]\nHalle = "ambient_temp"', "Did you mean .*ambient_temp_c"),
        ('[headers]\nmax.Moment = "lead_mm"', "name with dots in quotes"),
        ('[units]\nlead_mm = "kg"', "no unit of lead_mm.*mm, µm"),
        ('[units]\nplant = "kg"', "plant has no unit"),
        ('[defaults]\napplication = "juggling"', "ball_screw, belt"),
        ("[defaults]\nambient_temp_c = nan", "finite"),
        ('[units]\nambient_temp_c = "F"\n[defaults]\nambient_temp_c = 95', '"95 °F"'),
        ('[values]\n1 = "high"', r"as in \[values.criticality_class\]"),
        ('[values.criticality_class]\n1 = "top"', "high, medium, low"),
        ('[values.lead_mm]\nlong = "20"', "numbers, not words"),
        ('skip = "Status"', "such as"),
        ('[stock_codes]\n4711 = ""', "part_id"),
    ],
)
def test_a_bad_file_is_refused_with_the_cure(tmp_path, text, words):
    (tmp_path / "s.toml").write_text(text, "utf-8")
    with pytest.raises(AuditError, match=rf"s\.toml.*{words}"):
        load_settings(tmp_path / "s.toml", [])


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ("ambient_temp_c", "COLUMN=VALUE"),
        ("colour=red", "no column"),
        ("ambient_temp_c=warm", "not a number"),
        ("ambient_temp_c=", "no value"),
        ("lead_mm=-1", "above 0"),
        ("moving_mass_kg=1,030", "ambiguous"),
        ("axis_id=X", "cannot have a default"),
    ],
)
def test_a_bad_assignment_is_refused(assignment, words):
    with pytest.raises(AuditError, match=f"--set.*{words}"):
        load_settings(None, [assignment])


def test_a_column_flag_replaces_the_line_for_its_header():
    site = load_settings(EXAMPLE, [], ["DRIVE LIMIT=", "a=b = lead_mm"])
    assert "Drive limit" not in site.headers
    assert (site.headers["DRIVE LIMIT"], site.headers["a=b"]) == ("", "lead_mm")
    for flag, words in {"Ref": "HEADER=COLUMN", "Ref=axisid": "Did you mean"}.items():
        with pytest.raises(AuditError, match=f"--column.*{words}"):
            load_settings(None, [], [flag])


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(AuditError, match="cannot be read"):
        load_settings(tmp_path / "gone.toml", [])
