"""Words for people, in each language that the reports speak."""

from typing import Literal, NamedTuple

import polars as pl

Language = Literal["en", "de"]


class Text(NamedTuple):
    """One phrase in English and German. Both use the same `{placeholders}`."""

    en: str
    de: str

    def to(self, language: Language) -> str:
        return self.de if language == "de" else self.en


def figure(number: pl.Expr) -> pl.Expr:
    """A number as text, with no ".0" that nobody wrote.

    >>> pl.select(figure(pl.lit(38.0)), b=figure(pl.lit(6.35))).row(0)
    ('38', '6.35')
    """
    return number.cast(pl.String).str.strip_suffix(".0")


def cell_text(value: pl.Expr, dtype: type[pl.DataType]) -> pl.Expr:
    """A value that was filled in for the user, as text."""
    return figure(value.round_sig_figs(6)) if dtype is pl.Float64 else value.cast(pl.String)
