"""The user's own columns, read on trial as one of ours."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from flows.errors import AuditError
from flows.tables.body import Body
from flows.tables.cells.decimal_mark import Convention, weigh
from flows.tables.cells.typed_columns import type_cells
from flows.tables.grid import Grid, has_own_unit, stored_number, typed_as_text
from flows.tables.headers.file_columns import unit_below, unit_of_column
from flows.tables.headers.header_matching import FileColumn, HeaderMatch
from flows.tables.records import ReadOptions
from flows.tables.site_rules import translated
from schemas.column import Column
from schemas.driven_machines import names_driven_machine
from schemas.text import figure

# What a list of condition monitoring means by "Machine class", such as "II" or "Group 2".
_VIBRATION_CLASS = r"(?i)^(?:\p{L}+ )?(?:I{1,3}|IV|[0-9]+|[A-D])$"
_IEC_SIZE = "(?:56|63|71|80|90|100|112|132|160|180|200|225|250|280|315|355|400|450|500|560|630)"
_FRAME = "(?i)" + "|".join(
    (
        rf"^[a-z .-]{{0,6}}{_IEC_SIZE}(?:[ -]?[SML].*|[ -]?[A-KX]?[0-9]?(?:[ /-].*)?)$",
        rf"^[a-z][0-9][a-z]{{1,4}} ?{_IEC_SIZE} ?[SML]",  # Within a type, as in M3BP 160MLA.
        r"^(?:nema ?)?[a-z]{0,2}(?:[1-5][0-9]{2} ?TS?C?|56 ?C)$",
    )
)
_SPECIAL_FRAME = r"(?i)[0-9][ -]?(?:TS?D|U|J[MP])\b"
_TYPE_CODE = r"(?i)[a-z].*[0-9].{3}|[0-9].*[a-z].{3}"


class Trial(NamedTuple):
    field: FileColumn
    values: pl.Series
    """Null where a cell is empty or cannot be read."""
    notes: pl.DataFrame
    has_unit: bool
    """Whether the file or the settings name the unit of each number that was read."""

    @property
    def misfits(self) -> pl.DataFrame:
        """The `source_row`, `raw_value` and `cause` of the cells that would spoil their rows."""
        return self.notes.filter(pl.col("cause") != "not_found")


@dataclass(frozen=True)
class OwnColumns:
    grid: Grid
    body: Body
    frame: pl.DataFrame
    """The rows of `body`, with the user's columns under their keys."""
    options: ReadOptions

    def head(self, rows: int) -> "OwnColumns":
        return replace(self, frame=self.frame.head(rows))

    def texts(self, position: int) -> pl.Series:
        """The cells as text. It is empty if they are of a type that we cannot read."""
        cells = self.frame[str(position)]
        if cells.dtype.is_nested() or cells.dtype in (pl.Binary, pl.Object, pl.Duration):
            return pl.Series(dtype=pl.String)
        text = figure(pl.lit(cells)) if cells.dtype.is_float() else pl.lit(cells).cast(pl.String)
        return pl.select(text.alias(cells.name)).to_series()

    def trial(self, position: int, match: HeaderMatch) -> Trial | None:
        """None if it has no cells to read. Raises `AuditError` if its unit is none of `match`."""
        heading, column = self.grid.heading, match.column
        if (cells := self._cells(position, column)) is None:
            return None
        header, below = heading.headers[position], unit_below(heading, position)
        if column.name == "running_hours_per_day":
            match, below = replace(match, units=()), ""  # Its name is its unit.
        unit = unit_of_column("", header, match, below, self.options)
        field = FileColumn(str(position), header, column, unit)
        typed = type_cells(cells, [field], self._convention(cells, field))
        values = typed.values[0]
        return Trial(field, values, typed.notes, bool(unit) or _has_units(cells, field, values))

    def trial_if_possible(self, position: int, match: HeaderMatch) -> Trial | None:
        try:
            return self.trial(position, match)
        except AuditError:
            return None

    def _cells(self, position: int, column: Column) -> pl.DataFrame | None:
        """The column as a batch of a grid."""
        key, is_number = str(position), column.dtype is pl.Float64
        texts, stored = self.texts(position), stored_number(key)
        if texts.is_empty():
            return None
        cells = self.frame.select("source_row", texts)
        if is_number and self.frame[key].dtype.is_numeric():
            return cells.select("source_row", pl.col(key).cast(pl.Float64).alias(stored))
        if words := self.options.values.get(column.name):
            cells = cells.with_columns(translated(pl.col(key), words).alias(key))
        if is_number and self.grid.format == "excel":
            wanted = pl.selectors.by_name(
                "source_row", stored, has_own_unit(key), require_all=False
            )
            numbers = pl.concat(batch.select(wanted) for batch in self.grid.batches())
            cells = cells.join(numbers, on="source_row", how="left", maintain_order="left")
        # The cells of a row that is faulty as a whole may have slipped.
        for found in self.body.issues:
            if (rows := found.filter(severity="error")["source_row"]).len():
                is_sound = ~pl.col("source_row").is_in(rows.implode())
                cells = cells.with_columns(pl.when(is_sound).then(pl.exclude("source_row")))
        return cells

    def _convention(self, cells: pl.DataFrame, field: FileColumn) -> Convention:
        is_number = field.column and field.column.dtype is pl.Float64
        # A workbook gives the numbers of a column that we do not know as text with a point.
        is_converted = self.grid.format == "excel" and stored_number(field.key) not in cells
        is_settled = self.body.convention.decimal and not is_converted
        if is_settled or not is_number or field.key not in cells:
            return self.body.convention
        cells = typed_as_text(cells, field.key)
        marks = weigh([cells.select("source_row", header=pl.lit(""), raw_value=field.key)]).marks
        return Convention(marks[0]) if len(marks) == 1 else Convention(".", distrusted=".,")


def _has_units(cells: pl.DataFrame, field: FileColumn, values: pl.Series) -> bool:
    """Whether some cell was read, and each of those names its unit."""
    if field.key not in cells or not values.count():
        return False
    return cells[field.key].filter(values.is_not_null()).str.contains("[a-zA-Z]").all()


def are_frames(values: pl.Series) -> pl.Series:
    """Of IEC or NEMA. Those such as 180 JM have other shafts than either frame of that number."""
    return values.str.contains(_FRAME) & ~values.str.contains(_SPECIAL_FRAME)


def are_vibration_classes(values: pl.Series) -> bool:
    """Whether all are such as "Class II", and none is a machine such as "Pump 2"."""
    cells = values.unique().drop_nulls().cast(pl.String)
    if not cells.str.contains(_VIBRATION_CLASS).all():
        return False
    return not cells.to_frame("cell").select(names_driven_machine(pl.col("cell")).any()).item()


def are_mostly_type_codes(values: pl.Series) -> bool:
    return values.str.contains(_TYPE_CODE).sum() > values.count() / 2


def can_name_axes(values: pl.Series) -> bool:
    """Whether every row has a name, most of them one of their own, and none a mere count."""
    if values.has_nulls() or 2 * values.n_unique() <= len(values):
        return False
    numbers = values.cast(pl.Int64, strict=False)
    # Whoever sorts the list or adds a row is likely to number it anew.
    return numbers.has_nulls() or not numbers.is_between(0, 2 * len(values)).all()
