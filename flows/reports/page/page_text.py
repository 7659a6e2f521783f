"""The page's own words, in English and German."""

from collections.abc import Iterable
from typing import Any

from flows.reports import captions, catalog_motors
from flows.reports.orders import NOTHING_TO_ORDER, ORDER_LIST
from flows.reports.own_columns import own_columns
from flows.reports.result_sentences import PROPOSAL, TYPICAL_HEADING
from flows.reports.stored_calculation import (
    ALSO_WORKED_OUT,
    ASSUMED,
    OPTIONS,
    RANGES,
    TYPICAL_CALCULATION,
    citations,
)
from flows.store.stored_run import Run
from schemas.axes import AXIS_COLUMNS, AXIS_KEY
from schemas.changes import CHANGE_COLUMNS
from schemas.issues import ISSUE_COLUMNS
from schemas.labels import WORDS, unit_name
from schemas.results import CHECK_COLUMNS, RECOMMENDATION_COLUMNS, RESULT_COLUMNS
from schemas.text import Language, Text
from sizing.calculation import ASSUMED_MARK
from sizing.checks import FIGURES

_INPUTS = [name for name in AXIS_COLUMNS if name not in (*AXIS_KEY, "plant_area", "coupling")]
SHEET_FIELDS = (*_INPUTS, *FIGURES)

_LABELS = {
    "title": Text("Coupling audit", "Kupplungsprüfung"),
    "date_format": Text("%Y-%m-%d %H:%M UTC", "%d.%m.%Y %H:%M UTC"),
    "more_files": Text("and {} more", "und {} weitere"),
    "no_script": Text(
        "This view shows the overview only. For the table of axes and the calculation sheets, "
        "save the file and open it in a current browser with JavaScript.",
        "Diese Ansicht zeigt nur die Übersicht. Für die Achstabelle und die Berechnungsblätter "
        "die Datei speichern und in einem aktuellen Browser mit JavaScript öffnen.",
    ),
    "damaged": Text(
        "This file is damaged or cut off. Ask for a new copy.",
        "Diese Datei ist beschädigt oder unvollständig. Bitte neu anfordern.",
    ),
    "headline_fail": Text("{} of {} fail", "{} von {} bestehen nicht"),
    "headline_one_fails": Text("{} of {} fails", "{} von {} besteht nicht"),
    "headline_open": Text(
        "No failure found, but still open: {} of {}",
        "Keine Überschreitung gefunden, aber noch offen: {} von {}",
    ),
    "headline_invalid": Text(
        "Nothing could be checked: every row is invalid",
        "Nichts konnte geprüft werden: alle Zeilen sind ungültig",
    ),
    "headline_unfitted": Text(
        "No coupling is named, so none could be checked",
        "Keine Kupplung ist genannt, daher wurde keine geprüft",
    ),
    "headline_pass": Text("Every axis passes", "Alle Achsen bestehen"),
    "first": Text("Do first", "Zuerst erledigen"),
    "all_actions": Text("All actions, by urgency ({})", "Alle Maßnahmen nach Dringlichkeit ({})"),
    "spread": Text("How close to the limit?", "Wie nah an der Grenze?"),
    "spread_hint": Text(
        "Axes by utilisation: failures with the load that is certain, reviews with typical "
        "values, passes at their worst. Far left may be oversized.",
        "Achsen nach Auslastung: nicht bestandene mit der sicheren Last, zu klärende mit typischen "
        "Werten, bestandene im ungünstigsten Fall. Ganz links: womöglich überdimensioniert.",
    ),
    "not_in_spread": Text("Without such a figure: {}.", "Ohne einen solchen Wert: {}."),
    "utilisation_hint": Text(
        "Utilisation: ≥ is certain, ≈ holds with typical values, ≤ is the worst case.",
        "Auslastung: ≥ ist sicher, ≈ gilt mit typischen Werten, ≤ ist der ungünstigste Fall.",
    ),
    "changes": Text("Changes", "Änderungen"),
    "orders": ORDER_LIST,
    "nothing_to_order": NOTHING_TO_ORDER,
    "not_ordered": Text("Not on the list", "Nicht auf der Liste"),
    "trend": Text("Open findings over the past runs", "Offene Befunde über die letzten Läufe"),
    "trend_hint": Text(
        "Each failing check and each invalid row, of all lists in this output folder.",
        "Jede nicht bestandene Prüfung und ungültige Zeile, über alle Listen dieses Ordners.",
    ),
    "open_findings": Text("Open", "Offen"),
    "accepted_findings": Text("Accepted", "Akzeptiert"),
    "day_format": captions.DATE_FORMAT,
    "limit": Text("Limit", "Grenze"),
    "which_checks": Text("Which checks fail most?", "Welche Prüfungen scheitern am häufigsten?"),
    "which_plants": Text("Which plants?", "Welche Werke?"),
    "which_areas": Text("Which areas?", "Welche Bereiche?"),
    "which_kinds": Text("Which kinds of machine?", "Welche Arten von Maschinen?"),
    "unknown_kind": Text("(not known)", "(nicht bekannt)"),
    "which_machines": Text("Which machines?", "Welche Maschinen?"),
    "which_values": Text(
        "Which missing values settle the most reviews?",
        "Welche fehlenden Werte klären die meisten Achsen?",
    ),
    "settles": Text("Can settle", "Kann klären"),
    "open_in": Text("Open on", "Offen bei"),
    "unnamed": Text("(no name)", "(ohne Namen)"),
    "axes": Text("Axes", "Achsen"),
    "more": Text("Show more", "Mehr zeigen"),
    "first_of": Text("The first {} of {}.", "Die ersten {} von {}."),
    "rest_in": Text("All are in {}.", "Alle stehen in {}."),
    "cut": Text(
        "This table holds the {} most urgent of {} axes. The counts and pictures above, and "
        "results.parquet, cover all of them.",
        "Diese Tabelle enthält die {} dringendsten von {} Achsen. Die Zahlen und Diagramme oben "
        "sowie results.parquet umfassen alle.",
    ),
    "search": Text("Search", "Suche"),
    "search_hint": Text(
        "Axis, machine, part, reason, your own columns",
        "Achse, Maschine, Teil, Begründung, eigene Spalten",
    ),
    "any": Text("All", "Alle"),
    "not_passed": Text("Needs action", "Mit Maßnahme"),
    "not_passed_check": Text("Check not passed", "Offene Prüfung"),
    "reason_and_action": Text("Reason and action", "Begründung und Maßnahme"),
    "clear": Text("Clear filters", "Filter löschen"),
    "remove": Text("Remove this filter", "Diesen Filter entfernen"),
    "found": Text("{} of {}", "{} von {}"),
    "page": Text("Page {} of {}", "Seite {} von {}"),
    "printed_first": Text(
        "Only the first {} of these {} axes are printed. Filter them, or print the workbook.",
        "Nur die ersten {} dieser {} Achsen sind gedruckt. Filtern oder die Arbeitsmappe drucken.",
    ),
    "no_match": Text("No axis matches.", "Keine Achse passt."),
    "previous": Text("Previous", "Zurück"),
    "next": Text("Next", "Weiter"),
    "how_read": Text("How each file was read", "Wie jede Datei gelesen wurde"),
    "headers": Text("Headers and what they became", "Überschriften und ihre Zuordnung"),
    "header": Text("Header", "Überschrift"),
    "header_line": Text("Headers in line {}.", "Überschriften in Zeile {}."),
    "carried": Text("only carried along", "nur mitgeführt"),
    "problems": Text("Input problems", "Eingabeprobleme"),
    "no_problems": Text("None.", "Keine."),
    "catalog_warnings": Text("Warnings about the catalog", "Warnungen zum Katalog"),
    "catalog_hash": Text("Catalog SHA-256", "Katalog SHA-256"),
    "disclaimer": Text(
        "Key pressure, ATEX and torsional vibration are not calculated. "
        "The maker has the last word.",
        "Passfederpressung, ATEX und Drehschwingungen werden nicht berechnet. "
        "Das letzte Wort hat der Hersteller.",
    ),
    "sheet": Text("Coupling calculation sheet", "Berechnungsblatt Kupplung"),
    "back": Text("All axes", "Alle Achsen"),
    "print": Text("Print", "Drucken"),
    "not_found": Text(
        "This axis is not in this page: {}", "Diese Achse steht nicht in dieser Seite: {}"
    ),
    "several_parts": Text(
        "The designation fits {} parts. The figures are those of {}.",
        "Die Bezeichnung passt auf {} Teile. Die Zahlen gelten für {}.",
    ),
    "checks": Text("Checks", "Prüfungen"),
    "bar_hint": Text(
        "Solid: each unknown at its best. Hatched: up to its worst. The line is the limit.",
        "Voll: offene Werte günstig. Schraffiert: bis ungünstig. Die Linie ist die Grenze.",
    ),
    "up_to": Text("up to", "bis"),
    "options": OPTIONS,
    "proposal": PROPOSAL,
    "typical": TYPICAL_HEADING,
    "motors": catalog_motors.HEADING,
    "calculation": Text("Calculation", "Berechnung"),
    "ranges": RANGES,
    "assumed": ASSUMED,
    "typical_calculation": TYPICAL_CALCULATION,
    "no_sheet": Text(
        "Above {} axes, this page leaves out the calculation sheets of passes. "
        "The command coupling-audit explain shows them.",
        "Bei mehr als {} Achsen lässt diese Seite die Berechnungsblätter bestandener Achsen aus. "
        "Der Befehl coupling-audit explain zeigt sie.",
    ),
    "figures": ALSO_WORKED_OUT,
    "inputs": Text("Axis data, as used", "Achsdaten, wie verwendet"),
    "sources": Text("Sources", "Quellen"),
    "file_and_line": Text("{}, line {}", "{}, Zeile {}"),
    "checked_by": Text("Checked by", "Geprüft von"),
    "signed": Text("Date, signature", "Datum, Unterschrift"),
}


