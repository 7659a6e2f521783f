"""Filling an empty cell with a value that the result allowed for turns no pass and no fail.

The ranges here are those of docs/method.md. The cells that it lists under "Where a pass rests on
trust" are not filled, and a check that was in `not_checked` may turn a pass.
"""

import random
from collections import Counter

from tests.sizing.support import audited, by_axis, catalog, judged_only, sample, thin_sample

SHOCKS = ("light", "medium", "heavy")
CLASSES = {row["machine_class"]: row for row in catalog().machines.to_dicts()}
FILLS_PER_AXIS = 3


def allowed_values(result, terms, rng):
    """For each cell, a value within the range that was assumed for it."""

    def between(low, high):
        return rng.choice([low, high, rng.uniform(low, high)])

    def of_class(name, otherwise):
        cell = CLASSES.get(result["machine_class"], {}).get(name) if is_general else None
        return otherwise if cell is None else cell

    is_general = result["application"] == "general" or "as a general drive" in result["assumptions"]
    ratio, peak_nm = result["upstream_ratio"] or 1, result["motor_peak_torque_nm"]
    lightest, heaviest = (SHOCKS.index(of_class(*end)) for end in ENDS)
    inertia_kgm2 = (result["motor_inertia_kgm2"] or 0.01) * 10 ** rng.uniform(-2, 2)
    values = {
        "ambient_temp_c": between(20.0, 40.0),
        "shaft_fit": "k6" if "k6 fit" in result["assumptions"] else rng.choice(["k6", "h6"]),
        "drive_shaft_mm": float(rng.randrange(5, 90)),
        "load_shaft_mm": float(rng.randrange(5, 90)),
        "load_cycle": rng.choice(["pulsating", "alternating"]),
        "can_jam": of_class("can_jam", rng.random() < 0.5),
        "motion": rng.choice(["uniform", "nonuniform"]),
        "stiffness_need": rng.choice(["normal", "high", "highest"]),
        "running_hours_per_day": between(0.5, 24.0),
        "shock": rng.choice(SHOCKS[lightest : heaviest + 1]),
        "starts_per_min": between(0.0, of_class("max_starts_per_h", 800) / 60),
        "starts_under_load": of_class("starts_under_load", rng.random() < 0.5),
        "motor_inertia_kgm2": inertia_kgm2,
        "load_inertia_kgm2": inertia_kgm2,
        "load_inertia_ratio": 10 ** rng.uniform(-2, 2),
    }
    if terms["T_AN.low"]:
        highest_nm = min(terms["T_AS.high"], 20 * terms["T_AS.low"]) * (1 - 1e-6)
        values["motor_peak_torque_nm"] = between(terms["T_AS.low"] * (1 + 1e-6), highest_nm) / ratio
    elif peak_nm:
        values["motor_rated_torque_nm"] = between(peak_nm / 20, peak_nm)
    if result["application"] is None and not is_general:
        spindle = [] if "the rated speed is taken" in result["assumptions"] else ["main_spindle"]
        values["application"] = rng.choice(["ball_screw", "belt", "gearbox", *spindle])
    if "taken to act while" in result["assumptions"]:
        values["starts_under_load"] = True
    if "no heavy shocks" in result["assumptions"]:
        values["shock"] = rng.choice(SHOCKS[:2])
    if result["application"] == "gearbox":
        values["gear_ratio"] = between(2.0, 20.0)
    if result["holds_weight"]:
        values["fail_safe_required"] = rng.random() < 0.5
    if "gear_position" in result["checks"]:
        values["upstream_ratio"] = 1.0
    for given, cells in TAKEN_AT_ITS_WORD.items():
        if result[given] is not None:
            values = {name: value for name, value in values.items() if name not in cells}
    return {name: value for name, value in values.items() if result[name] is None}


ENDS = (("shock_min", "light"), ("shock_max", "heavy"))
TAKEN_AT_ITS_WORD = {
    "shock_factor": ("shock", "starts_per_min", "application"),
    "operating_factor": ("shock", "starts_per_min", "running_hours_per_day", "motion"),
    "load_inertia_ratio": ("load_inertia_kgm2", "motor_inertia_kgm2"),
}


def test_no_verdict_turns_within_what_it_assumed():
    rng, cases = random.Random(7), []
    for drawn in ((sample, 1, 5000), (thin_sample, 1, 1500)):
        axes, tables = audited(*drawn)
        terms, checks = by_axis(tables["workings"]), by_axis(tables["checks"])
        for (axis, _), result in zip(axes, tables["results"].to_dicts(), strict=True):
            if result["verdict"] not in ("pass", "fail"):
                continue
            index = result["axis_index"]
            result["checks"] = {check["check_name"] for check in checks[index]}
            result["assumptions"] = result["assumptions"] or ""
            for _ in range(FILLS_PER_AXIS):
                values = allowed_values(result, terms[index][0], rng)
                names = rng.sample(sorted(values), min(len(values), rng.choice([1, 3, 20])))
                cases.append((axis, result, {name: values[name] for name in names}))

    after = judged_only([axis | filled for axis, _, filled in cases])
    open_checks = by_axis(after["checks"].filter(after["checks"]["status"] != "pass"))
    turned = []
    for index, ((axis, old, filled), new) in enumerate(
        zip(cases, after["results"]["verdict"], strict=True)
    ):
        newly_open = {check["check_name"] for check in open_checks.get(index, [])}
        was_not_checked = old["verdict"] == "pass" and newly_open <= set(
            (old["not_checked"] or "").split(", ")
        )
        if new != old["verdict"] and not was_not_checked:
            turned.append((old["verdict"], new, old["governing_check"], newly_open, filled, axis))
    assert min(Counter(old["verdict"] for _, old, _ in cases).values()) > 1000
    assert min(Counter(name for _, _, filled in cases for name in filled).values()) >= 10
    assert turned == []
