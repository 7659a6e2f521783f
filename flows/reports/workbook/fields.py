"""From stored columns to those of a sheet: a heading, a look, and words in place of codes."""

from collections.abc import Container, Iterable, Mapping

import polars as pl

from flows.reports import labels, result_sentences
from flows.reports.overview import unknown_labels
from flows.reports.workbook.sheet import Field, Look
from schemas.column import Column
from schemas.text import Language, Text
from sizing.checks import FIGURES
from sizing.methods import METHODS

_LOOKS: dict[Look, Container[str]] = {
    "sentence": (
        *("reason", "action", "notes", "assumptions", "message", "cause", "differences"),
        *("typical_reason", "typical_values", "order_code"),
    ),
    "verdict": ("verdict", "old_verdict", "new_verdict", "recommended_grade", "grade"),
    "percent": ("utilisation", "utilisation_lenient", "utilisation_strict"),
    "figure": FIGURES,
}
_FOR_MACHINES = ("run_id", "axis_index")
_WORDS = {
    "failure_risk": labels.RISK_NAMES,
    "typical_verdict": labels.TYPICAL_NAMES,
    "first_remedy": labels.REMEDY_NAMES,
    "method": {name: method.title for name, method in METHODS.items()},
    "settle_in": labels.PLACE_NAMES,
    "settle_bound": {
        "at_most": Text("at most", "höchstens"),
        "at_least": Text("at least", "mindestens"),
        "is": Text("exactly", "genau"),
    },
    "severity": labels.SEVERITY_NAMES,
    "change": {
        "changed": Text("Changed", "Geändert"),
        "added": Text("New", "Neu"),
        "gone": Text("Gone", "Entfallen"),
    },
}


def stored_fields(
    table: pl.DataFrame, columns: Mapping[str, Column], names: Iterable[str], language: Language
) -> list[Field]:
    worded = _worded(language)
    cells = table.select(worded.get(name, name) for name in names if name not in _FOR_MACHINES)
    return [
        Field(labels.heading(columns[column.name], language), column, _look(column.name))
        for column in cells
    ]


def _look(name: str) -> Look:
    return next((look for look, names in _LOOKS.items() if name in names), "plain")


def _worded(language: Language) -> dict[str, pl.Expr]:
    unknowns = unknown_labels(language)
    words = {name: labels.translated(texts, language) for name, texts in _WORDS.items()} | {
        "governing_check": labels.check_labels(language),
        "column_name": labels.labelled_columns(language),
        "settle_column": {name.rpartition(".")[2]: label for name, label in unknowns.items()},
    }
    each_unknown = pl.col("unknowns").str.split(", ").list.eval(pl.element().replace(unknowns))
    return {name: pl.col(name).replace(mapping) for name, mapping in words.items()} | {
        "unknowns": each_unknown.list.join(", "),
        "not_checked": result_sentences.not_checked(language),
        "typical_values": result_sentences.typical_values(language),
    }
