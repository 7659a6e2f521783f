"""The reference must be right by itself before the core is held to it."""

from collections import Counter
from dataclasses import replace
from itertools import product
from math import inf, isnan

import pytest

from tests.reference import judge, load_catalog, options, typical_part_id, with_typical_values
from tests.reference.cases import MADE_UP_CATALOG_DIR, read_cases
from tests.reference.drive_train import drive_train, mass_factors, shock_torque_nm
from tests.reference.motors import rated_torque_nm, with_motor_values
from tests.reference.random_axes import random_axes, random_thin_axes
from tests.reference.readings import exactly

BUILT_IN = load_catalog()
WITH_MADE_UP = load_catalog(MADE_UP_CATALOG_DIR)
CASE_FILES = (
    "worked-examples.csv",
    "edge-cases.csv",
    "jakob.csv",
    "verdicts.csv",
    "safety.csv",
    "drives.csv",
)
CASES = {axis_id: case for name in CASE_FILES for axis_id, case in read_cases(name).items()}
ADVICE = read_cases("advice.csv")
POSITIONING = CASES["ktr-positioning"].axis
POSITIONING_PART_ID = POSITIONING["coupling"]


def both_sides(*part_ids):
    return [(part_id, part_id) for part_id in part_ids]


def judge_case(axis_id, catalog=BUILT_IN):
    return judge(CASES[axis_id].axis, catalog, CASES[axis_id].installed)


def changed_catalog(part_id, **changes):
    parts = BUILT_IN.parts | {part_id: replace(BUILT_IN.parts[part_id], **changes)}
    return replace(BUILT_IN, parts=parts)


@pytest.mark.parametrize("axis_id", CASES)
def test_cases_get_their_expected_verdicts(axis_id):
    case, judgement = CASES[axis_id], judge_case(axis_id, WITH_MADE_UP)
    assert judgement.verdict == case.expected_verdict
    for name in case.expected_checks:
        assert judgement.checks[name].status == case.expected_verdict
    if case.expected_typical:
        assert judgement.typical_verdict == case.expected_typical
    assert (judgement.typical_verdict is None) == (judgement.verdict != "review")


def test_ktrs_picks_for_standard_motors_pass_on_water_pumps_at_least_with_typical_values():
    for axis, installed, *_ in read_cases("ktr-iec-table.csv").values():
        judgement = judge(axis | {"machine_class": "centrifugal_pump"}, BUILT_IN, installed)
        assert "pass" in (judgement.verdict, judgement.typical_verdict), axis
        assert "gear_position" not in judge(axis, BUILT_IN, installed).checks, axis


@pytest.mark.parametrize(
    ("axis_id", "check_name", "demand_nm"),
    [
        ("ktr-positioning", "rated_torque", 206.4),
        ("ktr-positioning", "peak_torque", 262.42),
        ("ktr-spindle", "rated_torque", 431.2),
        ("ktr-spindle", "peak_torque", 137.49),
        ("misumi-ball-screw", "peak_torque", 6.0),
        ("ktr-compressor", "rated_torque", 1348.5),
        ("ktr-compressor", "peak_torque", 3750.4),
        ("renold-example", "rated_torque", 89.53),
    ],
)
def test_worked_examples_give_the_makers_torques(axis_id, check_name, demand_nm):
    check = judge_case(axis_id).checks[check_name]
    assert check.demand_lenient == check.demand_strict == pytest.approx(demand_nm, rel=5e-5)


@pytest.mark.parametrize(
    ("axis_id", "catalog", "mass_factor", "shock_nm", "peak_nm"),
    [
        ("ktr-positioning", BUILT_IN, 0.3797, 54.67, 262.42),
        (
            "ktr-positioning",
            changed_catalog(POSITIONING_PART_ID, inertia_kgm2=0.00192),
            0.3852,
            55.47,
            266.27,
        ),
        ("ktr-spindle", BUILT_IN, 0.2584, 49.10, 137.49),
    ],
    ids=["positioning", "positioning-polish-edition", "spindle"],
)
def test_worked_examples_give_the_makers_steps(axis_id, catalog, mass_factor, shock_nm, peak_nm):
    train, judgement = drive_train(CASES[axis_id].axis, catalog, []), judge_case(axis_id, catalog)
    [coupling] = judgement.candidates
    assert round(mass_factors(train, coupling)[0].strict, 4) == mass_factor
    assert round(shock_torque_nm(train, coupling, exactly(1.0)).strict, 2) == shock_nm
    assert round(judgement.checks["peak_torque"].demand_strict, 2) == peak_nm


