"""Warnings about files that the last audit joined and this one does not."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from flows.tables.messages import ISSUE_SCHEMA
from schemas.text import Language, Text

Readings = Iterable[Mapping[str, Any]]

_FORGOTTEN = Text(
    "The last audit joined this file and this one does not, so its values are missing and "
    "verdicts may have changed. Unless you meant that, run again with --with {}.",
    "Die letzte Prüfung hat diese Datei einbezogen, diese nicht. Ihre Werte fehlen, und Urteile "
    "können sich geändert haben. Falls nicht gewollt, erneut mit --with {} prüfen.",
)


def forgotten_files(before: Readings, now: Readings, language: Language) -> pl.DataFrame:
    """One input issue for each such file."""
    kept = {name.casefold() for name in _joined_names(now)}
    warnings = [
        {
            "source_file": name,
            "severity": "warning",
            "message": _FORGOTTEN.to(language).format(f'"{name}"' if " " in name else name),
        }
        for name in _joined_names(before)
        if name.casefold() not in kept
    ]
    return pl.DataFrame(warnings, ISSUE_SCHEMA)


def _joined_names(readings: Readings) -> list[str]:
    """The names of the joined files, without a survey's sheet or the folder, which may change."""
    names = (each["source_file"] for each in readings if each.get("role", "main") != "main")
    return sorted({re.sub(r"^.*[/\\]| \[[^\]]+\]$", "", name) for name in names})
