from pathlib import Path

import polars as pl

from tests.flows.reports.audits import audit_frame, axes
from tests.flows.store.support import ask

OWN = Path(__file__).parents[3] / "input" / "own-catalog"


def test_a_discontinued_part_is_judged_and_flagged_but_not_recommended(tmp_path, folder_with):
    before = audit_frame(axes("sound", "unfitted"), tmp_path).scan("results").collect()
    installed, best = before["part_id"][0], before["recommended_part_id"][1]
    folder = folder_with(parts=f"part_id,discontinued\n{installed},true\n{best},true")
    run = audit_frame(axes("sound", "unfitted"), tmp_path, "--catalog", folder)
    sound = run.scan("results").collect().row(0, named=True)
    assert sound["verdict"] == "pass"
    assert "discontinued" in sound["notes"].lower()
    options = set(run.scan("recommendations").collect()["part_id"])
    assert options
    assert options.isdisjoint({installed, best})


def test_the_manuals_parts_are_judged_and_one_of_an_unknown_method_never_passes(
    tmp_path, folder_with
):
    plant = pl.concat([axes("sound")] * 4).with_columns(
        axis_id=pl.Series(["bellows", "safety", "set too high", "unknown method"]),
        coupling=pl.Series(["Examplix XBEL-100", "XSAFE 100", "XSAFE 100", "AKD 60"]),
        trip_torque_nm=pl.Series([None, 50, 120, None]),
        drive_shaft_mm=24,
        load_shaft_mm=24,
    )
    guess = folder_with(parts="part_id,method\nAKD 60,guesswork")
    run = audit_frame(plant, tmp_path, "--catalog", OWN, "--catalog", guess)
    results = run.scan("results").collect()
    assert results["verdict"].to_list() == ["pass", "pass", "fail", "review"]
    assert results["governing_check"].to_list()[2:] == ["trip_range", "method"]


def test_spares_name_no_spider_that_the_list_leaves_open(tmp_path):
    names = ["ROTEX GS 38 98ShA", "ROTEX GS 38 98 Shore A 2.5", "ROTEX GS 38", "Powerflex 2", None]
    plant = pl.concat([axes("sound")] * 5).with_columns(
        axis_id=pl.Series(list("ABCDE")),
        coupling=pl.Series(names),
        criticality_class=pl.Series(["high", "low", None, "high", "high"]),
    )
    output = audit_frame(plant, tmp_path).path.parents[1]
    assert ask(output, "SELECT * EXCLUDE (plant, maker) FROM spares") == [
        ("ROTEX GS", "38", "98ShA", 2, 1),
        ("ROTEX GS", "38", None, 1, 0),
    ]
