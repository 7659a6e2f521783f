"""Finds the one axis that each entry means."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from flows.lists.line_names import is_named_by_line
from flows.run.accepted.entries import ACCEPTS_NOTHING, Entries
from flows.store.findings.derive import AXIS_IDENTITY
from flows.store.scope import FILE_IF_NO_PLANT
from flows.tables.messages import input_issues
from schemas.axes import AXIS_KEY
from schemas.findings import ENTRY_COLUMNS
from schemas.text import Language, Text, say

ENTRY_PLACE = ("source_file", "source_row")

_OUTER_KEYS = ("plant", "machine")
_NO_AXIS = Text(
    "No audited axis is named {axis}. Correct the entry, or remove it.",
    "Keine geprüfte Achse heißt {axis}. Den Eintrag berichtigen oder entfernen.",
)
_AXIS_GONE = Text(
    "The entry was made for {tied_to}, which is no longer audited. Remove it, or change one of its "
    "cells if it is meant for another axis.",
    "Der Eintrag galt für {tied_to}; diese Achse wird nicht mehr geprüft. Ihn entfernen oder, wenn "
    "er für eine andere Achse gelten soll, eine seiner Zellen ändern.",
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
    ties: pl.DataFrame | None = None,
) -> Entries:
    """The entries that fit just one of `axes`, with its AXIS_IDENTITY. The others become warnings.

    Names must be equal to the letter. An empty plant or machine fits any, but first an axis that
    has none. An entry that is in `ties` fits only the axis that it is tied to. `readings` are those
    of the files that `axes` came from.
    """
    rows = entries.rows
    is_named = pl.col("axis_id").is_in(rows["axis_id"].implode())
    facts = (*AXIS_KEY, FILE_IF_NO_PLANT, is_named_by_line(readings).alias("is_line"))
    named = pl.concat(each.filter(is_named).select(facts) for each in axes)
    keys = named.group_by(AXIS_IDENTITY).agg(pl.col("is_line").any()).collect()
    fits = _fitting(rows.select(*ENTRY_PLACE, *AXIS_KEY), keys, ["axis_id"])
    rows = rows.with_columns(tied_to=pl.lit(None, pl.String))
    if ties is not None:
        rows, fits = _held_to_ties(rows, fits, ties)
    first_fit = pl.col(*_OUTER_KEYS, "file_name", "is_line").first()
    fits = _exact_first(fits).group_by(ENTRY_PLACE).agg(first_fit, count=pl.len())
    rows = rows.join(fits, on=ENTRY_PLACE, how="left", suffix="_found", maintain_order="left")

    count, tied_to = pl.col("count").fill_null(0), pl.col("tied_to")
    faults = (
        ((count == 0) & tied_to.is_null(), _NO_AXIS),
        ((count == 0) & tied_to.is_not_null(), _AXIS_GONE),
        (count > 1, _SEVERAL_AXES),
        ((count == 1) & pl.col("is_line"), _NAMED_BY_LINE),
    )
    values = {"count": count.cast(pl.String), "tied_to": tied_to}
    unfit = [
        entry_warnings(rows.filter(which), "axis_id", text, language, **values)
        for which, text in faults
    ]
    found = rows.filter(count == 1, ~pl.col("is_line")).with_columns(
        pl.col(f"{name}_found").alias(name) for name in _OUTER_KEYS
    )
    columns = [*entries.rows.columns, "file_name"]
    return Entries(found.select(columns), pl.concat([entries.warnings, *unfit]))


def _fitting(rows: pl.DataFrame, keys: pl.DataFrame, equal: Sequence[str]) -> pl.DataFrame:
    """The rows of `keys` that each entry fits, with its place and `is_exact`.

    There is one join for each choice of keys that entries give: an axis_id may be very common.
    """
    fits = []
    for given in ((), ("plant",), ("machine",), _OUTER_KEYS):
        these = rows.filter(pl.col(name).is_not_null() == (name in given) for name in _OUTER_KEYS)
        on = [*given, *equal]
        is_exact = pl.all_horizontal(
            True, *(pl.col(name).is_null() for name in _OUTER_KEYS if name not in given)
        )
        joined = these.select(*ENTRY_PLACE, *on).join(
            keys, on, nulls_equal=True, maintain_order="right"
        )
        fits.append(joined.select(*ENTRY_PLACE, *keys.columns, is_exact=is_exact))
    return pl.concat(fits)


def _exact_first(fits: pl.DataFrame) -> pl.DataFrame:
    is_exact = pl.col("is_exact")
    return fits.filter(is_exact | ~is_exact.any().over(ENTRY_PLACE))


def _held_to_ties(
    rows: pl.DataFrame, fits: pl.DataFrame, ties: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """`rows` with the name of the axis that each is `tied_to`, and the `fits` that agree."""
    terms = [name for name in ENTRY_COLUMNS if name not in _OUTER_KEYS]
    tied = _exact_first(_fitting(rows, ties, terms)).unique(ENTRY_PLACE, keep="first")
    name = pl.concat_str("file_name", *AXIS_KEY, separator=" / ", ignore_nulls=True)
    tied = tied.select(*ENTRY_PLACE, *_OUTER_KEYS, tied_file="file_name", tied_to=name)
    agreeing = fits.join(tied, [*ENTRY_PLACE, *_OUTER_KEYS], nulls_equal=True).filter(
        # Version 0.2 did not note the list of an axis that has no plant.
        (pl.col("file_name") == pl.col("tied_file")).fill_null(True)
    )
    return (
        rows.update(tied.select(*ENTRY_PLACE, "tied_to"), on=ENTRY_PLACE),
        pl.concat([fits.join(tied, ENTRY_PLACE, "anti"), agreeing.select(fits.columns)]),
    )


def entry_warnings(
    rows: pl.DataFrame, column: str, text: Text, language: Language, **values: pl.Expr
) -> pl.DataFrame:
    axis = pl.concat_str(AXIS_KEY, separator=" / ", ignore_nulls=True)
    message = say(text, language, axis=axis, **values) + ACCEPTS_NOTHING.to(language)
    # The issue is about the entry, and so belongs to no axis.
    entries = rows.drop("axis_index", strict=False).with_columns(raw_value=column)
    return input_issues(entries, column, "warning", message)
