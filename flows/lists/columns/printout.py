"""An overview of lists as lines to print."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from flows.lists.columns.overview import HeaderOverview, ListOverview, Overview
from flows.tables.headers.cures import as_argument, column_flag, sheet_flags
from flows.tables.hint_messages import QUANTITY_NAMES, hint_message
from schemas.text import Language, Text

_LONGEST_HEADER, _LONGEST_CELL, _MOST_ISSUES = 30, 14, 10

_TITLES = (Text("Header", "Überschrift"), Text("Cells", "Zellen"), Text("Reading", "Lesart"))
_ROWS = Text("{file}: {rows} rows", "{file}: {rows} Zeilen")
_HEADER_LINE = Text(", header in line {}", ", Kopfzeile in Zeile {}")
_SHEET = Text(', sheet "{}"', ', Blatt "{}"')
_PASSED_OVER = Text("Passed over: {}", "Übergangen: {}")
_REASONS = {
    "settings": Text("{}, by your settings", "{}, nach den Einstellungen"),
    "name": Text("{}, by its name", "{}, nach dem Namen"),
    "motor_list": Text("{}, as usual in motor lists", "{}, wie in Motorenlisten üblich"),
    "cells": Text("{}, since its cells fit", "{}, da die Zellen passen"),
    "unit": Text("{}, by its unit alone", "{}, allein nach der Einheit"),
    "describes": Text("describes the driven machine", "beschreibt die Arbeitsmaschine"),
    "own": Text("your own", "eigene Spalte"),
    "kept": Text("your own, by your settings", "eigene Spalte, nach den Einstellungen"),
}
_HINTS = {
    "column": Text("your own; might be {}", "eigene Spalte; vielleicht {}"),
    "misfit": Text("your own; does not fit {}", "eigene Spalte; passt nicht zu {}"),
    "quantity": Text("your own; seems to hold {}", "eigene Spalte; enthält wohl {}"),
    "units": Text("your own; seems to hold units", "eigene Spalte; enthält wohl Einheiten"),
    "twin": Text("your own; its namesake is {}", "eigene Spalte; die gleichnamige ist {}"),
    "skip": Text("your own; might mark rows to skip", "eigene Spalte; vielleicht für [skip]"),
}
_REFUSED = Text(
    "A run would refuse this list. A row needs motor_power_kw with rated_speed_rpm, or "
    "motor_type_code, or motor_rated_torque_nm.",
    "Ein Lauf würde diese Liste ablehnen. Eine Zeile braucht motor_power_kw mit rated_speed_rpm "
    "oder motor_type_code oder motor_rated_torque_nm.",
)
_LINE = Text("Line {}: ", "Zeile {}: ")
_MORE = Text("And {} more, which a run lists.", "Und {} weitere, die ein Lauf aufführt.")
_INVALID = Text("Invalid rows: {}.", "Ungültige Zeilen: {}.")
_WROTE = Text("Wrote {}. Edit it, then run:", "{} geschrieben. Bearbeiten, dann aufrufen:")
_NEXT = Text(
    "--write FILE saves this as settings to edit. To audit the list:",
    "--write DATEI speichert dies als Einstellungen zum Bearbeiten. Zum Prüfen der Liste:",
)


def lines(found: Overview, written: Path | None, settings: Path | None) -> Iterator[str]:
    language = found.options.language
    said: set[str] = set()
    for each in found.lists:
        yield from _table(each, language)
        hints = [hint_message(header.hint, language) for header in each.headers if header.hint]
        notes = [_REFUSED.to(language)] * each.is_refused + [h for h in hints if h not in said]
        said.update(hints)
        issues = found.issues.filter(source_file=each.reading.source_file)
        # They are not wrapped, since a line break would spoil the flags to copy.
        yield from (
            f"  - {' '.join(note.split())}" for note in (*notes, *_issues(issues, language))
        )
        yield ""
    yield _WROTE.to(language).format(written) if written else _NEXT.to(language)
    yield f"  {run_command(found, written or settings, with_columns=not written)}"


def run_command(found: Overview, settings: Path | None, with_columns: bool = False) -> str:
    """The call that reads the lists as they were read here."""
    options = found.options
    of_call = [h for h in options.expected_headers if h in options.headers] if with_columns else []
    words = (
        *(as_argument(str(path)) for path in found.inputs),
        sheet_flags([options.sheet] if options.sheet else options.sheets),
        f'--decimal "{options.decimal}"' if options.decimal else "",
        f"--encoding {options.encoding}" if options.encoding else "",
        f"--settings {as_argument(str(settings))}" if settings else "",
        *(column_flag(header, options.headers[header]) for header in dict.fromkeys(of_call)),
    )
    return " ".join(["coupling-audit run", *filter(None, words)])


def _table(each: ListOverview, language: Language) -> Iterator[str]:
    reading = each.reading
    has_sheet = reading.sheet and not reading.source_file.endswith("]")
    yield (
        _ROWS.to(language).format(file=reading.source_file, rows=reading.rows)
        + (_SHEET.to(language).format(reading.sheet) if has_sheet else "")
        + (_HEADER_LINE.to(language).format(reading.header_row) if reading.header_row else "")
    )
    rows = [tuple(title.to(language) for title in _TITLES)]
    rows += [
        (_short(h.reading.header, _LONGEST_HEADER), samples(h), how_read(h, language))
        for h in each.headers
    ]
    first, second = (max(len(row[n]) for row in rows) for n in (0, 1))
    for header, cells, how in rows:
        yield f"  {header:<{first}}  {cells:<{second}}  {how}"
    if reading.ignored:
        yield "  " + _PASSED_OVER.to(language).format("; ".join(reading.ignored))


def samples(header: HeaderOverview) -> str:
    return " | ".join(_short(cell, _LONGEST_CELL) for cell in header.samples)


def how_read(header: HeaderOverview, language: Language) -> str:
    reading, hint = header.reading, header.hint
    if hint:
        quantity = QUANTITY_NAMES[hint.words[0]].to(language) if hint.kind == "quantity" else ""
        return _HINTS[hint.kind].to(language).format(hint.column.name if hint.column else quantity)
    name = f"{reading.column} [{reading.unit}]" if reading.unit else reading.column
    return _REASONS[header.reason].to(language).format(name)


def _issues(issues: pl.DataFrame, language: Language) -> Iterator[str]:
    """Each message once, with its first line."""
    distinct = issues.unique("message", keep="first", maintain_order=True)
    for axis, row, message in distinct.head(_MOST_ISSUES)[
        "axis_index", "source_row", "message"
    ].rows():
        yield message if axis is None else _LINE.to(language).format(row) + message
    if distinct.height > _MOST_ISSUES:
        yield _MORE.to(language).format(distinct.height - _MOST_ISSUES)
    if invalid := issues.filter(severity="error")["source_row"].n_unique():
        yield _INVALID.to(language).format(invalid)


def _short(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"
