"""Joins each axis to its class of driven machine. `sizing/model/machine.py` says what it means."""

import polars as pl

from schemas import filled_cells
from schemas.machine_catalog import SHOCKS
from schemas.text import Language
from sizing.tables import MACHINE


def _severity(shock: str) -> pl.Expr:
    return pl.col(shock).replace_strict(SHOCKS, range(len(SHOCKS)), default=None)


# A default is meant for a whole site, and must not take the danger out of a hoist or a crusher.
_UNDOES_CLASS = {
    "is_vertical": ~pl.col("is_vertical") & pl.col("machine.lifts"),
    "can_jam": ~pl.col("can_jam") & pl.col("machine.can_jam"),
    "shock": _severity("shock") < _severity("machine.shock_min"),
}
# The cells of an axis that are changed here.
FILLED = ("application", *_UNDOES_CLASS)


def with_machine_values(
    axes: pl.DataFrame, machines: pl.DataFrame, language: Language
) -> pl.DataFrame:
    """Add the class's cells as `machine.<column>`, and drop the defaults that would undo them."""
    label = pl.coalesce("label_de", "label") if language == "de" else pl.col("label")
    classes = machines.with_columns(label=label).select(
        "machine_class", *(pl.col(name.removeprefix("machine.")).alias(name) for name in MACHINE)
    )
    axes = axes.join(classes, on="machine_class", how="left", maintain_order="left")
    is_general = pl.col("machine_class").is_not_null() & pl.col("motor_class").ne_missing("servo")
    axes = axes.with_columns(
        pl.col("application").fill_null(pl.when(is_general).then(pl.lit("general")))
    )
    defaults = pl.col("defaults_used")
    for name, undoes_class in _UNDOES_CLASS.items() if axes["defaults_used"].count() else ():
        stays = ~(undoes_class.fill_null(False) & filled_cells.has_any(defaults, name))
        axes = axes.with_columns(
            pl.when(stays).then(name),
            pl.when(stays).then(defaults).otherwise(filled_cells.without(defaults, name)),
        )
    return axes
