"""CSV, TSV and SAP's lists, cut into cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from statistics import mode

import polars as pl

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.grid import Grid
from flows.tables.headers.find_heading import HEAD_ROWS, find_heading
from flows.tables.headers.header_matching import Matcher
from flows.tables.headers.table_top import Heading, Row
from flows.tables.messages import file_warning
from flows.tables.records import ReadOptions
from flows.tables.text_files.blocks import blocks, text_of
from flows.tables.text_files.encoding import find_encoding
from schemas.text import Text

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE | re.ASCII)
_CELLS = pl.col("parts")
_SPARE_CELLS = Text(
    "The rows end in one separator more than the header, which is passed over. Check that no "
    "cell has slipped to the right.",
    "Die Zeilen enden mit einem Trennzeichen mehr als die Kopfzeile; es wird übergangen. Prüfen, "
    "ob keine Zelle nach rechts verrutscht ist.",
)


@dataclass(frozen=True)
class _Layout:
    separator: str
    width: int
    """The cells of the header."""
    named: int
    """The same without empty ones at the end."""
    usual: int
    """The cells of most rows."""
    spare: int
    """Empty cells beyond the header with which every row ends."""
    is_framed: bool
    """Whether rows stand between bars, as in SAP's lists, where a quote is just a character."""


def open_text(path: Path, matcher: Matcher, options: ReadOptions) -> Grid:
    encoding, warnings = find_encoding(path, options)
    _, _, first = next(blocks(path, encoding), (1, 0, b""))
    head = text_of(path, b"\n".join(first.split(b"\n", 2 * HEAD_ROWS)[: 2 * HEAD_ROWS]))
    if re.match(r"\s*(?:<[!?a-zA-Z]|[{\[]\s*[\"{]|%PDF|MIME-Version)", head):
        raise AuditError(
            f"{path} is a web page, XML, JSON or PDF, not a table. Save the list as CSV or .xlsx."
        )
    size_limits.enforce(
        path,
        max(map(len, head.split("\n"))),
        size_limits.LINE_BYTES,
        "bytes in a line",
        "Export it again.",
    )
    heading, layout = _find_layout(head, matcher)
    if layout.spare:
        warnings.append(file_warning(_SPARE_CELLS.to(options.language), heading.row))

    def batches() -> Iterator[pl.DataFrame]:
        for line, line_ends, block in blocks(path, encoding):
            if line == 1:
                # Quoted line breaks make a header longer than one line.
                last_cells = heading.units[1] if heading.units else heading.headers
                skipped = heading.last_row + "".join(last_cells).count("\n")
                block = b"".join(block.split(b"\n", skipped)[skipped:])
                line, line_ends = line + skipped, line_ends - skipped
            if block:
                batch = _regular_rows(block, line, line_ends, layout)
                yield (
                    _irregular_rows(path, text_of(path, block), line, layout)
                    if batch is None
                    else batch
                )

    return Grid("text", heading, batches, encoding, layout.separator, warnings=warnings)


def _find_layout(head: str, matcher: Matcher) -> tuple[Heading, _Layout]:
    """Of the separators, the one that finds the most of our columns."""
    stated = _SEPARATOR_LINE.match(head)
    separators = sorted(_SEPARATORS, key=head.count, reverse=True)
    if stated:
        head = head[stated.end() - 1 :]
        separators = list(dict.fromkeys(chain(filter(str.isascii, [stated[1]]), separators)))
    tried = []
    for separator in separators:
        is_framed = separator == "|" and bool(re.search(r'(?m)^ *\|[^"\n]*\| *$', head))
        split = _split(head, 1, separator, is_framed).head(HEAD_ROWS + 20)
        cells = _CELLS.list.head(size_limits.COLUMNS + 1).list.eval(
            pl.element().str.strip_chars(" \t\xa0")
        )
        rows: list[Row] = split.select("source_row", cells).rows()
        heading = find_heading(rows, matcher)
        tried.append((heading, _layout(heading, rows, separator, is_framed)))
        if heading.is_convincing(matcher):
            break
    # The wrong separator leaves whole lines, and a word of ours in one of those proves nothing.
    return max(tried, key=lambda pair: pair[0].score if pair[1].width > 1 else 0)


def _layout(heading: Heading, rows: list[Row], separator: str, is_framed: bool) -> _Layout:
    width = len(heading.headers)
    named = max((n for n, header in enumerate(heading.headers, start=1) if header), default=0)
    body = [cells for row, cells in rows if row > heading.last_row and sum(map(bool, cells)) > 1]
    usual = mode(map(len, body)) if body else width
    has_spare = usual > width and all(len(cells) >= usual and not cells[-1] for cells in body)
    return _Layout(separator, width, named, usual, usual - width if has_spare else 0, is_framed)


