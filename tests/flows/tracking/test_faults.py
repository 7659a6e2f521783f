import errno
import os
from pathlib import Path

import httpx
import pytest
from polars.exceptions import ComputeError

from flows.catalog.load import load_catalog
from flows.errors import AuditError
from flows.lists.settings import load_settings
from flows.store.fleet import fleet
from flows.tracking import transient_errors
from flows.tracking.transient_errors import passes


@pytest.fixture(autouse=True)
def on_windows(monkeypatch):
    monkeypatch.setattr(transient_errors, "_IS_WINDOWS", False)
    return lambda: monkeypatch.setattr(transient_errors, "_IS_WINDOWS", True)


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


def _refusal(call, *arguments):
    with pytest.raises(AuditError) as refusal:
        call(*arguments)
    return refusal.value


@pytest.mark.parametrize("number", [errno.EIO, errno.ESTALE, errno.EBUSY, errno.EACCES])
def test_a_readers_refusal_passes_if_its_fault_does(tmp_path, monkeypatch, number):
    for name in ("parts.csv", "site.toml"):
        (tmp_path / name).touch()

    def open_(path, *arguments, real=Path.open, **options):
        if path.parent == tmp_path:
            raise OSError(number, os.strerror(number), str(path))
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_)
    refusals = (
        _refusal(load_catalog, [tmp_path]),
        _refusal(load_settings, tmp_path / "site.toml", ()),
    )
    assert [passes(refusal) for refusal in refusals] == [number != errno.EACCES] * 2


def _with_code(number, code):
    error = OSError(number, "as Windows says it", "file")
    error.winerror = code
    return error


@pytest.mark.parametrize(
    ("error", "is_passing"),
    [
        (OSError("Access is denied. (os error 5)"), False),  # As an errno, that is EIO.
        (OSError("The file is being used by another process. (os error 32)"), True),
        (ComputeError("The network name is no longer available. (os error 64)"), True),
        (PermissionError(errno.EACCES, "Permission denied", "parts.csv"), True),
        (_with_code(errno.EACCES, 5), False),
        (_with_code(errno.ENOENT, 53), True),
        (_with_code(errno.ENOENT, 3), False),
    ],
)
def test_windows_has_codes_of_its_own(on_windows, error, is_passing):
    on_windows()
    assert passes(error) == is_passing


@pytest.mark.parametrize("share", ["S:", r"\\files\plant"])
@pytest.mark.parametrize("is_away", [True, False])
def test_on_windows_a_folder_is_missing_for_good_only_if_its_share_is_there(
    on_windows, monkeypatch, tmp_path, share, is_away
):
    def stat(path, *, real=os.stat, **options):
        if str(path).startswith(str(tmp_path / "audit")):
            raise FileNotFoundError(errno.ENOENT, "No such file", rf"{share}\audit")
        return real(path, **options)

    on_windows()
    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", stat)
        patch.setattr(os.path, "exists", lambda root: root == f"{share}\\" and not is_away)
        is_passing = passes(_refusal(fleet, tmp_path / "audit"))
    assert is_passing == is_away
