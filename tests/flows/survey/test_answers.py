"""An answer stays with the drive that it was given about."""

import shutil

import polars as pl
import pytest

from flows.catalog.load import load_catalog
from flows.catalog.survey_answers import with_survey_answers
from flows.errors import AuditError
from flows.lists.joined.forgotten_files import forgotten_files
from flows.lists.joined.with_files import read_with_files
from flows.lists.read_lists import read_exports
from flows.reports.survey.form import Form, Role
from flows.reports.survey.writing import write_forms
from flows.run.survey_history import with_records_from_runs
from flows.store.stored_run import Run
from flows.tables.cells.text_cells import vocabulary
from flows.tables.records import ReadOptions
from schemas.survey import AXES, COUPLINGS, GUIDANCE, HIDDEN, MOTORS, RESTATED
from schemas.text import Text
from tests.flows.survey.conftest import DATA_SHEET, FLEX, PLANT
from tests.flows.survey.filling import (
    CASES,
    Survey,
    audit,
    catalog_with,
    cells,
    read,
    said_of,
    survey_of,
    verdicts,
)

OLD = CASES / "survey-0.2"


def changed(tmp_path, *replacements, name="plant.csv"):
    text = PLANT.read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / name).write_text(text)
    return tmp_path / name


def answered(export):
    columns = pl.col("joined_from").str.extract_all(r"[a-z_]+(?:,|\))").list.join("")
    rows = export.axes.select("axis_id", columns).drop_nulls().rows()
    return {name: set(text.replace(")", ",").split(",")) - {""} for name, text in rows}


@pytest.mark.parametrize("survey", ["walk.xlsx", "the next one"])
def test_a_change_undoes_just_the_answers_that_depend_on_it(walked, second, survey, tmp_path):
    file = walked / survey if survey == "walk.xlsx" else second.path / "survey.xlsx"
    main = changed(
        tmp_path,
        ("Hoist,15,972", "Hoist,22,972"),
        ("F-2,Draught fan 2,55", "F-2,Draught fan 2,75"),
        ("Screw compressor", "Stone crusher"),
        ("132S,A,", "132S,A,ROTEX 19"),
        ("C-2,Belt conveyor 2,1.5,1425,90L,B", "c 2,belt  conveyor 2,1.5,1425,90L,A"),
        ("Yard,C-1,", "Yard,C-9,"),
    )
    export = read(main, file)
    assert answered(export) == {
        "H-1": {"on_motor_shaft", "fail_safe_required", "starts_per_min"},
        "F-1": {"motor_peak_torque_nm"},
        "M-1": {"machine_class"},
        "c 2": {"on_motor_shaft", "upstream_ratio"},
    }
    assert cells(export, "ask_again") == {
        "H-1": "motor_peak_torque_nm",
        "F-2": "motor_peak_torque_nm",
        "K-1": "ambient_temp_c, load_shaft_mm",
        "M-1": "coupling",
    }
    said = " ".join(said_of(export, file.name))
    assert (
        '"H-1": the motor was "15 kW, 972 rpm, 180L" when the survey asked, and is "22 kW' in said
    )
    assert 'the machine was "Screw compressor"' in said
    assert 'coupling was not named when the survey asked, and is "ROTEX 19"' in said
    assert 'no longer has just one axis "C-1"' in said


def test_answers_hold_in_a_renamed_list_unless_its_motor_differs_too(walked, tmp_path):
    edits = ("132S,A,", "132S,A,ROTEX 48 92ShA"), ("Hoist,15", "Hoist,22")
    expected = answered(read(PLANT, walked / "walk.xlsx"))
    del expected["H-1"]
    assert answered(read(changed(tmp_path, *edits, name="b.csv"), walked / "walk.xlsx")) == expected


@pytest.mark.parametrize("columns", [slice(0, 8), "visible"])
def test_sorting_some_columns_moves_no_answer(walked, columns, tmp_path):
    survey = Survey(walked / "walk.xlsx")
    headers = list(survey.rows("Walk")[0])
    hidden = [column.label.en for column in HIDDEN.values()]
    visible = [header for header in headers if header not in hidden]
    survey.reverse("Walk", visible if columns == "visible" else headers[columns])
    export = read(PLANT, survey.save(tmp_path / "s.xlsx"))
    assert answered(export) == {name: {"motor_peak_torque_nm"} for name in ("F-1", "F-2")}
    assert "only some columns were sorted" in said_of(export, "s.xlsx")[0]


