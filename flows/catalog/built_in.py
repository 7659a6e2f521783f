"""The catalog that ships in the package."""

from functools import cache
from pathlib import Path

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.definitions import TABLES, CatalogTable
from flows.catalog.table_schemas import pandera_schema
from schemas.validation import validate

DATA = Path(__file__).parent / "data"
NOTES = DATA / "README.md"


@cache
def built_in_catalog() -> Catalog:
    tables = {table.name: _read(table) for table in TABLES}
    tables["parts"] = tables["parts"].with_columns(discontinued=False)
    return Catalog.of(tables)


def _read(table: CatalogTable) -> pl.DataFrame:
    # As bytes, since polars would take a "[" in the installation's path for a pattern.
    content = (DATA / f"{table.name}.csv").read_bytes()
    header = content.partition(b"\n")[0].decode().strip().split(",")
    schema = table.schema
    rows = pl.read_csv(content, schema={name: schema[name] for name in header})
    validate(pandera_schema(table), rows)
    return pl.concat([schema.to_frame(), rows], how="diagonal")
