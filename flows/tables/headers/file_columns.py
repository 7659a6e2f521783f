"""What each column of a file is, in which unit, and which headers leave that in doubt."""

import re
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.headers.cures import column_flag, quoted
from flows.tables.headers.header_matching import FileColumn, HeaderMatch, Matcher
from flows.tables.headers.table_top import NO_UNIT, Heading
from flows.tables.messages import file_warning
from flows.tables.records import ReadOptions
from schemas.labels import labelled
from schemas.text import Language, Text
from schemas.units import UNITS, Unit, find_unit, unit_names

# Parts of units that are none of ours, or none by themselves.
_UNIT_SYMBOL = re.compile(r"(?i)[km]?(?:n|gf|p|va?|a|s|j|pa)|bar|oz|ozf|ft|tf|%")


class UnknownUnitError(AuditError):
    """A header's bracket, or its cell in a row of units, is no unit of its column."""

    def __init__(self, message: str, text: str = "") -> None:
        super().__init__(message)
        self.text = text


def headers_in_doubt(
    heading: Heading, matcher: Matcher, options: ReadOptions
) -> dict[str, pl.DataFrame]:
    """The headers of an axis list that stay the user's own after all, each with its warning.

    In other tables, and for headers from the settings, `file_columns` refuses the same doubts.
    """
    if not matcher.reads_axis_list:
        return {}
    language, messages = options.language, {}
    certain = [each for each in _certain(heading) if not matcher.is_in_settings(each[1])]
    for position, header, match in certain:
        try:
            unit_of_column("", header, match, unit_below(heading, position), options)
        except UnknownUnitError as error:
            messages[header] = _no_unit_message(header, match, error.text, language)
        except AuditError:
            continue  # Two units that contradict each other are refused later.
    if not messages:
        for column in dict.fromkeys(match.column for _, _, match in certain):
            twins = [header for _, header, match in certain if match.column is column]
            if len(twins) > 1:
                messages |= dict.fromkeys(twins, "")
                messages[twins[0]] = _twins_message(twins, labelled(column), language)
    return {
        header: file_warning(message, heading.row, header).head(1 if message else 0)
        for header, message in messages.items()
    }


def file_columns(source: Path | str, heading: Heading, options: ReadOptions) -> list[FileColumn]:
    """What each column of the file is. Refuses a heading that leaves this in doubt."""
    size_limits.enforce(
        source,
        len(heading.headers),
        size_limits.COLUMNS,
        "columns",
        "Delete those that you do not need.",
    )
    place = f"{source}, line {heading.row}" if heading.row else str(source)
    fields = [FileColumn(str(position), header) for position, header in enumerate(heading.headers)]
    taken: dict[str, str] = {}
    for position, header, match in _certain(heading):
        name = match.column.name
        if name in taken:
            raise AuditError(
                f'{place}: the columns "{taken[name]}" and "{header}" both mean '
                f"{labelled(match.column).en}. Rename or delete one."
            )
        taken[name] = header
        unit = unit_of_column(place, header, match, unit_below(heading, position), options)
        fields[position] = FileColumn(str(position), header, match.column, unit)
    return fields


def _certain(heading: Heading) -> list[tuple[int, str, HeaderMatch]]:
    return [
        (position, heading.headers[position], match)
        for position, match in enumerate(heading.matches)
        if match and not match.is_tentative
    ]


def unit_below(heading: Heading, position: int) -> str:
    """The column's cell in the row of units. A merged header repeats itself there."""
    below = "".join(heading.units[1][position : position + 1]) if heading.units else ""
    return "" if below == heading.headers[position] else below