def _regular_rows(block: bytes, line: int, line_ends: int, layout: _Layout) -> pl.DataFrame | None:
    """The fast way, for a block whose rows all have just the header's cells.

    polars fills up short rows and is lax about quotes, so its result counts only if it accounts
    for every separator and line end of the block.
    """
    if layout.is_framed or layout.usual != layout.width or not block.endswith(b"\n"):
        return None
    try:
        cells = pl.read_csv(
            block,
            has_header=False,
            separator=layout.separator,
            schema=dict.fromkeys(map(str, range(layout.width)), pl.String),
            truncate_ragged_lines=False,
        )
    except (pl.exceptions.PolarsError, OSError):  # OSError: text that starts like a zlib stream.
        return None

    def count_in_rows(text: str) -> pl.Series:
        counts = pl.all().str.count_matches(text, literal=True)
        return cells.select(counts).sum_horizontal().cast(pl.Int64)

    has_quotes = b'"' in block
    if has_quotes and cells.select(pl.any_horizontal(pl.all().str.starts_with(' "').any())).item():
        return None
    surplus = block.count(layout.separator.encode()) - cells.height * (layout.width - 1)
    if surplus:
        surplus += len(re.findall(rb"\n(?=\n)", block)) * (layout.width - 1)
    rows = pl.int_range(line, line + cells.height, eager=True)
    if cells.height == line_ends and not surplus:
        return cells.with_columns(source_row=rows)
    if not has_quotes or (quoted := count_in_rows(layout.separator)).sum() != surplus:
        return None
    if cells.height < line_ends:
        breaks = count_in_rows("\n")
        may_hide_rows = ((breaks > 0) & (quoted >= layout.width - 1)).any()
        if may_hide_rows or breaks.sum() != line_ends - cells.height:
            return None
        rows += breaks.cum_sum() - breaks
    return cells.with_columns(source_row=rows)


def _split(text: str, line: int, separator: str, is_framed: bool) -> pl.DataFrame:
    """`source_row`, `record` and its `parts`. As in Excel, only a cell's first quote opens."""
    whole, record = pl.DataFrame({"record": [text.removesuffix("\n")]}), pl.col("record")
    if is_framed or '"' not in text:
        records = whole.select(record.str.split("\n").explode())
        return records.with_columns(
            source_row=pl.int_range(pl.len()) + line, parts=record.str.split(separator)
        )
    mark = f"\\x{ord(separator):02x}"
    pad = "" if separator == " " else " *"
    quoted = f'{pad}"(?:[^"]|"")*"{pad}'
    cell = f"(?:{quoted}|[^{mark}\\n]*)"
    records = whole.select((record + "\n").str.extract_all(f"(?:{cell}{mark})*{cell}\\n").explode())
    lines = record.str.count_matches("\n", literal=True).cast(pl.Int64)
    part = pl.element().str.strip_suffix(separator)
    unquoted = part.str.strip_chars(" ").str.slice(1).str.strip_suffix('"')
    content = (
        pl.when(part.str.contains(f"^{quoted}$"))
        .then(unquoted.str.replace_all('""', '"', literal=True))
        .otherwise(part)
    )
    ended = record.str.strip_suffix("\n") + separator
    return records.with_columns(
        source_row=lines.cum_sum() - lines + line,
        record=record.str.strip_suffix("\n"),
        parts=ended.str.extract_all(cell + mark).list.eval(content),
    )


def _irregular_rows(path: Path, text: str, line: int, layout: _Layout) -> pl.DataFrame:
    rows = _split(text, line, layout.separator, layout.is_framed)
    _refuse_swallowed_rows(path, rows, layout)
    count = _CELLS.list.len()
    if layout.is_framed:
        # Page titles stand outside the frame.
        rows = rows.filter((count > 1) | pl.col("record").str.contains("^ *[|]"))
    if not text.endswith("\n") and rows.height:
        _refuse_cut_off(path, rows, layout)
    content_ends = max(layout.named, min(layout.usual, layout.width))
    beyond = _CELLS.list.slice(content_ends).list.join("").str.strip_chars()
    return rows.select(
        "source_row",
        *(
            _CELLS.list.get(n, null_on_oob=True).replace("", None).alias(str(n))
            for n in range(layout.width)
        ),
        cells=count,
        overflows=(count > layout.width + layout.spare) | (beyond != ""),
        has_surplus_text=beyond != "",
    )


def _refuse_swallowed_rows(path: Path, rows: pl.DataFrame, layout: _Layout) -> None:
    """Two stray quotes, such as ditto marks, would make one cell of all the rows between them."""
    lines = pl.col("record").str.split("\n")
    is_whole = pl.element().str.count_matches(layout.separator, literal=True) >= layout.width - 1
    joined = rows.filter(pl.col("record").str.contains("\n", literal=True))
    joined = joined.filter(lines.list.eval(is_whole).list.sum() > 1)
    if joined.height and layout.width > 1:
        raise AuditError(
            f'{path}, line {joined["source_row"][0]}: a quote (") opens a cell that swallows the '
            "rows below it. Remove the quote or close it."
        )


def _refuse_cut_off(path: Path, rows: pl.DataFrame, layout: _Layout) -> None:
    counts = rows["parts"].list.len()
    is_short = counts.is_between(2, (layout.width if layout.is_framed else layout.named) - 1)
    last_cell, last_record = rows["parts"][-1][-1], rows["record"][-1]
    is_open = not layout.is_framed and last_cell.startswith('"') and last_record.count('"') % 2
    if is_open or (is_short[-1] and is_short.sum() == 1):
        raise AuditError(
            f"{path} ends in the middle of line {rows['source_row'][-1]}, so it seems cut off. "
            "Export it again, or end that line with a line break if it is whole."
        )
