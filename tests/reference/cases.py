"""The case files in `tests/cases`, as axes that the reference can judge."""

from pathlib import Path
from typing import NamedTuple

from tests.reference.catalog import read_rows
from tests.reference.drive_train import Axis
from tests.reference.verdict import Installed

CASES_DIR = Path(__file__).parents[1] / "cases"
MADE_UP_CATALOG_DIR = CASES_DIR / "made-up-catalog"


class Case(NamedTuple):
    axis: Axis
    installed: Installed
    expected_verdict: str
    expected_checks: list[str]  # These must have the axis's own status.


def read_cases(file_name: str) -> dict[str, Case]:
    """A file's cases by `axis_id`. Each names its coupling by `part_id`."""
    cases = {}
    for row in read_rows(CASES_DIR / file_name):
        verdict, checks = row.pop("expected_verdict"), row.pop("expected_checks", "").split()
        axis = {column: _value(cell) for column, cell in row.items()}
        cases[row["axis_id"]] = Case(axis, [(row["coupling"], row["coupling"])], verdict, checks)
    return cases


def _value(cell: str) -> bool | float | str:
    if cell in ("true", "false"):
        return cell == "true"
    try:
        return float(cell)
    except ValueError:
        return cell
