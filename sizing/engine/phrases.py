"""Sentences with figures in them, made for whole frames at once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import polars as pl

from schemas.text import Language, Text, figure, pieces, say, with_decimal_mark
from sizing.engine.terms import TERMS

SIGNIFICANT_DIGITS = 4
# Stands between sentences until it is settled which of them there is room for.
BREAK = "\n"
_UNKNOWN = Text("unknown", "unbekannt")
_RANGE_WORDS = {
    "to": Text(" to ", " bis "),
    "from": Text("at least ", "mindestens "),
    "up to": Text("up to ", "bis zu "),
}


@dataclass(frozen=True, eq=False)
class Phrase:
    """A text whose `{placeholders}` name columns or terms, and when it applies.

    An interval reads "3 to 5"; `{name.low}` is one end; `{name:%}` is in per cent.
    """

    text: Text
    when: pl.Expr

    @property
    def placeholders(self) -> list[str]:
        return [name for _, name, _ in pieces(self.text.en) if name]

    def only_if(self, condition: pl.Expr) -> "Phrase":
        return Phrase(self.text, self.when & condition)


def phrase(en: str, de: str | None = None, when: pl.Expr | None = None) -> Phrase:
    """Leave out `de` for a bare formula."""
    return Phrase(Text(en, de or en), pl.lit(True) if when is None else when)


def columns_shown(phrases: Iterable[Phrase]) -> set[str]:
    names = {name for item in phrases for name in item.placeholders}
    intervals = {name for name in names if f"{name}.low" in TERMS}
    return names - intervals | {f"{name}.{end}" for name in intervals for end in ("low", "high")}


def columns_read(phrases: Sequence[Phrase]) -> set[str]:
    conditions = {name for item in phrases for name in item.when.meta.root_names()}
    return columns_shown(phrases) | conditions


def number(value: pl.Expr, language: Language) -> pl.Expr:
    """A figure to four digits; from a thousand to the tenth, from ten thousand to the unit.

    >>> figures = pl.DataFrame({"x": [262.42, 144.0, 1348.54, 12345.6]})
    >>> figures.select(number(pl.col("x"), "de"))["x"].to_list()
    ['262,4', '144', '1348,5', '12346']
    """
    value = value.cast(pl.Float64)
    rounded = (
        pl.when(value.abs() < 1000)
        .then(value.round_sig_figs(SIGNIFICANT_DIGITS))
        .when(value.abs() < 10_000)
        .then(value.round(1))
        .otherwise(value.round())
    )
    digits = with_decimal_mark(figure(rounded), language)
    return pl.when(value != float("inf")).then(digits).when(value > 0).then(pl.lit("∞"))


def _range(first: pl.Expr, last: pl.Expr, language: Language, in_formula: bool) -> pl.Expr:
    same = pl.when(first == last).then(first)
    if in_formula:
        return same.otherwise(pl.concat_str(pl.lit("["), first, pl.lit("…"), last, pl.lit("]")))
    to, at_least, up_to = (pl.lit(words.to(language)) for words in _RANGE_WORDS.values())
    return (
        same.when(last == "∞")
        .then(pl.concat_str(at_least, first))
        .when(first == "0")
        .then(pl.concat_str(up_to, last))
        .otherwise(pl.concat_str(first, to, last))
    )


class _Placeholder(NamedTuple):
    """The cells that fill one placeholder of one phrase."""

    first: pl.Series
    last: pl.Series | None
    """The high ends, if it is an interval that has any width."""
    style: str | None


@cache
def _writer(
    is_range: bool, language: Language, in_formula: bool
) -> Callable[[pl.LazyFrame], pl.LazyFrame]:
    ends = ("first", "last") if is_range else ("first",)
    figures = [number(pl.col(end), language).fill_null("?").alias(end) for end in ends]
    text = (
        _range(pl.col("first"), pl.col("last"), language, in_formula)
        if is_range
        else pl.col("first")
    )
    return lambda cells: cells.select(figures).select(text)


def _written(
    placeholders: Sequence[_Placeholder], language: Language, in_formula: bool
) -> list[pl.Series]:
    """The text of each. All figures are written in one go, as each call to polars has its price."""

    def figures(cells: pl.Series, style: str | None) -> pl.Series:
        cells = cells.cast(pl.Float64)
        return (cells * 100).round(1) if style == "%" else cells

    texts: dict[int, pl.Series] = {}
    for is_range in (False, True):
        some = {
            n: each
            for n, each in enumerate(placeholders)
            if each.first.dtype.is_numeric() and (each.last is not None) == is_range
        }
        if not some:
            continue
        ends = {
            "first": pl.concat(
                [figures(each.first, each.style) for each in some.values()], rechunk=True
            )
        }
        if is_range:
            ends["last"] = pl.concat(
                [figures(e.last, e.style) for e in some.values() if e.last is not None],
                rechunk=True,
            )
        written = (
            _writer(is_range, language, in_formula)(pl.LazyFrame(ends))
            .collect(engine="in-memory")
            .to_series()
        )
        start = 0
        for n, each in some.items():
            texts[n] = written.slice(start, len(each.first))
            start += len(each.first)
    unknown = _UNKNOWN.to(language)
    return [
        texts[n]
        if n in texts
        else each.first.fill_null(unknown)
        if each.first.has_nulls()
        else each.first
        for n, each in enumerate(placeholders)
    ]


def _placeholder(
    frame: pl.DataFrame, rows: pl.Series, name: str, style: str | None
) -> _Placeholder:
    if (cells := frame.get_column(name, default=None)) is not None:
        return _Placeholder(cells[rows], None, style)
    low, high = frame[f"{name}.low"][rows], frame[f"{name}.high"][rows]
    # An interval is mostly one figure, and writing figures is what takes the time.
    return _Placeholder(low, None if low.equals(high) else high, style)


def _sentences(
    frame: pl.DataFrame,
    chosen: Sequence[tuple[Text, pl.Series]],
    language: Language,
    in_formula: bool = False,
) -> list[pl.Series]:
    """Each text, for its rows of `frame`."""
    placeholders = [
        _placeholder(frame, rows, name, style)
        for text, rows in chosen
        for _, name, style in pieces(text.to(language))
        if name
    ]
    written, sentences = iter(_written(placeholders, language, in_formula)), []
    for text, rows in chosen:
        values = {name: pl.lit(next(written)) for _, name, _ in pieces(text.to(language)) if name}
        if values:
            sentences.append(pl.select(say(text, language, **values)).to_series())
        else:
            sentences.append(pl.Series([text.to(language)]).new_from_index(0, len(rows)))
    return sentences


def say_each(
    frame: pl.DataFrame, phrases: Sequence[Phrase], language: Language, in_formula: bool = False
) -> list[tuple[int, pl.Series, pl.Series]]:
    """For each phrase that applies anywhere: its position, the rows, and their sentences."""
    every = pl.int_range(frame.height, dtype=pl.UInt32, eager=True)
    flags = frame.with_columns(item.when.alias(f"#{n}") for n, item in enumerate(phrases))
    applying = {
        n: every.filter(flag) for n in range(len(phrases)) if (flag := flags[f"#{n}"]).any()
    }
    chosen = [(phrases[n].text, rows) for n, rows in applying.items()]
    return list(
        zip(
            applying,
            applying.values(),
            _sentences(frame, chosen, language, in_formula),
            strict=True,
        )
    )


def _spread(height: int, rows: pl.Series, sentences: pl.Series) -> pl.Series:
    positions = rows.clear(height).scatter(
        rows, pl.int_range(len(rows), dtype=pl.UInt32, eager=True)
    )
    return sentences[positions]


def say_all(
    frame: pl.DataFrame, phrases: Sequence[Phrase], language: Language, separator: str = " "
) -> pl.Series:
    """For each row, the phrases that apply, one after another; null if none does."""
    said = say_each(frame, phrases, language)
    if not said:
        return pl.Series(dtype=pl.String).clear(frame.height)
    spread = pl.DataFrame(
        {
            str(n): texts if len(rows) == frame.height else _spread(frame.height, rows, texts)
            for n, rows, texts in said
        }
    )
    if len(said) == 1:
        return spread.to_series()
    joined = spread.lazy().select(
        text=pl.concat_str(pl.all(), separator=separator, ignore_nulls=True)
    )
    return (
        joined.select(pl.when(pl.col("text") != "").then("text"))
        .collect(engine="in-memory")
        .to_series()
    )


def say_first(frame: pl.DataFrame, phrases: Sequence[Phrase], language: Language) -> pl.Series:
    """For each row, the first phrase that applies; null if none does."""
    every = pl.int_range(frame.height, dtype=pl.UInt32, eager=True)
    flags = frame.with_columns(
        item.when.fill_null(False).alias(f"#{n}") for n, item in enumerate(phrases)
    )
    chosen, is_open = [], every >= 0
    for n, item in enumerate(phrases):
        if (applies := flags[f"#{n}"] & is_open).any():
            chosen.append((item.text, every.filter(applies)))
            is_open &= ~applies
    if not chosen:
        return pl.Series(dtype=pl.String).clear(frame.height)
    texts = pl.concat(_sentences(frame, chosen, language), rechunk=True)
    return _spread(frame.height, pl.concat((rows for _, rows in chosen), rechunk=True), texts)


def joined_sentences(*texts: str | pl.Series) -> pl.Expr:
    """Those of `texts`, by name or as cells, that are not null. Null if all are."""
    said = pl.concat_str(texts, separator=" ", ignore_nulls=True)
    return pl.when(said != "").then(said)
