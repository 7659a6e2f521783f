"""Writes and reads the text that says which empty cells were filled, and with what.

It has the form "column=value; column=value", in `typical_values`, `defaults_used` and
`motor_values`. No other module takes that text apart.
"""

from collections.abc import Mapping

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.labels import WORDS, unit_after_number
from schemas.text import Language, figure

SEPARATOR = "; "
_DIGITS = 6


def listed(values: Mapping[str, pl.Expr], digits: int = _DIGITS) -> pl.Expr:
    """Those of `values`, by column, that are not null. Null if all are.

    >>> pl.select(listed({"lead_mm": pl.lit(5.0), "shock": pl.lit(None, pl.String)})).item()
    'lead_mm=5'
    """
    entries = [
        f"{name}="
        + (
            figure(value.round_sig_figs(digits))
            if AXIS_COLUMNS[name].dtype is pl.Float64
            else value.cast(pl.String)
        )
        for name, value in values.items()
    ]
    return joined(*entries)


def joined(*lists: pl.Expr | str) -> pl.Expr:
    return pl.concat_str(lists, separator=SEPARATOR, ignore_nulls=True).replace("", None)


def _entry(*columns: str) -> str:
    return rf"(?:^|{SEPARATOR})(?:{'|'.join(columns)})=[^;]*"


def has_any(cells: pl.Expr, *columns: str) -> pl.Expr:
    """Whether any of `columns` was filled. Never null."""
    return cells.str.contains(_entry(*columns)).fill_null(False)


def has_shaft(cells: pl.Expr) -> pl.Expr:
    return has_any(cells, "drive_shaft_mm", "load_shaft_mm")


def without(cells: pl.Expr, column: str) -> pl.Expr:
    """
    >>> pl.select(without(pl.lit("lead_mm=5; shock=light"), "lead_mm")).item()
    'shock=light'
    """
    return cells.str.replace(_entry(column), "").str.strip_prefix(SEPARATOR).replace("", None)


def as_table(cells: pl.Series) -> pl.DataFrame:
    """The values of each row of `cells`, under their columns.

    >>> as_table(pl.Series(["lead_mm=5; can_jam=false", None])).to_dicts()
    [{'lead_mm': 5.0, 'can_jam': False}, {'lead_mm': None, 'can_jam': None}]
    """
    entries = cells.drop_nulls().unique(maintain_order=True).str.split(SEPARATOR).explode()
    names = entries.str.extract("^([^=]*)").drop_nulls().unique(maintain_order=True)

    def values(name: str) -> pl.Series:
        text, dtype = (
            cells.str.extract(f"(?:^|{SEPARATOR}){name}=([^;]*)"),
            AXIS_COLUMNS[name].dtype,
        )
        return text == "true" if dtype is pl.Boolean else text.cast(dtype)

    return pl.DataFrame({name: values(name) for name in names})


def values_in_words(values: pl.Expr, language: Language) -> pl.Expr:
    """The same list for people, with labels and units.

    >>> pl.select(values_in_words(pl.lit("ambient_temp_c=30.5; shock=light"), "de")).item()
    'Umgebungstemperatur: 30,5 °C; Stöße: leicht'
    """
    # The unit waits between two marks until it can be put behind the value.
    labels = {
        f" {name}=": f" {column.label.to(language)}: \0{unit_after_number(column, language)}\0"
        for name, column in AXIS_COLUMNS.items()
    }
    words = {f"\0{word};": f"\0{text.to(language)};" for word, text in WORDS.items()}
    text = (" " + values + ";").str.replace_many(labels).str.replace_many(words)
    text = text.str.replace_all(r"\x00([^\x00]*)\x00([^;]*)", "${2}${1}").str.strip_chars(" ;")
    return text.str.replace_all(r"(\d)\.(\d)", "${1},${2}") if language == "de" else text
