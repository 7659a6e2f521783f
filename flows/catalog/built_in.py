"""The catalog that ships in the package."""

from functools import cache
from pathlib import Path

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.definitions import FRAMES, GRIP, MOTORS, PARTS, SOURCES, CatalogTable
from flows.catalog.table_schemas import pandera_schema
from schemas.validation import validate

_DATA = Path(__file__).parent / "data"
NOTES = _DATA / "README.md"


@cache
def built_in_catalog() -> Catalog:
    parts = _read(PARTS).with_columns(pl.col("discontinued").fill_null(False))
    return Catalog(parts, _read(GRIP), _read(SOURCES), _read(MOTORS), _read(FRAMES))


def _read(table: CatalogTable) -> pl.DataFrame:
    # As bytes, since polars would take a "[" in the installation's path for a pattern.
    content = (_DATA / f"{table.name}.csv").read_bytes()
    header = content.partition(b"\n")[0].decode().strip().split(",")
    schema = table.schema
    rows = pl.read_csv(content, schema={name: schema[name] for name in header})
    validate(pandera_schema(table), rows)
    return pl.concat([schema.to_frame(), rows], how="diagonal").sort(table.key)
