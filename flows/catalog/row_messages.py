"""Messages about the rows of an overlay. Such rows carry their `file` and `line`."""

from collections.abc import Sequence

import polars as pl

from flows.errors import AuditError
from flows.tables.messages import input_issues, some_lines
from schemas.text import Language, Text

_FAULTS_SHOWN = 10
_SEVERAL = Text("The catalog has {} faults:", "Der Katalog hat {} Fehler:")
_AND_MORE = Text("and {} more.", "und {} weitere.")
_LINE, _LINES = Text("line", "Zeile"), Text("lines", "Zeilen")


class UnsoundRowsError(AuditError):
    faults: Sequence[pl.DataFrame] = ()
    """The input issues behind the message."""


def row_errors(rows: pl.DataFrame, message: pl.Expr) -> list[pl.DataFrame]:
    """The input issues of `rows`. The list is empty if there are none."""
    if rows.is_empty():
        return []
    placed = rows.with_columns(source_file="file", source_row="line")
    return [input_issues(placed, None, "error", message)]


def in_words(faults: Sequence[pl.DataFrame], language: Language) -> list[str]:
    """Each message after its place. Rows with the same message share one."""
    lines, messages = pl.col("source_row").drop_nulls().unique().sort(), []
    for issues in faults:
        in_order = issues.sort("source_file", "source_row", nulls_last=True, maintain_order=True)
        shared = in_order.group_by("source_file", "message", maintain_order=True).agg(lines)
        messages += [f"{_place(f, rows, language)}: {text}" for f, text, rows in shared.rows()]
    return messages


def _place(file: str | None, lines: Sequence[int], language: Language) -> str:
    if not lines:
        return file or "The built-in catalog"
    noun = _LINE if len(lines) == 1 else _LINES
    return f"{file}, {noun.to(language)} {some_lines(pl.Series(lines))}"


def warnings_about(rows: pl.DataFrame, message: pl.Expr, language: Language) -> list[str]:
    return in_words(row_errors(rows, message), language)


def refuse(faults: Sequence[pl.DataFrame], language: Language) -> None:
    """Raise if there is any fault."""
    if not faults:
        return
    messages = in_words(faults, language)
    shown = messages[:_FAULTS_SHOWN]
    if len(messages) > 1:
        shown.insert(0, _SEVERAL.to(language).format(len(messages)))
    if len(messages) > _FAULTS_SHOWN:
        shown.append(_AND_MORE.to(language).format(len(messages) - _FAULTS_SHOWN))
    error = UnsoundRowsError("\n  ".join(shown))
    error.faults = faults
    raise error
