"""The makers' worked examples, and edge cases whose verdicts are model-labelled."""

from dataclasses import replace

import polars as pl
import pytest

from flows.catalog.load import load_catalog
from sizing import calculation
from tests.reference.cases import read_cases
from tests.sizing.support import CASES, POSITIONING, audit, by_axis, catalog, results

PUMP = {"machine_class": "centrifugal_pump"}


@pytest.fixture(scope="module")
def tables():
    return audit([case.axis for case in CASES.values()], load_catalog())


def figure(tables, axis_id, name):
    """A check's strict demand, or a figure of the workings."""
    index = tables["results"].filter(axis_id=axis_id)["axis_index"].item()
    if name in tables["workings"].columns:
        return tables["workings"].filter(axis_index=index)[name].item()
    return tables["checks"].filter(axis_index=index, check_name=name)["demand_strict"].item()


@pytest.mark.parametrize("axis_id", CASES)
def test_verdict(tables, axis_id):
    result = tables["results"].filter(axis_id=axis_id).row(0, named=True)
    statuses = dict(tables["checks"].filter(axis_id=axis_id)["check_name", "status"].rows())
    assert result["verdict"] == CASES[axis_id].expected_verdict
    for name in CASES[axis_id].expected_checks:
        assert statuses[name] == result["verdict"], name
    assert (result["action"] is None) == (result["verdict"] == "pass")


@pytest.mark.parametrize("file_name", ["verdicts.csv", "safety.csv", "jakob.csv", "drives.csv"])
def test_verdicts_of_a_file(file_name):
    cases = read_cases(file_name).values()
    judged = audit([case.axis for case in cases])
    made = by_axis(judged["checks"])
    for case, result in zip(cases, judged["results"].to_dicts(), strict=True):
        name, verdict = result["axis_id"], result["verdict"]
        assert verdict == case.expected_verdict, name
        assert case.expected_typical in (None, result["typical_verdict"]), name
        statuses = {check["check_name"]: check["status"] for check in made[result["axis_index"]]}
        assert {statuses[check] for check in case.expected_checks} <= {verdict}, name


def test_each_of_ktrs_picks_for_standard_motors_passes_at_least_with_typical_values():
    judged = results([case.axis | PUMP for case in read_cases("ktr-iec-table.csv").values()])
    assert [result["typical_verdict"] or result["verdict"] for result in judged] == ["pass"] * 45


def test_renolds_worked_example():
    axis = read_cases("verdicts.csv")["renold-example"].axis
    judged = audit([axis, axis | {"axis_id": "open", "coupling": None}], series=("Spiderflex",))
    assert round(figure(judged, "renold-example", "rated_torque"), 1) == 89.5
    assert judged["results"]["recommended_part_id"][1].startswith("Spiderflex RSC110 ")
    assert judged["results"]["recommended_grade"][1] == "pass"
    lines = calculation.lines(
        judged["results"], judged["workings"], judged["checks"], catalog().parts
    )
    proposed = lines.filter(axis_index=1, check_name="rated_torque")["line"]
    assert proposed[0].endswith("49.74 Nm · 1.8 = 89.53 Nm")


def test_a_pass_says_what_it_did_not_check():
    measured = {"radial_misalignment_mm": 0.01, "max_speed_rpm": 3000.0}
    bare, whole = results([POSITIONING, POSITIONING | measured])
    assert (bare["verdict"], bare["not_checked"]) == ("pass", "speed, misalignment")
    assert bare["reason"].endswith("Not checked, for lack of data: speed, misalignment")
    assert (whole["verdict"], whole["not_checked"]) == ("pass", None)


@pytest.mark.parametrize(
    ("axis_id", "name", "expected", "digits"),
    [
        ("ktr-positioning", "rated_torque", 206.4, 1),
        ("ktr-positioning", "M_A.high", 0.3797, 4),
        ("ktr-positioning", "ktr_servo.T_S.high", 54.67, 2),
        ("ktr-positioning", "peak_torque", 262.42, 2),
        ("ktr-positioning", "load_hub.T_R.low", 443, 1),
        ("ktr-spindle", "rated_torque", 431.2, 1),
        ("ktr-spindle", "M_A.high", 0.2584, 4),
        ("ktr-spindle", "ktr_servo.T_S.high", 49.10, 2),
        ("ktr-spindle", "peak_torque", 137.49, 2),
        ("misumi-ball-screw", "peak_torque", 6.0, 2),
        ("ktr-compressor", "T_AN.high", 1029, 0),
        ("ktr-compressor", "rated_torque", 1348.5, 1),
        ("ktr-compressor", "M_A.high", 0.7, 1),
        ("ktr-compressor", "peak_torque", 3750.4, 1),
    ],
)
def test_figure_of_a_worked_example(tables, axis_id, name, expected, digits):
    assert round(figure(tables, axis_id, name), digits) == expected


def test_polish_edition_with_its_own_hub_inertia():
    catalog = load_catalog()
    is_installed = pl.col("part_id") == POSITIONING["coupling"]
    inertia = pl.when(is_installed).then(0.00192).otherwise("inertia_kgm2")
    older = replace(catalog, parts=catalog.parts.with_columns(inertia_kgm2=inertia))
    tables = audit([POSITIONING], older)
    assert round(figure(tables, "ktr-positioning", "M_A.high"), 4) == 0.3852
    assert round(figure(tables, "ktr-positioning", "ktr_servo.T_S.high"), 2) == 55.47
    assert round(figure(tables, "ktr-positioning", "peak_torque"), 2) == 266.27


