"""Which program made a run."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

_ROOT = Path(__file__).parents[2]


@cache
def this_program() -> dict[str, str]:
    """The version alone would miss an update of an editable or git install."""
    digest = hashlib.sha256()
    for package in ("flows", "schemas", "sizing"):
        for path in sorted((_ROOT / package).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return {"program_version": version("coupling-audit"), "program_digest": digest.hexdigest()}
