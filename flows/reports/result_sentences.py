"""The coded columns of `results` in words, so that every report says the same."""

import polars as pl

from flows.lists.joined.origins import joined_cells
from flows.reports.captions import (
    RISK_NAMES,
    TYPICAL_NAMES,
    check_labels,
    translated,
    unknown_labels,
)
from schemas.axes import AXIS_COLUMNS
from schemas.filled_cells import values_in_words
from schemas.text import Language, Text
from sizing.checks import CHECKS

PROPOSAL = Text(
    "The calculation is that of option 1: a proposal, not an installed part.",
    "Die Berechnung gilt für Alternative 1: ein Vorschlag, kein eingebautes Teil.",
)
TYPICAL_HEADING = Text("With typical values (no proof)", "Mit typischen Werten (kein Nachweis)")

_QUICK_TABLE = Text(
    "A maker's quick table would give {} (typical values, no proof).",
    "Eine Auswahltabelle des Herstellers ergäbe {} (typische Werte, kein Nachweis).",
)
_OPEN_VALUES = Text("Open on this axis: {}.", "Bei dieser Achse offen: {}.")
_IN_CATALOG = Text("{} in the catalog", "{} im Katalog")
_JOINED = Text("{}: {}, line {}", "{}: {}, Zeile {}")
_TYPICAL = Text("with typical values: {}", "mit typischen Werten: {}")


def qualifier(language: Language) -> pl.Expr:
    """The few words that follow a verdict: a failure's risk, or a review's typical verdict."""
    typical = {
        verdict: _TYPICAL.to(language).format(name.to(language))
        for verdict, name in TYPICAL_NAMES.items()
    }
    return pl.coalesce(
        pl.col("failure_risk").replace(translated(RISK_NAMES, language)),
        pl.col("typical_verdict").replace(typical),
    ).alias("qualifier")


def quick_table(language: Language) -> pl.Expr:
    return pl.format(_QUICK_TABLE.to(language), "typical_order_code").alias("quick_table")


def not_checked(language: Language) -> pl.Expr:
    """The labels of the checks that lacked data. One that was made in part names the other part."""
    labels = check_labels(language)
    words = pl.col("not_checked").str.split(", ").list.eval(pl.element().replace(labels))
    words = words.list.join(", ")
    for check in CHECKS:
        for part, applies in check.partly_checked.items():
            in_part = words.str.replace(labels[check.name], part.to(language), literal=True)
            words = pl.when(applies).then(in_part).otherwise(words)
    return words.alias("not_checked")


def open_values(language: Language) -> pl.Expr:
    """For a review: the unknowns that make its figures ranges."""
    labels = {
        name: _IN_CATALOG.to(language).format(label) if name.startswith("catalog.") else label
        for name, label in unknown_labels(language).items()
    }
    each = pl.col("unknowns").str.split(", ").list.eval(pl.element().replace(labels))
    return pl.format(_OPEN_VALUES.to(language), each.list.join(", ")).alias("open_values")


def typical_values(language: Language) -> pl.Expr:
    return values_in_words(pl.col("typical_values"), language).alias("typical_values")


def joined_values(results: pl.DataFrame, language: Language) -> pl.Series:
    """For each row, a list of the values that came from --with, each with its place."""
    if not results["joined_from"].count():
        return results["joined_from"].cast(pl.List(pl.String))
    labels = {name: column.label.to(language) for name, column in AXIS_COLUMNS.items()}
    label = pl.col("column_name").replace(labels)
    said = pl.format(_JOINED.to(language), label, "source_file", "source_row")
    cells = (
        joined_cells(results).select("axis_index", joined_from=said).group_by("axis_index").all()
    )
    rows = results.select("axis_index").join(cells, "axis_index", "left", maintain_order="left")
    return rows["joined_from"]
