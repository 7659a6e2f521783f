"""`audit.duckdb`: the views, in a file that any DuckDB client from 1.0 on can open."""

import hashlib
import logging
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import duckdb
import polars as pl

from flows.errors import AuditError
from flows.store import disk
from flows.store.audit_record import Audit
from flows.store.damage import naming_damage
from flows.store.draft import DRAFTS
from flows.store.stored_run import Run, stored_runs
from flows.store.views import literal, statements, views
from flows.tables.database import OFFLINE

VIEWS_FILE = "audit.duckdb"
# Tells what the file holds, which a client's lock may keep us from reading.
_STAMP = ".audit.duckdb.sha256"

_log = logging.getLogger(__name__)


class Made(NamedTuple):
    digest: str
    content: bytes


@dataclass(frozen=True)
class _ComingRun(Run):
    """What the views need to know of a run that is still being sized."""

    audit: Audit

    @cached_property
    def manifest(self) -> dict[str, Any]:
        return {"run_id": self.audit.run_id, "audits": [asdict(self.audit)]}

    def has(self, table: str) -> bool:
        return True


def begin_views_file(output: Path, audit: Audit, axes: pl.DataFrame) -> Future[Made]:
    """For the first run of a folder, make the file while the axes are sized, not after that."""
    thread = ThreadPoolExecutor(max_workers=1)
    own_columns = axes.clear().select("axis_index", pl.selectors.by_name(list(audit.own_columns)))
    making = thread.submit(_make_ahead, output, _ComingRun(output, audit), own_columns)
    thread.shutdown(wait=False)
    return making


def _make_ahead(output: Path, run: Run, own_columns: pl.DataFrame) -> Made:
    """Make the file before the run exists. DuckDB needs files for a view, so empty ones serve."""
    script, digest = _script(output, [run])
    with TemporaryDirectory() as folder:
        results, others = Path(folder, "results.parquet"), Path(folder, "others.parquet")
        own_columns.write_parquet(results)
        own_columns.select("axis_index").write_parquet(others)
        stand_in = f"""
            CREATE TEMP MACRO read_parquet(pattern, union_by_name := 0, hive_partitioning := 0)
            AS TABLE FROM parquet_scan(if(suffix(pattern, '/{results.name}'),
                                          {literal(str(results))}, {literal(str(others))}))
        """
        return Made(digest, _content(script, stand_in))


def refresh_views_file(output: Path, begun: Future[Made] | None = None) -> None:
    """Make the file anew if it is missing or out of date. The caller holds the folder's lock.

    No run depends on it, so a failure is only a warning.
    """
    try:
        with naming_damage(output):
            _refresh(output, begun.result() if begun and not begun.exception() else None)
    except AuditError as error:
        _log.warning("Warning: %s Until then, %s is out of date.", error, VIEWS_FILE)
    except (OSError, duckdb.Error) as error:
        _log.warning(
            "Warning: %s could not be brought up to date (%s). No run depends on it. Close any "
            "client that has it open; the next run, recheck or sql tries again.",
            output / VIEWS_FILE,
            str(error).partition("\n")[0],
        )


def mend_views_file(output: Path) -> None:
    """Refresh the file for a reader, unless the folder is locked or read-only."""
    with suppress(OSError, duckdb.Error), disk.output_lock(output).acquire(blocking=False):
        _refresh(output)


def _refresh(output: Path, made: Made | None = None) -> None:
    target, stamp = output / VIEWS_FILE, output / _STAMP
    script, digest = _script(output, stored_runs(output))
    if target.exists() and stamp.exists() and stamp.read_bytes() == digest.encode():
        return

    fresh = output / DRAFTS / f".{VIEWS_FILE}"
    fresh.parent.mkdir(exist_ok=True)
    stamp.unlink(missing_ok=True)
    # Another call may have added a run since the file was begun.
    fresh.write_bytes(made.content if made and made.digest == digest else _content(script))
    # A log that a client left would be replayed into the new file.
    target.with_name(f"{VIEWS_FILE}.wal").unlink(missing_ok=True)
    fresh.replace(target)
    stamp.write_bytes(digest.encode())


def _script(output: Path, runs: Sequence[Run]) -> tuple[str, str]:
    """The statements that make the views, and a digest of all that the file depends on."""
    script = statements(views(output, runs))
    # DuckDB refuses a view whose columns have changed type since it was made.
    own_types = {pair for run in runs for a in run.audits for pair in a.own_columns.items()}
    digest = hashlib.sha256(f"{script}{sorted(own_types)}".encode(errors="replace"))
    return script, digest.hexdigest()


def _content(script: str, before: str = "") -> bytes:
    # Made elsewhere, as DuckDB cannot write below a folder with a question mark in its name.
    with TemporaryDirectory() as folder:
        made = Path(folder, VIEWS_FILE)
        with duckdb.connect(
            made, config={**OFFLINE, "storage_compatibility_version": "v1.0.0"}
        ) as database:
            database.execute(f"{before}; BEGIN; {script}; COMMIT; CHECKPOINT")
        return made.read_bytes()
