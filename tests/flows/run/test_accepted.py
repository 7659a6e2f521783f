"""What an entry accepts, and what it must not."""

from datetime import date

import openpyxl
import polars as pl
import pytest

from flows.api import AuditError, audit_axes
from flows.run.accepted.entries import read_entries
from flows.tables.records import ReadOptions
from tests.flows.store.support import OVERLOADED, axis

SIGNED = {"until": "2999-12-31", "by": "AB", "why": "known"}
HOT = OVERLOADED | {"ambient_temp_c": "150"}
GARBLED = {"ambient_temp_c": "warm"}
# For each axis: its cells, its entry, whether that accepts it, and words of the entry's warning.
CASES = {
    "line 1": (OVERLOADED, {}, True, None),
    "whole": (HOT, {}, True, None),
    "by-label": (OVERLOADED, {"check_name": "Nenndrehmoment"}, True, None),
    "one-of-two": (HOT, {"check_name": "temperature"}, False, None),
    "within": (OVERLOADED, {"max_utilisation": "1.04"}, True, None),
    "above": (OVERLOADED, {"max_utilisation": "1.03"}, False, None),
    "expired": (OVERLOADED, {"until": "2020-01-01"}, False, None),
    "garbled": (GARBLED, {"check_name": "invalid"}, True, None),
    "garbled-with-limit": (GARBLED, {"max_utilisation": "2"}, False, None),
    "passing": ({}, {}, False, "has no such finding"),
    "other-check": (OVERLOADED, {"check_name": "speed"}, False, "has no such finding"),
    "other-plant": (OVERLOADED, {"plant": "East"}, False, "No audited axis"),
    "twin": (OVERLOADED, {}, False, "2 axes are named twin"),
    "misspelt": (OVERLOADED, {"check_name": "torque"}, False, "is no check"),
    "lost-look-up": (OVERLOADED, {"check_name": "#N/A"}, False, "accepts nothing"),
    "check-in-doubt": (OVERLOADED, {"check_name": "?"}, False, "leaves open"),
    "limit-in-doubt": (OVERLOADED, {"max_utilisation": "n/a"}, False, "leaves open"),
    "only-spaces": (OVERLOADED, {"check_name": " ", "max_utilisation": ""}, True, None),
    "per-cent": (OVERLOADED, {"max_utilisation": "120"}, False, "Write 1.2 for 120 %"),
    "no-number": (OVERLOADED, {"max_utilisation": "a bit"}, False, "not a number"),
    "either-month": (OVERLOADED, {"until": "01/02/2999"}, False, "no clear date"),
    "unsigned": (OVERLOADED, {"by": None}, False, "“By” is empty"),
}


@pytest.fixture(scope="module")
def tables():
    axes = [axis("North", name, **cells) for name, (cells, *_) in CASES.items()]
    entries = [{"axis_id": name} | SIGNED | entry for name, (_, entry, *_) in CASES.items()]
    twin = axis("South", "twin", **OVERLOADED)
    return audit_axes(pl.DataFrame([*axes, twin]), accepted=pl.DataFrame(entries))


@pytest.mark.parametrize(("line", "name"), list(enumerate(CASES, start=1)))
def test_an_entry(tables, line, name):
    *_, is_accepted, words = CASES[name]
    assert set(tables.results.filter(axis_id=name)["is_accepted"]) == {is_accepted}
    warnings = tables.input_issues.filter(source_file="accepted", source_row=line)["message"]
    assert [words in message for message in warnings] == ([True] if words else [])


def test_an_axis_that_is_named_by_its_line_cannot_be_accepted():
    axes = pl.DataFrame([axis("North", None, **OVERLOADED)]).drop("axis_id")
    tables = audit_axes(axes, accepted=pl.DataFrame([{"axis_id": "line 1"} | SIGNED]))
    assert tables.results.select("verdict", "is_accepted").rows() == [("fail", False)]
    assert "an id column" in tables.input_issues.filter(source_file="accepted")["message"].item()


def test_a_workbook_with_dates_and_a_column_that_is_not_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Tag", "Only for", "Valid until", "Approved by", "Reason"])
    book.active.append([4711, "speed", date(2999, 2, 1), "AB", "known"])
    book.save(tmp_path / "accepted.xlsx")
    entries = read_entries(tmp_path / "accepted.xlsx", ReadOptions())
    assert entries.rows.select("axis_id", "until").rows() == [("4711", date(2999, 2, 1))]
    assert "not read: “Only for”" in entries.warnings["message"].item()


def test_a_file_needs_its_columns_but_no_rows(tmp_path):
    file = tmp_path / "accepted.csv"
    file.write_text("axis_id,until,by,why\n")
    assert read_entries(file, ReadOptions()).rows.is_empty()
    file.write_text("axis_id,by,why\nX,AB,known\n")
    with pytest.raises(AuditError, match=r"accepted\.csv.*until"):
        read_entries(file, ReadOptions())
