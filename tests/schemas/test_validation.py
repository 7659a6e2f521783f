"""pandera checks nothing on a lazy frame or at the wrong depth, so each rule is seen to fail."""

import math

import polars as pl
import pytest
from pandera.config import config_context
from pandera.errors import SchemaErrors

from schemas.axes import AXIS_COLUMNS
from schemas.axis_rules import KEY_SCHEMA, TORQUE_COLUMNS, TORQUE_SCHEMA
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.results import RESULT_TABLES
from schemas.validation import table_schema, validate

TABLES = {"axes": AXIS_COLUMNS, "parts": PART_COLUMNS, "grip": GRIP_COLUMNS, **RESULT_TABLES}


def failures(schema, frame):
    with pytest.raises(SchemaErrors) as errors:
        validate(schema, frame)
    return set(errors.value.failure_cases.select("column", "index").rows())


def good_and_bad_cells(column):
    good, bad = list(column.words), ["no such word"] * bool(column.words)
    if column.above is not None:
        good, bad = [*good, column.above + 1], [*bad, column.above]
    for bound, step in ((column.at_least, -1), (column.at_most, 1)):
        if bound is not None:
            good, bad = [*good, bound], [*bad, bound + step]
    if column.dtype is pl.Float64:
        bad += [math.nan, math.inf, -math.inf]
    (bad if column.required else good).append(None)
    return good, bad


@pytest.mark.parametrize("table", TABLES)
def test_each_rule_of_each_column_can_fail(table):
    for column in TABLES[table].values():
        good, bad = good_and_bad_cells(column)
        if bad:
            frame = pl.Series(column.name, bad + good, column.dtype, strict=False).to_frame()
            found = failures(table_schema(table, [column]), frame)
            assert found == {(column.name, row) for row in range(len(bad))}


def test_types_and_presence_are_held_even_if_validation_is_switched_off():
    schema = table_schema("axes", [AXIS_COLUMNS["plant"]])
    with config_context(validation_enabled=False):
        assert failures(schema, pl.DataFrame({"plant": [1]}))
        assert failures(schema, pl.DataFrame({"other": ["a"]}))


def test_the_torque_rules_can_fail():
    rows = [
        {"motor_rated_torque_nm": 5, "motor_peak_torque_nm": 5},
        {"motor_rated_torque_nm": 6, "motor_peak_torque_nm": 5},
        {"motor_power_kw": 1, "application": "belt"},
        {"motor_type_code": "1FK7"},
        {"application": "encoder"},
    ]
    schema = {name: AXIS_COLUMNS[name].dtype for name in TORQUE_COLUMNS}
    found = failures(TORQUE_SCHEMA, pl.DataFrame(rows, schema))
    assert found == {("motor_rated_torque_nm", 1), ("motor_peak_torque_nm", 2)}


def test_the_key_rule_can_fail():
    keys = pl.DataFrame({"plant": ["A", "B", "A"], "machine": None, "axis_id": "X"})
    assert failures(KEY_SCHEMA, keys) == {("axis_id", 0), ("axis_id", 2)}
