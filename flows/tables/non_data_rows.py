"""Rows among the data that are no data: empty rows, rules, page headers and totals."""

import re
from collections.abc import Sequence

import polars as pl

from flows.tables.headers.header_matching import FileColumn
from flows.tables.headers.table_top import Heading
from flows.tables.messages import file_warning, some_lines
from schemas.text import Language, Text

_RULE = r"[-–—=_+:|─━ ]+|```[a-z]*"
_PAGE = r"(?:page|seite|strona) *[0-9]+(?: *(?:of|von|z|/) *[0-9]+)?"
_TOTAL = r"\*+|(?:grand |sub)?totals?:?|sum:?|(?:gesamt|zwischen)?summe:?|gesamt:?|razem:?|suma:?"
_KINDS = {
    "page": Text("page headers, line {lines}", "Seitenköpfe, Zeile {lines}"),
    "total": Text("totals, line {lines}", "Summen, Zeile {lines}"),
}
_TITLE = Text("title rows, line {lines}", "Titelzeilen, Zeile {lines}")
_TOTAL_SKIPPED = Text(
    "Line {lines} was passed over as a row of totals. If it is data, fill in its other columns.",
    "Zeile {lines} wurde als Summenzeile übergangen. Falls es Daten sind: die übrigen Spalten "
    "ausfüllen.",
)
SKIPPED = pl.Schema({"source_row": pl.Int64(), "kind": pl.String()})


def _pattern(cells: Sequence[str], any_number: bool = False) -> str:
    """Matches the filled cells, joined by spaces. Page titles differ in their numbers."""
    text = " ".join(" ".join(cells).split())[:300]
    escaped = pl.escape_regex(text)
    return re.sub("[0-9]+", "[0-9]+", escaped) if any_number else escaped


def _start(cells: Sequence[str]) -> str:
    """Matches what the first filled cell of such a row can be. "Plant 2" is no header "Plant"."""
    first, second = (_pattern(" ".join(cells).split()[n : n + 1], True) for n in (0, 1))
    return rf"{first}(?:\s+{second}(?s:\s.*)?)?"


def _whole(text: pl.Expr, *patterns: str) -> pl.Expr:
    return text.str.contains(f"(?i)^(?:{'|'.join(patterns)})$")


def data_rows_only(
    batch: pl.DataFrame, heading: Heading, fields: Sequence[FileColumn]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The data rows, and the `source_row` and `kind` of the others."""
    repeated = [heading.headers, *([heading.units[1]] if heading.units else [])]
    titles = [cells for _, cells in heading.titles if sum(map(bool, cells)) <= 4]
    pages = [_PAGE, *map(_pattern, repeated), *(_pattern(cells, True) for cells in titles)]

    # The first filled cell shows that nearly every row is data, so only few are looked at in full.
    keys = [field.key for field in fields]
    first = (pl.coalesce(keys) if batch[keys[0]].has_nulls() else pl.col(keys[0])).str.strip_chars()
    is_suspect = _whole(first, "", _RULE, _PAGE, _TOTAL, *map(_start, [*repeated, *titles]))
    suspects = batch[batch.select(is_suspect.fill_null(True).arg_true()).to_series()]
    if suspects.is_empty():
        return batch, SKIPPED.to_frame()

    def joined(names: Sequence[str]) -> pl.Expr:
        text = pl.concat_str(pl.lit(""), *names, separator=" ", ignore_nulls=True)
        return text.str.replace_all(r"\s+", " ").str.strip_chars()

    words = joined([f.key for f in fields if f.column and f.column.dtype is pl.String])
    row = joined(keys)
    has_label = pl.any_horizontal(_whole(pl.col(keys).str.strip_chars(), _TOTAL))
    overflows = pl.col("overflows") if "overflows" in batch else pl.lit(False)
    has_hidden = pl.col("has_surplus_text") if "has_surplus_text" in batch else pl.lit(False)
    kind = (
        pl.when(_whole(row, "", _RULE) & ~has_hidden)
        .then(pl.lit("empty"))
        .when(_whole(row.str.head(300), *pages))
        .then(pl.lit("page"))
        .when(has_label & _whole(words, "", _TOTAL) & ~overflows)
        .then(pl.lit("total"))
    )
    skipped = suspects.select("source_row", kind=kind).drop_nulls()
    if skipped.is_empty():
        return batch, skipped
    return batch.filter(~pl.col("source_row").is_in(skipped["source_row"].implode())), skipped


def describe(
    skipped: pl.DataFrame, heading: Heading, language: Language
) -> tuple[list[str], list[pl.DataFrame]]:
    """What was passed over, in words, and a warning where it might have been data."""
    titles = [row for row, cells in heading.titles if not re.fullmatch(_RULE, "".join(cells))]
    lines = {text: skipped.filter(kind=kind)["source_row"] for kind, text in _KINDS.items()}
    ignored = [
        text.to(language).format(lines=some_lines(rows))
        for text, rows in {_TITLE: pl.Series(titles), **lines}.items()
        if len(rows)
    ]
    totals = lines[_KINDS["total"]]
    warning = _TOTAL_SKIPPED.to(language).format(lines=some_lines(totals))
    return ignored, [file_warning(warning, totals[0])] if len(totals) else []
