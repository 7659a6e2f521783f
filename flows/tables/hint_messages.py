"""Hints in words, each with what to type or paste."""

from collections.abc import Iterable

import polars as pl

from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.cures import column_flag, quoted, toml_line
from flows.tables.hints import Hint
from flows.tables.messages import file_warning
from schemas.labels import labelled
from schemas.text import Language, Text

_NOT_READ = Text(
    'The column "{header}" is not read. ', 'Die Spalte "{header}" wird nicht gelesen. '
)
_RENAME = Text("If it is {label}, rename it.", "Falls sie {label} ist: umbenennen.")
_MAP = Text(
    "If it is {label}, run again with {flag}. If not, {keep} ends this warning.",
    "Falls sie {label} ist: mit {flag} wiederholen. Sonst beendet {keep} diese Warnung.",
)
_TRANSLATE = Text(
    "If it is {label}, add to the settings{mapping} under [values.{name}] the lines {lines}, and "
    "write one of {ours} between the empty quotes. If not, {keep} ends this warning.",
    "Falls sie {label} ist: in den Einstellungen{mapping} unter [values.{name}] die Zeilen {lines} "
    "eintragen, mit einem von {ours} zwischen den leeren Anführungszeichen. Sonst beendet {keep} "
    "diese Warnung.",
)
_MAPPING = Text(" under [headers] the line {} and", " unter [headers] die Zeile {} und")
_MISFIT = Text(
    "It resembles {label}, but {cells} in line {line} does not fit. Correct the cell, or end this "
    "warning with {keep}.",
    "Sie ähnelt {label}, aber {cells} in Zeile {line} passt nicht. Die Zelle berichtigen oder "
    "diese Warnung mit {keep} beenden.",
)
_QUANTITY = Text(
    "It seems to hold {quantity}, but does not say which. `coupling-audit columns` lists our "
    'columns: name one behind the "=" of {keep}, or none to end this warning.',
    "Sie enthält wohl {quantity}, sagt aber nicht, wovon. `coupling-audit columns` nennt unsere "
    'Spalten: eine hinter das "=" von {keep} schreiben, oder keine, um diese Warnung zu beenden.',
)
_UNITS = Text(
    "If it has the unit of another column, put it right behind that one and take any unit out of "
    "the other's header. If not, {keep} ends this warning.",
    "Falls sie die Einheit einer anderen Spalte nennt: direkt hinter diese stellen und aus deren "
    "Überschrift jede Einheit entfernen. Sonst beendet {keep} diese Warnung.",
)
_TWIN = Text(
    "Another with that header is read as {label}. Check that it is the right one, and rename the "
    "one that is something else.",
    "Eine andere mit dieser Überschrift wird als {label} gelesen. Prüfen, ob es die richtige ist, "
    "und die umbenennen, die etwas anderes ist.",
)
_SKIP = Text(
    'The column "{header}" says {cells}, first in line {line}. To leave such rows out, add '
    "{skip} under [skip] in the settings. If they are to be audited, {keep} ends this warning.",
    'In der Spalte "{header}" steht {cells}, zuerst in Zeile {line}. Um solche Zeilen auszulassen: '
    "in den Einstellungen unter [skip] {skip} eintragen. Sollen sie geprüft werden, beendet {keep} "
    "diese Warnung.",
)
QUANTITY_NAMES = {
    "speed": Text("a speed", "eine Drehzahl"),
    "torque": Text("a torque", "ein Moment"),
    "inertia": Text("an inertia", "ein Trägheitsmoment"),
    "temperature": Text("a temperature", "eine Temperatur"),
    "misalignment": Text("a misalignment", "einen Versatz"),
    "shaft": Text("a shaft's size", "ein Wellenmaß"),
    "ratio": Text("a ratio", "eine Übersetzung"),
    "mass": Text("a mass", "eine Masse"),
    "starts": Text("a number of starts", "eine Zahl von Anläufen"),
}


def hint_warnings(
    hints: Iterable[Hint], row: int | None, language: Language, has_settings: bool = True
) -> list[pl.DataFrame]:
    """`has_settings` is false for the tables that the settings do not apply to."""
    return [
        file_warning(
            hint_message(hint, language, has_settings),
            row,
            hint.header,
            hint.words[0] if hint.words and hint.kind != "quantity" else None,
        )
        for hint in hints
    ]


def hint_message(hint: Hint, language: Language, has_settings: bool = True) -> str:
    header, column = hint.header, hint.column
    values: dict[str, object] = {
        "header": header,
        "keep": column_flag(header),
        "cells": quoted(hint.words),
        "line": hint.line,
        "skip": toml_line(header, hint.words),
    }
    if hint.kind == "quantity":
        values["quantity"] = QUANTITY_NAMES[hint.words[0]].to(language)
    if column:
        mapping = _MAPPING.to(language).format(toml_line(header, column.name))
        values |= {
            "name": column.name,
            "label": labelled(column).to(language),
            "flag": column_flag(header, column.name),
            "mapping": "" if hint.is_matched else mapping,
            "lines": ", ".join(toml_line(word, "") for word in hint.words),
            "ours": ", ".join(vocabulary(column)),
        }
    if hint.kind == "skip":
        return _SKIP.to(language).format(**values)
    texts = {"misfit": _MISFIT, "quantity": _QUANTITY, "units": _UNITS, "twin": _TWIN}
    text = texts.get(hint.kind, _TRANSLATE if hint.words else _MAP) if has_settings else _RENAME
    return (_NOT_READ.to(language) + text.to(language)).format(**values)
