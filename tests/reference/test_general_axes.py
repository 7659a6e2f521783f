"""The rules for general axes that a verdict alone does not show, worked out from the method."""

import pytest

from tests.reference import judge, load_catalog, options, with_typical_values
from tests.reference.cases import read_cases

CATALOG = load_catalog()
DRIVES = read_cases("drives.csv")
NAMEPLATE = {"motor_power_kw": 10.0, "rated_speed_rpm": 955.0, "application": "general"}  # 100 Nm


def judge_drive(axis_id, **cells):
    return judge(DRIVES[axis_id].axis | cells, CATALOG, DRIVES[axis_id].installed)


def judge_part(part_id, **cells):
    return judge(NAMEPLATE | cells, CATALOG, [(part_id, part_id)])


def offered(axis, installed=(), **limits):
    found = options(axis, CATALOG, list(installed), **limits)
    assert found
    return [CATALOG.parts[part_id] for part_id, _ in found]


@pytest.mark.parametrize(
    ("machine_class", "least_nm", "typical_nm"),
    [
        (None, 80, pytest.approx(100 * 2.0 * 1.2)),
        ("centrifugal_pump", 80, pytest.approx(100 * 1.5 * 1.2)),
        ("crusher", 150, pytest.approx(100 * 3.12 * 1.2)),
        ("reciprocating_compressor", 100, None),
    ],
)
def test_an_axis_without_a_coupling_gets_two_torques(machine_class, least_nm, typical_nm):
    judgement = judge(NAMEPLATE | {"machine_class": machine_class}, CATALOG, [])
    assert (judgement.least_torque_nm, judgement.typical_torque_nm) == (least_nm, typical_nm)
    assert judgement.torque_on_motor_shaft_only


def test_the_two_torques_follow_a_known_gear():
    judgement = judge(NAMEPLATE | {"upstream_ratio": 10.0}, CATALOG, [])
    assert (judgement.least_torque_nm, judgement.torque_on_motor_shaft_only) == (800, False)


def test_only_lifts_holds_on_a_servo_axis():
    servo = {"application": "ball_screw", "motor_class": "servo"}
    part_id = "ROTEX GS 38 98ShA 6.0 light"
    assert judge_part(part_id, **servo, machine_class="hoist").holds_weight
    assert not judge_part(part_id, **servo, is_vertical=True).holds_weight
    assert judge_part(part_id, **servo, machine_class="crusher") == judge_part(part_id, **servo)


@pytest.mark.parametrize(("bore_mm", "verdict"), [(28, "pass"), (30, "review")])
def test_a_bore_for_the_motors_shaft_tells_the_side(bore_mm, verdict):
    name = f"ROTEX 42 92ShA 1 St - Ø{bore_mm} 1 St - Ø50"
    assert judge_drive("conveyor-big-coupling", coupling=name).verdict == verdict


def test_a_geared_motor_does_not_pass_with_typical_values():
    judgement = judge_drive("conveyor-small-coupling", motor_type_code="R77 DRN112M4")
    assert (judgement.verdict, judgement.typical_verdict) == ("review", "review")


def test_the_output_speed_of_a_geared_motor_bounds_its_torque():
    geared = {"motor_type_code": "R77 DRN112M4", "rated_speed_rpm": 399.0, "motor_power_kw": 1.0}
    assert judge_drive("conveyor-big-coupling", **geared).verdict == "pass"


def test_a_coupling_that_is_not_on_the_motor_waits_for_its_ratio():
    judgement = judge_drive("water-pump", on_motor_shaft=False)
    assert (judgement.checks["gear_position"].status, judgement.typical_verdict) == ("review",) * 2
    with_ratio = judge_drive("water-pump", on_motor_shaft=False, upstream_ratio=2.0)
    assert "gear_position" not in with_ratio.checks


def test_no_missing_shaft_is_the_motors_beside_an_oversize_part():
    def typical_shafts_mm(axis_id, **cells):
        axis, installed, *_ = DRIVES[axis_id]
        typical = with_typical_values(axis | cells, CATALOG, installed)
        return typical.get("drive_shaft_mm"), typical.get("load_shaft_mm")

    assert typical_shafts_mm("conveyor-small-coupling", motor_iec_frame=None) == (28, 28)
    assert typical_shafts_mm("bore-above-motor-shaft", motor_iec_frame=None) == (None, None)
    assert typical_shafts_mm("bore-above-motor-shaft") == (28, None)


@pytest.mark.parametrize(
    ("part_id", "gap_mm", "status"),
    [
        ("POLY-NORM 48 AZR 140", 141, "pass"),
        ("POLY-NORM 48 AZR 140", 135, "review"),
        ("POLY-NORM 48 AZR 140", 146, "fail"),
        ("ROTEX 38 92ShA 1 GJL", 114 / 4, "pass"),
        ("ROTEX 38 92ShA 1 GJL", 114 / 2, "review"),
        ("ROTEX 38 92ShA 1 GJL", 58, "fail"),
        ("Tyreflex TY80 B", 10, "review"),
    ],
)
def test_the_gap_is_held_to_the_spacer_or_the_length(part_id, gap_mm, status):
    assert judge_part(part_id, shaft_gap_mm=gap_mm).checks["shaft_gap"].status == status


def test_the_gap_picks_the_spacer_that_the_name_leaves_open():
    lengths = [(f"POLY-NORM 48 AZR {mm}",) * 2 for mm in (100, 140)]
    [coupling] = judge(NAMEPLATE | {"shaft_gap_mm": 140.0}, CATALOG, lengths).candidates
    assert coupling.drive.spacer_mm == 140


def test_what_is_not_checked_is_named():
    judgement = judge_drive("some-compressor", spider_wear_mm=1.0, explosive_atmosphere=True)
    assert judgement.not_checked == {"misalignment", "periodic_torque", "spider_wear", "atex"}
    assert judge_drive("water-pump").not_checked == {"misalignment"}


def test_a_peak_below_the_maximum_torque_fails_by_its_margin():
    assert judge_drive("fan-polynorm-peak").failure_risk == "margin"
    assert judge_drive("fan-polynorm-peak", motor_peak_torque_nm=1300.0).failure_risk == "overload"


def test_a_worn_spider_is_replaced_by_one_of_the_same_kind():
    axis, installed, *_ = DRIVES["worn-spider"]
    assert judge_drive("worn-spider").failure_risk == "wear"
    assert offered(axis, installed)[0].part_id == axis["coupling"]


def test_a_pump_gets_ordinary_parts_for_its_usual_shaft_unless_none_is_wanted():
    pump = NAMEPLATE | {"machine_class": "centrifugal_pump"}
    for part in offered(pump):
        assert part.is_ordinary
        assert part.bore_max_mm >= 42
        assert (part.spacer_mm, part.variant == "64ShD") == (None, False)
    assert offered(pump, series=["ROTEX GS"])[0].series == "ROTEX GS"
    assert {part.spacer_mm for part in offered(pump | {"shaft_gap_mm": 140.0})} == {140}


def test_a_hoist_gets_fail_safe_parts_and_steel_hubs_first():
    parts = offered(NAMEPLATE | {"machine_class": "hoist"})
    assert {part.fail_safe for part in parts} == {True}
    assert parts[0].hub_material == "steel"


def test_no_option_is_weaker_than_an_oversize_part():
    axis, installed, *_ = DRIVES["no-class-big-coupling"]
    parts = offered(axis | {"spider_wear_mm": 9.0, "load_shaft_mm": 28.0}, installed)
    assert min(part.rated_torque_nm for part in parts) >= 410
