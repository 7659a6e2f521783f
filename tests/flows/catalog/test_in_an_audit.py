"""One audit with several overlays shows what each does to the results."""

from pathlib import Path

import polars as pl
import pytest

from flows.catalog.load import load_catalog
from tests.flows.reports.audits import audit_frame, axes
from tests.flows.store.support import ask

ROOT = Path(__file__).parents[3]
DISCONTINUED = "ROTEX GS 38 98ShA 2.5"
COUPLINGS = {
    "bellows": "Examplix XBEL-100",
    "safety": "XSAFE 100",
    "set too high": "XSAFE 100",
    "unknown method": "AKD 60",
    "of the manual": "Examplix XPIN-140",
    "discontinued": DISCONTINUED,
    "hub open": "ROTEX GS 38 98 Shore A",
    "spider open": "ROTEX GS 38",
    "not in the catalog": "Powerflex 2",
    "unfitted": None,
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("overlays")
    manual = (ROOT / "docs" / "catalog.md").read_text(encoding="utf-8")
    parts = load_catalog().parts.filter(series="ROTEX GS")
    overlays = {
        "manual": manual.split("```")[1].removeprefix("csv\n"),
        "guess": "part_id,method\nAKD 60,guesswork\n",
        "gone": parts.select("part_id", discontinued=True).write_csv(),
    }
    flags = ["--catalog", ROOT / "input" / "own-catalog"]
    for name, text in overlays.items():
        (folder / name).mkdir()
        (folder / name / "parts.csv").write_text(text, encoding="utf-8")
        flags += ["--catalog", folder / name]
    plant = pl.concat([axes("sound")] * len(COUPLINGS)).with_columns(
        axis_id=pl.Series(list(COUPLINGS)),
        coupling=pl.Series(list(COUPLINGS.values())),
        drive_shaft_mm=24,
        load_shaft_mm=24,
    )
    trip_nm = pl.col("axis_id").replace_strict({"safety": 50, "set too high": 120}, default=None)
    criticality = pl.when(axis_id="hub open").then(pl.lit("high"))
    plant = plant.with_columns(trip_torque_nm=trip_nm, criticality_class=criticality)
    return audit_frame(plant, folder, *flags)


def result(run, axis_id):
    return run.scan("results").filter(axis_id=axis_id).collect().row(0, named=True)


def test_a_discontinued_part_is_judged_and_flagged_but_not_recommended(run):
    installed = result(run, "discontinued")
    assert installed["verdict"] == "pass"
    assert "discontinued" in installed["notes"].lower()
    options = run.scan("recommendations").collect()["part_id"]
    assert options.len()
    assert not options.str.starts_with("ROTEX GS").any()


def test_own_parts_are_judged_and_one_of_an_unknown_method_never_passes(run):
    rows = [result(run, name) for name in ("bellows", "safety", "set too high", "unknown method")]
    assert [row["verdict"] for row in rows] == ["pass", "pass", "fail", "review"]
    assert [row["governing_check"] for row in rows[2:]] == ["trip_range", "method"]
    assert result(run, "of the manual")["part_id"] == "XPIN 140"


def test_spares_name_no_spider_that_the_list_leaves_open(run):
    spares = ask(run.path.parents[1], "SELECT * EXCLUDE (plant, maker) FROM spares")
    assert spares == [
        ("ROTEX GS", "38", "98ShA", 2, 1),
        ("XSAFE", "100", None, 2, 0),
        ("AKD", "60", None, 1, 0),
        ("ROTEX GS", "38", None, 1, 0),
        ("XBEL", "100", None, 1, 0),
        ("XPIN", "140", None, 1, 0),
    ]
