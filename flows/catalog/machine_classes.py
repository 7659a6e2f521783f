"""Gives each axis its class of driven machine: as the list names it, or from its words."""

import polars as pl

from schemas.driven_machines import SEPARATOR, read_machines
from schemas.motor_rules import IS_INDUCTION

_given, _text = pl.col("machine_class"), pl.col("machine_text")


def named_class(cell: pl.Expr, machines: pl.DataFrame) -> pl.Expr:
    """The class whose name or label the cell is; null for any other text."""
    names, *labels = (
        machines.select(key=_key(pl.col(column)), found="machine_class").drop_nulls()
        for column in ("machine_class", "label", "label_de")
    )
    # A name wins over another class's label, and a label that two classes share names neither.
    clear_labels = pl.concat(labels).unique().unique("key", keep="none")
    keys = pl.concat([names, clear_labels]).unique("key", keep="first")
    return _key(cell).replace_strict(
        keys["key"], keys["found"], default=None, return_dtype=pl.String
    )


def _key(text: pl.Expr) -> pl.Expr:
    return text.str.normalize("NFKC").str.to_lowercase().str.replace_all(r"[\W_]+", "")


def with_machine_classes(axes: pl.DataFrame, machines: pl.DataFrame) -> pl.DataFrame:
    """`axes` with a class of `machines` or nothing in `machine_class`, and two more columns.

    `class_from_text` says that the class was read from words, which `machine_text` then holds.
    `text_names_gear` says that the words give the motor a gear. `motor_class` must have been
    filled from the motor catalog, since no class is read for a servo motor.
    """
    cells = axes.select(named=named_class(_given, machines), other=_given, text=_text)
    other = pl.when(pl.col("named").is_null()).then("other")
    text = cells.select(_joined(other, pl.col("text"))).to_series()
    # On a machine tool, "Press 4" is where an axis is, and says nothing of what it drives.
    is_plant_drive = IS_INDUCTION | pl.col("application").eq_missing("general")
    # A code such as "FAN-2" may be that of a line or an area, so only a name in words counts. The
    # name that we give to an axis with no tag may begin with that of its file, "fans.csv".
    tag = pl.col("axis_id")
    is_tag = tag.str.contains(" ", literal=True) & ~tag.str.starts_with(pl.col("source_file"))
    tags, wholes = axes.select(
        pl.when(is_plant_drive, is_tag).then("axis_id"), pl.when(is_plant_drive).then("machine")
    )
    read = read_machines(text, tags, wholes)

    is_read = (
        cells["named"].is_null()
        & read["machine_class"].is_in(machines["machine_class"].implode()).fill_null(False)
        & axes["motor_class"].ne_missing("servo")
    )
    weak_text = pl.coalesce(
        pl.when(is_read & (read["read_from"] == source)).then(texts)
        for source, texts in (("tag", tags), ("machine", wholes))
    )
    return axes.with_columns(
        machine_class=pl.when(is_read).then(read["machine_class"]).otherwise(cells["named"]),
        machine_text=_joined(weak_text, pl.lit(text)),
        class_from_text=is_read,
        text_names_gear=read["names_gear"],
    )


def _joined(*texts: pl.Expr) -> pl.Expr:
    return pl.concat_str(texts, separator=SEPARATOR, ignore_nulls=True).replace("", None)
