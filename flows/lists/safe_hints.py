"""A hint is given only if following it leaves every sound row of the run sound."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import polars as pl

from flows.lists.axis_list import Export, ListHint
from flows.lists.list_sources import file_of
from flows.tables.headers.header_words import is_named_by, key_of
from flows.tables.hint_messages import hint_warnings
from flows.tables.hints import Hint
from flows.tables.read_table import Table
from schemas.text import Language


def agreed(tables: Sequence[Table], hints: Sequence[Sequence[Hint]]) -> list[ListHint]:
    """Settings hold for all lists. So a header's hint is given once, if it suits each of them."""
    found, seen = [], set()
    for table, hint in (
        (t, h) for t, of_table in zip(tables, hints, strict=True) for h in of_table
    ):
        if hint.kind != "column":
            found.append(ListHint(hint, table.reading))
        elif key_of(hint.header) not in seen:
            seen.add(key_of(hint.header))
            if merged := _for_all(hint, tables, hints):
                found.append(ListHint(merged, table.reading))
    return found


def _for_all(hint: Hint, tables: Sequence[Table], hints: Sequence[Sequence[Hint]]) -> Hint | None:
    assert hint.column
    words: set[str] = set()
    parts = []
    for table, others in zip(tables, hints, strict=True):
        alike = [
            h for h in others if h.column is hint.column and is_named_by(h.header, hint.header)
        ]
        if len(alike) == 1 and alike[0].values is not None:
            words.update(alike[0].words)
            values = alike[0].values
        elif hint.is_matched or _is_unaffected(table, hint):
            values = pl.repeat(None, table.frame.height, dtype=hint.column.dtype, eager=True)
        else:
            return None
        parts.append(
            pl.DataFrame({"value": values}).with_columns(file=pl.lit(file_of(table.reading)))
        )
    cells = pl.concat(parts)
    if hint.column.name == "axis_id":
        # Tags that repeat within a file would get names of their own.
        cells = cells.with_columns(pl.when(pl.struct("file", "value").is_unique()).then("value"))
    return replace(hint, words=tuple(sorted(words)), values=cells["value"])


def _is_unaffected(table: Table, hint: Hint) -> bool:
    """Whether the table lacks the header, or reads it as that column already."""
    assert hint.column
    headers = [each for each in table.reading.headers if is_named_by(each.header, hint.header)]
    return all(each.column == hint.column.name and not each.carried_as for each in headers)


def safe_hints(export: Export, problems_of: Callable[[Export], pl.Series]) -> list[ListHint]:
    """Tries the hints on top of each other. One that spoils a row only names that row."""
    was_sound = cache(lambda: problems_of(export).is_null())

    def spoilt_by(hints: Sequence[Hint]) -> pl.DataFrame:
        cells = {h.column.name: pl.coalesce(h.values, h.column.name) for h in hints if h.column}
        axes = export.axes.with_columns(**cells)
        is_invalid = problems_of(replace(export, axes=axes)).is_not_null()
        return axes.filter(is_invalid & was_sound()) if is_invalid.any() else axes.clear()

    to_try = [hint for hint, _ in export.hints if hint.values is not None]
    # Most do no harm, and one trial of all shows that.
    are_harmless = not to_try or spoilt_by(to_try).is_empty()
    found: list[ListHint] = []
    followed: list[Hint] = []
    for hint, reading in export.hints:
        if hint.column and hint in to_try and not are_harmless:
            spoilt = spoilt_by([*followed, hint])
            if spoilt.height:
                cell, file, line = spoilt[hint.column.name, "source_file", "source_row"].row(0)
                text = f"{cell:g}" if isinstance(cell, float) else str(cell)
                misfit = Hint(hint.header, "misfit", hint.column, (text,), line=line)
                found.append(ListHint(misfit, replace(reading, source_file=file)))
                continue
            followed.append(hint)
        found.append(ListHint(replace(hint, values=None), reading))
    return found


def list_hint_warnings(hints: Sequence[ListHint], language: Language) -> list[pl.DataFrame]:
    return [
        warning.with_columns(source_file=pl.lit(reading.source_file))
        for hint, reading in hints
        for warning in hint_warnings([hint], reading.header_row, language)
    ]
