"""Finds the one axis that each entry means."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from flows.lists.line_names import is_named_by_line
from flows.run.accepted.entries import ACCEPTS_NOTHING, Entries
from flows.tables.messages import input_issues
from schemas.axes import AXIS_KEY
from schemas.text import Language, Text, say

ENTRY_PLACE = ("source_file", "source_row")

_OUTER_KEYS = ("plant", "machine")
_NO_AXIS = Text(
    "No audited axis is named {axis}. Correct the entry, or remove it.",
    "Keine geprüfte Achse heißt {axis}. Den Eintrag berichtigen oder entfernen.",
)
_SEVERAL_AXES = Text(
    "{count} axes are named {axis}. Give the plant and the machine.",
    "{count} Achsen heißen {axis}. Werk und Maschine angeben.",
)
_NAMED_BY_LINE = Text(
    "{axis} is only a place in the list, which another machine takes once lines move. Give the "
    'list an id column, such as "Tag", and name the axis by that.',
    "{axis} ist nur eine Stelle in der Liste; verschieben sich Zeilen, steht dort eine andere "
    'Maschine. Der Liste eine Spalte mit Kennungen geben, etwa "Achse", und die Achse so nennen.',
)


def with_their_axes(
    entries: Entries,
    axes: Sequence[pl.LazyFrame],
    readings: Iterable[Mapping[str, Any]],
    language: Language,
) -> Entries:
    """The entries that fit just one of `axes`, with its whole key. The others become warnings.

    An empty plant or machine fits any, but first an axis that has none. `readings` are those of
    the files that `axes` came from.
    """
    rows = entries.rows
    is_named = pl.col("axis_id").is_in(rows["axis_id"].implode())
    is_line = is_named_by_line(readings)
    named = pl.concat(each.filter(is_named).select(*AXIS_KEY, is_line=is_line) for each in axes)
    keys = named.group_by(AXIS_KEY).agg(pl.col("is_line").any()).collect()
    fits = pl.concat(_fitting(rows, keys))
    exact = fits.filter("is_exact")
    fits = pl.concat([exact, fits.join(exact, on=ENTRY_PLACE, how="anti")])
    fits = fits.group_by(ENTRY_PLACE).agg(pl.col(*_OUTER_KEYS, "is_line").first(), count=pl.len())
    rows = rows.join(fits, on=ENTRY_PLACE, how="left", suffix="_found", maintain_order="left")

    count = pl.col("count").fill_null(0)
    faults = (
        (count == 0, _NO_AXIS),
        (count > 1, _SEVERAL_AXES),
        ((count == 1) & pl.col("is_line"), _NAMED_BY_LINE),
    )
    unfit = [
        entry_warnings(rows.filter(which), "axis_id", text, language, count=count.cast(pl.String))
        for which, text in faults
    ]
    found = rows.filter(count == 1, ~pl.col("is_line")).with_columns(
        pl.col(f"{name}_found").alias(name) for name in _OUTER_KEYS
    )
    return Entries(found.select(entries.rows.columns), pl.concat([entries.warnings, *unfit]))


def _fitting(rows: pl.DataFrame, keys: pl.DataFrame) -> list[pl.DataFrame]:
    """One join for each choice of keys that entries give: an axis_id alone may be very common."""
    fits = []
    for given in ((), ("plant",), ("machine",), _OUTER_KEYS):
        these = rows.filter(pl.col(name).is_not_null() == (name in given) for name in _OUTER_KEYS)
        on = [*given, "axis_id"]
        is_exact = pl.all_horizontal(
            True, *(pl.col(name).is_null() for name in _OUTER_KEYS if name not in given)
        )
        joined = these.select(*ENTRY_PLACE, *on).join(keys, on=on)
        joined = joined.with_columns(is_exact=is_exact)
        fits.append(joined.select(*ENTRY_PLACE, *AXIS_KEY, "is_line", "is_exact"))
    return fits


def entry_warnings(
    rows: pl.DataFrame, column: str, text: Text, language: Language, **values: pl.Expr
) -> pl.DataFrame:
    axis = pl.concat_str(AXIS_KEY, separator=" / ", ignore_nulls=True)
    message = say(text, language, axis=axis, **values) + ACCEPTS_NOTHING.to(language)
    # The issue is about the entry, and so belongs to no axis.
    entries = rows.drop("axis_index", strict=False).with_columns(raw_value=column)
    return input_issues(entries, column, "warning", message)
