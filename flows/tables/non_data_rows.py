"""Rows among the data that are no data: empty rows, rules, titles, page headers and totals."""

import re
from collections.abc import Sequence

import polars as pl

from flows.tables.headers.header_matching import FileColumn
from flows.tables.headers.table_top import Heading
from flows.tables.messages import file_warning, some_lines
from schemas.text import Language, Text
from schemas.word_files import rows_of

_RULE = r"[-–—=_+:|─━ ]+|```[a-z]*"
_PAGE = r"(?:page|seite|strona) *[0-9]+(?: *(?:of|von|z|/) *[0-9]+)?"
_TOTAL = "(?:{}):?".format("|".join(pl.escape_regex(w) for _, w in rows_of("total_words.csv")))
_STARS = r"\*+"
_GROUP_TOTAL = rf"{_TOTAL}\s.*|.*\s{_TOTAL}"
_TOTAL_LABELS = (_TOTAL, _STARS, _GROUP_TOTAL)
# A subtotal may name its group in these.
_GROUPS = ("plant", "plant_area")
_KINDS = {
    "title": Text("title rows, line {lines}", "Titelzeilen, Zeile {lines}"),
    "page": Text("page headers, line {lines}", "Seitenköpfe, Zeile {lines}"),
    "total": Text("totals, line {lines}", "Summen, Zeile {lines}"),
}
_MAY_BE_DATA = {
    "title": Text(
        "Line {lines} was passed over as a title, since it is one cell merged across the table. If "
        "it is data, unmerge it and fill in its other columns.",
        "Zeile {lines} wurde als Zwischentitel übergangen, da sie eine über die Tabelle verbundene "
        "Zelle ist. Falls es Daten sind: den Verbund aufheben und die übrigen Spalten ausfüllen.",
    ),
    "total": Text(
        "Passed over as totals: line {lines}. If such a row is data, fill in its other columns.",
        "Als Summen übergangen: Zeile {lines}. Falls es Daten sind: die übrigen Spalten ausfüllen.",
    ),
}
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


def _column_numbers(heading: Heading) -> list[str]:
    """Matches the row 1, 2, 3, 4 with which printed forms number their columns."""
    count = sum(map(bool, heading.headers))
    return [_pattern([str(n + 1) for n in range(count)])] if count > 3 else []


def _whole(text: pl.Expr, *patterns: str) -> pl.Expr:
    return text.str.contains(f"(?i)^(?:{'|'.join(patterns)})$")


def data_rows_only(
    batch: pl.DataFrame, heading: Heading, fields: Sequence[FileColumn]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The data rows, and the `source_row` and `kind` of the others."""
    repeated = [heading.headers, *([heading.units[1]] if heading.units else [])]
    titles = [cells for _, cells in heading.titles if sum(map(bool, cells)) <= 4]
    pages = [
        _PAGE,
        *_column_numbers(heading),
        *map(_pattern, repeated),
        *(_pattern(cells, True) for cells in titles),
    ]

    # The first filled cell and the name show that nearly every row is data, so only few are looked
    # at in full.
    keys = [field.key for field in fields]
    first = (pl.coalesce(keys) if batch[keys[0]].has_nulls() else pl.col(keys[0])).str.strip_chars()
    starts = map(_start, [*repeated, *titles])
    declared = pl.col("declared_kind") if "declared_kind" in batch else pl.lit(None, pl.String)
    is_suspect = pl.any_horizontal(
        _whole(first, "", "1", _RULE, _PAGE, *_TOTAL_LABELS, *starts),
        declared.is_not_null(),
        *(_whole(pl.col(key).str.strip_chars(), "", *_TOTAL_LABELS) for key in _names(fields)),
    )
    suspects = batch[batch.select(is_suspect.fill_null(True).arg_true()).to_series()]
    if suspects.is_empty():
        return batch, SKIPPED.to_frame()

    row = pl.concat_str(pl.lit(""), *keys, separator=" ", ignore_nulls=True)
    row = row.str.replace_all(r"\s+", " ").str.strip_chars()
    overflows = pl.col("overflows") if "overflows" in batch else pl.lit(False)
    has_hidden = pl.col("has_surplus_text") if "has_surplus_text" in batch else pl.lit(False)
    kind = (
        pl.when(_whole(row, "", _RULE) & ~has_hidden)
        .then(pl.lit("empty"))
        .when(_whole(row.str.head(300), *pages))
        .then(pl.lit("page"))
        .when(_is_total(fields) & ~overflows)
        .then(pl.lit("total"))
        .otherwise(declared)
    )
    skipped = suspects.select("source_row", kind=kind).drop_nulls()
    if skipped.is_empty():
        return batch, skipped
    return batch.filter(~pl.col("source_row").is_in(skipped["source_row"].implode())), skipped


def _names(fields: Sequence[FileColumn]) -> list[str]:
    """The keys of the columns that name a row."""
    return [f.key for f in fields if f.column and f.column.required and f.column.dtype is pl.String]


def _is_total(fields: Sequence[FileColumn]) -> pl.Expr:
    """A row of totals has a label, and no other text in our columns.

    "Water Total" may be a name too, and so may a star be a mark in a list without names. Such a
    row counts as a total only if it has no figure but a power, which is what people add up.
    """
    cells = {f: pl.col(f.key).str.strip_chars().fill_null("") for f in fields}
    ours = [(f.column, cell) for f, cell in cells.items() if f.column]

    def has_label(*labels: str) -> pl.Expr:
        return pl.any_horizontal(_whole(cell, *labels) for cell in cells.values())

    texts = [cell for c, cell in ours if c.dtype is pl.String and c.name not in _GROUPS]
    others = [cell for c, cell in ours if c.dtype is not pl.String and c.unit != "kW"]
    has_no_text = pl.all_horizontal(True, *(_whole(cell, "", *_TOTAL_LABELS) for cell in texts))
    has_only_power = pl.all_horizontal(True, *(cell == "" for cell in others))
    is_plain = has_label(_TOTAL, _STARS) if _names(fields) else has_label(_TOTAL)
    return has_no_text & (is_plain | (has_label(*_TOTAL_LABELS) & has_only_power))


def describe(
    skipped: pl.DataFrame, heading: Heading, language: Language
) -> tuple[list[str], list[pl.DataFrame]]:
    """What was passed over, in words, and a warning where it might have been data."""
    above = [row for row, cells in heading.titles if not re.fullmatch(_RULE, "".join(cells))]
    ignored, warnings = [], []
    for kind, text in _KINDS.items():
        rows = skipped.filter(kind=kind)["source_row"].sort()
        if len(rows) and kind in _MAY_BE_DATA:
            message = _MAY_BE_DATA[kind].to(language).format(lines=some_lines(rows))
            warnings.append(file_warning(message, rows[0]))
        if kind == "title":
            rows = pl.Series(above, dtype=pl.Int64).append(rows)
        if len(rows):
            ignored.append(text.to(language).format(lines=some_lines(rows)))
    return ignored, warnings
