import openpyxl
import pytest
from click.testing import CliRunner

from flows.cli import cli
from flows.errors import AuditError
from flows.lists.read_lists import read_exports
from flows.lists.template import COLUMNS, write_template
from flows.tables.records import ReadOptions
from schemas.axes import APPLICATIONS, AXIS_COLUMNS

AXIS = {"machine": "00420", "axis_id": "X", "application": "belt", "motor_inertia_kgm2": 0.0108}
ROW = [AXIS.get(name, "") for name in COLUMNS]


def assert_reads_back(path):
    export = read_exports([path], ReadOptions())
    assert export.axes.select(*AXIS).to_dicts() == [AXIS]
    assert export.issues.is_empty()


def test_the_workbook_guides_and_reads_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert CliRunner().invoke(cli, ["template"]).exit_code == 0
    path = tmp_path / "axes.xlsx"
    with pytest.raises(AuditError, match="no rows"):
        read_exports([path], ReadOptions())
    book = openpyxl.load_workbook(path)
    rules = {rule.promptTitle: rule for rule in book["Axes"].data_validations.dataValidation}
    assert len(rules) == len(AXIS_COLUMNS)
    assert rules["Application"].formula1.strip('"').split(",") == list(APPLICATIONS)
    assert rules["Motor inertia"].prompt.endswith("In kg·m².")
    book["Axes"].append(ROW)
    book.save(path)
    assert_reads_back(path)


def test_the_csv_reads_back(tmp_path):
    write_template(path := tmp_path / "axes.CSV")
    with path.open("a") as file:
        file.write(",".join(map(str, ROW)) + "\n")
    assert_reads_back(path)


def test_nothing_is_overwritten_and_a_bad_name_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("filled in")
    for name, words in {"a.csv": "already", "a.pdf": ".xlsx or .csv", "no/a.csv": "folder"}.items():
        with pytest.raises(AuditError, match=words):
            write_template(tmp_path / name)
    assert (tmp_path / "a.csv").read_text() == "filled in"
