"""The case files in `tests/cases`, as axes that the reference can judge."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from tests.reference.catalog import BUILT_IN_DIR, read_rows
from tests.reference.coupling import Installed
from tests.reference.motors import Axis

CASES_DIR = Path(__file__).parents[1] / "cases"
MADE_UP_CATALOG_DIR = CASES_DIR / "made-up-catalog"
TEXT_COLUMNS = ("axis_id", "coupling", "motor_type_code", "motor_iec_frame", "ktr_size")


class Case(NamedTuple):
    axis: Axis
    installed: Installed
    expected_verdict: str | None
    expected_checks: list[str]  # These must have the axis's own status.
    expected_typical: str | None


def read_cases(file_name: str) -> dict[str, Case]:
    """A file's cases by `axis_id`. Each names its coupling by `part_id`, or by its first words."""
    cases = {}
    for row in read_rows(CASES_DIR / file_name):
        verdict, typical = row.pop("expected_verdict", None), row.pop("expected_typical", None)
        checks = row.pop("expected_checks", "").split()
        axis = {name: cell if name in TEXT_COLUMNS else _value(cell) for name, cell in row.items()}
        cases[row["axis_id"]] = Case(
            axis, _installed(row.get("coupling")), verdict, checks, typical
        )
    return cases


def _installed(text: str | None) -> Installed:
    if text is None:
        return []
    if text in _part_ids():
        return [(text, text)]
    return [(part_id, part_id) for part_id in _part_ids() if part_id.startswith(f"{text} ")]


@cache
def _part_ids() -> list[str]:
    paths = (BUILT_IN_DIR / "parts.csv", MADE_UP_CATALOG_DIR / "parts.csv")
    return [row["part_id"] for path in paths for row in read_rows(path)]


def _value(cell: str) -> bool | float | str:
    if cell in ("true", "false"):
        return cell == "true"
    try:
        return float(cell)
    except ValueError:
        return cell
