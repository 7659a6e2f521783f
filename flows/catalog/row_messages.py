"""Messages about the rows of an overlay. Such rows carry their `file` and `line`."""

from collections.abc import Sequence

import polars as pl

from flows.errors import AuditError
from flows.tables.messages import some_lines
from schemas.text import Language, Text

_FAULTS_SHOWN = 10


def findings(rows: pl.DataFrame, message: pl.Expr, language: Language = "en") -> list[str]:
    """The message for each of `rows` after its place. Rows with the same message share one."""
    lines = pl.col("line").drop_nulls().unique().sort()
    grouped = (
        rows.with_columns(message=message)
        .sort("file", "line", nulls_last=True, maintain_order=True)
        .group_by("file", "message", maintain_order=True)
        .agg(lines)
    )
    return [f"{_place(file, lines, language)}: {text}" for file, text, lines in grouped.iter_rows()]


def _place(file: str | None, lines: Sequence[int], language: Language) -> str:
    if not lines:
        return file or "The built-in catalog"
    noun = Text("line", "Zeile") if len(lines) == 1 else Text("lines", "Zeilen")
    return f"{file}, {noun.to(language)} {some_lines(pl.Series(lines))}"


def refuse(faults: Sequence[str]) -> None:
    """Raise if there is any fault."""
    if len(faults) == 1:
        raise AuditError(faults[0])
    if faults:
        shown = [f"The catalog has {len(faults)} faults:", *faults[:_FAULTS_SHOWN]]
        if len(faults) > _FAULTS_SHOWN:
            shown.append(f"and {len(faults) - _FAULTS_SHOWN} more.")
        raise AuditError("\n  ".join(shown))
