"""Which faults pass by themselves, and so are worth another try."""

import errno
import re
from collections.abc import Iterator

import httpx

# A busy or flapping disk, share or network. A full disk, a missing file and a denied permission
# are not here: they last until somebody acts.
_PASSING_ERRNOS = {
    errno.EAGAIN,
    errno.EBUSY,
    errno.EHOSTDOWN,
    errno.EHOSTUNREACH,
    errno.EINTR,
    errno.EIO,
    errno.ENETDOWN,
    errno.ENETRESET,
    errno.ENETUNREACH,
    errno.ENFILE,
    errno.ENOLCK,
    errno.ENOMEM,
    errno.ESTALE,
    errno.ETIMEDOUT,
}
# A file that a scanner or a backup holds (32, 33), or a share that went away (53, 59, 64).
_PASSING_WINDOWS_ERRORS = {32, 33, 53, 59, 64}


def causes(error: BaseException) -> Iterator[BaseException]:
    """`error`, and all that it was raised from."""
    yield error
    if isinstance(error, BaseExceptionGroup):
        for member in error.exceptions:
            yield from causes(member)
    if error.__cause__:
        yield from causes(error.__cause__)


def passes(error: BaseException) -> bool:
    """An AuditError passes only if it words such a fault; one about bad input never does."""
    return any(map(_passes_itself, causes(error)))


def _passes_itself(error: BaseException) -> bool:
    if isinstance(error, ConnectionError | TimeoutError | httpx.TransportError):
        return True
    if not isinstance(error, OSError):
        return False
    # polars gives the number only in its text.
    in_text = re.search(r"\(os error (\d+)\)", str(error))
    number = error.errno or (in_text and int(in_text[1]))
    return number in _PASSING_ERRNOS or getattr(error, "winerror", 0) in _PASSING_WINDOWS_ERRORS
