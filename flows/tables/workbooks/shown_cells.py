"""Turns the annotated cells and the ranges of a sheet into what a person sees in Excel."""

import re
from collections.abc import Callable, Mapping

import polars as pl

from flows.tables.cells.text_cells import ALTERED, HIDDEN, blank_or_error
from flows.tables.grid import has_own_unit, stored_number
from flows.tables.workbooks.number_formats import NumberFormat, Section
from flows.tables.workbooks.sheet_xml import ERROR_NOTE, NOTE_SEPARATOR, UNCALCULATED, SheetFacts
from flows.tables.workbooks.styles import Styles
from schemas.column import Column
from schemas.text import figure
from schemas.units import find_unit

Formats = Mapping[int, NumberFormat]
_value = pl.col("value")


def _shown(annotated: pl.Series, formats: Formats, show: Callable[[Section], pl.Expr]) -> pl.Series:
    """`annotated` with each error as its name, and each formatted number as `show` gives it."""
    rows = annotated.str.starts_with(NOTE_SEPARATOR).arg_true()
    if rows.is_empty():
        return annotated
    parts = annotated.gather(rows).str.split_exact(NOTE_SEPARATOR, 2).struct.unnest()
    parts.columns = ["before", "kind", "text"]
    text, shown = pl.col("text"), annotated.clone()
    parts = parts.with_columns(row=rows, value=text.cast(pl.Float64, strict=False))
    for (kind,), cells in parts.partition_by("kind", as_dict=True).items():
        if kind == ERROR_NOTE:
            is_known = blank_or_error(text).is_in(["not_found", "formula_error"])
            as_shown = pl.when(is_known).then(text).otherwise(pl.lit("#ERROR!"))
        else:
            as_shown = text
            for section in reversed(formats.get(int(kind), ()) if kind.isdecimal() else ()):
                holds = _value.is_not_null() & section.holds_for(_value)
                as_shown = pl.when(holds).then(show(section)).otherwise(as_shown)
        shown.scatter(cells["row"], cells.select(as_shown).to_series())
    return shown


def as_own_text(annotated: pl.Series, formats: Formats) -> pl.Series:
    """A figure in a column of the user's own stays a bare number, which a query can cast."""

    def show(section: Section) -> pl.Expr:
        return section.as_name(_value) if section.pads_with_zeros else figure(_value)

    return _shown(annotated, formats, show)


def _without_number(section: Section) -> pl.Expr:
    """A zero that shows as nothing or a dash is empty. Any other number is there, but unseen."""
    is_blank = blank_or_error(pl.lit(section.prefix)) == "blank"
    return pl.when(is_blank, _value != 0).then(pl.lit(HIDDEN)).otherwise(pl.lit(section.prefix))


def as_cells_of(column: Column, annotated: pl.Series, formats: Formats) -> list[pl.Series]:
    """The text of one of our columns. For numbers, also `stored_number` and `has_own_unit`."""
    if column.dtype is not pl.Float64:
        is_name = column.dtype is pl.String

        def show(section: Section) -> pl.Expr:
            if not section.digits:
                return _without_number(section)
            return section.as_name(_value) if is_name else figure(_value)

        return [_shown(annotated, formats, show)]

    key, text = (
        annotated.name,
        _shown(annotated, formats, lambda section: _as_number(section, column)),
    )
    has_note = annotated.str.starts_with(NOTE_SEPARATOR).fill_null(False)
    bare = text.cast(pl.Float64, strict=False)
    return [
        text,
        pl.select(pl.when(has_note).then(bare)).to_series().alias(stored_number(key)),
        (has_note & bare.is_null()).alias(has_own_unit(key)),
    ]


