"""Messages about cells call a column by the header that it has in the user's file."""

from collections.abc import Sequence

import polars as pl

from flows.tables.records import FileReading
from schemas.axes import AXIS_COLUMNS
from schemas.labels import labelled
from schemas.text import Language

_SHOWN_CHARACTERS = 60


def with_users_headers(
    issues: pl.DataFrame, readings: Sequence[FileReading], language: Language
) -> pl.DataFrame:
    """Each rule words its message with our label. Only here is the file of every issue known."""
    files: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for reading in readings:
        if headings := _headings(reading, language):
            files.setdefault(tuple(headings.items()), []).append(reading.source_file)
    # An issue about a header has that header as its column, and names our label on purpose.
    is_of_cell = pl.col("column_name").is_in(list(AXIS_COLUMNS))
    for replacements, names in files.items():
        reworded = pl.col("message").str.replace_many(dict(replacements))
        is_meant = is_of_cell & pl.col("source_file").is_in(names)
        issues = issues.with_columns(message=pl.when(is_meant).then(reworded).otherwise("message"))
    return issues


def _headings(reading: FileReading, language: Language) -> dict[str, str]:
    """What replaces each label. Of two headers, as of kW and hp, the one that is ours alone."""
    headings: dict[str, str] = {}
    for each in sorted(reading.headers, key=lambda each: each.carried_as is not None):
        if each.column in AXIS_COLUMNS and each.header != each.column:
            column, header = AXIS_COLUMNS[each.column], " ".join(each.header.split())
            label = labelled(column).to(language)
            own = label.replace(column.label.to(language), header[:_SHOWN_CHARACTERS], 1)
            headings.setdefault(label, own)
    return headings
