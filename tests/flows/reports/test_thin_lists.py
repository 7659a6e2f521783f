"""What each report says of a list that holds only type codes and names."""

from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from flows.reports import overview, page, workbook
from flows.reports.explanation import explanation
from flows.reports.terminal import print_summary
from flows.store.lookup import find_axis
from tests.flows.reports.audits import audit
from tests.flows.reports.browser import column

SERVO_LIST = Path(__file__).parents[2] / "cases" / "plant" / "servo-list.csv"
RULES_CHANGED = "The rules have changed."


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Both notices are put in afterwards, which spares two audits."""
    folder = tmp_path_factory.mktemp("thin")
    rows = SERVO_LIST.read_text("utf-8") + "Mill 4,New,1FK7063-2AF71-1CH0,\n"
    (folder / "servos.csv").write_text(rows, "utf-8")
    run = audit(folder / "servos.csv", folder / "output")
    run.manifest["rules_changed"] = RULES_CHANGED
    run.audits[0].preferences["assume_typical"] = True
    return run


def stored(run, axis_id, table="results"):
    return run.scan(table).filter(axis_id=axis_id).collect().row(0, named=True)


def explained(run, axis_id):
    ((subfleet, result),) = find_axis(run.path.parents[1], axis_id)
    return explanation(replace(subfleet, audit=run.audits[0]), result)


def test_the_summary_splits_the_reviews_and_names_the_motors(run, capsys):
    print_summary(run)
    summary = capsys.readouterr().out
    assert summary.split("\n\n")[:2] == [RULES_CHANGED, overview.ASSUMED_TYPICAL.en]
    for words in (
        "overloaded: can slip or break",
        "would pass with typical values, which is no proof",
        "Review (with typical values: would fail): Packer 2 / Knife",
        "Missing most often: Application (4)",
        "3 axes: 1FK7063-2AF7, 1FK7083-2AF7\n    Siemens; At second hand",
        "with the nameplate",
    ):
        assert words in summary


def test_explain_shows_the_typical_values_of_a_review(run):
    text = explained(run, "Knife")
    assert overview.ASSUMED_TYPICAL.en in text.split("\n\n")[0]
    assert f"(no proof)\n  {stored(run, 'Knife')['typical_reason']}\n" in text
    assert "\n    Ambient temperature: 30 °C\n" in text
    assert "Not checked\n  Misalignment" in text
    assert "catalog\n  SGM7J-04A\n  Yaskawa; " in text
    assert stored(run, "Knife", "recommendations")["differences"] in text
    assert "a proposal" not in text


def test_explain_works_out_option_1_for_an_axis_with_no_coupling(run):
    text, axis = explained(run, "New"), stored(run, "New")
    assert text.index("a proposal") < text.index(f"Coupling\n  {axis['recommended_part_id']}")
    assert f"{axis['typical_order_code']} (typical values, no proof; one bore is assumed)" in text


def test_the_page_leads_from_the_split_to_the_axis(run, visit):
    page.write(run)
    shown = visit(run)
    expect(shown.locator("#overview > .notice:visible")).to_have_text(overview.notices(run, "en"))
    expect(shown.locator(".counts a", has_text="overloaded")).to_be_in_viewport()
    expect(shown.locator("#motors")).to_contain_text("At second hand")
    shown.locator(".counts a", has_text="would fail").click()
    expect(column(shown, "axis_id")).to_have_text(["Knife"])
    expect(shown.locator(".chip")).to_contain_text("would fail with typical values")

    column(shown, "axis_id").get_by_role("link").click()
    axis = stored(run, "Knife")
    for slot, words in {
        "verdict": "Review",
        "typical": axis["typical_reason"],
        "not_checked": "Misalignment",
        "options": stored(run, "Knife", "recommendations")["differences"],
        "motor": axis["catalog_motor_id"],
    }.items():
        expect(shown.locator(f"[data-slot={slot}]")).to_contain_text(words)
    expect(shown.locator("#sheet")).to_contain_text(overview.ASSUMED_TYPICAL.en)


def test_the_workbook_says_why_nothing_can_be_ordered_yet(run):
    workbook.write(run)
    book = openpyxl.load_workbook(run.path / "report.xlsx")
    summary = list(book["Summary"].values)
    assert [row[0] for row in summary[1:3]] == overview.notices(run, "en")
    unlisted = {row[2].split(":")[0]: row[1] for row in summary if row[0] == "Not on it"}
    assert unlisted == {"Measure the shafts first": 1, "Check on site first": 1}
    assert book["Order list"]["A1"].value.startswith("Nothing to order now")
    actions = {header: cells for header, *cells in book["Actions"].iter_cols(values_only=True)}
    risks = dict(zip(actions["Axis"], actions["Risk"], strict=True))
    assert risks["Infeed"] == "with typical values: would pass, no proof"
