"""Pandera schemas, made from column definitions."""

from collections.abc import Iterable

import pandera.polars as pa
import polars as pl
from pandera.config import ValidationDepth, config_context

from schemas.column import Column


def _checks(column: Column) -> list[pa.Check]:
    """One check for all its rules, since each check costs pandera a millisecond."""
    rule = column.allows(pl.col(column.name))
    if not rule.meta.root_names():
        return []
    return [pa.Check(lambda data: data.lazyframe.select(rule), name="allowed")]


def table_schema(name: str, columns: Iterable[Column]) -> pa.DataFrameSchema:
    """Types, ranges and vocabularies of `columns`. Other columns may stand beside them."""
    return pa.DataFrameSchema(
        {c.name: pa.Column(c.dtype, _checks(c), nullable=not c.required) for c in columns},
        name=name,
    )


def validate(schema: pa.DataFrameSchema, frame: pl.DataFrame) -> None:
    """Raise `SchemaErrors` with every finding, whatever the environment tells pandera to skip."""
    with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
        schema.validate(frame, lazy=True)
