import errno

import httpx
import pytest

from flows.errors import AuditError
from flows.tracking.transient_errors import passes


def _worded(cause):
    error = AuditError("output: cannot write here.")
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    "error",
    [
        OSError(errno.ESTALE, "Stale file handle"),
        OSError(f"Input/output error (os error {errno.EIO})"),
        httpx.ConnectError("refused"),
        TimeoutError(),
        _worded(OSError(errno.EBUSY, "Device or resource busy")),
    ],
)
def test_a_flapping_disk_or_network_passes(error):
    assert passes(error)


@pytest.mark.parametrize(
    "error",
    [
        AuditError("parts.csv, line 2: a negative rating."),
        _worded(OSError(errno.ENOSPC, "No space left on device")),
        _worded(PermissionError(errno.EACCES, "Permission denied")),
        FileNotFoundError(errno.ENOENT, "No such file"),
        OSError("unnumbered"),
        ZeroDivisionError(),
    ],
)
def test_what_needs_a_person_does_not(error):
    assert not passes(error)
