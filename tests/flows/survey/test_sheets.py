"""What the survey asks, of which axes, and how it prints."""

import shutil

import polars as pl
import pytest

from flows.errors import AuditError
from flows.reports.survey import questions
from flows.reports.survey.form import Form, Role
from flows.reports.survey.layout import PAGE_CHARACTERS
from flows.reports.survey.selection import REASONS, Selection, survey_sentence
from flows.reports.survey.writing import write_forms
from flows.run.parameters import RecheckRequest
from flows.run.pipeline import run_recheck
from flows.run.preferences import Preferences
from flows.run.steps import Steps
from flows.store.stored_run import Run
from schemas.survey import AXES
from schemas.text import Text
from tests.flows.store.support import write_overlay
from tests.flows.survey.conftest import DATA_SHEET, FLEX, PLANT, WALK
from tests.flows.survey.filling import (
    Survey,
    catalog_with,
    cells,
    read,
    said_of,
    survey_of,
    verdicts,
    yellow,
)

NAME, KIND = "Name on the coupling", "Kind of machine"


def in_turn(run):
    selection = Selection(run)
    return selection.rows(selection.for_the_walk["axis_index"])["axis_id"].to_list()


def test_the_axes_most_worth_a_visit_come_first(first):
    order = in_turn(first)
    assert order[0] == "A-1"
    assert order[-5:] == ["M-1", "M-2", "M-3", "M-4", "M-5"]
    assert "P-1" not in order
    survey = survey_of(first)
    assert set(survey.column("Walk", "Axis")) == set(order[:10])
    areas = survey.column("Walk", "Area")
    assert areas == sorted(areas, key=areas.index)
    assert survey_sentence(first, "en").startswith("Axes to visit: 10.")
    assert f"Still waiting: {len(order) - 10}." in survey_sentence(first, "en")


def test_all_lists_the_reviews_that_would_pass_too(first):
    run = Run(first.path)
    run.audits[0].preferences["survey_rows"] = "all"
    assert in_turn(run)[-1] == "P-1"
    with pytest.raises(AuditError, match="--survey-rows 0: give a whole number"):
        Preferences(survey_rows=0)


def test_the_walk_asks_little_and_only_what_can_be_seen(first):
    survey = survey_of(first)
    assert max(len(yellow(row)) for row in survey.rows("Walk")) <= 6
    assert survey.asked("Walk", "M-1") == [NAME, KIND]
    assert survey.asked("Walk", "M-3") == [NAME]
    assert "Nm, at least" in survey.row("Walk", "M-3")["Why it is listed"].value
    assert "Shaft on the load's side [mm]" in survey.asked("Walk", "A-1")
    assert "On the motor's shaft?" in survey.asked("Walk", "A-1")
    assert "Shaft on the motor's side [mm]" not in survey.asked("Walk", "A-1")
    assert "Holds a weight?" in survey.asked("Walk", "C-1")
    assert not [header for header in survey.rows("Walk")[0] if "torque" in header.lower()]
    assert survey.row("Walk", "H-1")["About the axis"].value == "Hoist"

    rules = [rule.formula1 for rule in survey.book["Walk"].data_validations.dataValidation]
    kinds = [cell.value for cell in survey.book["Choices"]["A"]]
    assert {'"yes,no"', f"Choices!$A$1:$A${len(kinds)}"} <= set(rules)
    assert "Agitator or mixer" in kinds


def test_no_encoder_or_spindle_is_asked_whether_it_holds_a_weight(first):
    selection = Selection(first)
    axes = selection.results.filter(axis_id="C-1").collect()[[0] * 4]
    axes = axes.with_columns(application=pl.Series(["encoder", "main_spindle", "belt", None]))
    assert axes.select(selection.asked["is_vertical"])[:, 0].to_list() == [False, False, True, True]


def test_an_answer_that_no_longer_holds_is_asked_again_even_of_a_pass(first):
    axis = Selection(first).results.filter(axis_id="P-1").collect()
    axis = axis.with_columns(
        verdict=pl.lit("pass"), unknowns=pl.lit(""), ask_again=pl.lit("can_jam")
    )
    asked = questions.questions(["can_jam"], first.catalog.machines, [], pl.lit(False))
    assert [flag.name for flag in axis.select(asked.values()) if flag.item()] == ["can_jam"]
    assert axis.select(REASONS["has_changed"]).item()


