"""From stored columns to those of a sheet: a heading, a look, and words in place of codes."""

from collections.abc import Container, Iterable, Mapping
from functools import cache

import polars as pl

from flows.reports import captions, result_sentences
from flows.reports.workbook.sheet import Look, SheetColumn
from schemas.column import Column
from schemas.labels import WORDS
from schemas.text import Language, Text
from sizing.checks import FIGURES
from sizing.methods import METHODS

_LOOKS: dict[Look, Container[str]] = {
    "sentence": (
        *("reason", "action", "notes", "assumptions", "message", "cause", "differences"),
        *("typical_reason", "typical_values", "order_code", "cautions", "effect"),
    ),
    "verdict": ("verdict", "old_verdict", "new_verdict", "recommended_grade", "grade"),
    "percent": ("utilisation", "utilisation_lenient", "utilisation_strict", "typical_utilisation"),
    "figure": (*FIGURES, "least_torque_nm", "typical_torque_nm"),
}
_FOR_MACHINES = ("run_id", "axis_index")
# Beside the governing check, a bare "Utilisation" would read as that check's own.
_HEADINGS = {
    "utilisation": Text("Highest utilisation of any check", "Höchste Auslastung aller Prüfungen"),
    "utilisation_lenient": Text(
        "Highest utilisation not passed, lenient", "Höchste nicht bestandene Auslastung, günstig"
    ),
    "utilisation_strict": Text(
        "Highest utilisation of any check, strict", "Höchste Auslastung aller Prüfungen, streng"
    ),
}
_WORDS = {
    "failure_risk": captions.RISK_NAMES,
    "typical_verdict": captions.TYPICAL_NAMES,
    "first_remedy": captions.REMEDY_NAMES,
    "method": {name: method.title for name, method in METHODS.items()},
    "settle_in": captions.PLACE_NAMES,
    "settle_bound": {
        "at_most": Text("at most", "höchstens"),
        "at_least": Text("at least", "mindestens"),
        "is": Text("exactly", "genau"),
    },
    "severity": captions.SEVERITY_NAMES,
    "change": {
        "changed": Text("Changed", "Geändert"),
        "added": Text("New", "Neu"),
        "gone": Text("Gone", "Entfallen"),
    },
}


def stored_columns(
    table: pl.DataFrame, columns: Mapping[str, Column], names: Iterable[str], language: Language
) -> list[SheetColumn]:
    worded = _worded(language)
    cells = table.select(worded.get(name, name) for name in names if name not in _FOR_MACHINES)
    return [
        SheetColumn(sheet_heading(columns[column.name], language), column, _look(column.name))
        for column in cells
    ]


def sheet_heading(column: Column, language: Language) -> str:
    own = _HEADINGS.get(column.name)
    return own.to(language) if own else captions.heading(column, language)


def _look(name: str) -> Look:
    return next((look for look, names in _LOOKS.items() if name in names), "plain")


@cache
def _worded(language: Language) -> dict[str, pl.Expr]:
    unknowns = captions.unknown_labels(language)
    words = {name: captions.translated(texts, language) for name, texts in _WORDS.items()} | {
        "governing_check": captions.check_labels(language),
        "column_name": captions.labelled_columns(language),
        "settle_column": {name.rpartition(".")[2]: label for name, label in unknowns.items()},
    }
    each_unknown = pl.col("unknowns").str.split(", ").list.eval(pl.element().replace(unknowns))
    return {name: pl.col(name).replace(mapping) for name, mapping in words.items()} | {
        "is_regression": pl.col("is_regression")
        .cast(pl.String)
        .replace(captions.translated(WORDS, language)),
        "unknowns": each_unknown.list.join(", "),
        "not_checked": result_sentences.not_checked(language),
        "typical_values": result_sentences.typical_values(language),
    }
