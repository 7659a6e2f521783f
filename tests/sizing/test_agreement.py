"""The vectorised core against the row-by-row reference, on seeded random axes."""

import math

import pytest

from sizing.selection import search, shortlist
from sizing.verdicts import verdict
from tests import reference
from tests.sizing.support import audit, audited, by_axis, reference_catalog, sample, thin_sample

FIGURES = ("demand_lenient", "demand_strict", "capacity_lenient", "capacity_strict")


def stored(figure):
    return None if figure is None or math.isinf(figure) else pytest.approx(figure, rel=1e-9)


@pytest.mark.parametrize("drawn", [(sample, 1, 5000), (thin_sample, 1, 1500)], ids=["full", "thin"])
def test_verdicts_and_checks_agree(drawn):
    axes, tables = audited(*drawn)
    made = by_axis(tables["checks"])
    for (axis, installed), result in zip(axes, tables["results"].to_dicts(), strict=True):
        expected = reference.judge(axis, reference_catalog(), installed)
        for name in ("verdict", "typical_verdict", "failure_risk", "holds_weight"):
            assert result[name] == getattr(expected, name), (name, axis)
        for name in ("least_torque_nm", "typical_torque_nm"):
            assert result[name] == stored(getattr(expected, name)), (name, axis)
        assert bool(result["torque_on_motor_shaft_only"]) == bool(
            expected.torque_on_motor_shaft_only
        ), axis
        motors = (result["catalog_motor_id"] or "").split("; ")
        assert motors[0] == (expected.catalog_motor_id or ""), axis
        assert result["parts_matched"] == len(expected.candidates), axis
        checks = {check["check_name"]: check for check in made.get(result["axis_index"], [])}
        if checks:
            assert checks[result["governing_check"]]["status"] == result["verdict"], axis
        if not expected.checks:
            continue
        assert result["utilisation"] == stored(expected.utilisation), axis
        assert (
            set(filter(None, (result["not_checked"] or "").split(", "))) == expected.not_checked
        ), axis
        if expected.typical_utilisation is not None:
            assert result["typical_utilisation"] == stored(expected.typical_utilisation), axis
        assert checks.keys() == expected.checks.keys(), axis
        for name, check in expected.checks.items():
            assert checks[name]["status"] == check.status, (name, axis)
            for figure in FIGURES if checks[name]["is_ratio"] else ():
                assert checks[name][figure] == stored(getattr(check, figure)), (name, figure, axis)
        if result["verdict"] == "pass" and expected.utilisation is not None:
            governing = checks[result["governing_check"]]
            assert governing["utilisation_strict"] == stored(expected.utilisation), axis


@pytest.mark.parametrize(
    ("draw", "seed", "count", "limits"),
    [
        (sample, 2, 200, {}),
        (thin_sample, 2, 60, {}),
        (sample, 3, 120, {"makers": ("Examplix", "RINGFEDER")}),
        (sample, 4, 80, {"series": ("ROTEX", "TOOLFLEX"), "max_utilisation": 0.8}),
    ],
)
def test_options_agree_with_brute_force(draw, seed, count, limits, monkeypatch):
    axes, catalog = draw(seed, count), reference_catalog()
    expected = [reference.options(axis, catalog, parts, **limits) for axis, parts in axes]
    typical = [reference.typical_part_id(axis, catalog, parts, **limits) for axis, parts in axes]
    assert sum(map(len, expected)) > count / 20
    # A short list is tried in one go; without that shortcut it takes a fleet's rounds.
    for few_pairs in (search._FEW_PAIRS, 0) if seed == 2 else (0,):
        monkeypatch.setattr(search, "_FEW_PAIRS", few_pairs)
        monkeypatch.setattr(search, "_PAIRS_PER_ROUND", few_pairs)
        monkeypatch.setattr(shortlist, "_MANY_ROWS", few_pairs)
        monkeypatch.setattr(verdict, "BATCH_PAIRS", few_pairs or 400)
        tables = audit([axis for axis, _ in axes], **limits)
        offered = by_axis(tables["recommendations"])
        for index, (axis, _) in enumerate(axes):
            options = [(option["part_id"], option["grade"]) for option in offered.get(index, [])]
            assert options == expected[index], axis
            assert tables["results"]["typical_part_id"][index] == typical[index], axis
