"""The tables of docs/input.md are made here. After a change, paste what a failure prints."""

from pathlib import Path

import pytest

from flows.lists.template import COLUMNS
from flows.tables import size_limits
from flows.tables.cells.allowed_values import allowed
from flows.tables.cells.text_cells import vocabulary
from schemas.header_spellings import PLAIN_HEADERS
from schemas.units import UNITS

MANUAL = Path(__file__).parents[3] / "docs" / "input.md"


def table(header, rows):
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def column_table():
    def values(column):
        words = ", ".join(f"`{word}`" for word in vocabulary(column))
        return words or allowed(column, "en") or "text"

    rows = [(f"`{c.name}`", c.description, values(c)) for c in COLUMNS.values()]
    return table(("Column", "Meaning", "Values"), rows)


def plain_table():
    rows = [
        (f"`{name}`", ", ".join((*column.label, *PLAIN_HEADERS[name])))
        for name, column in COLUMNS.items()
        if name in PLAIN_HEADERS
    ]
    return table(("Column", "Plain headers"), rows)


def unit_table():
    rows = [
        (stored, ", ".join(unit.name for unit in units if unit.name != stored))
        for stored, units in UNITS.items()
        if stored
    ]
    return table(("Stored unit", "Also read"), rows)


def limit_table():
    rows = {
        "Bytes in a file": size_limits.FILE_BYTES,
        "Rows in a file": size_limits.ROWS,
        "Columns": size_limits.COLUMNS,
        "Characters in a cell": size_limits.CELL_CHARACTERS,
        "Bytes in a line": size_limits.LINE_BYTES,
        "Bytes in a workbook, unpacked": size_limits.UNPACKED_WORKBOOK_BYTES,
        "Cells of an `.xlsx` sheet, from A1 to its last filled row and column": (
            size_limits.SHEET_CELLS
        ),
    }
    return table(("What", "At most"), [(what, f"{limit:,}") for what, limit in rows.items()])


@pytest.mark.parametrize("make", [column_table, plain_table, unit_table, limit_table])
def test_the_manual_has_todays_table(make):
    if make() not in MANUAL.read_text("utf-8"):
        pytest.fail(f"docs/input.md needs:\n{make()}")