def test_whole_rows_may_be_sorted_and_sheets_renamed_and_rows_added(walked, tmp_path):
    survey = Survey(walked / "walk.xlsx")
    survey.reverse("Walk", list(survey.rows("Walk")[0]))
    survey.book["Walk"].append(
        {"B": "P-1", list(survey.rows("Walk")[0]).index("Starts an hour") + 1: 6}
    )
    for page in survey.book.worksheets[:3]:
        page.title += " week 12"
    survey.book.create_sheet("Notes")["A1"] = "Ask about the ladder"
    export = read(PLANT, survey.save(tmp_path / "s.xlsx"))
    assert answered(export) == answered(read(PLANT, walked / "walk.xlsx")) | {
        "P-1": {"starts_per_min"}
    }
    (said,) = said_of(export, "s.xlsx")
    assert 'The sheet "Notes" of the survey is not used' in said
    assert catalog_with(tmp_path / "s.xlsx").parts.filter(part_id=FLEX).height == 1


def test_a_bad_cell_is_reported_with_its_place_and_stops_nothing(first, tmp_path):
    survey = survey_of(first)
    bad = {"Key in both shafts?": "rough", "Starts an hour": "1,500", "Hours a day": 30}
    survey.fill("Walk", "K-1", bad | {"Air at the coupling [°C]": 30})
    survey.fill("Walk", "C-1", {"On the motor's shaft?": "yes", "If not: ratio of the gear": 20})
    survey.fill("Couplings", FLEX, DATA_SHEET | {"Kind": "rubber"})
    export = read(PLANT, survey.save(tmp_path / "survey.xlsx"))

    assert cells(export, "ambient_temp_c") == {"K-1": 30}
    line, other = survey.row("Walk", "K-1")["Axis"].row, survey.row("Couplings", FLEX)["Kind"].row
    assert set(export.issues["severity"]) == {"warning"}
    assert set(export.issues["source_file", "source_row", "column_name"].rows()) >= {
        ("survey.xlsx", line, "shaft_keyway"),
        ("survey.xlsx", line, "running_hours_per_day"),
        ("survey.xlsx", None, None),
        ("survey.xlsx [Couplings]", other, "kind"),
        (None, None, "upstream_ratio"),
    }
    (warning,) = catalog_with(tmp_path / "survey.xlsx").warnings
    assert warning.startswith(f"survey.xlsx [Couplings], line {other}: ")
    assert warning.endswith("fill in: Kind.")


def test_a_run_without_the_survey_of_the_last_says_so_once(first, second):
    forgotten = forgotten_files(second.manifest["readings"], first.manifest["readings"], "en")
    assert forgotten["source_file", "severity"].rows() == [("walk.xlsx", "warning")]


def test_a_survey_is_never_taken_for_an_axis_list(walked, tmp_path):
    survey = shutil.copyfile(walked / "walk.xlsx", tmp_path / "walk.xlsx")
    shutil.copy(PLANT, tmp_path)
    (reading,) = read_exports([tmp_path], ReadOptions()).readings
    assert "in the same folder: walk.xlsx" in reading.ignored
    with pytest.raises(AuditError, match=r"is a survey.*--with walk\.xlsx"):
        read_exports([survey], ReadOptions())


def test_a_german_survey_finds_untagged_axes_by_their_cells(tmp_path):
    head = "Nr,Zweck,Seite,Stunden,kW,rpm,Motortyp,Kupplung,Anwendung,drive_shaft_mm,load_shaft_mm"
    rows = [
        "Kühlpumpe,Ost,100,7.5,1455,,,,,",
        "Kühlpumpe,West,200,7.5,1455,,,,,",
        "Lüfter,,,4,1440,,,,,",
        "Lüfter,,,4,1440,,,,,",
        "Klappe,,300,,,Examplix SM 80,ROTEX GS 19 92ShA,Riemen,14,14",
        "Messer,,400,,,examplix SM80,=Balg 60,Riemen,14,14",
    ]

    def written(*these):
        lines = (f"{number},{row}" for number, row in enumerate(these, 1))
        (tmp_path / "achsen.csv").write_text("\n".join([head, *lines]), encoding="utf-8")
        return tmp_path / "achsen.csv"

    survey = survey_of(audit(written(*rows), tmp_path / "out", language="de", survey_rows="all"))
    about = {row["Achse"].value: row["Zur Achse"].value for row in survey.rows("Rundgang")}
    assert (about["line 3"], about["line 5"]) == ("Kühlpumpe · West", "Lüfter · Nr 4")
    assert survey.row("Motoren", "Examplix SM 80")["Achsen damit"].value == 2
    assert "Motorspitzenmoment [Nm]" not in survey.rows("Schreibtisch")[0]
    assert survey.row("Kupplungen", "=Balg 60")["Kupplung"].data_type == "s"

    survey.fill("Motoren", "Examplix SM 80", {"Nennmoment [Nm]": "2,4", "Spitzenmoment [Nm]": 7})
    bellows = {"Bauart": "Metallbalg", "Welle-Nabe-Verbindung": "Klemmung", "Spielfrei": "ja"}
    grip = {"Hersteller": "Jakob GmbH", "Bohrung [mm]": 14, "Reibschlussmoment [Nm]": 50}
    survey.fill("Kupplungen", "=Balg 60", bellows | grip)
    for line in range(2, 8):
        survey.fill("Rundgang", f"line {line}", {"Luft an der Kupplung [°C]": 20 + line})
    file = survey.save(tmp_path / "aufnahme.xlsx")

    def temperatures(*these):
        export = read(written(*these), file)
        return export.axes["ambient_temp_c"].to_list(), said_of(export, "aufnahme")

    east, west, fan, _, flap, knife = rows
    moved = (knife.replace("400", "450"), west, fan, fan, east.replace("100", "900"), flap)
    assert temperatures(*moved) == ([27, 23, 24, 25, 22, 26], [])
    found, said = temperatures(east.replace("Ost", "Nord"), west, fan, flap, knife)
    assert found == [None, 23, None, 26, 27]
    assert ["has no tag" in each for each in said] == [True] * 3

    catalog = catalog_with(file)
    assert catalog.motors.filter(motor_id="Examplix SM 80")["rated_torque_nm"].item() == 2.4
    assert catalog.parts.filter(part_id="=Balg 60")["method"].item() == "jakob"
    assert catalog.grip.filter(series="=Balg 60")["friction_torque_nm"].item() == 50


