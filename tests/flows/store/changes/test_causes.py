"""Causes in the motor catalog, the preferences and the program."""

import json
import re
import shutil
from dataclasses import replace

import polars as pl
import pytest

from flows.store.changes.causes import with_causes
from flows.store.comparison import Comparison
from flows.store.fleet import Subfleet
from flows.store.stored_run import Run
from tests.flows.store.support import PART, audit, axis, recheck, write_list

BY_TYPE_CODE = dict.fromkeys(("motor_rated_torque_nm", "motor_peak_torque_nm"))
MOTORS = "motor_id,pattern,rated_torque_nm,peak_torque_nm\nXM 1,XM1.*,43,{}\nXM 1 B,XM1B,43,144\n"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """An audit, a re-check under a corrected motor and frame, and the same list audited again."""
    folder = tmp_path_factory.mktemp("motors")
    pump = {"application": "general", "coupling": "ROTEX 28 98ShA", "motor_power_kw": "4"}
    pump |= {"rated_speed_rpm": "1450", "motor_iec_frame": "112M", "axis_id": "pump"}
    pump |= {"machine_class": "centrifugal_pump"}
    servo = axis("North", "servo", motor_type_code="XM1-B", **BY_TYPE_CODE)
    path = write_list(folder / "list.csv", servo, {"plant": "North"} | pump, axis("North", "other"))
    (overlay := folder / "ours").mkdir()
    (overlay / "motors.csv").write_text(MOTORS.format(144), encoding="utf-8")
    first = audit(path, folder / "output", overlay)
    (overlay / "motors.csv").write_text(MOTORS.format(900), encoding="utf-8")
    (overlay / "frames.csv").write_text("frame,shaft_mm\n112,60\n", encoding="utf-8")
    machines = "machine_class,max_starts_per_h\ncentrifugal_pump,90\nfan,90\n"
    (overlay / "machines.csv").write_text(machines, encoding="utf-8")
    (second,) = recheck(folder / "output")
    (overlay / "motors.csv").write_text(MOTORS.format(144), encoding="utf-8")
    return first, second, audit(path, folder / "output", overlay)


def causes(run):
    return run.scan("changes").select("axis_id", "new_verdict", "cause").collect().rows()


def test_a_corrected_motor_frame_or_machine_is_the_cause_and_the_list_is_not_blamed(runs):
    assert causes(runs[1]) == [
        ("servo", "fail", "XM 1: peak torque 144 → 900 Nm"),
        (
            "pump",
            "fail",
            "IEC frame 112: shaft 28 → 60 mm; "
            "Kind of machine centrifugal_pump: most starts an hour 60 → 90",
        ),
    ]
    assert causes(runs[2]) == [("servo", "pass", "XM 1: peak torque 900 → 144 Nm")]
    assert runs[1].manifest["rules_changed"] is None


def cause_between(old, new):
    """What would be said of the third axis, had it gone from review to fail with another option."""
    row = {"change": "changed", "old_verdict": "review", "new_verdict": "fail"}
    for age in ("old", "new"):
        row |= {f"{age}_{name}": PART for name in ("coupling", "judged_part_id", "load_part_id")}
        row |= {f"{age}_index": 2, f"{age}_recommended_part_id": age}
    return with_causes(pl.DataFrame([row]), Comparison(old, new))["cause"].item()


def subfleet_of(run, preferences=None):
    (record,) = run.audits
    return Subfleet(
        run, replace(record, preferences=preferences or record.preferences), record.scope
    )


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({}, "cause not found"),
        ({"assume_typical": True}, "Assume typical values: off → on"),
        ({"max_utilisation": 0.8}, "Highest utilisation to recommend: off → 80 %"),
        ({"typical": {"general": {"ambient_temp_c": 50}}}, "the typical values in the settings"),
    ],
)
def test_a_preference_is_a_cause_but_its_absence_from_an_older_run_is_not(runs, changed, cause):
    now = runs[0].audits[0].preferences
    older = {name: now[name] for name in ("makers", "series", "stock_codes", "language")}
    assert cause_between(subfleet_of(runs[0], older), subfleet_of(runs[0], now | changed)) == cause


def test_the_built_in_catalog_of_a_release_counts_as_its_rules(runs, tmp_path):
    older = Run(shutil.copytree(runs[0].path, tmp_path / "older"))
    manifest = runs[0].manifest | {"program_version": "0.0.9", "catalog_digest": "older"}
    (older.path / "run.json").write_text(json.dumps(manifest), encoding="utf-8")
    parts = older.scan("catalog_parts").collect().drop("fail_safe")
    parts = parts.with_columns(pl.col("rated_torque_nm") * 2)
    parts.write_parquet(older.path / "catalog_parts.parquet")
    cause = cause_between(subfleet_of(older), subfleet_of(runs[0]))
    assert re.fullmatch(r"the program's rules changed \(version 0\.0\.9 → [0-9.]+\)", cause)
