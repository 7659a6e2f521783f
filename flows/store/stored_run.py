"""A stored run: a folder of Parquet tables and a manifest."""

import json
from dataclasses import dataclass, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from flows.catalog.catalog import Catalog
from flows.catalog.definitions import FRAMES, LATER_TABLES, TABLES, CatalogTable, frame_name
from flows.errors import AuditError
from flows.store.audit_record import Audit
from flows.store.scope import Scope
from flows.tables.headers.carried_names import carried_names
from schemas.axes import ROW_COLUMNS
from schemas.results import RESULT_COLUMNS
from schemas.runs import MANIFEST

FORMAT_VERSION = 1
RUNS = "runs"


@dataclass(frozen=True)
class Run:
    path: Path

    @cached_property
    def manifest(self) -> dict[str, Any]:
        manifest: dict[str, Any] = json.loads((self.path / MANIFEST).read_text(encoding="utf-8"))
        return manifest

    @property
    def run_id(self) -> str:
        return str(self.manifest["run_id"])

    @cached_property
    def audits(self) -> list[Audit]:
        names = {field.name for field in fields(Audit)}
        stored = (Audit(**{n: a[n] for n in names & a.keys()}) for a in self.manifest["audits"])
        renamed = self.displaced_columns
        return [
            replace(audit, own_columns={renamed.get(n, n): t for n, t in audit.own_columns.items()})
            for audit in stored
        ]

    @cached_property
    def displaced_columns(self) -> dict[str, str]:
        """New names for the user's own columns whose names a later release has taken."""
        own = list(
            dict.fromkeys(name for a in self.manifest["audits"] for name in a["own_columns"])
        )
        ours = {name.casefold() for name in (*RESULT_COLUMNS, *ROW_COLUMNS)}
        taken = [name for name in own if name.casefold() in ours]
        return dict(zip(taken, carried_names(taken, [*ours, *own]), strict=True))

    @cached_property
    def replaces(self) -> Scope:
        return Scope.named(**self.manifest["replaces"])

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog.of({table.name: self._catalog_rows(table) for table in TABLES})

    def _catalog_rows(self, table: CatalogTable) -> pl.DataFrame:
        name = f"catalog_{table.name}"
        if table in LATER_TABLES and not self.has(name):
            return table.schema.to_frame()
        rows = with_schema(self.scan(name), table.schema).collect()
        if table is FRAMES:
            return rows.with_columns(
                frame_name(pl.col("frame")), pl.col("shaft_varies").fill_null(False)
            )
        return rows

    def has(self, table: str) -> bool:
        return (self.path / f"{table}.parquet").exists()

    def scan(self, table: str) -> pl.LazyFrame:
        rows = pl.scan_parquet(self.path / f"{table}.parquet", glob=False, hive_partitioning=False)
        try:
            rows.collect_schema()
        except (OSError, pl.exceptions.PolarsError) as error:
            raise damaged(self.path, f"{table}.parquet cannot be read") from error
        # A draft has no manifest yet, and no such columns.
        is_sealed = table == "results" and (self.path / MANIFEST).exists()
        return rows.rename(self.displaced_columns) if is_sealed and self.displaced_columns else rows


def with_schema(stored: pl.LazyFrame, schema: pl.Schema) -> pl.LazyFrame:
    """Select the columns of `schema`. One that was added after the run was stored is empty."""
    present = stored.collect_schema()
    return stored.select(
        pl.selectors.by_name(name) if name in present else pl.lit(None, dtype).alias(name)
        for name, dtype in schema.items()
    )


def stored_runs(output: Path) -> list[Run]:
    """Every run in `output`, the oldest first."""
    files = (path for name in (MANIFEST, "run.parquet") for path in output.glob(f"{RUNS}/*/{name}"))
    runs = {Run(path.parent) for path in files}
    return sorted(filter(_opens, runs), key=lambda run: (run.manifest["finished_at"], run.run_id))


def _opens(run: Run) -> bool:
    try:
        if (version := run.manifest["format_version"]) > FORMAT_VERSION:
            raise AuditError(
                f"{run.path}: this run is stored in format {version}, and this coupling-audit "
                f"reads up to format {FORMAT_VERSION}. Upgrade coupling-audit, or choose another "
                "--output."
            )
        _ = run.audits, run.replaces, run.run_id, run.manifest["finished_at"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        if not run.path.exists():
            return False  # It was pruned this moment.
        raise damaged(run.path, f"{MANIFEST} cannot be read") from error
    if run.run_id != run.path.name:
        raise damaged(run.path, f"it is a copy of the run {run.run_id}, or was renamed")
    return True


def damaged(path: Path, fault: str) -> AuditError:
    return AuditError(
        f"{path}: {fault}. Restore this run as it was, or move its folder out of {path.parent}."
    )
