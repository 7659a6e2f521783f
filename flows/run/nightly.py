"""What makes a call the nightly one: its alarms are told once, and none is lost on the way."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from flows.errors import AuditError
from flows.store import untold
from flows.store.disk import output_lock, writing_to
from flows.store.duckdb_file import refresh_views_file
from flows.store.prune import prune_runs
from flows.store.stored_run import RUNS


@contextmanager
def nightly_call(output: Path, is_nightly: bool) -> Iterator[None]:
    """From the start of the first such call on, the folder notes which runs are untold."""
    if not is_nightly:
        yield
        return
    made = [path for path in (output / untold.UNTOLD, output) if not path.exists()]
    with writing_to(output):
        untold.begin(output)
    try:
        yield
    finally:
        # A call that was refused in a folder with no runs leaves nothing behind.
        for path in () if (output / RUNS).exists() else made:
            with suppress(OSError):
                path.rmdir()


def mark_as_told(output: Path, run_ids: Iterable[str], keep: int | None) -> None:
    """The runs that were last told are then no longer needed, and `keep` may remove them."""
    untold.clear(output, run_ids)
    if keep is not None:
        # If another call holds the lock, the next night prunes.
        with suppress(OSError, AuditError), output_lock(output).acquire(blocking=False):
            prune_runs(output, keep)
            refresh_views_file(output)
