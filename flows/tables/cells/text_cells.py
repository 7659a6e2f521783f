"""Cells as text, as words of a vocabulary, and as yes or no."""

from functools import cache

import polars as pl

from schemas.column import Column
from schemas.labels import WORDS
from schemas.synonyms import NO_VALUE, patterns_of, synonyms_of

# What the workbook reader puts in place of a number that its format hides or alters.
HIDDEN, ALTERED = "#HIDDEN!", "#FORMAT!"
_NOT_FOUND = ("#n/a", "#nv", "#n/d", "#n/d!")
_FORMULA_ERROR = r"^#(?:[A-ZÄÖÜŁ_]{3,}(?:/0)?[!?]|GETTING_DATA|#{2,})$|^Err:5[0-9]{2}$"
_NO_VALUE = "|".join("[. ]*".join(map(pl.escape_regex, text)) for text in NO_VALUE)
# Text that is none of these needs no second look.
ODD_TEXT = (
    r"^[\s#\-–—?(<=\\]|\s$|[\x00-\x08\x0b-\x1f\xa0\x{300}-\x{36f}\x{200b}\x{202f}\x{feff}]|^$"
    rf"|(?i)^[. ]*(?:{_NO_VALUE})[. ]*$"
)
# Written without dots these may be codes, such as the plant "NA".
_CODES = ("na", "nd", "ka", "nv", "nb", "bd")


def blank_or_error(text: pl.Expr) -> pl.Expr:
    """The cause "blank", or the kind of error, where stripped `text` has no value."""
    key = text.str.to_lowercase().str.replace_all("[. ]", "")
    return (
        pl.when(key.is_in(NO_VALUE) | key.str.contains("^[-–—/?]*$"))
        .then(pl.lit("blank"))
        .when(key.is_in(_NOT_FOUND))
        .then(pl.lit("not_found"))
        .when(text.is_in([HIDDEN, ALTERED]))
        .then(pl.lit("not_shown"))
        .when(text.str.contains(_FORMULA_ERROR))
        .then(pl.lit("formula_error"))
    )


def _tidy(cell: pl.Expr) -> pl.Expr:
    visible = cell.str.replace_all(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x{200b}\x{feff}]", "")
    # Exports write ="00420" to make Excel keep the zeros.
    visible = visible.str.replace('^="([^"]*)"$', "${1}")
    return visible.str.replace_all(r"[\xa0\x{202f}]", " ").str.normalize("NFC").str.strip_chars()


def read_texts(texts: pl.Series) -> pl.DataFrame:
    """For each of `texts`: `raw_value`, `value` and `cause`."""
    text = pl.col("text")
    cause = pl.when(~text.str.to_lowercase().is_in(_CODES)).then(blank_or_error(text))
    cells = pl.DataFrame({"raw_value": texts}).with_columns(text=_tidy(pl.col("raw_value")))
    return cells.select("raw_value", cause=cause, value=pl.when(cause.is_null()).then(text))


def _key(text: pl.Expr) -> pl.Expr:
    letters = text.str.normalize("NFKD").str.to_lowercase().str.replace(r"^([01])[.,]0+$", "${1}")
    bare = letters.str.replace_all(r"[\s_\-–/\x{300}-\x{36f}]|\.$", "")
    return bare.str.replace_many({"ß": "ss", "ł": "l", "ae": "a", "oe": "o", "ue": "u"})


def vocabulary(column: Column) -> tuple[str, ...]:
    return ("true", "false") if column.dtype is pl.Boolean else column.words


@cache
def _meanings(column: Column) -> pl.DataFrame:
    pairs = [
        (spelling, word)
        for word in vocabulary(column)
        for spelling in (word, *synonyms_of(word, column.name), *WORDS.get(word, ()))
    ]
    spellings = pl.DataFrame(pairs, ["spelling", "word"], orient="row")
    return spellings.select("word", key=_key(pl.col("spelling"))).unique()


def read_words(texts: pl.Series, column: Column) -> pl.DataFrame:
    """The same for a column with a vocabulary. Yes and no come out as "true" and "false"."""
    meanings, text, value = _meanings(column), pl.col("text"), pl.col("value")
    word = _key(text).replace_strict(meanings["key"], meanings["word"], default=None)
    for meaning, pattern in patterns_of(column.name):
        word = word.fill_null(pl.when(text.str.contains(pattern)).then(pl.lit(meaning)))
    return (
        pl.DataFrame({"raw_value": texts})
        .with_columns(text=_tidy(pl.col("raw_value")))
        .with_columns(value=word)
        .select(
            "raw_value",
            "value",
            cause=pl.when(value.is_null()).then(blank_or_error(text).fill_null("word")),
        )
    )


def with_other_text(values: pl.Series, source_rows: pl.Series, cells: pl.DataFrame) -> pl.Series:
    """`values` with the `raw_value` of `cells`, which is none of the column's words, in its row."""
    if cells.is_empty():
        return values
    texts = read_texts(cells["raw_value"].unique()).select("raw_value", "value")
    cells = cells.select("source_row", "raw_value").join(texts, on="raw_value")
    rows = source_rows.to_frame().join(cells, on="source_row", how="left", maintain_order="left")
    return values.fill_null(rows["value"])