@pytest.mark.parametrize(("main", "survey"), [("after", "twins"), ("before", "twins-half-sorted")])
def test_twins_in_a_survey_of_0_2_are_not_guessed(main, survey):
    export = read(OLD / main / "list.csv", OLD / f"{survey}.xlsx")
    assert not cells(export, "can_jam")
    assert len(said_of(export, survey)) == 2


def test_the_run_that_wrote_a_survey_of_0_2_tells_its_twins_apart():
    run = Run(OLD / "run-of-twins")
    run.manifest["finished_at"] = "2026-12-21T09:59:25+00:00"  # A second before twins.xlsx.
    export = read(OLD / "after" / "list.csv", OLD / "twins.xlsx", runs=[run])
    assert cells(export, "motor_peak_torque_nm", by="Remark") == {"east": 60, "west": 230}
    export = read(OLD / "before" / "list.csv", OLD / "twins-half-sorted.xlsx", runs=[run])
    assert not cells(export, "motor_peak_torque_nm")


def test_a_survey_of_0_2_goes_by_the_stored_runs_and_by_what_it_shows(tmp_path):
    swap = OLD / "swap"
    survey, after = swap / "survey.xlsx", swap / "after" / "list.csv"
    run = audit(swap / "before" / "list.csv", tmp_path, survey, set_values=["upstream_ratio=1"])
    assert verdicts(run) == {"C-1": "pass"}
    _, records = with_records_from_runs(read_with_files([survey], [after], ReadOptions()), [run])

    # What the run knew outlasts its tables, as when it has been pruned.
    (run.path / "results.parquet").unlink()
    run.audits[0].survey_records.update(records)
    export = read(after, survey, runs=[run])
    assert (cells(export, "motor_peak_torque_nm"), cells(export, "can_jam")) == ({}, {"C-1": True})
    assert 'the motor was "7.5 kW' in said_of(export, "survey")[0]
    export = read(swap / "other" / "south.csv", survey)
    assert not answered(export)
    assert 'the machine was "Conveyor"' in said_of(export, "survey")[0]


@pytest.mark.parametrize("survey", ["copied-sheet.xlsx", "renamed-sheet.xlsx", "old-format.xls"])
def test_a_survey_of_0_2_is_read_however_it_was_saved(survey, tmp_path):
    main = tmp_path / "list.csv"
    main.write_text((OLD / "list.csv").read_text().replace("ROTEX 48", "ROTEX 55"))
    export = read(main, OLD / survey)
    assert list(cells(export, "load_shaft_mm").values()) == [32, 40, 45, 24, 50, 35]
    assert cells(export, "coupling")["3-4"] == "ROTEX 55 92ShA"  # A grey cell is no answer.
    assert export.issues["message"].is_unique().all()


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
        names = [n for n in sheet.columns if n not in (*GUIDANCE, *HIDDEN, *RESTATED)]
        cells = pl.DataFrame({name: answers(sheet.columns[name]) for name in names})
        roles = pl.DataFrame({name: [Role.ANSWERED.value] * 13 for name in names[1:]})
        forms.append(Form(sheet, Text("Fill in.", "Ausfüllen."), cells, roles, {}))
    write_forms(tmp_path / "survey.xlsx", forms, language)

    further = read_with_files([tmp_path / "survey.xlsx"], [PLANT], ReadOptions())
    axes = further.lists[0].rows.with_columns(
        each.to_answer(pl.col(name)).alias(each.column.name) for name, each in RESTATED.items()
    )
    tables = [axes, *map(pl.DataFrame, further.survey_answers.values())]
    for form, table in zip(forms, tables, strict=True):
        assert table.select(form.cells.columns).equals(form.cells)
    assert not any(each.warnings.height for each in further.lists)
