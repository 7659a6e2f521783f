"""What the store asks of the file system: locks, durable writes, and errors in plain words."""

import errno
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout
from polars.exceptions import PolarsError

from flows.errors import AuditError, system_words
from flows.store.damage import naming_damage

_DISK_ERRORS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EIO, errno.ENOLCK}
_RENAME_PAUSES_S = (0.05, 0.2, 1, 3)


def output_lock(output: Path) -> FileLock:
    """The lock that a call holds while it changes the fleet. It is freed if the process dies."""
    return FileLock(output / ".lock")


@contextmanager
def taking_turn(output: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    lock = output_lock(output)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        on_wait()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def writing_to(output: Path) -> Iterator[None]:
    """Turn a full disk, a read-only folder, a damaged run and the like into an `AuditError`."""
    try:
        with naming_damage(output):
            yield
    except Exception as error:
        if (refusal := _refusal(error)) is None:
            raise
        raise AuditError(
            f"{output}: the run cannot be stored here ({refusal}). Earlier runs are unharmed. "
            "See that the folder is writable and has free space, or choose another with --output."
        ) from error


def _refusal(error: BaseException) -> str | None:
    """The system's words, also where polars or a report's library has wrapped them."""
    if isinstance(error, AuditError):
        return None
    if isinstance(error, OSError | PolarsError) and (words := system_words(error)):
        return words
    if isinstance(error, OSError) and (error.filename or error.errno in _DISK_ERRORS):
        return error.strerror or str(error)
    cause = error.__cause__ or error.__context__
    return _refusal(cause) if cause else None


def sync_files(folder: Path) -> None:
    for path in folder.iterdir():
        with path.open("r+b") as file:  # Windows syncs only what is open for writing.
            os.fsync(file.fileno())
    sync_names(folder)


def sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot sync a folder.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def rename(folder: Path, target: Path) -> None:
    """Rename a folder, and on Windows try again: a virus scanner may hold a new file briefly."""
    for pause_s in _RENAME_PAUSES_S if os.name == "nt" else ():
        with suppress(PermissionError):
            folder.rename(target)
            return
        time.sleep(pause_s)
    folder.rename(target)
