"""Keeps a spreadsheet from running the text of a CSV cell."""

import polars as pl

# A spreadsheet runs a CSV cell that starts like this, unless an apostrophe stands in front.
_FORMULA_START = r"['\s]*[=+\-@]|'*[\t\r]"
_HARMLESS = r"^(-|[+-][0-9]+([.,][0-9]{3})*([.,][0-9]+)?([eE][+-]?[0-9]+)?)$"


def with_formula_guard(text: pl.Expr) -> pl.Expr:
    """Text for a CSV cell. A signed number is no formula, and stays as it is.

    >>> cells = pl.DataFrame({"a": ["=1+1", "-2,5", "-2+3"]})
    >>> cells.select(with_formula_guard(pl.col("a")))["a"].to_list()
    ["'=1+1", '-2,5', "'-2+3"]
    """
    would_run = text.str.contains(f"^(?:{_FORMULA_START})") & ~text.str.contains(_HARMLESS)
    return pl.when(would_run).then(pl.lit("'") + text).otherwise(text).name.keep()


def without_formula_guard(text: pl.Expr) -> pl.Expr:
    """Take off the apostrophe that `with_formula_guard` put in front."""
    return text.str.replace(f"^'({_FORMULA_START})", "${1}")