def test_compressor_gives_ktrs_rated_torque_and_mass_factor():
    train = drive_train(CASES["ktr-compressor"].axis, BUILT_IN, [])
    [coupling] = judge_case("ktr-compressor").candidates
    assert round(train.rated_torque_nm.strict) == 1029
    assert round(mass_factors(train, coupling)[0].strict, 1) == 0.7


def test_positioning_grips_443_nm_and_is_governed_by_its_peak_torque():
    judgement = judge_case("ktr-positioning")
    grip = judgement.checks["hub_grip"]
    # Only the 30 mm bore is listed, so the strict figure is that of the 32 mm side.
    assert (grip.capacity_lenient, grip.capacity_strict) == (443, 0.6 * 443)
    assert judgement.utilisation == judgement.checks["peak_torque"].utilisation
    assert judgement.utilisation == pytest.approx(262.42 / 325, rel=5e-5)


@pytest.mark.parametrize(
    ("part_id", "shaft_mm", "shaft_fit", "lenient_nm", "strict_nm"),
    [
        ("EXJ 30 98ShA C", 14, None, 30, 22),
        ("EXJ 30 72ShD C", 14, None, 26, 26),
        ("EXB 80 K", 26, None, inf, 0.6 * 150),
        ("EXB 20 C", 20, None, inf, 20),
        ("EXB 20 C", 6, None, inf, 0),
        ("EXH 24 64ShD-H C", 20, "h6", 44, 44),
        ("EXH 24 64ShD-H C", 20, "k6", inf, 44),
        ("EXH 24 64ShD-H CK", 20, "h6", inf, 44),
        ("EXH 38 64ShD-H K", 30, None, 420, 330),
        ("EXH 38 72ShD-H C", 30, None, 135, 135),
        ("EXH 38 72ShD-H C", 30, "h6", 135, 0),
    ],
)
def test_grip_follows_bore_and_fit(part_id, shaft_mm, shaft_fit, lenient_nm, strict_nm):
    shafts = {"drive_shaft_mm": shaft_mm, "load_shaft_mm": shaft_mm, "shaft_fit": shaft_fit}
    grip = judge(POSITIONING | shafts, WITH_MADE_UP, both_sides(part_id)).checks["hub_grip"]
    assert (grip.capacity_lenient, grip.capacity_strict) == (lenient_nm, strict_nm)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"motor_type_code": "exm-10"}, (5, 18, 0.0004, 19)),
        ({"motor_type_code": "EXM 10", "motor_brake_torque_nm": 6}, (5, 18, 0.0005, 19)),
        ({"motor_type_code": "EXM 10", "motor_peak_torque_nm": 3}, (3, 3, 0.0004, 19)),
        ({"motor_type_code": "EXM 10", "motor_rated_torque_nm": 20}, (20, None, 0.0004, 19)),
        ({"motor_type_code": "EXM 10", "upstream_ratio": 2}, (5, 18, 0.0004, None)),
        ({"motor_type_code": "EXM 20A"}, (11, 36, 0.0012, 24)),
        ({"motor_type_code": "EXM 20B", "motor_iec_frame": "80"}, (10, 42, None, None)),
        ({"motor_type_code": "EXM 100"}, (None, None, None, None)),
        ({"motor_type_code": "EXM 20+"}, (None, None, None, None)),
        ({"motor_iec_frame": "225S/M", "rated_speed_rpm": 2000}, (None, None, None, 55)),
        ({"motor_iec_frame": "225S/M", "rated_speed_rpm": 1470}, (None, None, None, 60)),
        ({"motor_iec_frame": "225S/M"}, (None, None, None, None)),
        ({"motor_iec_frame": "D160L"}, (None, None, None, 42)),
        ({"motor_iec_frame": "160L", "rated_speed_rpm": 399}, (None, None, None, None)),
        ({"motor_iec_frame": "315L", "rated_speed_rpm": 1485}, (None, None, None, None)),
        ({"motor_iec_frame": "284TSC"}, (None, None, None, 41.275)),
        ({"motor_iec_frame": "56C", "motor_power_kw": 0.12}, (None, None, None, 15.875)),
        ({"motor_iec_frame": "56", "motor_power_kw": 0.25}, (None, None, None, 15.875)),
        ({"motor_iec_frame": "56", "motor_power_kw": 0.18}, (None, None, None, 9)),
        ({"motor_iec_frame": "112M", "motor_type_code": "DRN112M4"}, (None, None, None, 28)),
        ({"motor_iec_frame": "112M", "motor_type_code": "SK 112MP/4"}, (None, None, None, 28)),
        ({"motor_iec_frame": "112M", "machine_text": "gear pump"}, (None, None, None, 28)),
        ({"motor_iec_frame": "112M", "motor_type_code": "R77 DRN112M4"}, (None,) * 4),
        ({"motor_iec_frame": "112M", "motor_type_code": "SK 42-112MP/4"}, (None,) * 4),
        ({"motor_iec_frame": "112M", "machine_text": "conveyor geared motor"}, (None,) * 4),
    ],
)
def test_motor_and_frame_fill_only_what_they_know(cells, expected):
    axis = with_motor_values(cells, WITH_MADE_UP)
    torques = ("motor_rated_torque_nm", "motor_peak_torque_nm")
    assert tuple(map(axis.get, (*torques, "motor_inertia_kgm2", "drive_shaft_mm"))) == expected


