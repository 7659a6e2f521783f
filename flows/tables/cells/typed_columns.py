"""A batch of cells as typed columns.

Most cells need only a cast. The others are read once for each distinct text.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from flows.tables.cells.decimal_mark import Convention
from flows.tables.cells.numbers import convert, read_numbers, read_simple, unit_of_bare_numbers
from flows.tables.cells.text_cells import ODD_TEXT, read_texts, read_words, vocabulary
from flows.tables.grid import has_own_unit, stored_number
from flows.tables.headers.header_matching import FileColumn
from schemas.column import Column
from schemas.text import figure

NOTES = pl.Schema(
    {
        "source_row": pl.Int64(),
        "column_name": pl.String(),
        "raw_value": pl.String(),
        "cause": pl.String(),
        "fit": pl.String(),
    }
)
_EXPONENT_FORM = r"^[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]{2,3}$"


@dataclass(frozen=True)
class Typed:
    values: list[pl.Series]
    """Our columns, under our names."""
    notes: pl.DataFrame
    """NOTES: cells with a `cause` to report, with a fit, or with the cause "range"."""
    with_units: set[str]
    """The columns in which some cell names a unit."""
    with_bare_numbers: set[str]


def _written(batch: pl.DataFrame, key: str) -> pl.Expr:
    return pl.col(key) if key in batch else figure(pl.col(stored_number(key)))


def _fast_value(
    batch: pl.DataFrame, field: FileColumn, column: Column, convention: Convention
) -> pl.Expr:
    """The value of each cell that is plain; null for the rest."""
    cell = pl.col(field.key)
    if column.dtype is not pl.Float64:
        words = vocabulary(column)
        return pl.when(cell.is_in(words) if words else ~cell.str.contains(ODD_TEXT)).then(cell)
    stored = stored_number(field.key)
    sources = [pl.col(stored)] if stored in batch else []
    sources += [read_simple(cell, convention)] if field.key in batch else []
    value = pl.coalesce(sources) if len(sources) > 1 else sources[0]
    unit = unit_of_bare_numbers(column, field.unit)
    if unit is None:
        return pl.when(value == 0).then(value)
    return (
        value if (unit.factor, unit.offset) == (1, 0) else convert(value, unit.factor, unit.offset)
    )


def _read_slowly(
    texts: pl.Series, field: FileColumn, column: Column, convention: Convention
) -> pl.DataFrame:
    if column.dtype is pl.Float64:
        return read_numbers(texts, column, field.unit, convention)
    read = read_words(texts, column) if vocabulary(column) else read_texts(texts)
    return read.with_columns(fit=pl.lit(None, pl.String), has_unit=False)


def type_cells(batch: pl.DataFrame, fields: Sequence[FileColumn], convention: Convention) -> Typed:
    ours = [(field, field.column) for field in fields if field.column]
    fast = batch.select(_fast_value(batch, f, c, convention).alias(c.name) for f, c in ours)
    # NaN, infinity and numbers out of range take the slow way too, which keeps their text.
    is_done = fast.select(
        c.allows(pl.col(c.name)).fill_null(False).alias(c.name)
        if c.dtype is pl.Float64
        else pl.col(c.name).is_not_null()
        for _, c in ours
    )
    typed, notes, with_units, with_bare_numbers = [], [NOTES.to_frame()], set(), set()
    for field, column in ours:
        name, values, done = column.name, fast[column.name], is_done[column.name]
        cells = batch[field.key if field.key in batch else stored_number(field.key)]
        if (done_count := done.sum()) > 0:
            with_bare_numbers.add(name)
        if done_count < len(cells) - cells.null_count():
            rows = (cells.is_not_null() & ~done).arg_true()
            read = _read_rest(batch, rows, values, field, column, convention)
            values = _with_rows_replaced(values, rows, read["value"])
            if read["has_unit"].any():
                with_units.add(name)
            if not read["has_unit"].all():
                with_bare_numbers.add(name)
            if column.empty_means_all:
                read = _with_placeholders_noted(read)
            noted = read.filter((pl.col("cause") != "blank") | pl.col("fit").is_not_null())
            notes.append(noted.with_columns(column_name=pl.lit(name)).select(*NOTES))
        if column.dtype is pl.String and not column.words:
            notes += _rounded_names(batch["source_row"], values)
        typed.append(values == "true" if column.dtype is pl.Boolean else values)
    return Typed(typed, pl.concat(notes), with_units, with_bare_numbers)


def _with_placeholders_noted(read: pl.DataFrame) -> pl.DataFrame:
    is_placeholder = (pl.col("cause") == "blank") & (pl.col("raw_value").str.strip_chars() != "")
    cause = pl.when(is_placeholder).then(pl.lit("placeholder")).otherwise("cause")
    return read.with_columns(cause=cause)


def _rounded_names(source_rows: pl.Series, names: pl.Series) -> list[pl.DataFrame]:
    is_rounded = names.str.contains(_EXPONENT_FORM)
    if not is_rounded.any():
        return []
    rows = pl.DataFrame({"source_row": source_rows, "raw_value": names}).filter(is_rounded)
    noted = rows.with_columns(column_name=pl.lit(names.name), cause=pl.lit("rounded"), fit=None)
    return [noted.select(*NOTES).cast(NOTES)]


def _read_rest(
    batch: pl.DataFrame,
    rows: pl.Series,
    fast: pl.Series,
    field: FileColumn,
    column: Column,
    convention: Convention,
) -> pl.DataFrame:
    names = (field.key, stored_number(field.key), has_own_unit(field.key))
    cells = batch.select("source_row", *(name for name in names if name in batch))[rows]
    by_format = pl.col(names[2]).fill_null(False) if names[2] in batch else pl.lit(False)
    cells = cells.with_columns(
        raw_value=_written(batch, field.key), fast=fast.gather(rows), by_format=by_format
    )
    is_number = column.dtype is pl.Float64
    is_cast = pl.col("fast").is_finite().fill_null(False) if is_number else pl.lit(False)
    conventions = {False: convention} | ({True: Convention(".")} if names[2] in batch else {})
    readings = pl.concat(
        _read_slowly(
            cells.filter(~is_cast, by_format=made)["raw_value"].unique(), field, column, used
        ).with_columns(by_format=made)
        for made, used in conventions.items()
    )
    read = cells.join(readings, on=["raw_value", "by_format"], how="left", maintain_order="left")
    if not is_number:
        return read
    value = pl.when(is_cast).then("fast").otherwise("value")
    cause: pl.Expr = pl.when(~is_cast).then("cause")
    if stored_number(field.key) in batch and unit_of_bare_numbers(column, field.unit) is None:
        # Whatever its text looks like, a stored number lacks nothing but the unit.
        lacks_unit = pl.col(stored_number(field.key)).is_finite() & ~is_cast
        cause = pl.when(lacks_unit).then(pl.lit("no_unit")).otherwise(cause)
    is_outside = ~column.allows(value)
    return read.with_columns(
        value=value, cause=pl.coalesce(cause, pl.when(is_outside).then(pl.lit("range")))
    )


def _with_rows_replaced(values: pl.Series, rows: pl.Series, replacements: pl.Series) -> pl.Series:
    places = pl.int_range(len(values), dtype=pl.UInt32, eager=True)
    places.scatter(rows, pl.int_range(len(rows), dtype=pl.UInt32, eager=True) + len(values))
    return pl.concat([values, replacements.alias(values.name)]).gather(places)
