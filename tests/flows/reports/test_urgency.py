from flows.reports.breakdown import breakdown
from flows.reports.overview import count_to_do, tasks
from flows.reports.urgency import most_urgent, telling_utilisation
from tests.flows.reports.audits import made_up_run

# In the right order: verdict, other cells, and the lenient utilisation of its open check.
AXES = [
    ("fail", {"failure_risk": "overload", "criticality_class": "high"}, 1.1),
    ("fail", {"failure_risk": "overload", "criticality_class": "medium"}, 1.2),
    ("fail", {"failure_risk": "overload", "utilisation": 2.0}, 2.0),
    ("fail", {"failure_risk": "overload", "utilisation": 9.0}, 1.5),
    ("fail", {"failure_risk": "overload", "utilisation": 20.0}, 0.9),
    ("fail", {"failure_risk": "overload", "criticality_class": "low"}, 7.0),
    ("fail", {"failure_risk": "wear"}, 3.0),
    ("fail", {"failure_risk": "margin", "criticality_class": "high"}, 8.0),
    ("fail", {"failure_risk": "fit"}, None),
    ("invalid", {}, None),
    ("review", {"typical_verdict": "fail", "criticality_class": "low"}, 0.1),
    ("review", {"typical_verdict": "review"}, 0.2),
    ("review", {"typical_verdict": "pass", "criticality_class": "high"}, 0.9),
    ("unfitted", {}, None),
    ("fail", {"failure_risk": "overload", "is_accepted": True}, 9.0),
    ("pass", {"utilisation": 0.9, "not_checked": "misalignment, speed"}, None),
    ("pass", {"utilisation": 0.2, "not_checked": "misalignment"}, None),
]


def run_of(folder, axes):
    """Stored the other way round, so that the order of the list cannot help."""
    numbered = list(enumerate(reversed(axes)))
    return made_up_run(
        folder,
        results=[{"axis_index": n, "verdict": v, "reason": "", **c} for n, (v, c, _) in numbered],
        checks=[
            {"axis_index": n, "status": verdict, "utilisation_lenient": lenient}
            for n, (verdict, _, lenient) in numbered
        ],
    )


def test_risk_then_criticality_then_the_certain_load_and_accepted_axes_wait(tmp_path):
    run = run_of(tmp_path, AXES)
    ordered = most_urgent(run, len(AXES))
    assert ordered["axis_index"].to_list() == list(reversed(range(len(AXES))))
    assert most_urgent(run, 3).equals(ordered.head(3))
    assert count_to_do(run) == len(tasks(run, ordered, "en")) == len(AXES) - 3


def test_each_count_is_split_by_what_lies_behind_it(tmp_path):
    groups = breakdown(run_of(tmp_path, AXES), "en")
    assert {v: [(g.value, g.axes) for g in each] for v, each in groups.items() if each} == {
        "fail": [("overload", 7), ("wear", 1), ("margin", 1), ("fit", 1), ("true", 1)],
        "review": [("fail", 1), ("review", 1), ("pass", 1)],
        "pass": [("misalignment", 2), ("speed", 1)],
    }
    assert "no proof" in groups["review"][-1].meaning


def test_failures_with_no_overload_among_them_say_so(tmp_path):
    none, wear = breakdown(run_of(tmp_path, AXES[6:7]), "en")["fail"]
    assert (none.value, none.axes, none.is_pressing, wear.axes) == ("overload", 0, False, 1)


def test_each_verdict_has_the_utilisation_that_says_most(tmp_path):
    axes = [
        ("pass", {"utilisation": 0.8}, None),
        ("review", {"utilisation": 6.4, "typical_utilisation": 0.6}, 0.1),
        ("fail", {"utilisation": 5.4}, 1.2),
        ("fail", {"utilisation": 5.4}, 0.9),
    ]
    found = telling_utilisation(run_of(tmp_path, axes)).sort("axis_index").collect()
    assert found["utilisation"].reverse().to_list() == [0.8, 0.6, 1.2, None]
