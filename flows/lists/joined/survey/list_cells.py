"""The cells of a list's row that say which drive it is, in the form in which they are compared."""

from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from schemas.axes import APPLICATIONS
from schemas.driven_machines import SEPARATOR
from schemas.text import figure

Reading = Mapping[str, Any]

MOTOR = (
    "motor_type_code",
    "motor_power_kw",
    "rated_speed_rpm",
    "motor_iec_frame",
    "motor_rated_torque_nm",
    "motor_peak_torque_nm",
    "motor_class",
)
WORD = r"\p{L}{3}"
"""A cell that holds this is words, and no code or number."""


def of_axis_lists(readings: Iterable[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading.get("role", "main") == "main"]


def own_columns(
    readings: Iterable[Reading], schema: pl.Schema, only_unread: bool = False
) -> list[str]:
    """The user's own columns in the axis lists. Those that are read as ours too come last."""
    headers = [header for reading in of_axis_lists(readings) for header in reading["headers"]]
    unread = [header for header in headers if header["column"] in (None, "application")]
    headers = unread if only_unread else [*unread, *headers]
    names = dict.fromkeys(header["carried_as"] for header in headers)
    return [
        name
        for name in names
        if name in schema and not schema[name].is_nested() and schema[name] != pl.Binary
    ]


def cell_as_text(name: str, schema: pl.Schema) -> pl.Expr:
    """Null if the list has no such column."""
    if name not in schema or schema[name].is_nested():
        return pl.lit(None, pl.String).alias(name)
    cell = pl.selectors.by_name(name).as_expr()
    if name == "application":
        # Validation turns free text into "general", so only the other words stay as they were.
        return pl.when(cell.is_in(APPLICATIONS) & (cell != "general")).then(cell)
    if schema[name].is_float():
        return figure(cell.round_sig_figs(9))
    return cell.dt.to_string() if schema[name].is_temporal() else cell.cast(pl.String)


def comparable(text: pl.Expr) -> pl.Expr:
    return text.str.to_lowercase().str.replace_all(r"\s", "")


def machine_texts(readings: Iterable[Reading], schema: pl.Schema) -> pl.Expr:
    """The list of texts that say what is driven.

    Where neither `machine_text` nor `machine` does, the first two cells in words stand in.
    """
    own = [cell_as_text(name, schema) for name in own_columns(readings, schema, only_unread=True)]
    words = [
        pl.when(pl.col("machine").is_null(), cell.str.contains(WORD)).then(cell) for cell in own
    ]
    first_words = pl.concat_list(pl.lit(None, pl.String), *words).list.drop_nulls().list.head(2)
    texts = pl.coalesce(cell_as_text("machine_text", schema).str.split(SEPARATOR), first_words)
    kinds = (cell_as_text(name, schema) for name in ("application", "machine_class"))
    return pl.concat_list(texts, *kinds).list.drop_nulls().list.unique(maintain_order=True)


def row_texts(readings: Iterable[Reading], schema: pl.Schema) -> pl.Expr:
    """The list of every text in a row that could say what is driven."""
    names = [*own_columns(readings, schema), "machine_text", "machine_class", "machine"]
    cells = (cell_as_text(name, schema) for name in names)
    return pl.concat_list(*cells, "application").list.drop_nulls()