def unit_of_column(
    place: str, header: str, match: HeaderMatch, below: str, options: ReadOptions
) -> Unit | None:
    """The file's own word comes first, then that of the settings, then a mere likelihood."""
    column = match.column
    if column.dtype is not pl.Float64:
        return None
    stated = [text for text in (*match.units, below) if not NO_UNIT.fullmatch(text)]
    if not stated and column.name in options.units:
        stated = [options.units[column.name]]
    elif not stated:
        stated = list(filter(looks_like_unit, match.unknown_notes)) or [match.likely_unit or ""]
    units = {text: find_unit(text, column.unit) for text in stated if text}
    for text, unit in units.items():
        if unit is None:
            cure = f"Write one of {unit_names(column.unit)}" if column.unit else "Remove it"
            if text in match.unknown_notes:
                cure += f', or add {column.name} = "{column.unit}" under [units] if that is meant'
            raise UnknownUnitError(
                f'{place}: "{text}" in the column "{header}" is no unit of {labelled(column).en}. '
                f"{cure}.",
                text,
            )
    if len({(f"{unit.factor:.9e}", unit.offset) for unit in units.values() if unit}) > 1:
        raise AuditError(
            f'{place}: the column "{header}" has two units, {" and ".join(units)}. Keep the right '
            f'one, as in "{column.label.en} [{stated[-1]}]".'
        )
    return next(iter(units.values()), None)


def looks_like_unit(text: str) -> bool:
    """
    >>> [looks_like_unit(text) for text in ("kVA", "m/s", "t-m", "K1", "set point")]
    [True, True, True, False, False]
    """
    symbols = re.findall(r"[^\s·*./^²³-]+", text)
    return bool(symbols) and all(
        _UNIT_SYMBOL.fullmatch(symbol) or any(find_unit(symbol, unit) for unit in UNITS if unit)
        for symbol in symbols
    )


def doubtful_unit_warnings(
    heading: Heading, fields: list[FileColumn], options: ReadOptions
) -> list[pl.DataFrame]:
    """For headers from the settings that may name a unit, but not clearly."""
    warnings = []
    for position, header, match in _certain(heading):
        column, unit = match.column, fields[position].unit
        is_unclear = match.unknown_notes or (match.likely_unit and unit and unit.factor != 1)
        if is_unclear and column.name not in options.units and not unit_below(heading, position):
            message = _UNIT_UNCLEAR.to(options.language).format(
                header=header, name=column.name, unit=unit.name if unit else column.unit
            )
            warnings.append(file_warning(message, heading.row, header))
    return warnings


_UNIT_UNCLEAR = Text(
    'The column "{header}" is read in {unit}, though its header does not say so clearly. Confirm '
    'or correct that with {name} = "{unit}" under [units] in the settings.',
    'Die Spalte "{header}" wird in {unit} gelesen, obwohl ihre Überschrift das nicht klar sagt. In '
    'den Einstellungen unter [units] mit {name} = "{unit}" bestätigen oder berichtigen.',
)
_NO_UNIT_OF_OURS = Text(
    'The column "{header}" is not read as {label}, since "{text}" is no unit of that. If it should '
    "be, {cure}. If not, {flag} ends this warning.",
    'Die Spalte "{header}" wird nicht als {label} gelesen, da "{text}" keine Einheit dafür ist. '
    "Falls doch gewollt: {cure}. Sonst beendet {flag} diese Warnung.",
)
_WRITE_UNIT = Text("write one of {} instead", "stattdessen eine von {} schreiben")
_REMOVE = Text("remove it from the header", "das aus der Überschrift entfernen")
_TWINS = Text(
    "The columns {headers} could each be {label}, so none is read. Rename those that are "
    "something else{flag}.",
    "Die Spalten {headers} könnten jede {label} sein, daher wird keine gelesen. Die umbenennen, "
    "die etwas anderes sind{flag}.",
)
_OR_FLAG = Text(", or keep them as your own, as with {}", ", oder als eigene behalten, etwa mit {}")


def _no_unit_message(header: str, match: HeaderMatch, text: str, language: Language) -> str:
    unit = match.column.unit
    return _NO_UNIT_OF_OURS.to(language).format(
        header=header,
        label=labelled(match.column).to(language),
        text=text,
        cure=(_WRITE_UNIT if unit else _REMOVE).to(language).format(unit_names(unit)),
        flag=column_flag(header),
    )


def _twins_message(headers: list[str], label: Text, language: Language) -> str:
    # The settings cannot tell equal headers apart.
    can_choose = len({column_flag(header).casefold() for header in headers}) > 1
    flag = _OR_FLAG.to(language).format(column_flag(headers[-1])) if can_choose else ""
    return _TWINS.to(language).format(headers=quoted(headers), label=label.to(language), flag=flag)
