"""Values from the settings for empty cells."""

from collections.abc import Mapping

import polars as pl

from flows.errors import AuditError
from flows.tables.cells.allowed_values import allowed
from flows.tables.cells.cell_errors import explain
from flows.tables.cells.decimal_mark import Convention, weigh
from flows.tables.cells.typed_columns import type_cells
from flows.tables.headers.header_matching import FileColumn
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from schemas.column import Column
from schemas.driven_machines import names_driven_machine
from schemas.labels import labelled
from schemas.units import Unit

# A default must not push aside what the row itself says in other columns.
_STANDS_IN = {
    "machine_class": pl.when(names_driven_machine(pl.col("machine_text"))).then(True),
    "upstream_ratio": pl.col("on_motor_shaft"),
    "on_motor_shaft": pl.col("upstream_ratio"),
    "radial_misalignment_mm": pl.col("dial_reading_mm"),
    "motor_rated_torque_nm": pl.col("motor_power_kw") / pl.col("rated_speed_rpm"),
}


def axis_column(name: str, place: str) -> Column:
    if name not in AXIS_COLUMNS:
        from rapidfuzz import fuzz, process

        near = process.extractOne(
            name.lower(), list(AXIS_COLUMNS), scorer=fuzz.ratio, score_cutoff=50
        )
        cure = "`coupling-audit columns` shows them all."
        if near:
            cure = f"Did you mean {labelled(AXIS_COLUMNS[near[0]]).en}?"
        raise AuditError(f'{place}: there is no column "{name}". {cure}')
    return AXIS_COLUMNS[name]


def read_default(name: str, text: str, place: str) -> pl.Series:
    """`text` as a cell of that column. A bare number is in the unit that ends the name."""
    column = axis_column(name, place)
    if name == "axis_id":
        raise AuditError(
            f"{place}: {labelled(column).en} cannot have a default. Give each row its own."
        )
    text = str(text).encode(errors="replace").decode()
    cell = pl.DataFrame({"source_row": [1], "header": [name], "raw_value": [text]})
    is_comma = weigh([cell]).marks == [","]
    convention = Convention(",") if is_comma else Convention(".", distrusted=",")
    field = FileColumn("raw_value", name, column, Unit(column.unit or "-"))
    typed = type_cells(cell, [field], convention)
    match typed.notes["cause"].drop_nulls().to_list():
        case ["range"]:
            why = f"is out of range. It must be {allowed(column, 'en')}."
        case ["either_way"]:
            why = "is ambiguous. Write it with a decimal point and no thousands mark."
        case [cause]:
            why = explain(cause, column, convention, "en")
        case _ if typed.values[0].has_nulls():
            why = "is no value. Give one, or leave the default out."
        case _:
            return typed.values[0]
    raise AuditError(f'{place}: {labelled(column).en} "{text}" {why}')


def with_defaults(
    axes: pl.DataFrame, issues: pl.DataFrame, defaults: Mapping[str, pl.Series]
) -> pl.DataFrame:
    """Fill the empty cells and record it. A cell that could not be read is not empty."""
    if not defaults:
        return axes
    errors = issues.filter(severity="error")
    used = {}
    for name, value in defaults.items():
        unread = errors.filter(pl.col("column_name").fill_null(name) == name)["axis_index"]
        is_empty = pl.col(name).is_null() & ~pl.col("axis_index").is_in(unread.implode())
        if name in _STANDS_IN:
            is_empty &= _STANDS_IN[name].is_null()
        used[name] = pl.when(is_empty).then(pl.lit(value.item(), value.dtype))
    return axes.with_columns(
        *(pl.coalesce(name, value) for name, value in used.items()),
        defaults_used=filled_cells.listed(used, digits=15),
    )