def _as_number(section: Section, column: Column) -> pl.Expr:
    if not section.digits:
        return _without_number(section)
    if section.shows_other_number:
        return pl.lit(ALTERED)
    prefix, suffix = section.prefix.strip(), section.suffix.strip()
    if column.unit is None:
        # 150 % is the factor 1.5, and "3 x" is 3. But 80 with a "%" written behind it is not 80.
        changes_size = re.search(r"[%‰0-9]|^[kKM]$", suffix) and not section.is_percent
        suffix = suffix if changes_size else ""
    elif not suffix and (find_unit(prefix, column.unit) or prefix == "%"):
        suffix = prefix
    if suffix:
        return figure(section.scaled(_value)) + f" {suffix}"
    # With no unit beside it, nothing tells whether the header means the stored or the shown number.
    return pl.lit(ALTERED) if section.thousands else figure(_value)


def with_text_formats(
    cells: pl.DataFrame, ours: Mapping[str, Column], facts: SheetFacts, styles: Styles
) -> pl.DataFrame:
    """Our columns with what a format such as @" hp" adds to a text. "n/a" stays no value."""
    formatted = facts.formatted_texts.partition_by("column", "style", as_dict=True)
    for (position, style), places in formatted.items():
        if (key := str(position)) in ours:
            (before, after), text = styles.text_formats[style], pl.col(key)
            has_format = pl.col("source_row").is_in(places["row"].implode())
            has_value = blank_or_error(text.str.strip_chars()).is_null()
            as_shown = pl.when(has_format, has_value).then(before + text + after).otherwise(text)
            cells = cells.with_columns(as_shown.alias(key))
    return cells


def declared_kinds(cells: pl.DataFrame, ours: Mapping[str, Column], facts: SheetFacts) -> pl.Series:
    """For each row, "total" or "title" if the sheet shows that it is no data, and else null.

    A table declares its row of totals. A title is alone in its row, merged across all our columns.
    """
    first, last = min(map(int, ours), default=0), max(map(int, ours), default=0)
    left, right, row = pl.col("left"), pl.col("right"), pl.col("source_row")
    totals = facts.totals.filter(left <= last, right >= first)["top"]
    across = facts.merged.filter(left <= first, right >= last, first < last, top=pl.col("bottom"))
    is_alone = pl.sum_horizontal(pl.col("^[0-9]+$").is_not_null()) == 1
    kind = (
        pl.when(row.is_in(totals.implode()))
        .then(pl.lit("total"))
        .when(row.is_in(across["top"].implode()) & is_alone)
        .then(pl.lit("title"))
    )
    return cells.select(declared_kind=kind).to_series()


def with_ranges(cells: pl.DataFrame, facts: SheetFacts, header_row: int) -> pl.DataFrame:
    """A merged cell stands in each of its rows, in its first column, and covers what lies below."""
    keys = [name for name in cells.columns if name.isdecimal()]

    def cover(ranges: pl.DataFrame) -> dict[tuple[int], pl.DataFrame]:
        within = ranges.filter(pl.col("top").is_between(header_row + 1, cells.height))
        rows = pl.int_ranges(pl.col("top") - 1, pl.col("bottom").clip(None, cells.height))
        columns = pl.int_ranges("left", pl.col("right").clip(None, len(keys) - 1) + 1)
        spans = within.select("left", "top", row=rows, column=columns)
        return (
            spans.explode("column").explode("row").drop_nulls().partition_by("column", as_dict=True)
        )

    def take(key: str, rows: pl.Series, from_rows: pl.Series | None) -> list[pl.Series]:
        sources = pl.int_range(cells.height, eager=True).scatter(rows, from_rows)
        names = (key, stored_number(key), has_own_unit(key))
        return [cells[name].gather(sources) for name in names if name in cells]

    for (position,), spans in cover(facts.uncalculated).items():
        text, *numbers = take(str(position), spans["row"], None)
        cells = cells.with_columns(text.scatter(spans["row"], UNCALCULATED), *numbers)
    for (position,), spans in cover(facts.merged).items():
        first = spans.select(pl.when(left=position).then(pl.col("top") - 1)).to_series()
        cells = cells.with_columns(take(str(position), spans["row"], first))
    return cells
