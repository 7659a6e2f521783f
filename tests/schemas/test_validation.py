"""pandera checks nothing on a lazy frame or at the wrong depth, so each rule is seen to fail."""

import math

import polars as pl
import pytest
from pandera.config import config_context
from pandera.errors import SchemaErrors

from schemas.api import AXES, PARTS
from schemas.axes import AXIS_COLUMNS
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
        assert failures(PARTS, pl.DataFrame({"other": ["a"]}))


def test_the_torque_rules_can_fail():
    rows = [
        {"motor_rated_torque_nm": 5, "motor_peak_torque_nm": 5},
        {"motor_rated_torque_nm": 6, "motor_peak_torque_nm": 5},
        {"motor_power_kw": 1, "application": "belt"},
        {"motor_type_code": "1FK7"},
        {"application": "encoder"},
    ]
    found = failures(AXES, pl.DataFrame(rows))
    assert found == {("motor_rated_torque_nm", 1), ("motor_peak_torque_nm", 2)}


def test_the_key_rule_can_fail_and_passes_over_rows_with_no_name():
    keys = pl.DataFrame({"plant": list("ABAAA"), "axis_id": ["X", "X", "X", None, None]})
    with pytest.raises(SchemaErrors) as errors:
        AXES.validate(keys, lazy=True)
    assert set(errors.value.failure_cases.select("check", "index").rows()) == {
        *(("unique_key", row) for row in (0, 2)),
        *(("not_nullable", row) for row in (3, 4)),
    }


def test_axes_need_only_the_columns_that_they_have():
    assert AXES.validate(pl.DataFrame({"ambient_temp_c": [20], "Remark": ["hot"]})).height == 1


def test_an_own_column_with_panderas_reserved_name_loses_no_row_number():
    axes = pl.DataFrame({"check_output": ["a", "b"], "lead_mm": [5.0, -5.0]})
    assert failures(AXES, axes) == {("lead_mm", 1)}


def test_a_bad_cell_is_not_reported_again_by_a_rule_across_cells():
    axes = pl.DataFrame({"motor_rated_torque_nm": [5.0], "motor_peak_torque_nm": [-5.0]})
    assert failures(AXES, axes) == {("motor_peak_torque_nm", 0)}
