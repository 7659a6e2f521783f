"""The coded columns of `results` in words, so that every report says the same."""

import polars as pl

from flows.lists.joined.origins import joined_cells
from flows.reports.captions import RISK_NAMES, TYPICAL_NAMES, check_labels, translated
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from schemas.filled_cells import values_in_words
from schemas.text import Language, Text

PROPOSAL = Text(
    "The calculation is that of option 1: a proposal, not an installed part.",
    "Die Berechnung gilt für Alternative 1: ein Vorschlag, kein eingebautes Teil.",
)
TYPICAL_HEADING = Text("With typical values (no proof)", "Mit typischen Werten (kein Nachweis)")
HAS_TYPICAL_SHAFT = filled_cells.has_shaft(pl.col("typical_values"))

_QUICK_TABLE = Text(
    "A maker's quick table would give {} (typical values, no proof{}).",
    "Eine Auswahltabelle des Herstellers ergäbe {} (typische Werte, kein Nachweis{}).",
)
_BORE_ASSUMED = Text("; one bore is assumed", "; eine Bohrung ist angenommen")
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
    caution = (
        pl.when(HAS_TYPICAL_SHAFT).then(pl.lit(_BORE_ASSUMED.to(language))).otherwise(pl.lit(""))
    )
    return pl.format(_QUICK_TABLE.to(language), "typical_order_code", caution).alias("quick_table")


def advice(language: Language) -> pl.Expr:
    """The action. Where no coupling is named, also what a quick table would give."""
    table = pl.when(verdict="unfitted").then(quick_table(language))
    both = pl.concat_str("action", table, separator=" ", ignore_nulls=True)
    return pl.when(both != "").then(both)


def not_checked(language: Language) -> pl.Expr:
    names = pl.col("not_checked").str.split(", ")
    return names.list.eval(pl.element().replace(check_labels(language))).list.join(", ")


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
