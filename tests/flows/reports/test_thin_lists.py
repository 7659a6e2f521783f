"""What each report says of a list that holds only type codes and names."""

from dataclasses import replace

import openpyxl

from flows.reports import overview, workbook
from flows.reports.explanation import explanation
from flows.reports.terminal import print_summary
from flows.store.lookup import find_axis
from tests.flows.reports.audits import stored_row


def explained(run, axis_id):
    ((subfleet, result),) = find_axis(run.path.parents[1], axis_id)
    return explanation(replace(subfleet, audit=run.audits[0]), result)


def test_the_summary_splits_the_reviews_and_names_the_motors(thin, capsys):
    print_summary(thin)
    summary = capsys.readouterr().out
    assert summary.split("\n\n")[:2] == [
        thin.manifest["rules_changed"],
        overview.ASSUMED_TYPICAL.en,
    ]
    for words in (
        "overloaded: can slip or break",
        "would pass with typical values, which is no proof",
        "Review (with typical values: would fail): Packer 2 / Knife",
        "Missing most often: Application (4)",
        "3 axes: 1FK7063-2AF7, 1FK7083-2AF7\n    Siemens; At second hand",
        "with the nameplate",
    ):
        assert words in summary


def test_explain_shows_the_typical_values_of_a_review(thin):
    text = explained(thin, "Knife")
    assert overview.ASSUMED_TYPICAL.en in text.split("\n\n")[0]
    assert f"(no proof)\n  {stored_row(thin, 'Knife')['typical_reason']}\n" in text
    assert "\n    Ambient temperature: 30 °C\n" in text
    assert "Not checked\n  Misalignment" in text
    assert "catalog\n  SGM7J-04A\n  Yaskawa; " in text
    assert stored_row(thin, "Knife", "recommendations")["differences"] in text
    assert "a proposal" not in text


def test_explain_works_out_option_1_for_an_axis_with_no_coupling(thin):
    text, axis = explained(thin, "New"), stored_row(thin, "New")
    assert text.index("a proposal") < text.index(f"Coupling\n  {axis['recommended_part_id']}")
    assert f"{axis['typical_order_code']} (typical values, no proof)" in text


def test_the_workbook_says_why_nothing_can_be_ordered_yet(thin):
    workbook.write(thin)
    book = openpyxl.load_workbook(thin.path / "report.xlsx")
    summary = list(book["Summary"].values)
    assert [row[0] for row in summary[1:3]] == overview.notices(thin, "en")
    unlisted = {row[2].split(":")[0]: row[1] for row in summary if row[0] == "Not on it"}
    assert unlisted == {"Find out first what is fitted": 1, "Check on site first": 1}
    assert book["Order list"]["A1"].value.startswith("Nothing to order now")
    actions = {header: cells for header, *cells in book["Actions"].iter_cols(values_only=True)}
    risks = dict(zip(actions["Axis"], actions["Risk"], strict=True))
    assert risks["Infeed"] == "with typical values: would pass, no proof"
