"""The labels that every report shares, and users' text made safe to print."""

import re
from collections.abc import Mapping

from schemas.axes import AXIS_COLUMNS
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.column import Column
from schemas.labels import labelled, unit_name
from schemas.text import Language, Text

DATE_FORMAT = Text("%Y-%m-%d", "%d.%m.%Y")

VERDICT_NAMES = {
    "fail": Text("Fail", "Nicht bestanden"),
    "invalid": Text("Invalid", "Ungültig"),
    "review": Text("Review", "Zu klären"),
    "unfitted": Text("No coupling named", "Keine Kupplung genannt"),
    "pass": Text("Pass", "Bestanden"),
}
VERDICT_MARKS = {"fail": "✗", "invalid": "!", "review": "?", "unfitted": "○", "pass": "✓"}
VERDICT_MEANINGS = {
    "fail": Text(
        "Over a limit even with every unknown at its best.",
        "Über einer Grenze, selbst wenn jeder offene Wert günstig ausfällt.",
    ),
    "invalid": Text(
        "The row cannot be used, so the axis is unchecked.",
        "Die Zeile ist unbrauchbar, die Achse daher ungeprüft.",
    ),
    "review": Text(
        "Depends on a value that is not known.", "Hängt von einem Wert ab, der nicht bekannt ist."
    ),
    "unfitted": Text(
        "The list does not say what is fitted.",
        "Die Liste sagt nicht, was eingebaut ist.",
    ),
    "pass": Text(
        "Within every limit even with every unknown at its worst.",
        "In allen Grenzen, selbst wenn jeder offene Wert ungünstig ausfällt.",
    ),
}
RISK_NAMES = {
    "overload": Text("overload", "Überlast"),
    "wear": Text("wear", "Verschleiß"),
    "margin": Text("too little margin", "zu wenig Reserve"),
    "fit": Text("unsuited", "ungeeignet"),
}
# These and TYPICAL_MEANINGS follow a count, which may be 1.
RISK_MEANINGS = {
    "overload": Text("overloaded: can slip or break", "überlastet: Rutschen oder Bruch droht"),
    "wear": Text("will wear early", "mit vorzeitigem Verschleiß"),
    "margin": Text(
        "can bear the load, but not with the maker's margin",
        "tragfähig, aber ohne die Reserve des Herstellers",
    ),
    "fit": Text(
        "unsuited to the duty, or cannot be mounted as listed",
        "ungeeignet oder laut Liste nicht montierbar",
    ),
}
# Never the words of a verdict, which is proven.
TYPICAL_NAMES = {
    "fail": Text("would fail", "überschritten"),
    "review": Text("still open", "weiter offen"),
    "pass": Text("would pass, no proof", "unauffällig, kein Nachweis"),
}
TYPICAL_MEANINGS = {
    "fail": Text(
        "would fail with typical values: look here first",
        "mit typischen Werten überschritten: zuerst ansehen",
    ),
    "review": Text("still open with typical values", "auch mit typischen Werten offen"),
    "pass": Text(
        "would pass with typical values, which is no proof",
        "mit typischen Werten unauffällig, aber ohne Nachweis",
    ),
}
REMEDY_NAMES = {
    "find_out": Text("Find out", "Klären"),
    "set_trip": Text("Set the trip torque", "Ausrückmoment einstellen"),
    "limit_torque": Text("Limit the torque", "Moment begrenzen"),
    "align": Text("Align", "Ausrichten"),
    "change_spider": Text("Change the spider", "Zahnkranz wechseln"),
    "replace": Text("Fit a new coupling", "Neue Kupplung einbauen"),
}
PLACE_NAMES = {
    "list": Text("Axis list", "Achsliste"),
    "catalog": Text("Catalog", "Katalog"),
    "maker": Text("Ask the maker", "Hersteller fragen"),
}
DESCRIPTION = Text("Description", "Beschreibung")
SEVERITY_NAMES = {"error": Text("Error", "Fehler"), "warning": Text("Warning", "Warnung")}


def translated(texts: Mapping[str, Text], language: Language) -> dict[str, str]:
    return {code: text.to(language) for code, text in texts.items()}


def labelled_columns(language: Language) -> dict[str, str]:
    return {name: labelled(column).to(language) for name, column in AXIS_COLUMNS.items()}


def check_labels(language: Language) -> dict[str, str]:
    """The label for each name in `check_name` and `not_checked`, in the order of a sheet."""
    # Building the checks takes a moment, which those who only want a guard need not wait.
    from sizing.checks import CHECKS

    labels = {"designation": Text("Designation", "Bezeichnung")}
    labels |= {check.name: check.label for check in CHECKS}
    return translated(labels, language)


def unknown_labels(language: Language) -> dict[str, str]:
    """The label for each name that `unknowns` can hold."""
    from sizing.verdicts.unknowns import OPEN_QUESTIONS

    columns = {f"catalog.{n}": c for n, c in (PART_COLUMNS | GRIP_COLUMNS).items()} | AXIS_COLUMNS
    labels = {name: column.label for name, column in columns.items()}
    labels |= {f"maker.{name}": question.label for name, question in OPEN_QUESTIONS.items()}
    return translated(labels, language)


def heading(column: Column, language: Language) -> str:
    """`Label [unit]`."""
    label = column.label.to(language)
    return f"{label} [{unit_name(column.unit, language)}]" if column.unit else label


def whole_number(number: int, language: Language) -> str:
    """
    >>> whole_number(1640, "en"), whole_number(1640, "de")
    ('1,640', '1.640')
    """
    return f"{number:,}".replace(",", "." if language == "de" else ",")


_BREAKS = re.compile(r"[\t\n\r\u2028\u2029]+")
# Control characters, those that reverse the writing direction, and halves of a character.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""One line that cannot move the cursor, recolour or retitle a terminal.

    >>> printable("X1\x1b[2J\nspare")
    'X1�[2J spare'
    """
    return _UNPRINTABLE.sub("�", _BREAKS.sub(" ", text))
