"""Which faults pass by themselves, and so are worth another try."""

import errno
import os
import re
from collections.abc import Iterator
from pathlib import PureWindowsPath

import httpx
from polars.exceptions import PolarsError

_IS_WINDOWS = os.name == "nt"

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
# Windows' own codes. A file that a scanner or a backup holds: 32, 33. A drive that is not ready,
# or an I/O error: 21, 1117. A share or network that is away or slow: the rest.
_PASSING_WINDOWS_CODES = {21, 32, 33, 51, 53, 54, 55, 59, 64, 67, 121, 1117, 1231, 1232}


def causes(error: BaseException) -> Iterator[BaseException]:
    """`error`, and all that it was raised from or in place of, even with `from None`."""
    waiting, seen = [error], set()
    while waiting:
        if id(error := waiting.pop()) not in seen:
            seen.add(id(error))
            yield error
            waiting += filter(None, [error.__cause__ or error.__context__])
            waiting += error.exceptions if isinstance(error, BaseExceptionGroup) else ()


def passes(error: BaseException) -> bool:
    """An AuditError passes only if it words such a fault; one about bad input never does."""
    return any(map(_passes_itself, causes(error)))


def _passes_itself(error: BaseException) -> bool:
    if isinstance(error, ConnectionError | TimeoutError | httpx.TransportError):
        return True
    # polars gives the system's number only in its text.
    if isinstance(error, OSError | PolarsError) and (
        code := re.search(r"\(os error (\d+)\)", str(error))
    ):
        return int(code[1]) in (_PASSING_WINDOWS_CODES if _IS_WINDOWS else _PASSING_ERRNOS)
    if not isinstance(error, OSError):
        return False
    return error.errno in _PASSING_ERRNOS or (_IS_WINDOWS and _passes_on_windows(error))


def _passes_on_windows(error: OSError) -> bool:
    """`open` gives a bare errno: 13 for a file that is held, 2 or 22 for a share that is away."""
    code = getattr(error, "winerror", None)
    if code in _PASSING_WINDOWS_CODES or (code is None and error.errno == errno.EACCES):
        return True
    if error.errno in (errno.ENOENT, errno.EINVAL) and isinstance(error.filename, str):
        drive_or_share = PureWindowsPath(error.filename).drive
        return bool(drive_or_share) and not os.path.exists(drive_or_share + "\\")  # noqa: PTH110
    return False
