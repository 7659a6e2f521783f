"""Each overlay here was sound under version 0.1 or 0.2."""

from pathlib import Path

import polars as pl
import pytest

from flows.catalog.definitions import grip_by_part
from flows.catalog.diff import diff_catalogs
from flows.catalog.load import load_catalog
from flows.catalog.older_overlays import LATER_COLUMNS

BUILT_IN = load_catalog()
NEW = "part_id,maker,series,size,variant,kind,method,backlash_free,hub_connection,hub_style"
FACTS = "disc,ktr_servo,true,friction,clamp"


def grip_of(catalog, part_id):
    rows = grip_by_part(catalog.parts, catalog.grip).filter(part_id=part_id)
    return sorted(rows.select("bore_mm", "friction_torque_nm").rows())


@pytest.mark.parametrize(
    ("part", "grip"),
    [
        ("Ours 1,Miki Pulley,SFC,005,SA2", "series,size,variant,fit\nSFC,005,SA2,H7/k6"),
        ("Ours 1,Miki,sfc,005,sa2", "series,size\nsfc,005"),
        ("SFC-005SA2,Miki Pulley,SFC-SA2,5,", "series,size\nSFC-SA2,5"),
    ],
)
def test_its_part_replaces_a_later_built_in_one(folder_with, tmp_path, part, grip):
    grip = grip.replace("\n", ",bore_mm,friction_torque_nm\n") + ",3,0.5"
    folder = folder_with(parts=f"{NEW}\n{part},{FACTS}", grip=grip)
    catalog = load_catalog([folder])
    own = catalog.parts.filter(source="own/parts.csv").row(0, named=True)
    assert catalog.parts.height == BUILT_IN.parts.height
    assert own["rated_torque_nm"] is None
    assert grip_of(catalog, own["part_id"]) == [(3, 0.5)]
    assert [bore for bore, _ in grip_of(catalog, "SFC-005DA2")] == [
        bore for bore, _ in grip_of(BUILT_IN, "SFC-005DA2")
    ]
    warning, *on_grip = catalog.warnings
    # A row for every variant holds for the built-in ones too, and says so.
    is_changed = grip_of(catalog, "SFC-005DA2") != grip_of(BUILT_IN, "SFC-005DA2")
    assert ['"SFC-005DA2"' in each for each in on_grip] == [True] * is_changed
    assert "line 2" in warning
    assert 'replaces the built-in part "SFC-005SA2"' in warning


def test_its_grip_replaces_a_built_in_row_of_another_fit(folder_with):
    folder = folder_with(
        parts=f"{NEW}\nSFC-005SA2,Miki Pulley,SFC,005,SA2,{FACTS}",
        grip="series,size,variant,fit,bore_mm,friction_torque_nm\nSFC,005,SA2,H7/k6,3,0.5",
    )
    catalog = load_catalog([folder])
    assert grip_of(catalog, "SFC-005SA2") == [(3, 0.5), *grip_of(BUILT_IN, "SFC-005SA2")[1:]]
    assert grip_of(catalog, "SFC-005DA2") == grip_of(BUILT_IN, "SFC-005DA2")
    (warning,) = catalog.warnings
    assert 'grip of the built-in part "SFC-005SA2"' in warning


@pytest.mark.parametrize(
    "motors",
    [
        "model,rated_torque_nm\nM1,ask",
        "Motor,Rated torque\nM1,3\nM1,4",
        "motor_id,Maker,Hall,kW,Bought\nM1,Examplix,2,3,2019\nM1,Examplix,2,3,2019",
        "",
    ],
)
def test_a_list_that_is_only_named_motors_is_passed_over(folder_with, motors):
    catalog = load_catalog([folder_with(parts="part_id,length_mm\nAKD 60,80", motors=motors)])
    assert catalog.motors.equals(BUILT_IN.motors)
    (warning,) = catalog.warnings
    assert "motors.csv is not read" in warning


def test_a_column_of_its_own_under_a_later_name_is_passed_over(folder_with):
    folder = folder_with(parts="part_id,length_mm,Fail safe\nAKD 60,80,true\nAKD 80,90,ask KTR")
    catalog = load_catalog([folder])
    assert catalog.parts["fail_safe"].equals(BUILT_IN.parts["fail_safe"])
    (warning,) = catalog.warnings
    assert "line 3" in warning
    assert "fail_safe is not read" in warning


def test_a_plants_own_list_of_machines_is_passed_over(folder_with):
    own = folder_with(parts="part_id,length_mm\nAKD 60,80", machines="Machine,Label\nM1,Mill")
    catalog = load_catalog([own])
    assert catalog.machines.equals(BUILT_IN.machines)
    (warning,) = catalog.warnings
    assert "machines.csv is not read" in warning


def test_its_part_replaces_a_later_hub_of_an_early_series(folder_with):
    part = "Ours 1,KTR,ROTEX,38,92ShA,jaw,din740,false,key,plain,1b GJL"
    catalog = load_catalog([folder_with(parts=f"{NEW},hub\n{part}")])
    assert catalog.parts.height == BUILT_IN.parts.height
    (warning,) = catalog.warnings
    assert 'replaces the built-in part "ROTEX 38 92ShA 1b GJL"' in warning


def test_an_export_of_0_1_keeps_the_later_columns_and_owns_up_to_its_method(folder_with):
    exported = BUILT_IN.parts.filter(series="AKD").drop(LATER_COLUMNS)
    text = exported.with_columns(method=pl.lit("jakob")).write_csv()
    catalog = load_catalog([folder_with(parts=text)])
    assert catalog.parts.select(LATER_COLUMNS).equals(BUILT_IN.parts.select(LATER_COLUMNS))
    (warning,) = catalog.warnings
    assert "stricter ktr_servo" in warning


def test_an_export_of_0_2_undoes_no_later_correction_and_keeps_its_edits(folder_with):
    exported = (Path(__file__).parents[2] / "cases" / "export-0.2-parts.csv").read_text("utf-8")
    edited = exported.strip().replace(",550,1100,", ",500,1100,")
    catalog = load_catalog([folder_with(parts=edited, frames="frame,shaft_mm\n132.0,38.0")])
    assert diff_catalogs(BUILT_IN, catalog)["description"].to_list() == [
        "POLY-NORM 65 AR: rated torque 550 → 500 Nm"
    ]
    assert catalog.frames.equals(BUILT_IN.frames)
    (warning,) = catalog.warnings
    assert "din740_generic is used" in warning


def test_an_old_method_that_was_written_by_hand_stays_with_a_warning(folder_with):
    catalog = load_catalog([folder_with(parts="part_id,method\nPOLY PKZ 8,service_factor")])
    assert catalog.parts.filter(part_id="POLY PKZ 8")["method"].item() == "service_factor"
    (warning,) = catalog.warnings
    assert "now has din740_generic" in warning
