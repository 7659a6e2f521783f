"""A column's range, in words."""

import polars as pl

from flows.tables.messages import shown
from schemas.column import Column
from schemas.labels import labelled
from schemas.text import Language, Text, say

_ABOVE = Text("above {}", "über {}")
_AT_LEAST = Text("at least {}", "mindestens {}")
_AT_MOST = Text("at most {}", "höchstens {}")
_AND = Text(" and ", " und ")
_OUT_OF_RANGE = Text(
    '{column} "{cell}" is out of range. It must be {allowed}.',
    '{column} "{cell}" liegt außerhalb des Bereichs. Möglich: {allowed}.',
)


def out_of_range(column: Column, language: Language) -> pl.Expr:
    """The message about the cell in `raw_value`."""
    return say(
        _OUT_OF_RANGE,
        language,
        column=labelled(column).to(language),
        cell=shown(pl.col("raw_value").str.strip_chars()),
        allowed=allowed(column, language),
    )


def allowed(column: Column, language: Language) -> str:
    """
    >>> from schemas.axes import AXIS_COLUMNS
    >>> allowed(AXIS_COLUMNS["lead_mm"], "en")
    'above 0 and at most 100000 mm'
    """
    bounds = {_ABOVE: column.above, _AT_LEAST: column.at_least, _AT_MOST: column.at_most}
    decimal = "," if language == "de" else "."
    text = _AND.to(language).join(
        words.to(language).format(f"{bound:.15g}".replace(".", decimal))
        for words, bound in bounds.items()
        if bound is not None
    )
    return f"{text} {column.unit}" if column.unit else text
