"""What must hold for any axis, tried on seeded random ones."""

import random
from functools import cache

import pytest
from polars.testing import assert_frame_equal

from schemas.results import STATUSES
from tests.sizing.support import POSITIONING, audit, results, sample, verdicts


@cache
def judged():
    """Fitted axes, each with its verdict."""
    axes = [axis for axis, _ in sample(5, 2000) if axis.get("coupling")]
    return list(zip(axes, verdicts(axes), strict=True))


# With the first empty, the second is taken at its word.
STANDS_IN = {
    "starts_per_min": "shock_factor",
    "load_inertia_kgm2": "load_inertia_ratio",
    "moving_mass_kg": "load_inertia_ratio",
    "motor_inertia_kgm2": "load_inertia_ratio",
    "motor_peak_torque_nm": "motor_type_code",
}


def is_valid(axis):
    rated_nm, peak_nm = axis.get("motor_rated_torque_nm"), axis.get("motor_peak_torque_nm")
    if rated_nm is None and axis.get("motor_power_kw") and axis.get("rated_speed_rpm"):
        rated_nm = 9550 * axis["motor_power_kw"] / axis["rated_speed_rpm"]
    if rated_nm and peak_nm:
        return rated_nm <= peak_nm
    return bool(rated_nm or peak_nm) or axis.get("application") == "encoder"


def moves(column, change, only=lambda axis: True):
    """Each axis that has `column`, with its verdict before and after `change`."""
    cases = [
        (axis | {column: change(axis[column])}, verdict)
        for axis, verdict in judged()
        if axis.get(column) is not None and only(axis)
    ]
    cases = [(axis, verdict) for axis, verdict in cases if is_valid(axis)]
    after = verdicts([axis for axis, _ in cases])
    return [(axis, old, new) for (axis, old), new in zip(cases, after, strict=True)]


@pytest.mark.parametrize(
    "column",
    [
        "motor_rated_torque_nm",
        "motor_peak_torque_nm",
        "load_torque_nm",
        "load_peak_torque_nm",
        "radial_misalignment_mm",
        "angular_misalignment_deg",
        "axial_misalignment_mm",
        "ambient_temp_c",
    ],
)
def test_more_load_never_improves_a_verdict(column):
    rng = random.Random(column)
    changed = moves(
        column,
        lambda value: value * rng.choice([1.01, 1.3, 2, 4]),
        only=lambda axis: column != "ambient_temp_c" or 20 <= axis[column] < 250,
    )
    assert [axis for axis, old, new in changed if STATUSES.index(new) < STATUSES.index(old)] == []
    assert any(old != new for _, old, new in changed)


@pytest.mark.parametrize(
    "column",
    [
        "motor_inertia_kgm2",
        "load_inertia_kgm2",
        "moving_mass_kg",
        "motor_peak_torque_nm",
        "starts_per_min",
    ],
)
def test_blanking_a_value_never_turns_a_fail_into_a_pass(column):
    changed = moves(
        column,
        lambda _: None,
        only=lambda axis: STANDS_IN.get(column) not in axis,
    )
    assert [axis for axis, old, new in changed if (old, new) == ("fail", "pass")] == []
    assert any(old != new for _, old, new in changed)


def test_the_exception_is_a_given_shock_factor_which_only_a_start_rate_can_raise():
    axis = POSITIONING | {"shock_factor": 1.0}
    busy, unknown = results([axis | {"starts_per_min": rate} for rate in (400.0, None)])
    assert (busy["verdict"], unknown["verdict"]) == ("fail", "pass")
    assert "shock factor is trusted" in unknown["assumptions"]


def test_row_order_changes_nothing():
    axes = [axis for axis, _ in sample(5, 2000)]
    first, second = audit(axes), audit(random.Random(0).sample(axes, len(axes)))
    for name, key in (("results", ()), ("checks", ("check_name",)), ("recommendations", ("rank",))):
        assert_frame_equal(
            *(tables[name].drop("axis_index").sort("axis_id", *key) for tables in (first, second))
        )


def test_an_option_once_installed_has_its_grade():
    axes = [axis for axis, _ in sample(5, 2000)]
    options = audit(axes)["recommendations"].to_dicts()
    refitted = [axes[option["axis_index"]] | {"coupling": option["part_id"]} for option in options]
    grades = {(o["grade"], v) for o, v in zip(options, verdicts(refitted), strict=True)}
    # An option on an unknown shaft is held at review, which an installed part is not.
    assert grades - {("review", "pass")} == {("pass", "pass"), ("review", "review")}
