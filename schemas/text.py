"""Words for people, in each language that the reports speak."""

from functools import cache
from string import Formatter
from typing import Literal, NamedTuple, TypeVar

import polars as pl

Language = Literal["en", "de"]
Written = TypeVar("Written", str, pl.Expr)


class Text(NamedTuple):
    """One phrase in English and German. Both use the same `{placeholders}`."""

    en: str
    de: str

    def to(self, language: Language) -> str:
        return self.de if language == "de" else self.en

    @classmethod
    def of_number(cls, number: float) -> "Text":
        """A constant of the rules, so that no sentence has to repeat its digits.

        >>> Text.of_number(1.5)
        Text(en='1.5', de='1,5')
        """
        return cls(f"{number:g}", with_decimal_mark(f"{number:g}", "de"))


def in_sentence(label: Text) -> Text:
    """A label as it stands within a sentence.

    >>> in_sentence(Text("Hub grip", "Reibschluss")).en, in_sentence(Text("ATEX", "ATEX")).en
    ('hub grip', 'ATEX')
    """
    is_acronym = label.en[:2].isupper()
    return label if is_acronym else Text(label.en[:1].lower() + label.en[1:], label.de)


def with_decimal_mark(number: Written, language: Language) -> Written:
    """A number that is written with a point, as the language writes it."""
    if language != "de":
        return number
    if isinstance(number, str):
        return number.replace(".", ",")
    return number.str.replace(".", ",", literal=True)


@cache
def pieces(template: str) -> list[tuple[str, str | None, str | None]]:
    """Each stretch of plain text, with the name and the style of the placeholder after it."""
    return [(literal, name, style) for literal, name, style, _ in Formatter().parse(template)]


def say(text: Text, language: Language, /, **values: pl.Expr | str) -> pl.Expr:
    """`text` with its placeholders filled from expressions or plain strings.

    >>> pl.select(say(Text("line {n}", "Zeile {n}"), "de", n=pl.lit(7))).item()
    'Zeile 7'
    """
    parts = []
    for literal, name, _ in pieces(text.to(language)):
        parts += [pl.lit(literal)] if literal else []
        if name:
            value = values[name]
            parts.append(pl.lit(value) if isinstance(value, str) else value)
    return pl.concat_str(parts, ignore_nulls=True)


def figure(number: pl.Expr) -> pl.Expr:
    """A number as text, with no ".0" that nobody wrote.

    >>> pl.select(figure(pl.lit(38.0)), b=figure(pl.lit(6.35))).row(0)
    ('38', '6.35')
    """
    return number.cast(pl.String).str.strip_suffix(".0")
