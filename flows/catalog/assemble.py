"""Puts a catalog together from folders or from loose rows, and lets it out only if it is sound."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from flows.catalog import older_overlays, soundness
from flows.catalog.built_in import built_in_catalog
from flows.catalog.catalog import Catalog
from flows.catalog.definitions import FRAMES, PARTS, TABLES, CatalogTable
from flows.catalog.folder import catalog_files, read_rows
from flows.catalog.overlay import lay_over, spelled_like
from flows.catalog.row_messages import UnsoundRowsError, refuse
from flows.tables.records import ReadOptions
from schemas.text import Language, Text

_NOT_USED = Text("{} The row is not used.", "{} Die Zeile wird nicht verwendet.")


def assemble(folders: Sequence[Path], options: ReadOptions) -> Catalog:
    """Lay each folder over the built-in catalog, and refuse what is not sound."""
    assembly, readings = _Assembly(built_in_catalog(), options.language), []
    for folder in folders:
        files, passed_over = catalog_files(Path(folder), options)
        assembly.warnings += passed_over
        for file in files:
            rows, doubts, reading = read_rows(file, options)
            name = f"{file.path.resolve().parent.name}/{file.path.name}"
            assembly.warnings += doubts
            assembly.add(file.table, rows, name)
            readings.append(replace(reading, source_file=name))
    return replace(assembly.finished(), readings=tuple(readings))


def extend_catalog(
    catalog: Catalog, rows: Mapping[str, pl.DataFrame], language: Language
) -> tuple[Catalog, list[pl.DataFrame]]:
    """`catalog` with the sound ones of `rows` laid over it, and what is wrong with the others.

    `rows` are by table name. Each frame has its table's key, any of its other columns, `file` and
    `line`. An empty cell changes nothing. Doubts about rows that are used join the warnings.
    """
    faults: list[pl.DataFrame] = []
    rows = {name: some.cast({"line": pl.Int64}) for name, some in rows.items()}
    while True:
        assembly = _Assembly(catalog, language, empty_cells_count=False)
        try:
            for table in (table for table in TABLES if table.name in rows):
                for some in rows[table.name].partition_by("file"):
                    assembly.add(table, some, Path(some["file"][0]).name)
            return replace(assembly.finished(), readings=catalog.readings), faults
        except UnsoundRowsError as error:
            is_bad = pl.any_horizontal(
                pl.col("file").eq_missing(file) & pl.col("line").is_in(some["source_row"].implode())
                for (file,), some in pl.concat(error.faults).group_by("source_file")
            )
            if not any(some.filter(is_bad).height for some in rows.values()):
                raise
            rows = {name: some.filter(~is_bad) for name, some in rows.items()}
            not_used = pl.format(_NOT_USED.to(language), "message")
            faults += [issues.with_columns(message=not_used) for issues in error.faults]


class _Assembly:
    """A catalog in the making. Its rows have `file` and `line` once an overlay has touched them."""

    def __init__(self, base: Catalog, language: Language, empty_cells_count: bool = True) -> None:
        no_place = {"file": pl.lit(None, pl.String), "line": pl.lit(None, pl.Int64)}
        self._laid = {table.name: base.rows(table).with_columns(**no_place) for table in TABLES}
        self._grip_aside = self._laid["grip"].clear()
        self._language: Language = language
        self._empty_cells_count = empty_cells_count
        self.warnings = list(base.warnings)

    def add(self, table: CatalogTable, rows: pl.DataFrame, file_name: str) -> None:
        laid, language = self._laid, self._language
        refuse(soundness.empty_keys(table, rows, language), language)
        rows = spelled_like(table, rows, laid)
        if table is FRAMES:
            rows = older_overlays.with_certain_shafts(rows, laid["frames"])
        if table is PARTS and self._empty_cells_count:
            rows, outdated = older_overlays.brought_up_to_date(rows, laid["parts"], language)
            self.warnings += outdated
        if table is PARTS:
            # Where empty cells do not count, a known part can only be added to.
            new = rows if self._empty_cells_count else rows.join(laid["parts"], "part_id", "anti")
            laid["parts"], laid["grip"], aside, replaced = older_overlays.without_replaced_parts(
                laid["parts"], laid["grip"], new, language
            )
            self._grip_aside = pl.concat([self._grip_aside, aside])
            self.warnings += replaced
        laid[table.name], emptied = lay_over(
            table,
            laid[table.name],
            rows,
            file_name,
            language,
            empty_cells_count=self._empty_cells_count,
        )
        self.warnings += emptied
        # At once, while the line at fault is still the last to have touched the row.
        refuse(soundness.table_faults(table, laid[table.name], language), language)

    def finished(self) -> Catalog:
        parts, language = self._laid["parts"], self._language
        grip, replaced = older_overlays.with_grip_put_back(
            parts, self._laid["grip"], self._grip_aside, language
        )
        refuse(soundness.grip_faults(parts, grip, language), language)
        warnings = (
            *self.warnings,
            *replaced,
            *soundness.part_doubts(parts, grip, language),
            *soundness.motor_doubts(self._laid["motors"], language),
        )
        return replace(Catalog.of(self._laid | {"grip": grip}), warnings=warnings)
