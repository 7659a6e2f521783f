"""The advice of tests/cases/advice.csv, and each remedy applied as its sentence words it."""

import re
from functools import cache

import pytest

from flows.catalog.load import load_catalog
from schemas.axes import AXIS_COLUMNS
from tests.reference.cases import read_cases
from tests.sizing.support import audit, audited, by_axis, refitted, sample, thin_sample, verdicts

PARTS = {part["part_id"]: part for part in load_catalog().parts.to_dicts()}


@cache
def advised():
    tables = audit([case.axis for case in read_cases("advice.csv").values()], load_catalog())
    options = by_axis(tables["recommendations"])
    return {
        result["axis_id"]: result | {"options": options.get(result["axis_index"], [])}
        for result in tables["results"].to_dicts()
    }


@pytest.mark.parametrize(
    ("axis_id", "risk"),
    [
        ("margin-only", "margin"),
        ("slipping", "overload"),
        ("too-hot", "overload"),
        ("lift", "wear"),
    ],
)
def test_risk(axis_id, risk):
    assert advised()[axis_id]["failure_risk"] == risk


@pytest.mark.parametrize(
    ("axis_id", "column", "said", "unsaid"),
    [
        ("lift", "action", "^Align", "Fit "),
        ("overloaded-thin-row", "reason", "200 Nm.*42 Nm", "shaft"),
        (
            "angle-only",
            "action",
            r"^Align .* 0\.5° angular \(0\.87 mm per 100 mm\)\.$",
            "radial|fit",
        ),
        ("in-review", "action", "^Read the inertia ratio", "(?i)fit "),
        (
            "harder-spider",
            "cautions",
            "from 0.14 to 0.04 mm, and the alignment was not measured",
            "^$",
        ),
        ("crippling-limit", "action", "^Fit", "limit"),
        ("no-drive", "action", "^Change the spider", "limit"),
        ("offset-only", "action", r"0\.03 mm radial\.$", "angular"),
        ("angle-not-offset", "action", r"0\.4° angular", "radial"),
        ("align-as-well", "action", "^Align .* limit the motor's peak torque", "^$"),
        ("wrong-question", "action", "^Look up .* “Peak motor torque”", "^$"),
        ("wrong-reason", "reason", "^The coupling has backlash", "Shaft"),
    ],
)
def test_sentence(axis_id, column, said, unsaid):
    sentence = advised()[axis_id][column]
    assert re.search(said, sentence)
    assert not re.search(unsaid, sentence)


@pytest.mark.parametrize(
    ("axis_id", "options", "least_nm"),
    [
        ("same-strength-no-cure", 3, 181),
        ("margin-only", 1, 260),
        ("peak-alone", 3, 255),
        ("lathe-no-peak", 3, 58),
    ],
)
def test_no_option_is_too_weak(axis_id, options, least_nm):
    offered = advised()[axis_id]["options"][:options]
    assert min(PARTS[option["part_id"]]["rated_torque_nm"] for option in offered) >= least_nm


def test_a_lift_keeps_a_fail_safe_coupling():
    assert {PARTS[option["part_id"]]["fail_safe"] for option in advised()["lift"]["options"]} == {
        True
    }


def test_differences_name_what_is_lost():
    differences = advised()["margin-only"]["options"][0]["differences"]
    for words in (
        "Rated torque 260 → ",
        "Ø84 in place of Ø65",
        "damping is lost",
        "fail-safe",
    ):
        assert words in differences


NUMBER = r"([0-9.]+)"


