"""What to tell the user about each cell that could not be read."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables.cells.decimal_mark import Convention
from flows.tables.cells.text_cells import vocabulary
from flows.tables.headers.header_matching import FileColumn
from flows.tables.messages import file_warning, input_issues, shown, some_lines
from schemas.column import Column
from schemas.labels import labelled
from schemas.text import Language, Text, say
from schemas.units import is_imperial, unit_names

_CAUSES = {
    "no_number": Text(
        "is not a number. Write one number, or leave the cell empty.",
        "ist keine Zahl. Eine Zahl eintragen oder die Zelle leer lassen.",
    ),
    "not_finite": Text(
        "is not a finite number. Write the value, or leave the cell empty.",
        "ist keine endliche Zahl. Den Wert eintragen oder die Zelle leer lassen.",
    ),
    "date": Text(
        "is a date; a spreadsheet may have made it from a number. Format the cell as a number "
        "and type the value again.",
        "ist ein Datum; vielleicht hat Excel es aus einer Zahl gemacht. Die Zelle als Zahl "
        "formatieren und den Wert neu eingeben.",
    ),
    "two_values": Text(
        "is two values, as of a two-speed motor. Give each speed a row of its own, with its power.",
        "nennt zwei Werte, etwa eines polumschaltbaren Motors. Jeder Drehzahl eine eigene Zeile "
        "mit ihrer Leistung geben.",
    ),
    "other_mark": Text(
        'does not have the decimal mark "{decimal}" of this file. Write it like the others.',
        'hat nicht das Dezimalzeichen "{decimal}" dieser Datei. Wie die übrigen schreiben.',
    ),
    "either_way": Text(
        "is ambiguous, as this file does not keep to one decimal mark. Correct the cells, or "
        "name the mark with --decimal.",
        "ist mehrdeutig, da die Datei kein einheitliches Dezimalzeichen hat. Die Zellen "
        "berichtigen oder das Zeichen mit --decimal angeben.",
    ),
    "unit": Text(
        "is not one number with a known unit. Write a number, bare or with one of {units}.",
        "ist keine einzelne Zahl mit bekannter Einheit. Eine Zahl eintragen, allein oder mit "
        "{units}.",
    ),
    "no_unit": Text(
        "has no unit. Add one of {units} to the cell or the header.",
        "hat keine Einheit. In Zelle oder Überschrift ergänzen: {units}.",
    ),
    "word": Text(
        "is not a known word. Write one of {words}.",
        "ist kein bekanntes Wort. Möglich sind {words}.",
    ),
    "placeholder": Text(
        "leaves open what is meant. Write the value, or leave the cell empty for no limit.",
        "lässt offen, was gemeint ist. Den Wert eintragen; eine leere Zelle begrenzt nichts.",
    ),
    "formula_error": Text(
        "is a formula without a result. Mend it, open the workbook in Excel and save it, or type "
        "the value.",
        "ist eine Formel ohne Ergebnis. Berichtigen, die Mappe in Excel öffnen und speichern oder "
        "den Wert eintragen.",
    ),
    "not_shown": Text(
        "stands for a number that the cell's format hides or shows otherwise: in thousands with "
        "no unit, or with a sign or point of its own. Give the cell a plain number format, and "
        "check its value.",
        "steht für eine Zahl, die das Zellformat verbirgt oder anders zeigt: ohne Einheit in "
        "Tausendern oder mit eigenem Vorzeichen oder Komma. Der Zelle ein einfaches Zahlenformat "
        "geben und den Wert prüfen.",
    ),
    "rounded": Text(
        "looks like a long number that a spreadsheet has rounded, so different ones may have "
        "become the same. Format the column as text, and export it again.",
        "ist wohl eine lange Nummer, die Excel gerundet hat; verschiedene können so gleich "
        "geworden sein. Die Spalte als Text formatieren und neu exportieren.",
    ),
    "not_found": Text(
        "is a look-up that found nothing, and is read as empty. Fill in the value if it is known.",
        "ist ein Verweis ohne Treffer und gilt als leer. Den Wert eintragen, falls bekannt.",
    ),
}
_OR_VALUES = Text(
    " Or say under [values.{name}] in the settings which of these it means.",
    " Oder in den Einstellungen unter [values.{name}] angeben, welches davon gemeint ist.",
)
_WARNINGS = ("not_found", "rounded")
_TOO_MANY = Text(
    "The row has {cells} cells, more than the header. Look for a stray {separator}, and put "
    "quotes around a cell that holds one.",
    "Die Zeile hat {cells} Zellen, mehr als die Kopfzeile. Ein überzähliges {separator} suchen; "
    "Zellen, die eines enthalten, in Anführungszeichen setzen.",
)
_TOO_FEW = Text(
    "Line {lines} has fewer cells than the header, and the last ones are read as empty. Check "
    "that none is missing in between.",
    "Zeile {lines} hat weniger Zellen als die Kopfzeile; die letzten gelten als leer. Prüfen, ob "
    "dazwischen eine fehlt.",
)
_UNIT_ASSUMED = Text(
    'The column "{header}" names no unit, and its bare numbers are read as {unit}, though the '
    "file uses other units. Add the unit to the header.",
    'Die Spalte "{header}" nennt keine Einheit; bloße Zahlen gelten als {unit}, obwohl die Datei '
    "andere Einheiten verwendet. Die Einheit in der Überschrift ergänzen.",
)


def explain(cause: str, column: Column, convention: Convention, language: Language) -> str:
    """The end of a sentence that starts with the column and the cell."""
    return (
        _CAUSES[cause]
        .to(language)
        .format(
            decimal=convention.decimal or ".",
            units=unit_names(column.unit),
            words=", ".join(vocabulary(column)),
        )
    )


def cell_issues(
    notes: pl.DataFrame,
    fields: Sequence[FileColumn],
    convention: Convention,
    language: Language,
    has_settings: bool,
) -> list[pl.DataFrame]:
    """`has_settings` is false for the tables that the settings do not apply to."""
    columns = {field.column.name: field.column for field in fields if field.column}
    faults = notes.filter(pl.col("cause").is_in(list(_CAUSES)))
    cell = shown(pl.col("raw_value").str.strip_chars())
    found = []
    for (name, cause), rows in faults.partition_by("column_name", "cause", as_dict=True).items():
        why = explain(cause, columns[name], convention, language)
        if cause == "word" and has_settings:
            why += _OR_VALUES.to(language).format(name=name)
        label = labelled(columns[name]).to(language)
        message = pl.concat_str(pl.lit(f'{label} "'), cell, pl.lit(f'" {why}'))
        found.append(
            input_issues(rows, name, "warning" if cause in _WARNINGS else "error", message)
        )
    return found


def overflow_issues(rows: pl.DataFrame, separator: str, language: Language) -> pl.DataFrame:
    name = "tab" if separator == "\t" else f'"{separator}"'
    message = say(_TOO_MANY, language, cells=pl.col("cells"), separator=name)
    return input_issues(rows, None, "error", message)


def short_row_warnings(rows: pl.Series, language: Language) -> list[pl.DataFrame]:
    message = _TOO_FEW.to(language).format(lines=some_lines(rows))
    return [file_warning(message, rows[0])] if len(rows) else []


def refuse_missing_units(
    source: Path | str, notes: pl.DataFrame, fields: Sequence[FileColumn], with_units: set[str]
) -> None:
    """A column with no unit anywhere is a fault of the file, not of its rows."""
    bare = notes.filter(~pl.col("column_name").is_in(list(with_units)), cause="no_unit")
    if bare.height:
        row, name, cell = bare.sort("source_row").row(0)[:3]
        header, column = next(
            (f.header, f.column) for f in fields if f.column and f.column.name == name
        )
        raise AuditError(
            f'{source}, line {row}, column "{header}": "{cell.strip()}" is ambiguous without a '
            f'unit. Add one to the header, as in "{header} [{column.unit}]", or add '
            f'{column.name} = "{column.unit}" under [units] in the settings. Known units: '
            f"{unit_names(column.unit)}."
        )


def assumed_unit_warnings(
    fields: Sequence[FileColumn],
    with_units: set[str],
    with_bare_numbers: set[str],
    language: Language,
) -> list[pl.DataFrame]:
    """A bare number is read in our unit, which is doubtful in a list that uses others."""
    imperial = any(field.unit and is_imperial(field.unit) for field in fields)
    return [
        file_warning(
            _UNIT_ASSUMED.to(language).format(header=field.header, unit=column.unit),
            column=column.name,
        )
        for field in fields
        if (column := field.column)
        and column.unit in ("Nm", "mm", "kg", "kW", "°C")
        and field.unit is None
        and column.name in with_bare_numbers
        and (imperial or column.name in with_units)
    ]
