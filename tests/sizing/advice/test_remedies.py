"""Each remedy, put into the input, gives a pass. Just past its number it does not."""

from functools import cache

import pytest

from sizing.advice.adjustments import MISALIGNMENTS
from tests.sizing.support import CASES, audited, refitted, results, sample, verdicts

# The numbers have four digits, so one step in the last is at most this much.
JUST_PAST = 1.0011


@cache
def judged():
    axes, tables = audited(sample, 1, 5000)
    cases = [case.axis for case in CASES.values()]
    drawn = zip((axis for axis, _ in axes), tables["results"].to_dicts(), strict=True)
    return [*drawn, *zip(cases, results(cases), strict=True)]


def having(column):
    found = [(axis, result) for axis, result in judged() if result[column] is not None]
    assert len(found) >= 3
    return found


def those(axes, passing):
    return [a for a, v in zip(axes, verdicts(axes), strict=True) if (v == "pass") == passing]


def test_torque_limit():
    def limited(share):
        return [
            axis | {"motor_peak_torque_nm": result["remedy_peak_torque_nm"] * share}
            for axis, result in having("remedy_peak_torque_nm")
        ]

    assert those(limited(1), passing=False) == []
    assert those(limited(JUST_PAST), passing=True) == []
    assert all(
        a["motor_peak_torque_nm"] > (a.get("motor_rated_torque_nm") or 0) for a in limited(1)
    )


def test_misalignment_scale():
    def aligned(share):
        return [
            axis
            | {
                c: axis[c] * r["remedy_misalignment_scale"] * share
                for c in MISALIGNMENTS
                if axis.get(c)
            }
            for axis, r in having("remedy_misalignment_scale")
        ]

    assert those(aligned(1), passing=False) == []
    assert those(aligned(JUST_PAST), passing=True) == []


def test_misalignments_to_reach():
    measured = [column for column in MISALIGNMENTS if column != "dial_reading_mm"]
    aligned = [
        axis | {column: result[f"remedy_{column}"] for column in measured}
        for axis, result in having("remedy_misalignment_scale")
    ]
    assert those(aligned, passing=False) == []


@pytest.mark.parametrize(
    ("end", "just_past"), [("remedy_trip_min_nm", 1 / JUST_PAST), ("remedy_trip_max_nm", JUST_PAST)]
)
def test_trip_setting(end, just_past):
    def set_to(share):
        return [axis | {"trip_torque_nm": result[end] * share} for axis, result in having(end)]

    assert those(set_to(1), passing=False) == []
    assert those(set_to(just_past), passing=True) == []


def test_spider_change():
    cases = [(a, r) for a, r in having("remedy_spider_part_id") if r["load_part_id"] is None]
    cases = [(a, r) for a, r in cases if "another check in doubt" not in r["action"]]
    changed = [refitted(axis, result, result["remedy_spider_part_id"]) for axis, result in cases]
    assert those(changed, passing=False) == []


def test_tipping_values_of_the_list():
    tips = [(axis, r) for axis, r in having("settle_value") if r["settle_in"] == "list"]
    exact = [
        a | {r["settle_column"]: r["settle_value"]} for a, r in tips if r["settle_bound"] == "is"
    ]
    tips = [(axis, r) for axis, r in tips if r["settle_bound"] != "is"]

    def filled(share):
        shares = {"at_most": share, "at_least": 1 / share}
        return [
            a | {r["settle_column"]: r["settle_value"] * shares[r["settle_bound"]]} for a, r in tips
        ]

    assert len({result["settle_column"] for _, result in tips}) >= 8
    assert exact
    assert those(exact + filled(1), passing=False) == []
    assert those(filled(JUST_PAST), passing=True) == []


def test_tipping_words_of_the_list():
    filled = [
        axis
        | {
            r["settle_column"]: {"false": False, "true": True}.get(
                r["settle_word"], r["settle_word"]
            )
        }
        for axis, r in having("settle_word")
    ]
    assert those(filled, passing=False) == []


def test_every_axis_that_does_not_pass_is_told_what_to_do():
    for axis, result in judged():
        assert (result["action"] is None) == (result["verdict"] == "pass"), axis
        assert (result["settle_column"] is not None) == (result["verdict"] == "review"), axis
