"""A catalog, once it is laid together and found sound."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from flows.catalog.definitions import TABLES, CatalogTable
from flows.tables.records import FileReading
from schemas.text import Language


@dataclass(frozen=True)
class Catalog:
    parts: pl.DataFrame
    """PART_COLUMNS, sorted by part_id."""
    grip: pl.DataFrame
    """GRIP_COLUMNS, sorted by GRIP_KEY."""
    sources: pl.DataFrame
    """The documents behind the figures: source, maker, title, pages, edition, where_found."""
    motors: pl.DataFrame
    """MOTOR_COLUMNS, sorted by motor_id."""
    frames: pl.DataFrame
    """FRAME_COLUMNS, with IEC's frames by size and then NEMA's."""
    machines: pl.DataFrame
    """MACHINE_COLUMNS, sorted by machine_class."""
    warnings: tuple[str, ...] = ()
    """What was doubtful in the overlays, each with its file and line."""
    readings: tuple[FileReading, ...] = ()
    """How each overlay file was read."""

    @classmethod
    def of(cls, tables: Mapping[str, pl.DataFrame]) -> "Catalog":
        """A catalog of these tables by name. Rows may be in any order, and have further columns."""
        parts, grip, sources, motors, frames, machines = (
            table.in_order(tables[table.name].select(table.schema.names())) for table in TABLES
        )
        return cls(parts, grip, sources, motors, frames, machines)

    def rows(self, table: CatalogTable) -> pl.DataFrame:
        rows: pl.DataFrame = getattr(self, table.name)
        return rows

    def machine_labels(self, language: Language) -> dict[str, str]:
        """The label for each `machine_class`."""
        label = pl.coalesce("label_de", "label") if language == "de" else pl.col("label")
        return dict(self.machines.select("machine_class", label).rows())

    @cached_property
    def digest(self) -> str:
        """A hash of the content, however it was spread over files."""
        content = "".join(self.rows(table).write_csv() for table in TABLES)
        return hashlib.sha256(content.encode()).hexdigest()
