"""Sentences with figures in them, made for whole frames at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from string import Formatter

import polars as pl

from schemas.text import Language, Text, figure
from sizing.engine.terms import TERMS

SIGNIFICANT_DIGITS = 4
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
        return [name for _, name, _, _ in Formatter().parse(self.text.en) if name]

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
    digits = figure(rounded)
    if language == "de":
        digits = digits.str.replace(".", ",", literal=True)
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


@cache
def _figure(style: str | None, language: Language) -> pl.Expr:
    value = (pl.first().cast(pl.Float64) * 100).round(1) if style == "%" else pl.first()
    return number(value, language).fill_null("?")


def _written(values: pl.Series, style: str | None, language: Language) -> pl.Series:
    if not values.dtype.is_numeric():
        return values.fill_null(_UNKNOWN.to(language))
    return values.to_frame().select(_figure(style, language)).to_series()


def _texts(frame: pl.DataFrame, text: Text, language: Language, in_formula: bool) -> pl.Series:
    if "{" not in text.en:
        return pl.repeat(text.to(language), frame.height, eager=True)
    pieces = []
    written: dict[str, pl.Series] = {}
    for literal, name, style, _ in Formatter().parse(text.to(language)):
        pieces.append(pl.lit(literal))
        if not name:
            continue
        ends = [name] if name in frame else [f"{name}.low", f"{name}.high"]
        # An interval is mostly one figure, and writing figures is what takes the time.
        if len(ends) == 2 and frame[ends[0]].equals(frame[ends[1]]):
            del ends[1]
        written |= {f"{end}:{style}": _written(frame[end], style, language) for end in ends}
        first, *last = (pl.col(f"{end}:{style}") for end in ends)
        pieces.append(_range(first, last[0], language, in_formula) if last else first)
    return pl.DataFrame(written).select(pl.concat_str(pieces)).to_series()


def say_each(
    frame: pl.DataFrame, phrases: Sequence[Phrase], language: Language, in_formula: bool = False
) -> list[tuple[int, pl.Series, pl.Series]]:
    """For each phrase that applies anywhere: its position, the rows, and their sentences."""
    flags = {f"#{n}": item.when.fill_null(False) for n, item in enumerate(phrases)}
    applies = frame.with_columns(**flags)
    columns = frame.columns
    said = []
    for position, item in enumerate(phrases):
        rows = applies[f"#{position}"].arg_true()
        if not rows.is_empty():
            names = set(item.placeholders)
            shown = [c for c in columns if c in names or c.rpartition(".")[0] in names]
            figures = frame[shown][rows] if shown else rows.to_frame()
            said.append((position, rows, _texts(figures, item.text, language, in_formula)))
    return said


def _spread(height: int, rows: pl.Series, sentences: pl.Series) -> pl.Series:
    positions = pl.repeat(None, height, dtype=pl.UInt32, eager=True)
    return sentences.gather(positions.scatter(rows, pl.int_range(len(rows), eager=True)))


def say_all(
    frame: pl.DataFrame, phrases: Sequence[Phrase], language: Language, separator: str = " "
) -> pl.Series:
    """For each row, the phrases that apply, one after another; null if none does."""
    said = say_each(frame, phrases, language)
    if not said:
        return pl.repeat(None, frame.height, dtype=pl.String, eager=True)
    spread = pl.DataFrame({str(n): _spread(frame.height, rows, texts) for n, rows, texts in said})
    joined = pl.concat_str(pl.all(), separator=separator, ignore_nulls=True)
    return spread.select(pl.when(joined != "").then(joined)).to_series()


def say_first(frame: pl.DataFrame, phrases: Sequence[Phrase], language: Language) -> pl.Series:
    """For each row, the first phrase that applies; null if none does."""
    first = pl.coalesce(None, *(pl.when(item.when).then(n) for n, item in enumerate(phrases)))
    chosen = [Phrase(item.text, pl.col("#first") == n) for n, item in enumerate(phrases)]
    said = say_each(frame.with_columns(first.alias("#first")), chosen, language)
    if not said:
        return pl.repeat(None, frame.height, dtype=pl.String, eager=True)
    rows, texts = pl.concat(r for _, r, _ in said), pl.concat(t for _, _, t in said)
    return _spread(frame.height, rows, texts)
