"""survey.xlsx: written, filled in as a person would, and passed back."""

import shutil
from pathlib import Path

import openpyxl
import polars as pl
import pytest

from flows.catalog.load import load_catalog
from flows.catalog.survey_answers import with_survey_answers
from flows.errors import AuditError
from flows.lists.joined.with_files import read_with_files
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.reports.survey.form import Form, Role
from flows.reports.survey.needs import asked_cells
from flows.reports.survey.writing import write_forms
from flows.run.pipeline import AuditRequest, RecheckRequest, run_audit, run_recheck
from flows.run.steps import Steps
from flows.tables.cells.text_cells import vocabulary
from flows.tables.records import ReadOptions
from schemas.survey import AXES, COUPLINGS, GUIDANCE, MOTORS, ROW_MARK, SHOWN
from schemas.text import Text
from tests.flows.reports.audits import INPUT
from tests.flows.store.support import write_overlay

PLANT = Path(__file__).parents[2] / "cases" / "plant"
MOTOR_LIST, SPARES = PLANT / "motor-list.xlsx", PLANT / "spares.csv"
HEADER_ROW = 4
YELLOW = ("FFFFFBD6", "FFFFE680")
FLEX = "Examplix Flex 200"
DATA_SHEET = {
    "Kind": "tyre",
    "Hub connection": "key",
    "Backlash-free": "no",
    "Rated torque [Nm]": 2000,
    "Maximum speed [rpm]": 3600,
}
AT_THE_MACHINE = {
    "Installed coupling": FLEX,
    "Peak motor torque [Nm]": 600,
    "Vertical axis": "no",
    "Motor inertia [kg·m²]": 0.2,
    "Load inertia [kg·m²]": 0.2,
    "Can jam": "no",
    "Shocks": "light",
    "Starts [1/min]": 0.1,
    "Starts under load": "no",
    "Running hours a day": 16,
    "Ambient temperature [°C]": 30,
    "Load shaft [mm]": 60,
    "Keyway": "yes",
}


