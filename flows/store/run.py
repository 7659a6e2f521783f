"""A stored run: a folder of Parquet tables and a manifest."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from flows.catalog.catalog import Catalog

FORMAT_VERSION = 1
MANIFEST = "run.json"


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
    def catalog(self) -> Catalog:
        return Catalog(*(self.scan(f"catalog_{n}").collect() for n in ("parts", "grip", "sources")))

    def has(self, table: str) -> bool:
        return (self.path / f"{table}.parquet").exists()

    def scan(self, table: str) -> pl.LazyFrame:
        return pl.scan_parquet(self.path / f"{table}.parquet", glob=False, hive_partitioning=False)