def test_misumi_example_selects_the_part_that_misumi_does():
    axis = CASES["misumi-ball-screw"].axis | {"coupling": None}
    tables = audit([axis], load_catalog(), makers=("MISUMI",))
    assert tables["results"]["verdict"].item() == "unfitted"
    assert tables["recommendations"]["order_code"].to_list() == ["GCPW39-14-15"]


def test_reasons_and_actions_carry_their_figures(tables):
    said = {row["axis_id"]: row for row in tables["results"].to_dicts()}
    slips = said["clamp-hub-slips"]
    assert slips["reason"] == "Hub slips: holds 124 Nm on Ø30, the motor peaks at 144 Nm"
    assert slips["action"].startswith(
        "Limit the motor's peak torque to 124 Nm in the drive, which takes 14 % off it. Or fit"
    )
    assert "(stiffness_need): it passes with at most “high”" in said["no-factor"]["action"]
    assert "exactly 60 starts" in said["ktr-positioning"]["notes"]


def test_a_hole_in_the_catalog_is_told_from_one_in_the_list(tables):
    places = dict(tables["results"]["axis_id", "settle_in"].rows())
    assert (places["no-factor"], places["fast-spindle"]) == ("list", "catalog")


def test_a_part_judged_by_another_makers_rule_says_so():
    (result,) = results([POSITIONING | {"coupling": "AKD 200"}])
    assert result["method"] == "ktr_servo"
    assert "KTR" in result["notes"]
    assert result["part_source"]


def test_a_method_that_is_not_built_never_passes():
    light = {"motor_rated_torque_nm": 0.1, "motor_peak_torque_nm": 0.2}
    shafts = {"drive_shaft_mm": 20.0, "load_shaft_mm": 20.0}
    (result,) = results([POSITIONING | light | shafts | {"coupling": "EXU 50"}])
    assert (result["verdict"], result["governing_check"]) == ("review", "method")


def test_each_hub_is_judged_on_its_own_shaft():
    written = "ROTEX GS 38 98ShA 6.0 light - Ø{} 2.5 - Ø{}"
    axes = [POSITIONING | {"coupling": written.format(*mm)} for mm in ((32, 30), (30, 32))]
    first, second = results(axes)
    assert (first["part_id"][-9:], first["load_part_id"][-3:]) == ("6.0 light", "2.5")
    assert (second["part_id"][-3:], second["load_part_id"][-9:]) == ("2.5", "6.0 light")


def test_a_designation_that_fits_several_parts_passes_or_fails_only_if_all_do():
    vague = POSITIONING | {"coupling": "ROTEX GS 38"}
    loads = [(1.0, 2.0), (43.0, 144.0), (900.0, 2000.0)]
    axes = [vague | {"motor_rated_torque_nm": a, "motor_peak_torque_nm": b} for a, b in loads]
    judged = results(axes)
    assert [result["verdict"] for result in judged] == ["pass", "review", "fail"]
    assert all(result["parts_matched"] > 1 and result["part_id"] is None for result in judged)
    assert "were dropped" in judged[0]["assumptions"]


def test_where_parts_disagree_the_table_spans_them_and_the_calculation_is_the_worst_ones():
    tables = audit([POSITIONING | {"coupling": "ROTEX GS 38"}])
    rated = tables["checks"].filter(check_name="rated_torque").row(0, named=True)
    assert (rated["status"], rated["capacity_strict"]) == ("review", 190)
    assert rated["utilisation_lenient"] < 1 < rated["utilisation_strict"]
    lines = calculation.lines(
        tables["results"], tables["workings"], tables["checks"], catalog().parts
    ).filter(check_name="rated_torque")
    assert lines["status", "line"].row(-1) == ("fail", "206.4 Nm against 190 Nm: 108.6 % used")


def test_a_near_miss_is_suggested_and_not_judged():
    (result,) = results([POSITIONING | {"coupling": "ROTEX GS 37 98ShA"}])
    assert (result["verdict"], result["part_id"]) == ("review", None)
    assert "ROTEX GS 38" in result["action"]


def test_a_dead_end_names_the_check():
    (result,) = results([POSITIONING | {"max_diameter_mm": 5.0}])
    assert result["recommended_part_id"] is None
    assert "the nearest do not pass the check “Diameter”" in result["action"]


def test_a_discontinued_part_is_judged_and_flagged_but_not_offered():
    axes = [POSITIONING, POSITIONING | {"coupling": None}]
    catalog = load_catalog()
    favourite = audit(axes, catalog)["results"]["recommended_part_id"][1]
    gone = pl.col("part_id").is_in([favourite, POSITIONING["coupling"]])
    tables = audit(axes, replace(catalog, parts=catalog.parts.with_columns(discontinued=gone)))
    assert tables["results"]["verdict"][0] == "pass"
    assert "discontinued" in tables["results"]["notes"][0]
    assert favourite not in [option["part_id"] for option in by_axis(tables["recommendations"])[1]]


def test_a_safety_coupling_without_a_setting_is_told_its_window():
    axis = {
        "axis_id": "x",
        "application": "ball_screw",
        "coupling": "EXS 150 K",
        "motor_rated_torque_nm": 20.0,
        "motor_peak_torque_nm": 60.0,
        "drive_shaft_mm": 30.0,
        "load_shaft_mm": 30.0,
        "weakest_part_torque_nm": 120.0,
    }
    settings_nm = (None, 90.0, 120.0, 89.0, 121.0)
    judged = results([axis | {"trip_torque_nm": setting_nm} for setting_nm in settings_nm])
    assert [r["verdict"] for r in judged] == ["review", "pass", "pass", "review", "fail"]
    assert "from 90 to 120 Nm" in judged[0]["reason"]
    assert (
        judged[-1]["action"]
        == "Set the trip torque to between 90 and 120 Nm; lower protects better."
    )
