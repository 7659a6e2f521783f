"""What the settings say of cells: `[skip]` drops rows, and `[values]` translates words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import polars as pl

from flows.tables.grid import Grid, stored_number
from flows.tables.headers.header_matching import FileColumn
from flows.tables.headers.header_words import is_named_by
from flows.tables.records import ReadOptions
from schemas.text import Language, Text, figure

_MOST_RANGES = 300


def word_key(cell: pl.Expr) -> pl.Expr:
    """Case and spaces make no difference, nor do the zeros with which a program writes 1.0."""
    text = cell.str.normalize("NFKC").str.to_lowercase().str.replace_all(r"\s+", " ")
    return text.str.strip_chars().str.replace(r"^([0-9]+)[.,]0+$", "${1}")


def _keys(words: Sequence[str]) -> pl.Series:
    return pl.select(word_key(pl.lit(pl.Series(words, dtype=pl.String)))).to_series()


def translated(cell: pl.Expr, words: Mapping[str, str]) -> pl.Expr:
    """`cell` with our word in place of each of the site's."""
    ours = dict(zip(_keys(list(words)), words.values(), strict=True))
    known = word_key(cell).replace_strict(ours, default=None, return_dtype=pl.String)
    return pl.when(known.is_null()).then(cell).when(known != "").then(known)


def cell_as_text(batch: pl.DataFrame, key: str) -> pl.Expr:
    """The cells of a column, whatever type a Parquet file or a frame gives them."""
    name = key if key in batch else stored_number(key)
    dtype = batch[name].dtype
    if dtype.is_nested() or dtype in (pl.Binary, pl.Object, pl.Duration):
        return pl.when(pl.col(name).is_not_null()).then(pl.lit("…"))
    return figure(pl.col(name)) if dtype.is_float() else pl.col(name).cast(pl.String)


class SiteRules:
    """Applies both to the rows of a grid before any cell is judged, and keeps the lines skipped."""

    def __init__(self, fields: Sequence[FileColumn], options: ReadOptions) -> None:
        self._keys = [field.key for field in fields]
        self._skip = [
            (field.key, _keys(cells))
            for field in fields
            for header, cells in options.skip.items()
            if is_named_by(field.header, header)
        ]
        self._words = {
            field.key: options.values[field.column.name]
            for field in fields
            if field.column and options.values.get(field.column.name)
        }
        self.skipped_lines = pl.Series(dtype=pl.Int64)
        """Whole once the rows have been read."""

    def applied_to(self, grid: Grid) -> Grid:
        def batches() -> Iterator[pl.DataFrame]:
            self.skipped_lines = self.skipped_lines.clear()
            for batch in grid.batches():
                yield self._in_scope(batch).with_columns(
                    translated(pl.col(key), words).alias(key) for key, words in self._words.items()
                )

        return replace(grid, batches=batches) if self._skip or self._words else grid

    def _in_scope(self, batch: pl.DataFrame) -> pl.DataFrame:
        if not self._skip:
            return batch
        is_listed = pl.any_horizontal(
            word_key(cell_as_text(batch, key)).fill_null("").is_in(cells.implode())
            for key, cells in self._skip
        )
        # An empty row is no axis, and the cells of a row that has too many may have slipped.
        is_sound = pl.any_horizontal(cell_as_text(batch, key).is_not_null() for key in self._keys)
        if "overflows" in batch:
            is_sound &= ~pl.col("overflows")
        is_out = batch.select(is_listed & is_sound).to_series()
        self.skipped_lines.append(batch["source_row"].filter(is_out).cast(pl.Int64))
        return batch.filter(~is_out)


_SKIPPED = Text(
    "rows out of scope by [skip]: {count} (line {lines})",
    "Zeilen außerhalb der Prüfung nach [skip]: {count} (Zeile {lines})",
)


def skipped_in_words(lines: pl.Series, language: Language) -> list[str]:
    """
    >>> skipped_in_words(pl.Series([4, 5, 6, 9]), "en")
    ['rows out of scope by [skip]: 4 (line 4-6, 9)']
    """
    if lines.is_empty():
        return []
    firsts, lasts = (lines.filter(lines.diff(n).abs().ne_missing(1)) for n in (1, -1))
    ranges = [
        str(first) if first == last else f"{first}-{last}"
        for first, last in zip(firsts.head(_MOST_RANGES), lasts, strict=False)
    ]
    listed = ", ".join(ranges) + (", …" if len(firsts) > _MOST_RANGES else "")
    return [_SKIPPED.to(language).format(count=len(lines), lines=listed)]
