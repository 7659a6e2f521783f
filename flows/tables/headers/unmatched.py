"""What to say about headers that match nothing: a hint, or a refusal with settings to paste."""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables.headers.header_matching import FileColumn, Matcher, names_of
from flows.tables.headers.header_words import BRACKET, LONGEST_HEADER, is_among, words_of
from flows.tables.headers.look_alikes import are_our_results
from flows.tables.headers.table_top import Heading
from flows.tables.messages import file_warning
from schemas.column import Column
from schemas.header_spellings import MOTOR_DATA, PLAIN_HEADERS, SERVICE_FACTOR, spelt
from schemas.labels import labelled
from schemas.results import RESULT_COLUMNS
from schemas.text import Language, Text
from schemas.units import find_unit

# Words that are too vague to match but must not pass in silence, and how our names for them end.
_VAGUE = {
    r"speed|drehzahl|predkosc|obroty|\brpm\b": "_speed_rpm",
    r"torqu|moment\b|^t ?(?:max|l?n)$": "_torque_nm",
    r"\bj\b": "_kgm2",
    r"\btemp(?!l)|temp\b|^t ?(?:u|amb|max)$": "_c",
    r"shaft|welle|\bwal(?:u|ek|ka)?\b|zapfen|bohrung|\bbore\b": "_shaft_mm",
    r"align|versatz|offset|verlagerung|flucht|wspolosiow|^radial$|^axial$": "_misalignment_mm",
    r"\bratio\b|^i$|setzung\b|przelozenie": "_ratio",
    r"weight|gewicht|ciezar|waga|\bmas[as]\b|masse\b": "_kg",
    r"\bstart(?:s|y|ow|ing)\b|anlauf|schalt(?:spiel|ung)|zalacz|rozruch|cycles": "_per_min",
    r"fa[ck]tor|wspolczynnik": "_factor",
    r"shock|stoss|udar": "shock",
    r"sprzegl": "coupling",
    r"lange\b|length|dlugosc": "max_length_mm",
}
_SIMILAR, _MISSPELT = 80, 90
_NEVER_HINTED = (
    MOTOR_DATA
    + SERVICE_FACTOR
    + spelt("axis_id", "motor_list")
    + spelt("application", "motor_list")
)
_MOST_HEADERS_SHOWN = 40
_NEAR_MISS = Text(
    'The column "{header}" is not read. If it is {name}, rename it or add it to [headers] in the '
    "settings.",
    'Die Spalte "{header}" wird nicht gelesen. Falls sie {name} ist: umbenennen oder in den '
    "Einstellungen unter [headers] eintragen.",
)
_GUESSED = Text(
    'The column "{header}" is read as {label}, going by its unit. Confirm it with "{header}" = '
    '"{name}" under [headers] in the settings, or keep it as your own with "".',
    'Die Spalte "{header}" wird nach ihrer Einheit als {label} gelesen. In den Einstellungen unter '
    '[headers] mit "{header}" = "{name}" bestätigen oder mit "" als eigene Spalte behalten.',
)
_UNIT_COLUMN = re.compile(r"(?i)\b(?:units?|uom|(?:ma(?:ß|ss)|mengen)?einheit|jednostka)\b")
_UNITS_UNREAD = Text(
    'The column "{header}" is not read. If it has the unit of another column, write that unit in '
    "the other's header or cells.",
    'Die Spalte "{header}" wird nicht gelesen. Falls sie die Einheit einer anderen Spalte nennt: '
    "diese in deren Überschrift oder Zellen schreiben.",
)


def _likely(header: str, absent: Iterable[Column]) -> Column | None:
    """Of the columns that a file lacks, the one that `header` may have meant."""
    from rapidfuzz import fuzz

    words = words_of(BRACKET.sub(" ", header[:LONGEST_HEADER]))
    key = "".join(words)
    notes = ["".join(found) for found in BRACKET.findall(header[:LONGEST_HEADER])]
    vague = tuple(end for terms, end in _VAGUE.items() if re.search(terms, " ".join(words)))
    scores = {}
    for column in absent:
        names = ["".join(words_of(name)) for name in (column.name, *names_of(column))]
        score = max(fuzz.ratio(key, name) for name in names)
        if column.name in PLAIN_HEADERS:
            # Their many short spellings resemble too much.
            if fuzz.ratio(key, names[0]) >= _MISSPELT:
                scores[column] = score
        elif (
            (score >= _SIMILAR and len(key) > 3 and f"j{key}" not in names)
            or key in names
            or any(len(name) > 5 and name in key for name in names)
            or column.name.endswith(vague)
            or (column.unit not in (None, "mm") and any(find_unit(n, column.unit) for n in notes))
        ):
            scores[column] = score
    return max(scores, key=scores.__getitem__, default=None)


