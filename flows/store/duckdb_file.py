"""`audit.duckdb`: the views, in a file that any DuckDB client from 1.0 on can open."""

import hashlib
import logging
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from flows.store import disk
from flows.store.draft import DRAFTS
from flows.store.stored_run import stored_runs
from flows.store.views import statements, views
from flows.tables.database import OFFLINE

VIEWS_FILE = "audit.duckdb"
# Tells what the file holds, which a client's lock may keep us from reading.
_STAMP = ".audit.duckdb.sha256"

_log = logging.getLogger(__name__)


def refresh_views_file(output: Path) -> None:
    """Make the file anew if it is missing or out of date. The caller has its turn.

    No run depends on it, so a failure is only a warning.
    """
    try:
        _refresh(output)
    except (OSError, duckdb.Error) as error:
        _log.warning(
            "Warning: %s could not be brought up to date (%s). No run depends on it. Close any "
            "client that has it open; the next run, recheck or sql tries again.",
            output / VIEWS_FILE,
            str(error).partition("\n")[0],
        )


def mend_views_file(output: Path) -> None:
    """The same for a reader, who neither waits for a turn nor minds a read-only folder."""
    with suppress(OSError, duckdb.Error), disk.output_lock(output).acquire(blocking=False):
        _refresh(output)


def _refresh(output: Path) -> None:
    target, stamp, runs = output / VIEWS_FILE, output / _STAMP, stored_runs(output)
    script = statements(views(output, runs))
    # DuckDB refuses a view whose columns have changed type since it was made.
    own_types = {pair for run in runs for a in run.audits for pair in a.own_columns.items()}
    digest = hashlib.sha256(f"{script}{sorted(own_types)}".encode(errors="replace")).hexdigest()
    if target.exists() and stamp.exists() and stamp.read_bytes() == digest.encode():
        return

    fresh = output / DRAFTS / f".{VIEWS_FILE}"
    fresh.parent.mkdir(exist_ok=True)
    stamp.unlink(missing_ok=True)
    # Made elsewhere, as DuckDB cannot write below a folder with a question mark in its name.
    with TemporaryDirectory() as folder:
        made = Path(folder, VIEWS_FILE)
        with duckdb.connect(
            made, config={**OFFLINE, "storage_compatibility_version": "v1.0.0"}
        ) as database:
            database.execute(f"BEGIN; {script}; COMMIT; CHECKPOINT")
        shutil.copyfile(made, fresh)
    # A log that a client left would be replayed into the new file.
    target.with_name(f"{VIEWS_FILE}.wal").unlink(missing_ok=True)
    fresh.replace(target)
    stamp.write_bytes(digest.encode())
