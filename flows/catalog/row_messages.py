"""Messages about the rows of an overlay. Such rows carry their `file` and `line`."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from flows.errors import AuditError
from flows.tables.messages import some_lines
from schemas.text import Language, Text

_FAULTS_SHOWN = 10
_SEVERAL = Text("The catalog has {} faults:", "Der Katalog hat {} Fehler:")
_AND_MORE = Text("and {} more.", "und {} weitere.")


class Finding(NamedTuple):
    file: str | None
    lines: Sequence[int]
    message: str

    def to(self, language: Language) -> str:
        """The message after its place."""
        if not self.lines:
            return f"{self.file or 'The built-in catalog'}: {self.message}"
        noun = Text("line", "Zeile") if len(self.lines) == 1 else Text("lines", "Zeilen")
        lines = some_lines(pl.Series(self.lines))
        return f"{self.file}, {noun.to(language)} {lines}: {self.message}"


class UnsoundRowsError(AuditError):
    faults: Sequence[Finding] = ()


def findings(rows: pl.DataFrame, message: pl.Expr) -> list[Finding]:
    """The message for each of `rows`. Rows with the same message share one."""
    if rows.is_empty():
        return []
    lines = pl.col("line").drop_nulls().unique().sort()
    grouped = (
        rows.with_columns(message=message)
        .sort("file", "line", nulls_last=True, maintain_order=True)
        .group_by("file", "message", maintain_order=True)
        .agg(lines)
    )
    return [Finding(file, lines, text) for file, text, lines in grouped.iter_rows()]


def warnings_about(rows: pl.DataFrame, message: pl.Expr, language: Language) -> list[str]:
    return [finding.to(language) for finding in findings(rows, message)]


def refuse(faults: Sequence[Finding], language: Language) -> None:
    """Raise if there is any fault."""
    if not faults:
        return
    shown = [fault.to(language) for fault in faults[:_FAULTS_SHOWN]]
    if len(faults) > 1:
        shown.insert(0, _SEVERAL.to(language).format(len(faults)))
    if len(faults) > _FAULTS_SHOWN:
        shown.append(_AND_MORE.to(language).format(len(faults) - _FAULTS_SHOWN))
    error = UnsoundRowsError("\n  ".join(shown))
    error.faults = faults
    raise error
