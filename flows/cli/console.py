"""Standard output and error, made safe to write to."""

import errno
import io
import os
import sys
from typing import TYPE_CHECKING, TextIO

import click

from flows.errors import AuditError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

DEBUG = "COUPLING_AUDIT_DEBUG"


class _Pipe(io.FileIO):
    """Keeps the fault of a failed write for later, so that a full disk or `head` ends no run."""

    fault: OSError | None = None

    def write(self, data: "ReadableBuffer") -> int:
        try:
            return super().write(data)
        except OSError as error:
            self.fault = error
            return memoryview(data).nbytes


def output_fault() -> OSError | None:
    """Why some of the standard output since the last call of this reached nobody."""
    sys.stdout.flush()
    pipe = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    if not isinstance(pipe, _Pipe):
        return None
    fault, pipe.fault = pipe.fault, None
    return fault


def has_reader_left(fault: OSError) -> bool:
    """A reader that leaves early, as `head` does, has got what it wanted."""
    return fault.errno in (errno.EPIPE, errno.EINVAL, errno.EBADF)  # Windows says the second.


def require_output() -> None:
    """For a command whose whole result is what it prints."""
    if (fault := output_fault()) and not has_reader_left(fault):
        raise AuditError(
            f"The output could not be written ({fault.strerror}). Send it to another place."
        )


def harden_streams() -> None:
    if sys.stdout is sys.__stdout__:
        sys.stdout, sys.stderr = _hardened(sys.stdout), _hardened(sys.stderr)


def _hardened(stream: TextIO | None) -> TextIO:
    if isinstance(stream, io.TextIOWrapper) and stream.isatty():
        stream.reconfigure(errors="replace")  # A console that cannot show Ø must not end the run.
        return stream
    pipe = _Pipe(stream.fileno(), "w", closefd=False) if stream else _Pipe(os.devnull, "w")
    if not stream:
        pipe.fault = OSError(errno.EBADF, os.strerror(errno.EBADF))
    # Windows would choose a code page that has no ≥, → or ∞.
    return io.TextIOWrapper(io.BufferedWriter(pipe), "utf-8", "replace", line_buffering=True)


def show(line: str) -> None:
    """One line, to standard output."""
    click.echo(_visible(line))


def tell(message: str) -> None:
    """To standard error."""
    click.echo("\n".join(map(_visible, message.split("\n"))), err=True)


def _visible(line: str) -> str:
    """Escape control characters, so that a file's name or a cell cannot steer the terminal."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in line)


def quieten_prefect() -> None:
    """Call before Prefect is imported. Its log still goes to its server."""
    if not (os.environ.get(DEBUG) or os.environ.get("PREFECT_LOGGING_LEVEL")):
        for handler in ("CONSOLE", "DEBUG"):
            os.environ.setdefault(f"PREFECT_LOGGING_HANDLERS_{handler}_LEVEL", "CRITICAL")
