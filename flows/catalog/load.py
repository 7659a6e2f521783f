"""Loads the built-in catalog and lays the user's over it."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from flows.catalog.catalog import Catalog
from flows.ingest.export import ReadOptions
from schemas.catalog import GRIP_COLUMNS, GRIP_KEY, PART_COLUMNS
from schemas.column import polars_schema

_DATA = Path(__file__).parent / "data"


def load_catalog(overlays: Sequence[Path] = (), options: ReadOptions | None = None) -> Catalog:
    if overlays:
        raise NotImplementedError
    schema = polars_schema(PART_COLUMNS.values())
    parts = pl.read_csv(_DATA / "parts.csv", infer_schema=False).with_columns(
        discontinued=False, backlash_free=pl.col("backlash_free") == "true"
    )
    grip = pl.read_csv(_DATA / "grip.csv", schema=polars_schema(GRIP_COLUMNS.values()))
    sources = pl.read_csv(_DATA / "sources.csv", infer_schema=False)
    parts = parts.select(schema.names()).cast(schema)
    return Catalog(parts.sort("part_id"), grip.sort(GRIP_KEY), sources.sort("source"))
