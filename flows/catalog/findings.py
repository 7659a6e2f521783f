"""Messages about the rows of an overlay. Such rows carry their `file` and `line`."""

from collections.abc import Sequence

import polars as pl

from flows.errors import AuditError

_FAULTS_SHOWN = 10
_LINES_SHOWN = 5


def findings(rows: pl.DataFrame, message: pl.Expr) -> list[str]:
    """The message for each of `rows` after its place. Rows with the same message share one."""
    lines = pl.col("line").drop_nulls().unique().sort()
    grouped = (
        rows.with_columns(message=message)
        .sort("file", "line", nulls_last=True, maintain_order=True)
        .group_by("file", "message", maintain_order=True)
        .agg(lines)
    )
    return [f"{_place(file, lines)}: {text}" for file, text, lines in grouped.iter_rows()]


def _place(file: str | None, lines: Sequence[int]) -> str:
    if not lines:
        return file or "The built-in catalog"
    shown = ", ".join(str(line) for line in lines[:_LINES_SHOWN])
    more = f" and {len(lines) - _LINES_SHOWN} more" if len(lines) > _LINES_SHOWN else ""
    return f"{file}, line{'s' if len(lines) > 1 else ''} {shown}{more}"


def refuse(faults: Sequence[str]) -> None:
    """Raise if there is any fault."""
    if len(faults) == 1:
        raise AuditError(faults[0])
    if faults:
        shown = [f"The catalog has {len(faults)} faults:", *faults[:_FAULTS_SHOWN]]
        if len(faults) > _FAULTS_SHOWN:
            shown.append(f"and {len(faults) - _FAULTS_SHOWN} more.")
        raise AuditError("\n  ".join(shown))


def number(name: str) -> pl.Expr:
    return pl.col(name).cast(pl.String).str.strip_suffix(".0")