@pytest.mark.parametrize(
    ("axis_id", "risk"),
    [
        ("slipping", "overload"),
        ("too-hot", "overload"),
        ("lift", "wear"),
        ("margin-only", "margin"),
        ("wrong-reason", "fit"),
        ("in-review", None),
    ],
)
def test_failures_get_their_risk(axis_id, risk):
    assert judge(ADVICE[axis_id].axis, BUILT_IN, ADVICE[axis_id].installed).failure_risk == risk


def offered_parts(axis_id):
    axis, installed, *_ = ADVICE[axis_id]
    return [BUILT_IN.parts[part_id] for part_id, _ in options(axis, BUILT_IN, installed)]


def test_options_are_strong_enough_and_keep_a_lift_fail_safe():
    assert offered_parts("margin-only")[0].rated_torque_nm >= 260
    assert min(part.rated_torque_nm for part in offered_parts("peak-alone")) >= 255
    assert {part.fail_safe for part in offered_parts("lift")} == {True}


def test_options_keep_to_the_highest_utilisation():
    axis, installed, *_ = ADVICE["harder-spider"]

    def utilisations(**limit):
        offered = options(axis, BUILT_IN, installed, **limit)
        return [judge(axis, BUILT_IN, both_sides(part_id)).utilisation for part_id, _ in offered]

    assert max(utilisations(max_utilisation=0.6)) <= 0.6 < max(utilisations())


def test_a_typical_part_is_named_only_if_typical_values_do_not_pass():
    axis, installed, *_ = ADVICE["overloaded-thin-row"]
    typical_part = both_sides(typical_part_id(axis, BUILT_IN, installed))
    assert judge(axis, BUILT_IN, typical_part).typical_verdict in ("pass", "review")
    axis, installed, *_ = CASES["stiffness-unknown"]
    assert typical_part_id(axis, BUILT_IN, installed) is None


def test_an_axis_without_a_known_part_is_unfitted_or_in_review():
    assert judge(POSITIONING | {"coupling": None}, BUILT_IN, []).verdict == "unfitted"
    assert judge(POSITIONING | {"coupling": "PROTEX 19 S"}, BUILT_IN, []).verdict == "review"


def test_hubs_that_cannot_be_mounted_are_dropped_before_candidates_must_agree():
    keyed, slipping = "ROTEX GS 38 98ShA 1.0", "ROTEX GS 38 98ShA 2.5"
    assert judge(POSITIONING, BUILT_IN, both_sides(POSITIONING_PART_ID, keyed)).verdict == "pass"
    assert judge(POSITIONING, BUILT_IN, both_sides(keyed, slipping)).verdict == "fail"
    disagreeing = both_sides(POSITIONING_PART_ID, slipping)
    assert judge(POSITIONING, BUILT_IN, disagreeing).verdict == "review"


