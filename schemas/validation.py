"""Makes pandera schemas from `Column`s, and validates a table so that no rule is skipped."""

from collections.abc import Iterable, Mapping, Sequence

import pandera.polars as pa
import polars as pl
from pandera.api.parsers import Parser
from pandera.config import ValidationDepth, config_context
from pandera.errors import SchemaErrors

from schemas.column import Column


def table_schema(
    name: str,
    columns: Iterable[Column],
    *,
    row_checks: Mapping[str, Sequence[pa.Check]] | None = None,
    any_may_be_absent: bool = False,
) -> pa.DataFrameSchema:
    """Types, ranges and vocabularies of `columns`. Other columns may stand beside them.

    A column that may be empty may also be absent. `row_checks` read several cells of a row, and
    are reported on one column: as checks of the frame, pandera would build a Python object for
    each row that fails.
    """
    columns = list(columns)
    return pa.DataFrameSchema(
        {
            column.name: pa.Column(
                column.dtype,
                [*_cell_checks(column), *(row_checks or {}).get(column.name, ())],
                nullable=not column.required,
                required=column.required and not any_may_be_absent,
                title=column.label.en,
                description=column.description,
            )
            for column in columns
        },
        parsers=[Parser(lambda frame: _widened(frame, columns))],
        name=name,
    )


def _cell_checks(column: Column) -> list[pa.Check]:
    holds = column.allows(pl.col(column.name))
    if not holds.meta.root_names():
        return []
    return [pa.Check(lambda data: data.lazyframe.select(holds), name="allowed")]


def _widened(frame: pl.DataFrame, columns: Sequence[Column]) -> pl.DataFrame:
    """Whole numbers serve for figures, and an empty column for any. Neither cast can fail."""
    types = frame.schema
    casts = {
        column.name: column.dtype
        for column in columns
        if (found := types.get(column.name, column.dtype)) != column.dtype
        and (found == pl.Null or (found.is_numeric() and column.dtype is pl.Float64))
    }
    return frame.cast(casts) if casts else frame  # type: ignore[arg-type]


def validate(schema: pa.DataFrameSchema, frame: pl.DataFrame, also: Sequence[str] = ()) -> None:
    """Raise `SchemaErrors` with every failure case, whatever the environment tells pandera to skip.

    A column of the right type with no value in it breaks no rule, unless it must be filled or is
    among `also`. So pandera is spared those, and the user's own columns, one of which might bear
    its reserved name `check_output`.
    """
    names = [
        cells.name
        for cells in frame
        if (column := schema.columns.get(cells.name))
        and (
            cells.count()
            or not column.nullable
            or cells.name in also
            or cells.dtype != column.dtype.type
        )
    ]
    with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
        schema.validate(frame.select(names), lazy=True)


def schema_errors(
    schema: pa.DataFrameSchema, frame: pl.DataFrame, also: Sequence[str] = ()
) -> SchemaErrors | None:
    """The same, with the errors returned."""
    try:
        validate(schema, frame, also)
    except SchemaErrors as errors:
        return errors
    return None
