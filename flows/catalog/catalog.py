"""A catalog, once it is laid together and found sound."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from flows.tables.reading import FileReading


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
    """FRAME_COLUMNS, sorted by frame."""
    warnings: tuple[str, ...] = ()
    """What was doubtful in the overlays, each with its file and line."""
    readings: tuple[FileReading, ...] = ()
    """How each overlay file was read."""

    @cached_property
    def digest(self) -> str:
        """A hash of the content, however it was spread over files."""
        content = "".join(table.write_csv() for table in (self.parts, self.grip, self.sources))
        return hashlib.sha256(content.encode()).hexdigest()
