"""One file to one typed table."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.ingest.export import FileReading, HeaderReading, ReadOptions
from schemas.column import Column


@dataclass(frozen=True)
class Table:
    frame: pl.DataFrame
    issues: pl.DataFrame
    reading: FileReading


def read_table(path: Path, columns: Mapping[str, Column], options: ReadOptions) -> Table:
    try:
        data = path.read_bytes()
        is_parquet = data.startswith(b"PAR1")
        cells = (
            pl.read_parquet(data)
            if is_parquet
            else pl.read_csv(data, infer_schema=False, truncate_ragged_lines=True)
        )
    except (OSError, pl.exceptions.PolarsError) as error:
        raise AuditError(f"{path} cannot be read: {error}") from None
    return type_cells(cells, columns, path.name, hashlib.sha256(data).hexdigest(), is_parquet)


def type_cells(
    cells: pl.DataFrame, columns: Mapping[str, Column], name: str, sha256: str, is_parquet: bool
) -> Table:
    rows = pl.int_range(cells.height, eager=True).alias("source_row") + (1 if is_parquet else 2)
    typed, issues = [rows], []
    for column in (c for c in columns.values() if c.name in cells.columns):
        raw = cells[column.name].cast(pl.String).str.strip_chars().replace("", None)
        value = raw
        if column.dtype is pl.Float64:
            value = raw.cast(pl.Float64, strict=False)
            value = value.set(~value.is_finite().fill_null(True), None)
        elif column.dtype is pl.Boolean:
            value = raw.str.to_lowercase().replace_strict(
                {"true": True, "false": False}, default=None, return_dtype=pl.Boolean
            )
        typed.append(value)
        issues.append(
            pl.DataFrame({"source_row": rows, "raw_value": raw})
            .filter(raw.is_not_null() & value.is_null())
            .with_columns(
                column_name=pl.lit(column.name),
                severity=pl.lit("error"),
                message=pl.format(f'{column.name} "{{}}" cannot be read.', "raw_value"),
            )
        )
    if not issues:
        raise AuditError(f"{name} has none of our columns.")
    own = [
        cells[header]
        for header in cells.columns
        if header not in columns and header != "source_row"
    ]
    headers = [
        HeaderReading(h, h, columns[h].unit) if h in columns else HeaderReading(h, None, None, h)
        for h in cells.columns
    ]
    reading = (
        FileReading(
            name, sha256, "parquet", cells.height, None, None, None, None, None, headers, []
        )
        if is_parquet
        else FileReading(
            name, sha256, "text", cells.height, "utf-8", ",", ".", None, 1, headers, []
        )
    )
    return Table(pl.DataFrame(typed + own), pl.concat(issues), reading)
