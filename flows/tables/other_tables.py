"""A second table above or below the list, whose rows must not be read under the list's header."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables.cells.text_cells import blank_or_error
from flows.tables.headers.header_matching import HeaderMatch, Matcher
from flows.tables.headers.table_top import Heading, heading_of, holds_units, looks_like_data
from schemas.units import find_unit

_FIGURE = r"^\s*[-+Øø]?\s*[.,]?[0-9]"
_UNIT_WITH_DIGITS = r"^\s*(?:1\s*/\s*[a-zA-Z]|10\s*[\^⁻])"
# Rows with words in place of numbers can be a million. Those that differ in the words are few.
_ROWS_FOR_SAME_WORDS, _MOST_ROWS = 3, 200


def refuse_table_above(source: Path | str, heading: Heading, matcher: Matcher) -> None:
    """Refuse a file in which what we took for titles is another table, or rows of this one."""
    for (row, cells), (_, below) in pairwise(heading.titles):
        if not any(cell[:1].isdigit() for cell in below):
            continue
        other = heading_of(row, cells, matcher)
        figures = (cell for match, cell in zip(other.matches, below, strict=False) if _unit(match))
        if other.is_header and not other.lacks(matcher) and any(c[:1].isdigit() for c in figures):
            raise _two_tables(source, row, heading.row, "")
    for row, cells in heading.titles:
        if looks_like_data(cells, heading):
            raise AuditError(
                f"{source}, line {row} looks like data, but stands above the header in line "
                f"{heading.row}. Move the header to the top."
            )


def repeated_headers(
    source: Path | str, rows: pl.DataFrame, heading: Heading, matcher: Matcher
) -> pl.Series:
    """The lines of headers and rows of units that say the same as those at the top.

    One that says something else starts a second table, and the file is refused.
    """
    keys = [str(position) for position in range(len(heading.headers))]
    numbers = [key for key, match in zip(keys, heading.matches, strict=False) if _unit(match)]
    rows = _without_figures(rows, numbers, heading).select("source_row", "words", *keys)
    distinct = rows.unique(keys, keep="first", maintain_order=True)
    if numbers:
        distinct = distinct.filter(pl.int_range(pl.len()).over(numbers) < _ROWS_FOR_SAME_WORDS)
    repeats = []
    for row, words, *written in distinct.head(_MOST_ROWS).rows():
        cells = [(cell or "").strip() for cell in written]
        if any(_filled(cells) == _filled(title) for _, title in heading.titles):
            repeats.append(row)
            continue
        other = heading_of(row, cells, matcher)
        is_top = other.is_header or (holds_units(cells, heading) and _are_units(cells, heading))
        # One unit in place of a number is a slip. Beside another word it belongs to a header.
        if not is_top and words < 2:
            continue
        for position, (cell, header) in enumerate(zip(cells, heading.headers, strict=True)):
            if _means_otherwise(position, other, heading):
                raise _two_tables(source, heading.row, row, f' ("{cell}" under "{header}")')
        if is_top:
            repeats.append(row)
    if not repeats:
        return rows["source_row"].clear()
    examples = distinct.filter(pl.col("source_row").is_in(repeats))
    return rows.join(examples, on=keys, how="semi", nulls_equal=True)["source_row"]


def _without_figures(rows: pl.DataFrame, numbers: Sequence[str], heading: Heading) -> pl.DataFrame:
    """The rows with no figure in our number columns that have `words` there or start as the header.

    `words` counts the cells, without those such as "n/a".
    """
    # The fullest column comes first, since it leaves the fewest rows for the others.
    for key in sorted(numbers, key=lambda key: rows[key].null_count()):
        is_figure = pl.col(key).str.contains(_FIGURE) & ~pl.col(key).str.contains(_UNIT_WITH_DIGITS)
        rows = rows.filter(is_figure.ne_missing(True))
    cells = [pl.col(key).str.strip_chars() for key in numbers]
    position, header = next((n, header) for n, header in enumerate(heading.headers) if header)
    is_word = (cell.str.contains(r"\p{L}") & blank_or_error(cell).is_null() for cell in cells)
    starts_alike = pl.col(str(position)).str.strip_chars() == header
    rows = rows.with_columns(words=pl.sum_horizontal(0, *is_word))
    return rows.filter((pl.col("words") > 0) | starts_alike)


def _unit(match: HeaderMatch | None) -> str | None:
    return match.column.unit if match else None


def _filled(cells: Sequence[str]) -> list[tuple[int, str]]:
    return [(position, cell) for position, cell in enumerate(cells) if cell]


def _are_units(cells: Sequence[str], heading: Heading) -> bool:
    """Whether the row has nothing but units in our number columns, each fit for its column."""
    pairs = [(cell, _unit(match)) for cell, match in zip(cells, heading.matches, strict=False)]
    found = [find_unit(cell, unit) for cell, unit in pairs if cell and unit]
    return bool(found) and all(found)


def _meaning(match: HeaderMatch | None) -> tuple[object, ...]:
    """The column, and the size of each unit that its header names."""
    return (match.column, *(_size(unit, match) for unit in match.units)) if match else ()


def _size(text: str, match: HeaderMatch) -> object:
    unit = find_unit(text, match.column.unit)
    return (unit.factor, unit.offset) if unit else text


def _means_otherwise(position: int, other: Heading, heading: Heading) -> bool:
    """Whether a cell of the `other` row names another unit or column than our header does."""
    cell, header = other.headers[position], heading.headers[position]
    ours, theirs = heading.matches[position], other.matches[position]
    # Our header may begin with the name of its group, which stands in a row of its own.
    if f" {header}".endswith(f" {cell}"):
        return False
    if not any(map(str.isalpha, cell)):
        return False  # A lone " is rather a ditto mark than inches.
    if ours and ours.column.unit and find_unit(cell, ours.column.unit):
        below = heading.units[1][position : position + 1] if heading.units else []
        unit = next(text for text in (*ours.units, *below, ours.column.unit) if text)
        return _size(cell, ours) != _size(unit, ours)
    names_a_unit = bool(_unit(ours) and theirs and theirs.units)
    return (other.is_header or names_a_unit) and _meaning(theirs) != _meaning(ours)


def _two_tables(source: Path | str, first: int | None, second: int | None, why: str) -> AuditError:
    return AuditError(
        f"{source}, line {second} starts a second table, with another header than that in line "
        f"{first}{why}. Give each table a sheet or a file of its own."
    )
