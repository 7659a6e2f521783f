"""What must hold for any axis, tried on seeded random ones."""

import random
from collections import defaultdict
from functools import cache

import pytest
from polars.testing import assert_frame_equal

from schemas.axes import AXIS_COLUMNS
from schemas.results import STATUSES
from tests.sizing.support import (
    POSITIONING,
    audit,
    audited,
    by_axis,
    refitted,
    results,
    sample,
    verdicts,
)

SAMPLE = (sample, 1, 5000)
AXES_PER_CHANGE = 500
LOADS = (
    "motor_rated_torque_nm",
    "motor_peak_torque_nm",
    "load_torque_nm",
    "load_peak_torque_nm",
    "motor_brake_torque_nm",
    "radial_misalignment_mm",
    "angular_misalignment_deg",
    "axial_misalignment_mm",
    "ambient_temp_c",
)
# With the first empty, the second is taken at its word.
STANDS_IN = {
    "starts_per_min": "shock_factor",
    "load_inertia_kgm2": "load_inertia_ratio",
    "moving_mass_kg": "load_inertia_ratio",
    "motor_inertia_kgm2": "load_inertia_ratio",
    "motor_peak_torque_nm": "motor_type_code",
}
IGNORABLE = {
    "operating_factor": 9.0,
    "shock_factor": 3.0,
    "load_peak_torque_nm": 1e6,
    "fit_clearance_mm": 0.033,
}


def is_valid(axis):
    rated_nm, peak_nm = axis.get("motor_rated_torque_nm"), axis.get("motor_peak_torque_nm")
    if rated_nm is None and axis.get("motor_power_kw") and axis.get("rated_speed_rpm"):
        rated_nm = 9550 * axis["motor_power_kw"] / axis["rated_speed_rpm"]
    if rated_nm and peak_nm:
        return rated_nm <= peak_nm
    return bool(rated_nm or peak_nm) or axis.get("application") == "encoder"


def changes(axis, rng):
    """Each kind of change that suits `axis`, with the cells that it sets."""
    for column in LOADS:
        # Cold is a load too.
        is_cold = column == "ambient_temp_c" and not 20 <= axis.get(column, 0) < 250
        if axis.get(column) and not is_cold:
            yield ("more", column), {column: axis[column] * rng.choice([1.01, 1.3, 2, 4])}
    if axis.get("motor_inertia_kgm2") and not axis.get("motor_brake_torque_nm"):
        yield (
            ("more", "a brake"),
            {"motor_brake_torque_nm": 2 * axis.get("motor_peak_torque_nm", 1.0)},
        )
    for column in ("is_vertical", "can_jam"):
        if not axis.get(column):
            yield ("more", column), {column: True}
    for column, other in STANDS_IN.items():
        if column in axis and other not in axis:
            yield ("blank", column), {column: None}
    for column, value in IGNORABLE.items():
        if axis.get(column) != value:
            yield ("given", column), {column: value}


@cache
def changed():
    """For each kind of change: the changed axes, with their results and checks before and after.

    All go through one audit, since most of an audit's time is the same for any number of axes.
    """
    axes, before = audited(*SAMPLE)
    rng, cases = random.Random(0), defaultdict(list)
    for (axis, installed), result in zip(axes, before["results"].to_dicts(), strict=True):
        for kind, cells in changes(axis, rng) if installed else ():
            if len(cases[kind]) < AXES_PER_CHANGE and is_valid(axis | cells):
                cases[kind].append((axis | cells, result))
    after = audit([axis for each in cases.values() for axis, _ in each])
    new_results = iter(after["results"].to_dicts())
    old_checks, new_checks = (
        by_axis(tables["checks"].drop("run_id")) for tables in (before, after)
    )

    def with_checks(result, checks):
        figures = [check | {"axis_index": 0} for check in checks[result["axis_index"]]]
        return result | {"checks": figures}

    return {
        kind: [
            (axis, with_checks(old, old_checks), with_checks(next(new_results), new_checks))
            for axis, old in each
        ]
        for kind, each in cases.items()
    }


def moves(*kind):
    found = [(axis, old["verdict"], new["verdict"]) for axis, old, new in changed()[kind]]
    assert any(old != new for _, old, new in found)
    return found


@pytest.mark.parametrize("load", [*LOADS, "a brake", "is_vertical", "can_jam"])
def test_more_load_never_improves_a_verdict(load):
    assert [
        axis for axis, old, new in moves("more", load) if STATUSES.index(new) < STATUSES.index(old)
    ] == []


@pytest.mark.parametrize("column", STANDS_IN)
def test_blanking_a_value_never_turns_a_fail_into_a_pass(column):
    assert [
        axis for axis, old, new in moves("blank", column) if (old, new) == ("fail", "pass")
    ] == []


@pytest.mark.parametrize("column", IGNORABLE)
def test_an_input_changes_a_figure_or_is_reported_as_unused(column):
    outcomes = defaultdict(list)
    for axis, old, new in changed()["given", column]:
        # An unbounded demand would hide what the input does.
        if any(check["is_ratio"] and check["demand_strict"] is None for check in old["checks"]):
            continue
        is_reported = AXIS_COLUMNS[column].label.en.lower() in (new["notes"] or "").lower()
        will_trip = column == "load_peak_torque_nm" and "It will trip" in (new["notes"] or "")
        outcomes[old["checks"] != new["checks"], is_reported or will_trip].append(axis)
    assert outcomes[False, False] == []
    assert outcomes[True, False]
    assert outcomes[False, True]


def test_the_exception_is_a_given_shock_factor_which_only_a_start_rate_can_raise():
    axis = POSITIONING | {"shock_factor": 1.0}
    busy, unknown = results([axis | {"starts_per_min": rate} for rate in (400.0, None)])
    assert (busy["verdict"], unknown["verdict"]) == ("fail", "pass")
    assert "shock factor is trusted" in unknown["assumptions"]
    assert "given shock factor of 1 is not used" in busy["notes"]


def test_neither_order_nor_neighbours_change_a_row():
    axes, first = audited(*SAMPLE)
    some = random.Random(0).sample([axis for axis, _ in axes], 1000)
    second, names = audit(some), [axis["axis_id"] for axis in some]
    first = {
        name: rows.filter(rows["axis_id"].is_in(names))
        for name, rows in first.items()
        if "axis_id" in rows
    }
    for name, key in (("results", ()), ("checks", ("check_name",)), ("recommendations", ("rank",))):
        assert_frame_equal(
            *(tables[name].drop("axis_index").sort("axis_id", *key) for tables in (first, second))
        )


def test_an_option_once_installed_has_its_grade():
    axes, tables = audited(*SAMPLE)
    options = tables["recommendations"].to_dicts()
    judged = tables["results"].to_dicts()
    after = verdicts(
        [refitted(axes[o["axis_index"]][0], judged[o["axis_index"]], o["part_id"]) for o in options]
    )
    grades = {(option["grade"], verdict) for option, verdict in zip(options, after, strict=True)}
    # An option on an unknown shaft is held at review, which an installed part is not.
    assert grades - {("review", "pass")} == {("pass", "pass"), ("review", "review")}