def as_worded(axis, result):
    """For each remedy that the action names, its name and the axis once that is carried out."""
    action = f"{result['action']} {result['cautions'] or ''}"
    aligned = {
        column: float(found[1])
        for column, words in (
            ("radial_misalignment_mm", " mm radial"),
            ("angular_misalignment_deg", "° angular"),
            ("axial_misalignment_mm", " mm axial"),
        )
        if (found := re.search(NUMBER + words, action))
    }
    # A review's alignment is one more way out. A failure's goes with whatever else is done.
    done = axis | aligned if result["verdict"] == "fail" else axis
    if aligned and not re.search("as well|another check in doubt", action):
        yield "align", axis | aligned
    if found := re.search(f"peak torque to {NUMBER} Nm", action):
        yield "limit", done | {"motor_peak_torque_nm": float(found[1])}
    if found := re.search(f"trip torque to between {NUMBER} and {NUMBER} Nm", action):
        yield from (("trip", done | {"trip_torque_nm": float(end)}) for end in found.groups())
    if (found := re.search(r"spider alone, to (\S+?)[. ]", action)) and not result["load_part_id"]:
        assert found[1] in result["remedy_spider_part_id"]
        yield "spider", refitted(done, result, result["remedy_spider_part_id"])
    if re.search(f"[Ff]it {re.escape(result['recommended_order_code'] or '?')}\\.", action):
        yield "fit", refitted(done, result, result["recommended_order_code"])


def test_each_remedy_as_worded_gives_a_pass():
    axes, tables = audited(sample, 1, 5000)
    cases = [
        case
        for (axis, _), result in zip(axes, tables["results"].to_dicts(), strict=True)
        if result["action"]
        for case in as_worded(axis, result)
    ]
    assert {name for name, _ in cases} == {"align", "limit", "trip", "spider", "fit"}
    after = verdicts([axis for _, axis in cases])
    assert [case for case, verdict in zip(cases, after, strict=True) if verdict != "pass"] == []


def test_targets_can_be_set_with_a_dial_gauge():
    actions = audited(sample, 1, 5000)[1]["results"]["action"].drop_nulls()
    for unit, step, finest in ((" mm (?:radial|axial)", 0.01, 0.02), ("° angular", 0.05, 0.05)):
        targets = actions.str.extract(NUMBER + unit).drop_nulls().cast(float)
        assert targets.min() >= finest
        assert (targets / step - (targets / step).round()).abs().max() < 1e-6


def test_no_sentence_shows_a_columns_name_without_its_label():
    results = audited(sample, 1, 5000)[1]["results"]
    bare = rf"(?:^|[^(])\b(?:{'|'.join(name for name in AXIS_COLUMNS if '_' in name)})\b"
    for column in ("reason", "action", "cautions", "notes", "assumptions", "typical_reason"):
        assert results.filter(results[column].str.contains(bare))[column].to_list() == []


def test_an_order_waits_for_shafts_that_are_unknown_or_only_typical():
    pump = {"application": "general", "motor_power_kw": 7.5, "rated_speed_rpm": 1455.0}
    shafts = [{}, {"drive_shaft_mm": 38.0}, {"drive_shaft_mm": 38.0, "load_shaft_mm": 32.0}]
    rows = [pump | each | {"axis_id": "P"} for each in shafts]
    actions = audit(rows, assume_typical=True)["results"]["action"]
    assert actions.str.contains("(?i)measure the shafts").to_list() == [True, True, False]


FIRST_WORDS = {
    *("Align", "Ask", "Change", "Check", "Decide", "Enter", "Fill", "Find", "Fit", "Get"),
    *("Limit", "Look", "Measure", "Name", "Read", "Set", "Write"),
}


@pytest.mark.parametrize("drawn", [(sample, 1, 5000), (thin_sample, 1, 1500)], ids=["full", "thin"])
def test_an_action_is_short_and_starts_with_the_thing_to_do(drawn):
    results = audited(*drawn)[1]["results"]
    words = results["action"].drop_nulls().str.split(" ")
    assert words.list.len().max() <= 40
    assert set(words.list.first()) <= FIRST_WORDS
    unfitted = results.filter(verdict="unfitted")
    assert unfitted["action"].str.starts_with("Find out which coupling is fitted.").all()
    # What found no room is not lost.
    assert results["cautions"].str.contains("^(Or|If) ").any()
