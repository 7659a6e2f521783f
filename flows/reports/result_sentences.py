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
from sizing.engine.phrases import number

PROPOSAL = Text(
    "The calculation is that of option 1: a proposal, not an installed part.",
    "Die Berechnung gilt für Alternative 1: ein Vorschlag, kein eingebautes Teil.",
)
TYPICAL_HEADING = Text("With typical values (no proof)", "Mit typischen Werten (kein Nachweis)")

_QUICK_TABLE = Text(
    "A maker's quick table would give {} (typical values, no proof).",
    "Eine Auswahltabelle des Herstellers ergäbe {} (typische Werte, kein Nachweis).",
)
_LEAST_TORQUE = Text(
    "A coupling rated below {} Nm is too small.",
    "Unter {} Nm Nennmoment ist eine Kupplung zu klein.",
)
_BOTH_TORQUES = Text(
    "A coupling rated below {} Nm is too small; one above {} Nm is likely fine.",
    "Unter {} Nm Nennmoment ist eine Kupplung zu klein; über {} Nm genügt sie wahrscheinlich.",
)
_ON_MOTOR_SHAFT_ONLY = Text(
    "{} That holds on the motor's shaft only, not behind a gear.",
    "{} Das gilt nur auf der Motorwelle, nicht hinter einem Getriebe.",
)
_OPEN_VALUES = Text("Not known here: {}.", "Hier nicht bekannt: {}.")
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


def torque_to_bear(language: Language) -> pl.Expr:
    """The torques to hold against the data sheet of any maker's coupling. Null if there is none."""
    least, typical = (
        number(pl.col(name), language) for name in ("least_torque_nm", "typical_torque_nm")
    )
    figures = pl.coalesce(
        pl.format(_BOTH_TORQUES.to(language), least, typical),
        pl.format(_LEAST_TORQUE.to(language), least),
    )
    return (
        pl.when("torque_on_motor_shaft_only")
        .then(pl.format(_ON_MOTOR_SHAFT_ONLY.to(language), figures))
        .otherwise(figures)
        .alias("torque_to_bear")
    )


def beside_action(language: Language) -> pl.Expr:
    """What must stand with the action: its cautions, and the torque that a coupling must bear."""
    both = pl.concat_str("cautions", torque_to_bear(language), separator=" ", ignore_nulls=True)
    return both.replace("", None).alias("beside_action")


def not_checked(language: Language) -> pl.Expr:
    names = pl.col("not_checked").str.split(", ")
    return names.list.eval(pl.element().replace(check_labels(language))).list.join(", ")


def open_values(language: Language) -> pl.Expr:
    """For a review: the unknowns that make its figures ranges."""
    each = (
        pl.col("unknowns").str.split(", ").list.eval(pl.element().replace(unknown_labels(language)))
    )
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
