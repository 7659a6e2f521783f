"""Holds tables to their rules. pandera tells what is wrong, in the columns where anything is.

Its import and its cost for each column would be felt in a small audit, so a sound table skips both.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from schemas.column import Column

if TYPE_CHECKING:
    from pandera.errors import SchemaErrors


@dataclass(frozen=True)
class ColumnRules:
    rules: Mapping[str, pl.Expr]
    """What must hold, by name. A rule may read other columns, and a null outcome passes."""
    dtype: type[pl.DataType] | None = None
    required: bool = False


@dataclass(frozen=True)
class TableSchema:
    name: str
    columns: Mapping[str, ColumnRules]


def table_schema(name: str, columns: Iterable[Column]) -> TableSchema:
    """Types, ranges and vocabularies of `columns`. Other columns may stand beside them."""
    return TableSchema(name, {column.name: _column_rules(column) for column in columns})


def _column_rules(column: Column) -> ColumnRules:
    rule = column.allows(pl.col(column.name))
    rules = {"allowed": rule} if rule.meta.root_names() else {}
    return ColumnRules(rules, column.dtype, column.required)


def validate(schema: TableSchema, frame: pl.DataFrame) -> None:
    """Raise `SchemaErrors` with every finding."""
    if errors := schema_errors(schema, frame):
        raise errors


def schema_errors(schema: TableSchema, frame: pl.DataFrame) -> "SchemaErrors | None":
    """Every finding, whatever the environment tells pandera to skip."""
    if not (unsound := _unsound_columns(schema, frame)):
        return None
    import pandera.polars as pa
    from pandera.config import ValidationDepth, config_context
    from pandera.errors import SchemaErrors

    def check(name: str, holds: pl.Expr) -> pa.Check:
        return pa.Check(lambda data: data.lazyframe.select(holds), name=name)

    columns = {
        name: pa.Column(c.dtype, [check(*r) for r in c.rules.items()], nullable=not c.required)
        for name, c in schema.columns.items()
        if name in unsound
    }
    with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
        try:
            pa.DataFrameSchema(columns, name=schema.name).validate(frame, lazy=True)
        except SchemaErrors as errors:
            return errors
    return None


def _unsound_columns(schema: TableSchema, frame: pl.DataFrame) -> set[str]:
    types, unsound, holds = frame.schema, set(), {}
    for name, column in schema.columns.items():
        is_typed = name in types and (column.dtype is None or types[name] == column.dtype)
        if not is_typed or (column.required and frame[name].has_nulls()):
            unsound.add(name)
        elif column.rules:
            holds[name] = pl.all_horizontal(rule.all() for rule in column.rules.values())
    outcomes = frame.lazy().select(**holds).collect(engine="in-memory")
    return unsound | {outcome.name for outcome in outcomes if not outcome.item()}
