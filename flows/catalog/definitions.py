"""The tables of a catalog, and how their rows find each other."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from schemas.catalog import GRIP_COLUMNS, GRIP_KEY, PART_COLUMNS
from schemas.column import Column, by_name, polars_schema
from schemas.machine_catalog import MACHINE_COLUMNS
from schemas.motor_catalog import FRAME_COLUMNS, MOTOR_COLUMNS
from schemas.text import Text, figure

SOURCE_COLUMNS = by_name(
    Column("source", pl.String, Text("Source", "Quelle"), "The key that rows cite.", required=True),
    Column("maker", pl.String, Text("Maker", "Hersteller"), "Who published the document."),
    Column("title", pl.String, Text("Title", "Titel"), "The document's title."),
    Column("pages", pl.String, Text("Pages", "Seiten"), "The pages that were used."),
    Column("edition", pl.String, Text("Edition", "Ausgabe"), "Its edition or date."),
    Column("where_found", pl.String, Text("Where found", "Fundort"), "Where to get a copy."),
)


@dataclass(frozen=True)
class CatalogTable:
    name: str
    """The field of `Catalog`, and the name of its file without the ending."""
    columns: Mapping[str, Column]
    key: tuple[str, ...]

    @property
    def schema(self) -> pl.Schema:
        return polars_schema(self.columns.values())

    def in_order(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Sorted by the key. IEC frames are sorted as numbers, and come before NEMA's."""
        numbers = [pl.col("frame").cast(pl.Float64, strict=False)] if self.name == "frames" else []
        return rows.sort(*numbers, *self.key, nulls_last=bool(numbers))

    @property
    def row_name(self) -> pl.Expr:
        """What to call a row in a message."""
        if self.name != "grip":
            return pl.col(self.key[0])
        bore = "Ø" + figure(pl.col("bore_mm"))
        names = ("series", "size", "variant", "hub", bore, "fit")
        return pl.concat_str(names, separator=" ", ignore_nulls=True)


PARTS = CatalogTable("parts", PART_COLUMNS, ("part_id",))
GRIP = CatalogTable("grip", GRIP_COLUMNS, GRIP_KEY)
SOURCES = CatalogTable("sources", SOURCE_COLUMNS, ("source",))
MOTORS = CatalogTable("motors", MOTOR_COLUMNS, ("motor_id",))
FRAMES = CatalogTable("frames", FRAME_COLUMNS, ("frame",))
MACHINES = CatalogTable("machines", MACHINE_COLUMNS, ("machine_class",))
TABLES = (PARTS, GRIP, SOURCES, MOTORS, FRAMES, MACHINES)
# Version 0.1 had none of these, so an older run or folder may lack them or use their names.
LATER_TABLES = (MOTORS, FRAMES, MACHINES)
# A row whose figure an overlay changed cites this, followed by the file.
CHANGED_IN = Text("changed in ", "geändert in ")
# Changing these cannot change a verdict.
REMARKS = ("note", "source", "label", "label_de", "shock_from")
# In these columns, an empty cell means false.
FALSE_IF_EMPTY = ("discontinued", "shaft_varies")
# All tables in one file, each as a sheet of its name.
WORKBOOK = "catalog.xlsx"

# What a designation tells parts apart by.
PART_NAMES = ("series", "size", "variant", "hub")

# Two rows of `grip_by_part` overlap if one is for every variant or fit, and one for a single one.
_BORE = ("part_id", "bore_mm")
GRIP_OVERLAPS = (pl.len().over(*_BORE, "fit") > 1) | (
    pl.col("fit").is_null().any().over(_BORE) & (pl.len().over(_BORE) > 1)
)


def frame_name(frame: pl.Expr) -> pl.Expr:
    """A frame as the catalog spells it. Version 0.2 stored and exported 132 as 132.0."""
    name = frame.cast(pl.String).str.to_uppercase().str.replace_all(r"\s", "")
    return name.str.replace(r"[.,]0+$", "")


def grip_by_part(parts: pl.DataFrame, grip: pl.DataFrame) -> pl.DataFrame:
    """Each grip row, with the `part_id` of each part that uses it."""
    users = parts.select(
        "part_id", "series", "size", part_variant="variant", hub=pl.coalesce("grip_hub", "hub")
    )
    return (
        grip.join(users, on=["series", "size", "hub"], nulls_equal=True)
        .filter(pl.col("variant").is_null() | (pl.col("variant") == pl.col("part_variant")))
        .drop("part_variant")
    )
