"""The words that stand with an axis in every report."""

import polars as pl

from flows.reports.axis_names import description
from flows.reports.captions import check_labels
from flows.reports.result_sentences import not_checked
from tests.flows.reports.audits import made_up_run


def described(folder, rows, **own):
    run = made_up_run(folder, results=rows)
    run.scan("results").collect().hstack(pl.DataFrame(own)).write_parquet(
        folder / "results.parquet"
    )
    (folder / "run.json").write_text('{"readings": [], "audits": []}')
    return run.scan("results").select(description(run)).collect().to_series().to_list()


def test_rows_that_look_alike_get_the_own_column_that_tells_them_apart(tmp_path):
    rows = [{"axis_id": f"line {n}", "machine_text": "Hydraulic Motor"} for n in range(3)]
    own = {"No.": ["1", "2", "3"], "Make": ["A", "A", "B"], "Use": ["Shear", "Press", None]}
    assert described(tmp_path, rows, **own) == [
        "Hydraulic Motor · Shear",
        "Hydraulic Motor · Press",
        "Hydraulic Motor",
    ]


def test_the_axes_of_a_named_machine_need_no_more_words(tmp_path):
    lathe = {"machine": "Lathe", "machine_text": "Lathe", "source_file": "a.csv", "source_row": 2}
    rows = [lathe | {"axis_id": name} for name in "XY"]
    assert described(tmp_path, rows, Motor=["small", "large"]) == [None, None]


def test_a_bore_that_was_checked_on_one_side_names_the_other():
    rows = pl.DataFrame(
        {
            "not_checked": ["bore, atex", "bore", None],
            "drive_shaft_mm": [42.0, None, 42.0],
            "load_shaft_mm": [None, None, 40.0],
        }
    )
    atex = check_labels("en")["atex"]
    said = rows.select(not_checked("en")).to_series().to_list()
    assert said == [f"Bore on the load side, {atex}", "Bore", None]