def page_text(language: Language) -> dict[str, str]:
    """The page's words by their key, and the label of each stored column by its name."""
    columns = (
        CHANGE_COLUMNS | CHECK_COLUMNS | RECOMMENDATION_COLUMNS | ISSUE_COLUMNS | RESULT_COLUMNS
    )
    texts = {name: column.label for name, column in columns.items()} | _LABELS
    return {name: text.to(language) for name, text in texts.items()}


def script_labels(run: Run, language: Language) -> dict[str, Any]:
    """All that the page's script needs to turn stored codes into words."""

    def units(names: Iterable[str]) -> dict[str, str]:
        return {n: unit_name(RESULT_COLUMNS[n].unit or "", language) for n in names}

    return {
        "say": page_text(language),
        "verdicts": {
            verdict: {"name": name.to(language), "mark": captions.VERDICT_MARKS[verdict]}
            for verdict, name in captions.VERDICT_NAMES.items()
        },
        "checks": captions.check_labels(language),
        "input_words": captions.translated(WORDS, language),
        "machine_classes": run.catalog.machine_labels(language),
        "assumed_mark": ASSUMED_MARK,
        "input_units": units(_INPUTS),
        "figure_units": units(FIGURES),
        "own_columns": list(own_columns(run)),
        "citations": list(citations(run, language).items()),
    }
