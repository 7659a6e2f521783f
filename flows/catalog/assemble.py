"""Puts a catalog together from folders, and lets it out only if it is sound."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from flows.catalog import soundness
from flows.catalog.built_in import built_in_catalog
from flows.catalog.catalog import Catalog
from flows.catalog.definitions import PARTS, SOURCES, TABLES
from flows.catalog.folder import catalog_files, read_rows
from flows.catalog.overlay import lay_over, spelled_like
from flows.catalog.row_messages import refuse
from flows.tables.reading import ReadOptions


def assemble(folders: Sequence[Path], options: ReadOptions) -> Catalog:
    """Lay each folder over the built-in catalog, and refuse what is not sound."""
    no_place = {"file": pl.lit(None, pl.String), "line": pl.lit(None, pl.Int64)}
    laid = {t.name: getattr(built_in_catalog(), t.name).with_columns(**no_place) for t in TABLES}
    language, warnings, readings = options.language, [], []
    for folder in folders:
        files, passed_over = catalog_files(Path(folder), language)
        warnings += passed_over
        for table, path in files:
            rows, doubts, reading = read_rows(table, path, options)
            if table is not SOURCES:
                rows = spelled_like(rows, laid["parts"])
            name = f"{path.resolve().parent.name}/{path.name}"
            laid[table.name], emptied = lay_over(table, laid[table.name], rows, name, language)
            warnings += doubts + emptied
            readings.append(replace(reading, source_file=name))
            # At once, while the line at fault is still the last to have touched the row.
            refuse(soundness.schema_faults(table, laid[table.name]))
            if table is PARTS:
                refuse(soundness.part_faults(laid["parts"]))

    refuse(soundness.grip_faults(laid["parts"], laid["grip"]))
    warnings += soundness.doubts(laid["parts"], laid["grip"], language)
    parts, grip, sources = (laid[t.name].select(t.schema.names()).sort(t.key) for t in TABLES)
    motors, frames = built_in_catalog().motors, built_in_catalog().frames
    return Catalog(parts, grip, sources, motors, frames, tuple(warnings), tuple(readings))
