"""The vectorised core against the row-by-row reference, on seeded random axes."""

import math

import pytest

from sizing.selection import search
from tests import reference
from tests.sizing.support import audit, by_axis, reference_catalog, sample

FIGURES = ("demand_lenient", "demand_strict", "capacity_lenient", "capacity_strict")


def stored(figure):
    return None if figure is None or math.isinf(figure) else pytest.approx(figure, rel=1e-9)


def test_verdicts_and_checks_agree():
    axes = sample(1, 5000)
    tables = audit([axis for axis, _ in axes])
    made = by_axis(tables["checks"])
    for (axis, installed), result in zip(axes, tables["results"].to_dicts(), strict=True):
        expected = reference.judge(axis, reference_catalog(), installed)
        assert result["verdict"] == expected.verdict, axis
        assert result["parts_matched"] == len(expected.candidates), axis
        checks = {check["check_name"]: check for check in made.get(result["axis_index"], [])}
        if checks:
            assert checks[result["governing_check"]]["status"] == result["verdict"], axis
        if not expected.checks:
            continue
        assert result["utilisation"] == stored(expected.utilisation), axis
        assert checks.keys() == expected.checks.keys(), axis
        for name, check in expected.checks.items():
            assert checks[name]["status"] == check.status, (name, axis)
            for figure in FIGURES if checks[name]["is_ratio"] else ():
                assert checks[name][figure] == stored(getattr(check, figure)), (name, figure, axis)
        governing = checks[result["governing_check"]], checks[expected.governing_check]
        assert governing[0]["is_ratio"] == governing[1]["is_ratio"], axis
        assert governing[0]["utilisation_strict"] == stored(governing[1]["utilisation_strict"]), (
            axis
        )


@pytest.mark.parametrize(
    ("seed", "count", "limits"),
    [
        (2, 250, {}),
        (3, 120, {"makers": ("Examplix", "RINGFEDER")}),
        (4, 60, {"series": ("ROTEX",)}),
    ],
)
def test_options_agree_with_brute_force(seed, count, limits, monkeypatch):
    axes = sample(seed, count)
    expected = [
        reference.options(axis, reference_catalog(), parts, **limits) for axis, parts in axes
    ]
    assert sum(map(len, expected)) > count / 20
    # A short list is tried in one go; without that shortcut it takes a fleet's rounds.
    for few_pairs in (search._FEW_PAIRS, 0):
        monkeypatch.setattr(search, "_FEW_PAIRS", few_pairs)
        offered = by_axis(audit([axis for axis, _ in axes], **limits)["recommendations"])
        for index, (axis, _) in enumerate(axes):
            options = [(option["part_id"], option["grade"]) for option in offered.get(index, [])]
            assert options == expected[index], axis
