"""The pandera schema of each table of a catalog."""

import pandera.polars as pa

from flows.catalog.definitions import PARTS, CatalogTable
from schemas import api
from schemas.validation import table_schema


def pandera_schema(table: CatalogTable) -> pa.DataFrameSchema:
    return api.PARTS if table is PARTS else table_schema(table.name, table.columns.values())
