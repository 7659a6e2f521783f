"""The words that stand with an axis in every report."""

import polars as pl

from flows.reports.axis_names import description
from flows.reports.result_sentences import beside_action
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


def test_a_torque_to_bear_says_when_it_holds_on_the_motors_shaft_only():
    rows = pl.DataFrame(
        {
            "cautions": ["Check the room.", None, None],
            "least_torque_nm": [88.25, 40.0, None],
            "typical_torque_nm": [190.0, None, None],
            "torque_on_motor_shaft_only": [False, True, True],
        }
    )
    assert rows.select(beside_action("en")).to_series().to_list() == [
        "Check the room. A coupling rated below 88.25 Nm is too small; one above 190 Nm is likely "
        "fine.",
        "A coupling rated below 40 Nm is too small. That holds on the motor's shaft only, not "
        "behind a gear.",
        None,
    ]
