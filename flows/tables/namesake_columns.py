"""Columns of the user's own that are headed like an axis column added since version 0.1."""

from collections.abc import Sequence

import polars as pl

from flows.tables.body import Body
from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.cures import column_flag
from flows.tables.headers.header_matching import FileColumn, Matcher
from flows.tables.messages import file_warning, shown
from flows.tables.own_columns import are_vibration_classes
from schemas.added_columns import ADDED_AXIS_COLUMNS
from schemas.column import Column
from schemas.labels import labelled
from schemas.text import Language, Text

_NONE_FITS = Text(
    'The column "{header}" is kept as your own and not read, since none of its cells fits {label}, '
    'such as "{cell}" in line {line}. If it is meant to be read, correct the cells{words}. If '
    "not, {keep} ends this warning.",
    'Die Spalte "{header}" bleibt eine eigene und wird nicht gelesen, da keine ihrer Zellen zu '
    '{label} passt, etwa "{cell}" in Zeile {line}. Soll sie gelesen werden: die Zellen '
    "berichtigen{words}. Sonst beendet {keep} diese Warnung.",
)


def namesake_warnings(
    fields: Sequence[FileColumn], body: Body, matcher: Matcher, row: int | None, language: Language
) -> dict[str, pl.DataFrame]:
    """A warning for each header of such a column. It is the user's if no filled cell fits."""
    if "axis_id" not in matcher.columns:
        return {}
    warnings = {}
    for field in fields:
        column = field.column
        if not column or column.name not in ADDED_AXIS_COLUMNS:
            continue
        if field.header.casefold() != column.name or matcher.is_in_settings(field.header):
            continue
        misfits = _misfits_if_none_fits(column, body)
        if misfits.height:
            line, cell = misfits.head(1).select("source_row", shown(pl.col("raw_value"))).row(0)
            words = ", ".join(vocabulary(column))
            message = _NONE_FITS.to(language).format(
                header=field.header,
                label=labelled(column).to(language),
                cell=cell.strip(),
                line=line,
                keep=column_flag(field.header),
                words=f" ({words})" if words else "",
            )
            warnings[field.header] = file_warning(message, row, field.header, cell)
    return warnings


def _misfits_if_none_fits(column: Column, body: Body) -> pl.DataFrame:
    """`source_row` and `raw_value` of the filled cells, or no rows if any of them fits."""
    cell = pl.col(column.name)
    if column.name == "machine_class":  # It takes any text, so no cell was noted as faulty.
        cells = pl.concat(part.select("source_row", raw_value=cell) for part in body.parts)
        return cells.drop_nulls() if are_vibration_classes(cells["raw_value"]) else cells.clear()
    fits = column.allows(cell) & cell.is_not_null()
    if any(part.select(fits.any()).item() for part in body.parts):
        return pl.DataFrame()
    return pl.concat(body.notes).filter(pl.col("cause") != "not_found", column_name=column.name)