def near_misses(heading: Heading, matcher: Matcher, language: Language) -> list[pl.DataFrame]:
    """A warning for each of the user's columns that may be one of ours, or hold its units."""
    present = {match.column for match in heading.matches if match}
    # A second temperature, such as the highest, may be the one that counts.
    absent = [c for c in matcher.columns.values() if c not in present or c.name == "ambient_temp_c"]
    own = [header for header in _unmatched(heading) if not matcher.is_in_settings(header)]
    if "axis_id" in matcher.columns:
        own = [header for header in own if not is_among(header, _NEVER_HINTED)]
    if are_our_results(own):
        results = {text for c in RESULT_COLUMNS.values() for text in (c.name, *c.label)}
        own = [header for header in own if header.split(" [")[0] not in results]
    warnings = []
    for header in own:
        if _UNIT_COLUMN.search(header):
            message = _UNITS_UNREAD.to(language).format(header=header)
        elif column := _likely(header, absent):
            message = _NEAR_MISS.to(language).format(
                header=header, name=labelled(column).to(language)
            )
        else:
            continue
        warnings.append(file_warning(message, heading.row, header))
    return warnings


def guessed_columns(
    heading: Heading, fields: Sequence[FileColumn], language: Language
) -> list[pl.DataFrame]:
    """Say so where a power or speed is read on little more than its unit."""
    return [
        file_warning(
            _GUESSED.to(language).format(
                header=field.header,
                name=field.column.name,
                label=labelled(field.column).to(language),
            ),
            heading.row,
            field.header,
        )
        for field, match in zip(fields, heading.matches, strict=True)
        if match and field.column and field.column.unit in ("kW", "rpm")
        if match.is_by_unit or (match.is_tentative and heading.is_full)
    ]


def _unmatched(heading: Heading) -> list[str]:
    pairs = zip(heading.headers, heading.matches, strict=False)
    return [header for header, match in pairs if header and not match]


def require_columns(
    source: Path | str, sheet: str | None, heading: Heading, matcher: Matcher
) -> None:
    if heading.row is None and not heading.headers:
        raise AuditError(f"{source} is empty. Export it again, with a header and rows.")
    lacking = [name for name in heading.lacks(matcher) if name not in matcher.with_default]
    if not lacking and heading.score:
        return
    unread, columns = _unmatched(heading), [matcher.columns[name] for name in lacking]
    near = [f' Is "{h}" {labelled(c).en}?' for h in unread if (c := _likely(h, columns))]
    found = ", ".join(f'"{header[:40]}"' for header in unread[:6])
    hint = near[0] if near else f" Not recognised: {found}." if found else ""
    place = place_of_header(source, sheet, heading.row if heading.score else None)
    wanted = " and ".join(labelled(column).en for column in columns)
    what = f"no column for {wanted}" if lacking else "no column that we know"
    raise AuditError(
        f"{place} has {what}.{hint} Add or rename the column."
        + settings_to_paste(
            unread, matcher.columns.values() if "axis_id" in matcher.columns else ()
        )
    )


def place_of_header(source: Path | str, sheet: str | None, row: int | None) -> str:
    return f"{source}" + (f', sheet "{sheet}"' if sheet else "") + (f", line {row}" if row else "")


def settings_to_paste(headers: Sequence[str], columns: Iterable[Column]) -> str:
    """The end of a refusal. A guess stands only in a comment, so that none is pasted unseen."""
    columns = list(columns)
    # The settings tell headers apart by their words.
    distinct = {"".join(words_of(h)): h for h in headers if len(h) <= LONGEST_HEADER}
    if not (distinct and columns):
        return ""
    lines = []
    for header in list(distinct.values())[:_MOST_HEADERS_SHOWN]:
        guess = None if is_among(header, MOTOR_DATA) else _likely(header, columns)
        quoted = json.dumps(header, ensure_ascii=False).replace("\x7f", "")
        lines.append(f'{quoted} = ""' + (f"  # {guess.name}?" if guess else ""))
    return (
        " Or save these lines as settings.toml, write our column between the empty quotes, and "
        "run again with --settings settings.toml\n\n"
        "# Enough for a row: motor_power_kw with rated_speed_rpm, or motor_type_code, or\n"
        "# motor_rated_torque_nm. Add axis_id and coupling, if the list has them.\n"
        "[headers]\n" + "\n".join(lines)
    )
