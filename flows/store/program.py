"""Which program made a run."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from schemas.text import Language, Text

_ROOT = Path(__file__).parents[2]
_RULES_CHANGED = Text(
    "The program's rules changed since the run before (version {}). A new failure may come from "
    "them or from the built-in catalog, and need not mean wear.",
    "Die Regeln des Programms wurden seit dem vorigen Lauf geändert (Version {}). Ein neuer Befund "
    "kann von ihnen oder vom mitgelieferten Katalog kommen und muss kein Verschleiß sein.",
)


@cache
def this_program() -> dict[str, str]:
    """The version and a digest of the source, which also shows an update of a git install."""
    digest = hashlib.sha256()
    for package in ("flows", "schemas", "sizing"):
        # The CSV files are the built-in catalog.
        files = [
            path for ending in ("py", "csv") for path in (_ROOT / package).rglob(f"*.{ending}")
        ]
        for path in sorted(files, key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return {"program_version": version("coupling-audit"), "program_digest": digest.hexdigest()}


def version_change(manifest: Mapping[str, Any]) -> str | None:
    """From the program of a stored run to this one, such as "0.1.0 → 0.2.0", if they differ."""
    manifests = manifest, this_program()
    was, now = (each["program_version"] for each in manifests)
    if was == now:
        was, now = (f"{was} ({each['program_digest'][:7]})" for each in manifests)
    return None if was == now else f"{was} → {now}"


def rules_changed_notice(before: Iterable[Mapping[str, Any]], language: Language) -> str | None:
    """What a run says at its top, if another program made any of the runs that it replaces."""
    changes = dict.fromkeys(filter(None, map(version_change, before)))
    return _RULES_CHANGED.to(language).format(", ".join(changes)) if changes else None
