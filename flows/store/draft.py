"""A run in the making, out of view until one rename publishes it."""

import json
import secrets
import shutil
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import polars as pl
from filelock import FileLock

from flows.catalog.catalog import Catalog
from flows.catalog.definitions import TABLES
from flows.store import disk, untold
from flows.store.program import this_program
from flows.store.scope import Scope
from flows.store.stored_run import FORMAT_VERSION, RUNS, Run
from flows.store.stream import ParquetStream
from schemas.column import polars_schema
from schemas.results import VERDICTS
from schemas.runs import MANIFEST, RUN_COLUMNS, SCOPE_COLUMNS

DRAFTS = ".drafts"


class Draft:
    """The folder of a run that is being written. Every method but `append` is safe to repeat."""

    def __init__(self, output: Path) -> None:
        self.output = output
        self.created_at = datetime.now(UTC)
        self.run_id = f"{self.created_at:%Y%m%dT%H%M%S}-{secrets.token_hex(3)}"
        self.path = output / DRAFTS / self.run_id
        self.heights: Counter[str] = Counter()
        self._counts = Counter(dict.fromkeys(VERDICTS, 0))
        self._streams: dict[str, ParquetStream] = {}

    def append(self, tables: Mapping[str, pl.DataFrame]) -> None:
        """Add rows to each table. They go to the disk while the next are being made."""
        for name, frame in tables.items():
            if name not in self._streams:
                self._streams[name] = ParquetStream(self.path / f"{name}.parquet", frame.schema)
            self._streams[name].append(frame)
            self.heights[name] += frame.height
            if name == "results":
                self._counts.update(dict(frame["verdict"].value_counts().rows()))

    def close(self, *names: str) -> None:
        """Finish these appended tables, or else all, so that they can be scanned."""
        with ExitStack() as closing:
            for name in names or self._streams:
                closing.callback(self._streams[name].close)

    def write(self, name: str, table: pl.DataFrame) -> None:
        with (self.path / f"{name}.parquet").open("wb") as file:
            table.write_parquet(file, compression="snappy")

    def write_catalog(self, catalog: Catalog) -> None:
        run_id = pl.lit(self.run_id).alias("run_id")
        for table in TABLES:
            self.write(f"catalog_{table.name}", catalog.rows(table).select(run_id, pl.all()))

    def seal(self, replaces: Scope, latest: Run | None, details: Mapping[str, Any]) -> Run:
        """Write the manifest, so that reports can read the run."""
        finished_at = datetime.now(UTC)
        if latest:  # A clock that was set back must not put this run before that one.
            before = datetime.fromisoformat(latest.manifest["finished_at"])
            finished_at = max(finished_at, before + timedelta(microseconds=1))
        times = {"created_at": self.created_at, "finished_at": finished_at}
        plants, files = sorted(replaces.plants), sorted(replaces.files)
        manifest = {
            "format_version": FORMAT_VERSION,
            "run_id": self.run_id,
            **{name: time.isoformat(timespec="microseconds") for name, time in times.items()},
            **this_program(),
            "counts": self._counts,
            "replaces": {"plants": plants, "files": files},
            **details,
        }
        (self.path / MANIFEST).write_text(json.dumps(manifest, indent=2), encoding="utf-8")

        # SQL clients need no JSON extension: what they want of the manifest is in two tables.
        facts = manifest | {name: time.replace(tzinfo=None) for name, time in times.items()}
        facts |= {f"{verdict}_count": count for verdict, count in self._counts.items()}
        facts |= {"axes": self.heights["results"], "is_retired": manifest["kind"] == "retire"}
        scope = [facts | {"plant": name} for name in plants]
        scope += [facts | {"file_name": name} for name in files]
        for name, rows, columns in (("run", [facts], RUN_COLUMNS), ("scope", scope, SCOPE_COLUMNS)):
            cells = {column: [row.get(column) for row in rows] for column in columns}
            self.write(name, pl.DataFrame(cells, polars_schema(columns.values())))
        return Run(self.path)

    def publish(self) -> Run:
        target = self.output / RUNS / self.run_id
        if not target.exists():
            untold.note(self.output, self.run_id)
            disk.sync_files(self.path)
            target.parent.mkdir(exist_ok=True)
            disk.rename(self.path, target)
        disk.sync_names(target.parent)
        disk.sync_names(self.output)
        return Run(target)


@contextmanager
def new_draft(output: Path) -> Iterator[Draft]:
    """A draft, which is thrown away unless it is published. Its lock shows that it is alive."""
    draft = Draft(output)
    drafts = draft.path.parent
    drafts.mkdir(parents=True, exist_ok=True)
    alive = FileLock(drafts / f"{draft.run_id}.lock")
    # No sweep may come between the making of a lock file and its locking.
    with FileLock(drafts / ".lock"):
        _sweep(drafts)
        alive.acquire()
    try:
        draft.path.mkdir()
        yield draft
    finally:
        with suppress(BaseException):  # What ended the run is the error to tell.
            draft.close()
        alive.release()
        _remove(drafts, draft.run_id)


def _sweep(drafts: Path) -> None:
    """Remove what killed runs have left."""
    for name in {path.name.removesuffix(".lock") for path in drafts.glob("[!.]*")}:
        with suppress(OSError):  # A lock that is held raises one too.
            with FileLock(drafts / f"{name}.lock", blocking=False):
                pass
            _remove(drafts, name)


def _remove(drafts: Path, name: str) -> None:
    shutil.rmtree(drafts / name, ignore_errors=True)
    with suppress(OSError):
        (drafts / f"{name}.lock").unlink()
