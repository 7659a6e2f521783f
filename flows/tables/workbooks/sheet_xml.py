"""What fastexcel does not tell of a sheet in an .xlsx, found in its XML.

fastexcel reads an error as empty or refuses the file, believes any result of a formula, and knows
no number format. So before it sees the sheet, each such cell is rewritten as a text cell that holds
a note and the value, and `shown_cells` turns the note into what Excel shows. The XML is searched
with polars' regular expressions, since a parser in Python would take minutes for a large sheet.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import polars as pl

from flows.tables import size_limits
from flows.tables.workbooks.styles import Styles

# An annotated cell reads |note|value, with a private-use character for each bar. The note is
# ERROR_NOTE, or the number of the cell's style.
NOTE_SEPARATOR, ERROR_NOTE = "\ue000", "error"
UNCALCULATED = "#UNCALCULATED!"
RANGES = pl.Schema(dict.fromkeys(("left", "top", "right", "bottom"), pl.Int64()))
"""Columns count from 0 and rows from 1."""
_STYLED_CELLS = pl.Schema(dict.fromkeys(("column", "row", "style"), pl.Int64()))

_PREFIX = r"(?:[A-Za-z0-9_.-]+:)?"
_SPACE = r"[ \t\r\n]"


def _attribute(name: str, value: str) -> str:
    return rf"""{_SPACE}{name}{_SPACE}*={_SPACE}*["']{value}["']"""


def _start(name: str) -> str:
    """The start tag of an element that does not end at once."""
    return rf"<{_PREFIX}{name}(?:{_SPACE}(?:[^>]*[^/>])?)?>"


def _end(name: str) -> str:
    return rf"</{_PREFIX}{name}{_SPACE}*>"


def _element(name: str, content: str) -> str:
    return rf"(?:<{_PREFIX}{name}(?:{_SPACE}[^>]*)?/>|{_start(name)}{content}{_end(name)})"


def _cell_with(attribute: str) -> str:
    """A cell's start tag, up to where it is told whether the cell has content."""
    return rf"<{_PREFIX}c(?:{_SPACE}[^>]*)?{attribute}(?:[^>]*[^/>])?"


def _cell_with_style(numbers: Collection[int]) -> str:
    return _cell_with(_attribute("s", f"(?:{'|'.join(map(str, numbers))})"))


def _formula_with(result: str) -> str:
    formula = _element("f", r"(?:[^<]|<!\[CDATA\[(?:[^\]]|\][^\]])*\]\]>)*")
    return f"{_SPACE}*".join([_start("c"), formula, f"{_element('v', result)}?", _end("c")])


_CONTENT = rf">(?s:.*?){_end('c')}"
_ERROR_CELL = rf"{_cell_with(_attribute('t', 'e'))}(?:/>|{_CONTENT})"
# A program that writes formulas leaves them without a result, or with 0 and a request to calculate.
_NO_RESULT = _formula_with(f"{_SPACE}*")
_PLACEHOLDER = _formula_with(rf"{_SPACE}*(?:0(?:\.0*)?{_SPACE}*)?")
_FORMULA = rf"<{_PREFIX}f[ \t\r\n/>]"
_ASKS_TO_CALCULATE = rf"<{_PREFIX}sheetCalcPr[^>]*{_attribute('fullCalcOnLoad', '(?:1|true)')}"
_IS_TEXT = _attribute("t", "(?:s|str|inlineStr)")
_FILLED_CELL = rf"{_cell_with(_attribute('r', '[A-Z]+[0-9]+'))}>"
# Up to column AZ and row 999,999 no sheet is too large, which spares a look at each cell.
_FAR_CELL = _attribute("r", "(?:[B-Z][A-Z][0-9]+|[A-Z]{3,}[0-9]+|[A-Z]+[0-9]{7,})")
_RANGE = _attribute("ref", "([A-Z]+)([0-9]{1,9}):([A-Z]+)([0-9]{1,9})")

_xml = pl.col("xml")


@dataclass(frozen=True)
class SheetFacts:
    merged: pl.DataFrame
    """RANGES."""
    uncalculated: pl.DataFrame
    """The RANGES of array formulas with no result. Only their first cell holds the formula."""
    totals: pl.DataFrame
    """The RANGES of the rows that the sheet's tables declare as their totals."""
    struck_out: pl.DataFrame
    """The `column` and `row` of each filled cell with such a font."""
    formatted_texts: pl.DataFrame
    """The `column`, `row` and `style` of each text to which its format adds something."""
    has_unconfirmed_results: bool
    """Whether it asks to be calculated, and has formulas with results other than placeholders."""
    annotated_xml: Callable[[], Iterator[bytes]] | None
    """Gives the XML with its cells annotated. None if no cell needs a note."""


def inspect_sheet(
    place: str,
    read_xml: Callable[[], Iterable[bytes]],
    styles: Styles,
    tables: Iterable[Element],
    asks_to_calculate: bool,
) -> SheetFacts:
    """`read_xml` gives the sheet in chunks of whole rows, each time that it is called."""

    def chunks() -> Iterator[pl.Series]:
        return (pl.Series("xml", [chunk.decode(errors="replace")]) for chunk in read_xml())

    noted_cell = _ERROR_CELL
    if styles.number_formats:
        noted_cell += f"|{_cell_with_style(styles.number_formats)}{_CONTENT}"
    merged, needs_notes, has_formulas, reaches_far = [RANGES.to_frame()], False, False, False
    struck_out, formatted_texts = [_STYLED_CELLS.to_frame()], [_STYLED_CELLS.to_frame()]
    for xml in chunks():
        if styles.struck_out:
            struck_out.append(_places(_find(xml, f"{_cell_with_style(styles.struck_out)}>")))
        if styles.text_formats:
            tags = _find(xml, f"{_cell_with_style(styles.text_formats)}>")
            formatted_texts.append(_places(tags.filter(_xml.str.contains(_IS_TEXT))))
        needs_notes = needs_notes or _has(xml, noted_cell)
        has_formulas = has_formulas or _has(xml, _FORMULA)
        reaches_far = reaches_far or _has(xml, _FAR_CELL)
        if _has(xml, "sheetCalcPr|mergeCell"):
            asks_to_calculate = asks_to_calculate or _has(xml, _ASKS_TO_CALCULATE)
            merged.append(_ranges(_find(xml, rf"<{_PREFIX}mergeCell{_SPACE}[^>]*")))
    if reaches_far:
        _enforce_size(place, chunks())

    uncalculated_cell = _PLACEHOLDER if asks_to_calculate else _NO_RESULT
    lacks_result = _xml.str.contains(f"^{uncalculated_cell}")
    if not asks_to_calculate:  # Then an empty text is a result.
        is_text = _xml.str.contains(f"^[^>]*{_attribute('t', 'str')}")
        lacks_result &= ~(is_text & _xml.str.contains(_element("v", f"{_SPACE}*")))
    arrays, is_unconfirmed = [RANGES.to_frame()], False
    for xml in chunks() if has_formulas else ():
        cells = _find(xml, uncalculated_cell).filter(lacks_result)
        needs_notes = needs_notes or cells.height > 0
        arrays.append(_ranges(cells.filter(_xml.str.contains(_attribute("t", "array")))))
        is_unconfirmed |= asks_to_calculate and xml.str.count_matches(_FORMULA)[0] > cells.height

    def annotated() -> Iterator[bytes]:
        cells = f"{uncalculated_cell}|{noted_cell}" if has_formulas else noted_cell
        is_uncalculated = lacks_result if has_formulas else pl.lit(False)
        return (_with_notes(xml, cells, is_uncalculated) for xml in chunks())

    return SheetFacts(
        merged=pl.concat(merged),
        uncalculated=pl.concat(arrays),
        totals=_totals(tables),
        struck_out=pl.concat(struck_out),
        formatted_texts=pl.concat(formatted_texts),
        has_unconfirmed_results=is_unconfirmed,
        annotated_xml=annotated if needs_notes else None,
    )


def _totals(tables: Iterable[Element]) -> pl.DataFrame:
    with_totals = [t for t in tables if t.get("totalsRowCount", "0") != "0"]
    references = pl.Series("xml", [f' ref="{t.get("ref")}"' for t in with_totals], pl.String)
    return _ranges(references.to_frame()).with_columns(top="bottom")


def _places(start_tags: pl.DataFrame) -> pl.DataFrame:
    return (
        start_tags.select(
            column=_position(_xml.str.extract(_attribute("r", "([A-Z]+)[0-9]+"))),
            row=_xml.str.extract(_attribute("r", "[A-Z]+([0-9]{1,9})")),
            style=_xml.str.extract(_attribute("s", "([0-9]+)")),
        )
        .drop_nulls()
        .cast(_STYLED_CELLS)
    )


def _has(xml: pl.Series, pattern: str) -> bool:
    return bool(xml.str.contains(pattern)[0])


def _find(xml: pl.Series, pattern: str) -> pl.DataFrame:
    return xml.str.extract_all(pattern).explode().drop_nulls().to_frame()


def _position(letters: pl.Expr) -> pl.Expr:
    """0 for column A. In base 36 the letter A is the digit 10."""
    digits = (
        letters.str.reverse().str.slice(n, 1).str.to_integer(base=36, strict=False)
        for n in range(3)
    )
    return pl.sum_horizontal((digit - 9) * 26**n for n, digit in enumerate(digits)) - 1


def _ranges(elements: pl.DataFrame) -> pl.DataFrame:
    corners = elements.select(_xml.str.extract_groups(_RANGE).struct.unnest()).drop_nulls()
    corners.columns = RANGES.names()
    return corners.with_columns(_position(pl.col(n)).alias(n) for n in ("left", "right")).cast(
        RANGES
    )


def _enforce_size(place: str, pieces: Iterable[pl.Series]) -> None:
    width = height = 0
    for xml in pieces:
        filled = _find(xml, _FILLED_CELL).select(
            letters=_xml.str.extract(_attribute("r", "([A-Z]+)[0-9]+")),
            row=_xml.str.extract(_attribute("r", "[A-Z]+([0-9]{1,9})[0-9]*")).cast(pl.Int64),
        )
        widest = filled.select(pl.col("letters").unique()).select(_position(pl.first()).max() + 1)
        width = max(width, widest.item() or 0)
        height = max(height, filled.select(pl.col("row").max()).item() or 0)
        cure = "Delete stray cells far from the list, or save it as CSV."
        size_limits.enforce(place, width * height, size_limits.SHEET_CELLS, "cells", cure)


def _with_notes(xml: pl.Series, cells: str, is_uncalculated: pl.Expr) -> bytes:
    # XML cannot hold a NUL, so it can set the cells apart from what stands between them.
    parts = xml.str.replace_all("\0", "", literal=True).str.replace_all(cells, "\0${0}\0")
    parts = parts.str.split("\0").explode()
    found = (
        parts.gather_every(2, offset=1).to_frame().with_columns(tag=_xml.str.extract("^[^>]*", 0))
    )
    tag, kind, value = pl.col("tag"), pl.col("kind"), pl.col("value")
    found = found.with_columns(
        name=tag.str.extract(rf"^<{_PREFIX}", 0).str.slice(1),
        position=tag.str.extract(_attribute("r", "[^\"']*"), 0).fill_null(""),
        style=tag.str.extract(_attribute("s", "([0-9]+)")),
        kind=tag.str.extract(_attribute("t", "([A-Za-z]+)")).fill_null("n"),
        value=_xml.str.extract(f"{_start('v')}([^<]*)").str.strip_chars().fill_null(""),
    )
    text = (
        pl.when(is_uncalculated)
        .then(pl.lit(UNCALCULATED))
        .when(kind == "e")
        .then(f"{NOTE_SEPARATOR}{ERROR_NOTE}{NOTE_SEPARATOR}" + value)
        .when((kind == "n") & (value != ""))
        .then(NOTE_SEPARATOR + pl.col("style") + NOTE_SEPARATOR + value)
    )
    cell = pl.format(
        '<{}c{} t="str"><{}v>{}</{}v></{}c>', "name", "position", "name", text, "name", "name"
    )
    rewritten = found.select(cell.fill_null(_xml)).to_series()
    parts.scatter(pl.int_range(1, len(parts), 2, eager=True), rewritten)
    return str(parts.str.join("")[0]).encode()
