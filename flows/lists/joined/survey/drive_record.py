"""What an answer was given about: the machine, the motor and the list's coupling.

Each row of a survey carries this record in a hidden cell, for each axis that it asks about.
"""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import polars as pl

from flows.lists.joined.survey.list_cells import (
    MOTOR,
    Reading,
    cell_as_text,
    machine_texts,
)
from flows.lists.joined.survey.untagged_axes import Cells, identifying_cells
from flows.lists.line_names import is_named_by_line
from schemas.axes import AXIS_KEY

_MOST_UNPACKED_BYTES = 10_000_000


@dataclass(frozen=True)
class DriveRecord:
    key: dict[str, str]
    """Those of plant, machine and axis that it has."""
    list_name: str
    machine: list[str]
    """The texts that say what is driven."""
    motor: dict[str, str]
    coupling: str | None
    cells: Cells | None = None
    """For an axis that only its line names, the cells by which it is found again."""
    told_apart_by: list[str] = field(default_factory=list, compare=False)
    """Further texts of the row that help a person to find the machine."""

    def as_json(self) -> str:
        return json.dumps(asdict(self) | {"told_apart_by": []}, separators=(",", ":"))

    @staticmethod
    def from_json(text: str) -> "DriveRecord":
        fields = json.loads(text)
        return DriveRecord(**fields | {"cells": fields["cells"] and Cells(**fields["cells"])})


def records_of(
    listed: pl.LazyFrame, indices: pl.Series, readings: Sequence[Reading], with_cells: bool = True
) -> dict[int, DriveRecord]:
    """The record for each of `indices`. `listed` are all axes of an audit, without any answers."""
    schema = listed.collect_schema()
    wanted = listed.filter(pl.col("axis_index").is_in(indices.implode()))
    rows = wanted.select(
        "axis_index",
        "source_file",
        "coupling",
        key=pl.struct(AXIS_KEY),
        texts=machine_texts(readings, schema),
        motor=pl.struct(cell_as_text(name, schema) for name in MOTOR),
        is_untagged=is_named_by_line(readings) & with_cells,
    ).collect()
    machines = dict(rows.filter("is_untagged")["axis_index", "texts"].iter_rows())
    untagged = identifying_cells(listed, machines, readings)
    records = {}
    for row in rows.iter_rows(named=True):
        cells, telling = untagged.get(row["axis_index"], (None, []))
        records[row["axis_index"]] = DriveRecord(
            _filled(row["key"]),
            row["source_file"],
            row["texts"],
            _filled(row["motor"]),
            row["coupling"],
            cells,
            telling,
        )
    return records


def _filled(cells: Mapping[str, Any]) -> dict[str, str]:
    return {name: cell for name, cell in cells.items() if cell is not None}


def packed(records: Iterable[DriveRecord]) -> str:
    """The records as one short text without spaces, which no spreadsheet changes on saving."""
    lines = "\n".join(record.as_json() for record in records)
    return base64.b64encode(zlib.compress(lines.encode())).decode()


def unpacked(cell: str) -> list[DriveRecord]:
    """The reverse of `packed`. A cell that it did not write gives no records."""
    try:
        lines = zlib.decompressobj().decompress(base64.b64decode(cell), _MOST_UNPACKED_BYTES)
        return [DriveRecord.from_json(line) for line in lines.decode().split("\n")]
    except (ValueError, TypeError, KeyError, zlib.error):
        return []


def seal_of(names: Iterable[str | None], packed_records: str) -> str:
    """A check sum of the cells that name a row and of its records, which stand before its answers.

    It stands behind the answers. So it no longer fits once only some of the columns were sorted.
    """
    letters = "".join(filter(str.isalnum, "".join(name or "" for name in names)))
    return f"s{zlib.crc32((letters + packed_records).encode()):08x}"
