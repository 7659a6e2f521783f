"""Names for the user's own columns."""

from collections.abc import Iterable
from itertools import count

import polars as pl

from flows.tables.headers.look_alikes import are_our_results
from flows.tables.messages import file_warning
from flows.tables.records import FileReading
from schemas.added_columns import ADDED_RESULT_COLUMNS
from schemas.text import Language, Text

_RENAMED = Text(
    'Your column "{header}" stands in the results as "{name}", since they now have a column of '
    "that name themselves. Use the new name in your queries, or rename the column.",
    'Die eigene Spalte "{header}" steht in den Ergebnissen als "{name}", da diese nun selbst eine '
    "Spalte dieses Namens haben. In Abfragen den neuen Namen verwenden oder die Spalte umbenennen.",
)


def carried_names(headers: Iterable[str], reserved: Iterable[str]) -> list[str]:
    """A name for each header that is unique, also in DuckDB, where case makes no difference.

    >>> carried_names(["Verdict", "note", "Note", "*"], ["verdict"])
    ['input_Verdict', 'note', 'Note_2', 'input_*']
    """
    ours = {name.casefold() for name in reserved}
    taken, names = set(ours), []
    for header in headers:
        # polars would take these two for patterns.
        is_pattern = header == "*" or (header.startswith("^") and header.endswith("$"))
        stem = f"input_{header}" if is_pattern or header.casefold() in ours else header
        numbered = (f"{stem}_{n}" if n > 1 else stem for n in count(1))
        names.append(next(name for name in numbered if name.casefold() not in taken))
        taken.add(names[-1].casefold())
    return names


def renaming_warnings(reading: FileReading, language: Language) -> list[pl.DataFrame]:
    """For own columns that kept their name in version 0.1, so that queries may still use it."""
    renamed = [
        each
        for each in reading.headers
        if each.carried_as and each.header.casefold() in ADDED_RESULT_COLUMNS
    ]
    if not renamed or are_our_results([each.header for each in reading.headers]):
        return []
    return [
        file_warning(
            _RENAMED.to(language).format(header=each.header, name=each.carried_as),
            reading.header_row,
            each.header,
        )
        for each in renamed
    ]
