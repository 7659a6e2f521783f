"""Pandera schemas, made from column definitions."""

from collections.abc import Iterable

import pandera.polars as pa
import polars as pl
from pandera.config import ValidationDepth, config_context

from schemas.column import Column


def _is_finite(data: pa.PolarsData) -> pl.LazyFrame:
    return data.lazyframe.select(pl.col(data.key).is_finite())


def _checks(column: Column) -> list[pa.Check]:
    # NaN compares greater than any number, so a lower bound alone would let it through.
    checks = [pa.Check(_is_finite, name="finite")] if column.dtype is pl.Float64 else []
    if column.above is not None:
        checks.append(pa.Check.greater_than(column.above))
    if column.at_least is not None:
        checks.append(pa.Check.greater_than_or_equal_to(column.at_least))
    if column.at_most is not None:
        checks.append(pa.Check.less_than_or_equal_to(column.at_most))
    if column.words:
        checks.append(pa.Check.isin(column.words))
    return checks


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
