from flows.store.stored_run import stored_runs
from sizing import calculation
from tests.reference.cases import CASES_DIR


def test_a_format_1_run_keeps_the_lines_of_each_check():
    run = stored_runs(CASES_DIR / "format-1")[0]
    results, workings, checks = (run.scan(t).collect() for t in ("results", "workings", "checks"))
    lines = calculation.lines(results, workings, checks, run.catalog.parts)
    steps = lines.filter(~lines["line"].str.contains(" against "))
    made = checks.filter(checks["check_name"] != "designation")
    assert made.height > 30
    assert made.join(steps, on=["axis_index", "check_name"], how="anti").is_empty()
