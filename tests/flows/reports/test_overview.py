import polars as pl

from flows.reports import overview
from flows.reports.captions import check_labels
from flows.tables.formula_guard import with_formula_guard, without_formula_guard
from sizing.verdicts.unknowns import OPEN_QUESTIONS
from tests.flows.store.support import ask


def test_a_missing_value_counts_only_for_reviews_that_it_settles_alone(german):
    assert overview.missing_values(german).rows() == [
        ("list", "stiffness_need", 1, 2),
        ("list", "load_shaft_mm", 1, 1),
        ("list", "drive_shaft_mm", 0, 1),
    ]


def test_sql_counts_missing_values_as_the_reports_do(german):
    query = "SELECT settle_in, settle_column, settles, open_in FROM missing_values"
    assert ask(german.path.parents[1], query) == overview.missing_values(german).rows()


def test_every_question_and_check_has_a_label():
    assert all(overview.unknown_label("maker", name, "de") != name for name in OPEN_QUESTIONS)
    labels = check_labels("de")
    assert (labels["designation"], labels["hub_grip"]) == ("Bezeichnung", "Reibschluss")


def test_the_formula_guard_can_be_taken_off_again():
    formulas = ["=1", "+A1", "-2+3", "@x", "\t=1", " =1", "\r=1", "'=1", "-1+cmd|' /C'!A0"]
    harmless = ["-5", "-1.234,5", "-1e-3", "-", "a=b", "'quoted'", ""]
    texts = pl.DataFrame({"text": formulas + harmless})
    guarded = texts.select(with_formula_guard(pl.col("text")))
    assert guarded["text"].to_list() == [f"'{text}" for text in formulas] + harmless
    assert guarded.select(without_formula_guard(pl.col("text"))).equals(texts)
