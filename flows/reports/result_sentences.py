"""The coded columns of `results` in words, so that every report says the same."""

import polars as pl

from flows.lists.joined.origins import joined_cells
from flows.reports.labels import (
    INPUT_WORDS,
    RISK_NAMES,
    TYPICAL_NAMES,
    check_labels,
    translated,
    unit_name,
)
from schemas.axes import AXIS_COLUMNS
from schemas.text import Language, Text
from sizing.engine.phrases import number

PROPOSAL = Text(
    "No coupling is named for this axis. The calculation is that of option 1, a proposal.",
    "Für diese Achse ist keine Kupplung angegeben. Die Berechnung gilt für Alternative 1, "
    "einen Vorschlag.",
)
TYPICAL_HEADING = Text("With typical values (no proof)", "Mit typischen Werten (kein Nachweis)")

_QUICK_TABLE = Text(
    "A maker's quick table would give {} (typical values, no proof).",
    "Eine Auswahltabelle des Herstellers ergäbe {} (typische Werte, kein Nachweis).",
)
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
    """Names `typical_order_code`, where the action does not."""
    code = pl.col("typical_order_code")
    is_named = pl.col("action").str.contains(code, literal=True).fill_null(False)
    return pl.when(~is_named).then(pl.format(_QUICK_TABLE.to(language), code)).alias("quick_table")


def advice(language: Language) -> pl.Expr:
    """The action, and what a quick table would give."""
    both = pl.concat_str("action", quick_table(language), separator=" ", ignore_nulls=True)
    return pl.when(both != "").then(both)


def not_checked(language: Language) -> pl.Expr:
    names = pl.col("not_checked").str.split(", ")
    return names.list.eval(pl.element().replace(check_labels(language))).list.join(", ")


def typical_values(language: Language) -> pl.Expr:
    """A list of "Label: value unit"."""
    name, value = (pl.element().str.splitn("=", 2).struct[n] for n in (0, 1))
    units = {key: unit_name(c.unit, language) for key, c in AXIS_COLUMNS.items() if c.unit}
    written = pl.concat_str(
        _label(name, language) + ":",
        pl.coalesce(
            number(value.cast(pl.Float64, strict=False), language),
            value.replace(translated(INPUT_WORDS, language)),
        ),
        name.replace_strict(units, default=None),
        separator=" ",
        ignore_nulls=True,
    )
    return pl.col("typical_values").str.split("; ").list.eval(written)


def joined_values(results: pl.DataFrame, language: Language) -> pl.Series:
    """For each row, a list of the values that came from --with, each with its place."""
    if not results["joined_from"].count():
        return results["joined_from"].cast(pl.List(pl.String))
    label = _label(pl.col("column_name"), language)
    said = pl.format(_JOINED.to(language), label, "source_file", "source_row")
    cells = (
        joined_cells(results).select("axis_index", joined_from=said).group_by("axis_index").all()
    )
    rows = results.select("axis_index").join(cells, "axis_index", "left", maintain_order="left")
    return rows["joined_from"]


def _label(name: pl.Expr, language: Language) -> pl.Expr:
    return name.replace({key: column.label.to(language) for key, column in AXIS_COLUMNS.items()})
