"""A column that gives the unit of the one before it row by row, such as "kW" or "hp"."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import polars as pl

from flows.tables.grid import Grid, has_own_unit, stored_number
from flows.tables.headers.file_columns import unit_below
from flows.tables.headers.header_words import speaks_of
from flows.tables.site_rules import cell_as_text
from schemas.text import figure
from schemas.units import find_unit

_MOST_UNITS = 20


def unit_columns(grid: Grid) -> dict[str, str]:
    """The key of each such column, by the key of its numbers, whose header names no unit."""
    heading = grid.heading
    pairs = {
        position: match.column.unit
        for position, match in enumerate(heading.matches[:-1])
        if match and match.column.unit and not (match.units or unit_below(heading, position))
        if not heading.matches[position + 1] and speaks_of(heading.headers[position + 1], "unit")
    }
    if not pairs or (batch := next(iter(grid.batches()), None)) is None:
        return {}
    found = {}
    for position, stored in pairs.items():
        cells = batch.select(cell_as_text(batch, str(position + 1))).to_series().drop_nulls()
        # "Unit" may as well be a part of the plant, so most cells have to bear the header out.
        usual = cells.unique(maintain_order=True).head(_MOST_UNITS)
        units = [text for text in usual if find_unit(text[:40], stored)]
        if 2 * cells.is_in(units).sum() > len(cells):
            found[str(position)] = str(position + 1)
    return found


def with_units_in_cells(grid: Grid, units: Mapping[str, str]) -> Grid:
    """The grid with each unit written behind its number, where it is read like any other."""

    def batches() -> Iterator[pl.DataFrame]:
        for batch in grid.batches():
            yield batch.with_columns(
                cells for key, unit in units.items() for cells in _with_unit(batch, key, unit)
            )

    return replace(grid, batches=batches) if units else grid


def _with_unit(batch: pl.DataFrame, key: str, unit_key: str) -> list[pl.Expr]:
    stored, is_made = stored_number(key), has_own_unit(key)
    text, unit = cell_as_text(batch, key), cell_as_text(batch, unit_key).str.strip_chars()
    is_bare = (text.str.contains(r"^[^\p{L}]*[0-9]\s*$") & (unit != "")).fill_null(False)
    if stored not in batch:
        return [pl.when(is_bare).then(text + " " + unit).otherwise(text).alias(key)]
    # A stored number becomes text with a decimal point, as it does by a number format.
    is_rewritten = is_bare & pl.col(stored).is_not_null()
    number = pl.coalesce(figure(pl.col(stored)), text)
    was_made = pl.col(is_made).fill_null(False) if is_made in batch else pl.lit(False)
    return [
        pl.when(is_bare).then(number + " " + unit).otherwise(text).alias(key),
        pl.when(~is_bare).then(stored).alias(stored),
        (was_made | is_rewritten).alias(is_made),
    ]