def test_what_an_order_waits_for_is_among_the_six_questions(first):
    selection = Selection(first)
    axis = selection.results.filter(axis_id="A-1").collect()
    everything = pl.DataFrame(dict.fromkeys(questions.of_the_walk(selection.asked), True))
    kept = questions.cut_to_one_visit(axis, everything)
    assert (sum(kept.row(0)), kept["load_shaft_mm"].item()) == (6, True)


def test_identical_drives_and_unknown_couplings_are_asked_once(first, second):
    survey = survey_of(first)
    assert "Peak motor torque [Nm]" in survey.asked("Desk", "F-1, F-2")
    assert survey.asked("Couplings", FLEX) == list(DATA_SHEET)
    peaks = second.scan("results").select("axis_id", "motor_peak_torque_nm").drop_nulls().collect()
    assert dict(peaks.rows()) == {"H-1": 300, "F-1": 900, "F-2": 900}
    part = second.catalog.parts.filter(part_id=FLEX)
    assert part["method", "misalignment_rule"].row(0) == ("service_factor", "unknown")


def test_the_plain_words_read_back(second):
    results = {row["axis_id"]: row for row in second.scan("results").collect().to_dicts()}
    names = ("upstream_ratio", "fail_safe_required", "starts_per_min")
    assert [results["H-1"][name] for name in names] == [1, False, 0.1]
    assert (results["C-2"]["upstream_ratio"], results["C-2"]["verdict"]) == (20, "fail")
    assert results["M-1"]["machine_class"] == "fan"


def test_a_no_without_a_ratio_passes_nothing_and_leads_to_the_ratio(walked, second):
    assert verdicts(second)["C-1"] == "review"
    asked = survey_of(second).asked("Walk", "C-1")
    assert "If not: ratio of the gear" in asked
    assert "On the motor's shaft?" not in asked
    export = read(PLANT, walked / "walk.xlsx", defaults={"upstream_ratio": "1"})
    ratios = cells(export, "upstream_ratio")
    assert (ratios.get("C-1"), ratios["P-1"]) == (None, 1)


def test_the_next_survey_brings_the_next_axes(first, second):
    order = in_turn(second)
    assert order.index("M-4") < order.index("M-5") < order.index("M-2")
    assert "M-4" in set(survey_of(second).column("Walk", "Axis")) - set(in_turn(first)[:10])


def test_a_recheck_needs_no_survey_file_and_its_survey_keeps_all_answers(walked, second, tmp_path):
    output = shutil.copytree(walked / "out", tmp_path / "out")
    overlay = write_overlay(tmp_path / "overlay", 300)
    (again,) = run_recheck(RecheckRequest(output, [overlay], ["survey"]), Steps())
    assert verdicts(again) == verdicts(second)
    assert again.audits[0].preferences["survey_rows"] == 10

    new = again.path / "survey.xlsx"
    before, after = (read(PLANT, survey) for survey in (walked / "walk.xlsx", new))
    assert after.axes.drop("joined_from", "replaced_cells").equals(
        before.axes.drop("joined_from", "replaced_cells")
    )
    assert set(Survey(new).column("Answers so far", "Axis")) == {*WALK, "F-1", "F-2"}
    assert not said_of(after, "survey")
    assert catalog_with(new).parts.filter(part_id=FLEX)["rated_torque_nm"].item() == 2000


def test_every_sheet_prints_at_8_points_or_more(second, tmp_path):
    wide = pl.DataFrame(schema=dict.fromkeys(list(AXES.columns)[:40], pl.String)).clear(1)
    form = Form(AXES, Text("Fill in.", "Ausfüllen."), wide, wide.select(coupling=Role.ASKED), {})
    write_forms(tmp_path / "wide.xlsx", [form], "de")
    pages = [*survey_of(second).book.worksheets[:-1], Survey(tmp_path / "wide.xlsx").book.active]
    for page in pages:
        columns = [each for each in page.column_dimensions.values() if each.min <= page.max_column]
        width = sum(each.width * (each.max - each.min + 1) for each in columns if not each.hidden)
        is_fitted = (
            page.sheet_properties.pageSetUpPr and page.sheet_properties.pageSetUpPr.fitToPage
        )
        assert width <= PAGE_CHARACTERS if is_fitted else 11 * page.page_setup.scale / 100 >= 8
        assert page.page_setup.paperSize == int(page.PAPERSIZE_A4)
    assert not is_fitted