class Survey:
    """A survey as a person sees it: a cell is found by the name of its row and its header."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)

    def rows(self, sheet):
        header, *rows = self.book[sheet].iter_rows(min_row=HEADER_ROW)
        return [{h.value: cell for h, cell in zip(header, row, strict=True)} for row in rows]

    def row(self, sheet, name):
        (row,) = (r for r in self.rows(sheet) if name in [c.value for c in r.values()][:3])
        return row

    def marked(self, sheet, name):
        return [h for h, cell in self.row(sheet, name).items() if cell.fill.fgColor.rgb in YELLOW]

    def fill(self, sheet, name, answers):
        row = self.row(sheet, name)
        for header, answer in answers.items():
            row[header].value = answer

    def save(self, path):
        self.book.save(path)
        return path


def audit(main, output, *with_files, language="en"):
    request = AuditRequest(
        (main,),
        output,
        reports=("survey",),
        language=language,
        with_files=with_files,
    )
    return run_audit(request, Steps())


def survey_of(run):
    return Survey(run.path / "survey.xlsx")


def verdicts(run):
    return dict(run.scan("results").select("axis_id", "verdict").collect().rows())


def read(main, *with_files):
    """The validated axes and the catalog, without the cost of an audit."""
    further = read_with_files(with_files, [main], ReadOptions())
    catalog = with_survey_answers(load_catalog(), further.survey_answers, "en")
    return validate_axes(read_exports([main], ReadOptions(), further), "en", catalog), catalog


def cell(export, axis_id, column):
    return export.axes.filter(axis_id=axis_id)[column].item()


def said_of(export, file):
    issues = export.issues.filter(pl.col("source_file").str.starts_with(file))
    return issues.select("source_file", "source_row", "message").rows()


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return audit(MOTOR_LIST, tmp_path_factory.mktemp("first"), SPARES)


@pytest.fixture(scope="module")
def second(first, tmp_path_factory):
    """The run after the walk. Its survey file is gone."""
    folder, survey = tmp_path_factory.mktemp("second"), survey_of(first)
    survey.fill("Couplings", FLEX, DATA_SHEET)
    for name in ("K-120", "F-201"):
        survey.fill("Axes", name, {h: AT_THE_MACHINE[h] for h in survey.marked("Axes", name)})
    survey.fill("Axes", "K-120", {"Your remark": "guard is loose"})
    run = audit(MOTOR_LIST, folder / "out", SPARES, survey.save(folder / "walk.xlsx"))
    (folder / "walk.xlsx").unlink()
    return run


def test_the_spares_give_eight_axes_their_coupling(first):
    assert first.scan("results").collect()["coupling"].count() == 8
    issues = first.scan("input_issues").filter(source_file="spares.csv").collect()
    assert issues["raw_value", "source_row"].rows() == [("Q-999", 10)]


def test_the_survey_lists_the_reviews_and_each_unknown_coupling_once(first):
    survey = survey_of(first)
    reviews = {name for name, verdict in verdicts(first).items() if verdict == "review"}
    listed = {row["Axis"].value: row["With typical values"].value for row in survey.rows("Axes")}
    assert {name for name in listed if "Verdict" not in (listed[name] or "")} == reviews
    assert survey.row("Axes", "F-201")["About the axis"].value == "Furnace · Fume exhaust fan"
    assert "Drive shaft [mm]" not in survey.marked("Axes", "F-201")  # The frame gives it.
    assert survey.row("Couplings", FLEX)["Axes that have it"].value == 2
    assert survey.marked("Couplings", FLEX) == list(DATA_SHEET)
    choices = [rule.formula1 for rule in survey.book["Axes"].data_validations.dataValidation]
    assert '"light,medium,heavy"' in choices


def test_the_survey_asks_for_the_weight_and_for_what_an_order_waits_for(tmp_path):
    run = audit(INPUT / "motor-list.csv", tmp_path)
    failures = run.scan("results").filter(verdict="fail").select("axis_id", "first_remedy")
    assert failures.collect().rows() == [("A-311", "replace"), ("F-430", "find_out")]
    survey = survey_of(run)
    hoist, unfitted, doubtful = (set(survey.marked("Axes", n)) for n in ("W-610", "P-705", "F-430"))
    # As its action does, a general drive asks for the inertias and not for their ratio.
    assert {"Vertical axis", "Motor inertia [kg·m²]", "Load inertia [kg·m²]"} <= hoist
    assert "Load inertia ratio" not in hoist
    to_check = {"Installed coupling", "Drive shaft [mm]", "Load shaft [mm]"}
    assert (unfitted & to_check, doubtful & to_check) == ({"Load shaft [mm]"}, to_check)
    assert survey.row("Axes", "F-430")["With typical values"].value == "Verdict: Fail"


def test_no_encoder_or_spindle_is_asked_whether_it_is_vertical(first):
    kinds = pl.Series(["encoder", "main_spindle", "belt", None])
    axes = first.scan("results").head(4).collect().with_columns(application=kinds)
    assert asked_cells(axes)["is_vertical"].to_list() == [False, False, True, True]


def test_a_run_without_the_joined_files_of_the_last_says_so(second, tmp_path):
    output = shutil.copytree(second.path.parents[1], tmp_path / "out")
    issues = audit(MOTOR_LIST, output, SPARES).scan("input_issues").collect()
    forgotten = issues.filter(pl.col("message").str.contains("--with"))
    assert forgotten["source_file", "severity"].rows() == [("walk.xlsx", "warning")]


def test_answers_turn_reviews_into_proven_verdicts(first, second):
    before, after = verdicts(first), verdicts(second)
    changed = {name: (before[name], after[name]) for name in before if before[name] != after[name]}
    assert changed == dict.fromkeys(("K-120", "F-201"), ("review", "pass"))
    part = second.catalog.parts.filter(part_id=FLEX)
    assert part["method", "misalignment_rule"].row(0) == ("service_factor", "unknown")


def test_a_recheck_needs_no_survey_file_and_its_survey_keeps_the_answers(second, tmp_path):
    output = shutil.copytree(second.path.parents[1], tmp_path / "out")
    assert not run_recheck(RecheckRequest(output), Steps())
    overlay = write_overlay(tmp_path / "overlay", 300)
    (again,) = run_recheck(RecheckRequest(output, (overlay,), ("survey",)), Steps())
    assert verdicts(again) == verdicts(second)

    export, catalog = read(MOTOR_LIST, SPARES, again.path / "survey.xlsx")
    names = ["can_jam", "shock", "starts_per_min", "load_shaft_mm", "survey_remark"]
    assert export.axes.select(names).equals(second.scan("results").select(names).collect())
    assert cell(export, "K-120", "survey_remark") == "guard is loose"
    assert catalog.parts.filter(part_id=FLEX)["rated_torque_nm"].item() == 2000
    assert not said_of(export, "survey") and not catalog.warnings


def test_only_a_changed_cell_counts_also_when_the_lists_have_changed(first, tmp_path):
    spares = tmp_path / "spares.csv"
    spares.write_text("Tag,Coupling\nK-120,ROTEX 55\nF-201,ROTEX 55\n")
    survey = survey_of(first)
    survey.fill("Axes", "F-201", {"Installed coupling": "ROTEX 48"})
    export, catalog = read(MOTOR_LIST, spares, survey.save(tmp_path / "survey.xlsx"))
    assert cell(export, "K-120", "coupling") == "ROTEX 55"
    assert cell(export, "F-201", "coupling") == "ROTEX 48"
    assert export.axes["joined_from"].str.count_matches("survey").sum() == 1
    assert catalog.digest == load_catalog().digest


def test_a_bad_cell_is_reported_with_its_place_and_stops_nothing(first, tmp_path):
    survey = survey_of(first)
    bad = {"Shocks": "rough", "Starts [1/min]": "1,500", "Running hours a day": 30}
    survey.fill("Axes", "K-120", bad | {"Can jam": "no"})
    survey.fill("Couplings", FLEX, DATA_SHEET | {"Kind": "rubber"})
    export, catalog = read(MOTOR_LIST, SPARES, survey.save(tmp_path / "survey.xlsx"))

    assert (cell(export, "K-120", "can_jam"), cell(export, "K-120", "problem")) == (False, None)
    line, other = survey.row("Axes", "K-120")["Axis"].row, survey.row("Couplings", FLEX)["Kind"].row
    said = {
        (file, row, message.split()[0] if row is None else message.partition(' "')[0])
        for file, row, message in said_of(export, "survey")
    }
    assert said == {
        ("survey.xlsx", line, "“Shocks” (shock)"),
        ("survey.xlsx", line, "“Running hours a day” (running_hours_per_day)"),
        ("survey.xlsx", None, "Numbers"),
        ("survey.xlsx [Couplings]", other, "“Kind” (kind)"),
    }
    (warning,) = catalog.warnings
    assert warning.startswith(f"survey.xlsx [Couplings], line {other}: ")
    assert warning.endswith("fill in: Kind.")


def test_a_survey_is_never_taken_for_an_axis_list(first, tmp_path):
    survey = Path(shutil.copy(first.path / "survey.xlsx", tmp_path / "walk.xlsx"))
    shutil.copy(MOTOR_LIST, tmp_path)
    (reading,) = read_exports([tmp_path], ReadOptions()).readings
    assert "in the same folder: walk.xlsx" in reading.ignored
    with pytest.raises(AuditError, match=r"is a survey.*--with walk\.xlsx"):
        read_exports([survey], ReadOptions())


def test_motors_and_grip_are_answered_in_german_for_a_list_without_ids(tmp_path):
    head = "Ort,Motortyp,Kupplung,Anwendung,drive_shaft_mm,load_shaft_mm\n"
    rows = [
        "Klappe,Examplix SM 80,ROTEX GS 19 92ShA,Riemen,14,14\n",
        "Messer,examplix SM80,=Balg 60,Riemen,14,14\n",
        "Tisch,1FK7063-2AF71-1CH0,ROTEX GS 38 98ShA 2.5,Riemen,24,24\n",
    ]
    axes = tmp_path / "achsen.csv"
    axes.write_text(head + "".join(rows))
    survey = survey_of(audit(axes, tmp_path / "out", language="de"))
    assert survey.row("Motoren", "Examplix SM 80")["Achsen damit"].value == 2
    assert "Motorspitzenmoment [Nm]" not in survey.marked("Achsen", "line 2")
    assert survey.row("Kupplungen", "=Balg 60")["Kupplung"].data_type == "s"

    survey.fill("Motoren", "Examplix SM 80", {"Nennmoment [Nm]": "2,4", "Spitzenmoment [Nm]": 7})
    bellows = {"Bauart": "Metallbalg", "Welle-Nabe-Verbindung": "Klemmung", "Spielfrei": "ja"}
    grip = {"Hersteller": "Jakob GmbH", "Bohrung [mm]": 14, "Reibschlussmoment [Nm]": 50}
    survey.fill("Kupplungen", "=Balg 60", bellows | grip)
    for name, temperature in (("line 2", 21), ("line 3", 22), ("line 4", 23)):
        survey.fill("Achsen", name, {"Umgebungstemperatur [°C]": temperature})
    axes.write_text(head + "".join([rows[1], rows[0], rows[2].replace("Tisch", "Band")]))
    export, catalog = read(axes, survey.save(tmp_path / "aufnahme.xlsx"))

    assert export.axes["ambient_temp_c"].to_list() == [22, 21, None]
    ((_, _, lost),) = said_of(export, "aufnahme")
    assert '"line 4" has no id' in lost
    assert catalog.motors.filter(motor_id="Examplix SM 80")["rated_torque_nm"].item() == 2.4
    assert catalog.parts.filter(part_id="=Balg 60")["method"].item() == "jakob"
    assert catalog.grip.filter(series="=Balg 60")["friction_torque_nm"].item() == 50


def test_an_answer_that_replaces_a_figure_of_the_catalog_says_so():
    row = {"part_id": "rotex gs 38 98sha 2.5", "rated_torque_nm": 99, "file": "s.xlsx", "line": 5}
    catalog = with_survey_answers(load_catalog(), {"couplings": [row | {"source": "Letter"}]}, "en")
    before, after = (
        c.parts.filter(part_id="ROTEX GS 38 98ShA 2.5") for c in (load_catalog(), catalog)
    )
    assert after["rated_torque_nm", "source"].row(0) == (99, before["source"].item() + ";Letter")
    assert "Rated torque 99 replaces 325" in catalog.warnings[0]


@pytest.mark.parametrize("language", ["en", "de"])
def test_every_header_and_choice_reads_back(language, tmp_path):
    def answers(column):
        words = vocabulary(column) or ("a" if column.dtype is pl.String else 2.5,)
        cells = [words[row % len(words)] for row in range(13)]
        return [cell == "true" for cell in cells] if column.dtype is pl.Boolean else cells

    forms = []
    for sheet in (AXES, COUPLINGS, MOTORS):
        names = [n for n in sheet.columns if n not in (*GUIDANCE, SHOWN.name, ROW_MARK.name)]
        cells = pl.DataFrame({name: answers(sheet.columns[name]) for name in names})
        roles = pl.DataFrame({name: [Role.ANSWERED.value] * 13 for name in names[1:]})
        forms.append(Form(sheet, Text("Fill in.", "Ausfüllen."), cells, roles, {}))
    write_forms(tmp_path / "survey.xlsx", forms, language)

    further = read_with_files([tmp_path / "survey.xlsx"], [MOTOR_LIST], ReadOptions())
    tables = [further.lists[0].rows, *map(pl.DataFrame, further.survey_answers.values())]
    for form, table in zip(forms, tables, strict=True):
        assert table.select(form.cells.columns).equals(form.cells)
    assert not any(each.warnings.height for each in further.lists)