def test_a_passing_axis_gets_no_options():
    assert options(POSITIONING, BUILT_IN, both_sides(POSITIONING_PART_ID)) == []


def test_a_change_of_spider_comes_first_unless_it_is_discontinued():
    axis, installed, *_ = CASES["70-degrees"]
    harder_spider = ("ROTEX GS 38 57ShD 6.0 light", "pass")
    assert options(axis, BUILT_IN, installed)[0] == harder_spider
    without_it = changed_catalog(harder_spider[0], discontinued=True)
    assert harder_spider not in options(axis, without_it, installed)


def test_misumis_example_selects_its_part():
    axis = CASES["misumi-ball-screw"].axis | {"coupling": None}
    assert options(axis, BUILT_IN, [], makers=["MISUMI"]) == [("GCPW39", "review")]


@pytest.fixture(scope="module")
def random_judgements():
    axes = random_axes(1, 3000, WITH_MADE_UP) + random_thin_axes(1, 1000, WITH_MADE_UP)
    return [judge(axis, WITH_MADE_UP, installed) for axis, installed in axes]


def test_random_axes_repeat_with_their_seed():
    for draw in (random_axes, random_thin_axes):
        assert draw(7, 50, BUILT_IN) == draw(7, 50, BUILT_IN)


@pytest.mark.parametrize("draw", [random_axes, random_thin_axes])
def test_random_axes_are_valid_and_keep_their_cells_beside_typical_values(draw):
    for axis, installed in draw(2, 300, WITH_MADE_UP):
        rated_nm, peak_nm = rated_torque_nm(axis), axis.get("motor_peak_torque_nm")
        assert rated_nm or peak_nm or "motor_type_code" in axis or axis["application"] == "encoder"
        assert (rated_nm or 0) <= (peak_nm or inf)
        typical = with_typical_values(axis, WITH_MADE_UP, installed)
        assert typical.items() >= axis.items()


def test_random_axes_reach_every_typical_verdict_with_and_without_a_catalog_motor(
    random_judgements,
):
    reached = {(each.typical_verdict, each.catalog_motor_id is None) for each in random_judgements}
    assert reached == set(product(("pass", "review", "fail", None), (True, False)))


def test_random_axes_reach_every_verdict(random_judgements):
    counts = Counter(judgement.verdict for judgement in random_judgements)
    assert counts.keys() == {"pass", "review", "fail", "unfitted"}
    assert min(counts.values()) > 0.06 * len(random_judgements)


def test_random_axes_reach_every_status_of_every_check(random_judgements):
    three_way = (
        *("rated_torque", "peak_torque", "hub_material", "temperature", "bore", "hub_grip"),
        *("speed", "misalignment", "length", "diameter", "twist", "resonance"),
        *("trip_range", "trip_margin", "trip_protection"),
        *("stall", "overload", "emergency_stop", "backlash", "fail_safe", "plug_in"),
        *("spider_wear", "shaft_gap"),
    )
    two_way = ("keyway", "fit")
    reached = {
        (name, check.status)
        for judgement in random_judgements
        for name, check in judgement.checks.items()
    }
    assert reached == {
        *((name, status) for name in three_way + two_way for status in ("pass", "fail")),
        *((name, "review") for name in (*three_way, "method", "gear_position", "periodic_torque")),
        ("periodic_torque", "pass"),
    }


def test_random_axes_reach_every_reason_for_not_checked(random_judgements):
    reached = {name for judgement in random_judgements for name in judgement.not_checked}
    assert reached == {
        *("bore", "rated_torque", "speed", "misalignment", "emergency_stop", "fit"),
        *("trip_protection", "spider_wear", "periodic_torque", "atex"),
    }


def test_no_figure_is_nan_and_no_lenient_demand_is_the_higher(random_judgements):
    for judgement in random_judgements:
        for check in judgement.checks.values():
            if check.utilisation is not None:
                assert not any(isnan(figure) for figure in check[1:])
                assert check.demand_lenient <= check.demand_strict
