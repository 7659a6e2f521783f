"""A run in the making, out of view until one rename publishes it."""

import json
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import polars as pl

from flows.store.run import FORMAT_VERSION, MANIFEST, Run


class Draft:
    def __init__(self, output: Path) -> None:
        self.created_at = datetime.now(UTC)
        self.run_id = f"{self.created_at:%Y%m%dT%H%M%S}-{secrets.token_hex(3)}"
        self.path = output / ".drafts" / self.run_id
        self._target = output / "runs" / self.run_id
        self._tables: dict[str, list[pl.DataFrame]] = {}

    def append(self, tables: Mapping[str, pl.DataFrame]) -> None:
        for name, frame in tables.items():
            self._tables.setdefault(name, []).append(frame)

    def seal(self, **manifest: Any) -> Run:
        """Finish the tables and write the manifest, so that reports can read the run."""
        for name, frames in self._tables.items():
            pl.concat(frames).write_parquet(self.path / f"{name}.parquet", compression="snappy")
        manifest |= {
            "format_version": FORMAT_VERSION,
            "run_id": self.run_id,
            "created_at": self.created_at.isoformat(),
            "program_version": version("coupling-audit"),
        }
        (self.path / MANIFEST).write_text(json.dumps(manifest, indent=2), encoding="utf-8")
        return Run(self.path)

    def publish(self) -> Run:
        self._target.parent.mkdir(exist_ok=True)
        return Run(self.path.rename(self._target))


@contextmanager
def new_draft(output: Path) -> Iterator[Draft]:
    draft = Draft(output)
    draft.path.mkdir(parents=True)
    try:
        yield draft
    finally:
        shutil.rmtree(draft.path, ignore_errors=True)
