"""The top of a table: title rows, the header and a row of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.header_matching import Field, Match, Matcher
from flows.tables.messages import file_warning
from flows.tables.reading import ReadOptions
from schemas.column import Column
from schemas.results import RESULT_COLUMNS
from schemas.text import Language, Text
from schemas.units import Unit, find_unit, unit_names

HEAD_ROWS = 100
"""How far down the header may stand."""

Row = tuple[int, list[str]]
"""The line that the user sees, and its stripped cells."""

_NUMBER = re.compile(r"[+-]?\d[\d.,' ]*")
_NO_UNIT = re.compile(r"[\s\[\]()\-–—:=/]*")
_CAPTION = re.compile(r"\W*(?:unit|einheit|jednostk|te(?:x|ks)t|string)", re.IGNORECASE)
_NEAR_MISS = Text(
    'The column "{header}" is not read. If it is {name}, rename it or add it to [headers] in the '
    "settings.",
    'Die Spalte "{header}" wird nicht gelesen. Falls sie {name} ist: umbenennen oder in den '
    "Einstellungen unter [headers] eintragen.",
)
_UNIT_COLUMN = re.compile(r"(?i)\b(?:units?|uom|(?:ma(?:ß|ss)|mengen)?einheit|jednostka)\b")
_UNITS_UNREAD = Text(
    'The column "{header}" is not read. If it has the unit of another column, write that unit in '
    "the other's header or cells.",
    'Die Spalte "{header}" wird nicht gelesen. Falls sie die Einheit einer anderen Spalte nennt: '
    "diese in deren Überschrift oder Zellen schreiben.",
)


@dataclass(frozen=True)
class Heading:
    row: int | None
    headers: list[str]
    matches: list[Match | None]
    titles: Sequence[Row] = ()
    units: Row | None = None

    @property
    def score(self) -> int:
        return len({match.column.name for match in self.matches if match})

    @property
    def last_row(self) -> int:
        return self.units[0] if self.units else self.row or 0

    def lacks(self, matcher: Matcher) -> list[str]:
        """The required columns that are not there."""
        found = {match.column.name for match in self.matches if match}
        return [c.name for c in matcher.columns.values() if c.required and c.name not in found]

    def is_convincing(self, matcher: Matcher) -> bool:
        return self.score > 2 and not self.lacks(matcher)


def find_heading(rows: Sequence[Row], matcher: Matcher) -> Heading:
    """The first of `rows` that names the most of our columns, with what stands around it."""
    filled = [(row, cells) for row, cells in rows if any(cells)]
    best, place = Heading(None, [], []), 0
    for position, (row, cells) in enumerate(filled):
        heading = Heading(row, cells, matcher.match_all(cells[: size_limits.COLUMNS + 1]))
        if position and heading.score > 1:
            heading = _under_groups(heading, filled[position - 1][1], matcher)
        if heading.score > best.score or best.row is None:
            best, place = heading, position
        # The next row may be the lower half of the header.
        if best.is_convincing(matcher) and position > place:
            break
    below = [row for row in filled[place + 1 :] if not all(map(_NO_UNIT.fullmatch, row[1]))]
    units = below[0] if below and _holds_units(below[0][1], best) else None
    return Heading(best.row, best.headers, best.matches, filled[:place], units)


def _under_groups(heading: Heading, above: list[str], matcher: Matcher) -> Heading:
    """A header of two rows: under "Load", "Peak torque" is the load's and not the motor's."""
    upper = [" ".join(cell.split()) for cell in above] + [""] * len(heading.headers)
    headers, matches = list(heading.headers), list(heading.matches)
    # Cells that span both rows have their text in the upper one.
    spans = set(heading.lacks(matcher)) & {m.column.name for m in map(matcher.match, upper) if m}
    group = ""
    for position, header in enumerate(headers[: len(matches)]):
        group = upper[position] or group
        if not header and spans:
            headers[position], matches[position] = upper[position], matcher.match(upper[position])
        elif header and group and not matcher.is_in_settings(header):
            own, joint = matches[position], matcher.match(f"{group} {header}")
            if joint and not matcher.match(group) and not (own and own.column is joint.column):
                headers[position], matches[position] = f"{group} {header}", joint
    return Heading(heading.row, headers, matches)


def _our_cells(cells: list[str], heading: Heading) -> list[tuple[Column, str]]:
    """The cells under our columns that say something. A merged header repeats itself."""
    return [
        (match.column, cell)
        for match, header, cell in zip(heading.matches, heading.headers, cells, strict=False)
        if match and cell != header and not _NO_UNIT.fullmatch(cell)
    ]


def _holds_units(cells: list[str], heading: Heading) -> bool:
    ours = _our_cells(cells, heading)
    figures = [(column, cell) for column, cell in ours if column.unit]
    known = [cell for column, cell in figures if find_unit(cell, column.unit)]
    if any(cell[0].isdigit() and cell not in known for _, cell in figures):
        return False
    if any(c.required and c.dtype is pl.String and not _CAPTION.match(cell) for c, cell in ours):
        return len(known) > max(1, len(figures) / 2)  # It may be an axis with a slip in a cell.
    return bool(known) or len(figures) > 1


def _looks_like_data(cells: list[str], heading: Heading) -> bool:
    ours = _our_cells(cells, heading)
    figures = [cell for column, cell in ours if column.unit and _NUMBER.fullmatch(cell)]
    return bool(figures) and sum(column.required for column, _ in ours) > 1


def fields_of(
    source: Path | str, heading: Heading, matcher: Matcher, options: ReadOptions
) -> list[Field]:
    """What each column of the file is. Refuses a heading that leaves this in doubt."""
    size_limits.hold(
        source,
        len(heading.headers),
        size_limits.COLUMNS,
        "columns",
        "Delete those that you do not need.",
    )
    place = f"{source}, line {heading.row}" if heading.row else str(source)
    _require_columns(source, place, heading, matcher, options)
    for row, cells in heading.titles:
        if _looks_like_data(cells, heading):
            raise AuditError(
                f"{source}, line {row} looks like data, but stands above the header in line "
                f"{heading.row}. Move the header to the top."
            )
    units = dict(enumerate(heading.units[1])) if heading.units else {}
    fields = []
    taken: dict[str, str] = {}
    for position, (header, match) in enumerate(zip(heading.headers, heading.matches, strict=True)):
        if match is None:
            fields.append(Field(str(position), header))
            continue
        name = match.column.name
        if name in taken:
            raise AuditError(
                f'{place}: the columns "{taken[name]}" and "{header}" both mean {name}. Rename or '
                'delete one, or keep it as your own with "its header" = "" under [headers] in '
                "the settings."
            )
        taken[name] = header
        unit = _unit(place, header, match, units.get(position, ""), options)
        fields.append(Field(str(position), header, match.column, unit))
    return fields


def _require_columns(
    source: Path | str, place: str, heading: Heading, matcher: Matcher, options: ReadOptions
) -> None:
    if heading.row is None and not heading.headers:
        raise AuditError(f"{source} is empty. Export it again, with a header and rows.")
    lacking = [name for name in heading.lacks(matcher) if name not in options.defaults]
    if not lacking and heading.score:
        return
    unread = [
        h for h, match in zip(heading.headers, heading.matches, strict=True) if h and not match
    ]
    columns = [matcher.columns[name] for name in lacking]
    near = [f' Is "{h}" {c.name}?' for h in unread if (c := matcher.likely(h, columns))]
    found = ", ".join(f'"{header[:40]}"' for header in unread[:6])
    hint = near[0] if near else f" Not recognised: {found}." if found else ""
    fill = "".join(f" or --set {c.name}=VALUE for all rows," for c in columns if c.words)
    raise AuditError(
        f"{place if heading.score else source} has no column for {' and '.join(lacking)}.{hint} "
        f"Add or rename the column,{fill} or name your header under [headers] in the settings."
    )


def _unit(place: str, header: str, match: Match, below: str, options: ReadOptions) -> Unit | None:
    column = match.column
    if column.dtype is not pl.Float64:
        return None
    stated = [text for text in (*match.units, below) if text != header]
    stated = [text for text in stated if not _NO_UNIT.fullmatch(text)]
    if not stated and column.name in options.units:
        stated = [options.units[column.name]]
    units = {text: find_unit(text, column.unit) for text in stated}
    for text, unit in units.items():
        if unit is None:
            cure = f"Write one of {unit_names(column.unit)}" if column.unit else "Remove it"
            raise AuditError(
                f'{place}: "{text}" in the column "{header}" is no unit of {column.name}. {cure}, '
                "or name the whole header under [headers] in the settings."
            )
    if len({(f"{unit.factor:.9e}", unit.offset) for unit in units.values() if unit}) > 1:
        raise AuditError(
            f'{place}: the column "{header}" has two units, {" and ".join(units)}. Keep the right '
            f'one, as in "{column.label.en} [{stated[-1]}]".'
        )
    return next(iter(units.values()), None)


def near_misses(
    fields: Sequence[Field], row: int | None, matcher: Matcher, language: Language
) -> list[pl.DataFrame]:
    """A warning for each of the user's columns that may be one of ours, or hold its units."""
    present = {field.column for field in fields}
    # A second temperature, such as the highest, may be the one that counts.
    absent = [c for c in matcher.columns.values() if c not in present or c.name == "ambient_temp_c"]
    own = [
        f.header
        for f in fields
        if f.header and not f.column and not matcher.is_in_settings(f.header)
    ]
    if set(own) & {"verdict", *RESULT_COLUMNS["verdict"].label}:
        # Our own results, read back.
        results = {text for c in RESULT_COLUMNS.values() for text in (c.name, *c.label)}
        own = [header for header in own if header.split(" [")[0] not in results]
    warnings = []
    for header in own:
        if _UNIT_COLUMN.search(header):
            message = _UNITS_UNREAD.to(language).format(header=header)
        elif column := matcher.likely(header, absent):
            message = _NEAR_MISS.to(language).format(header=header, name=column.name)
        else:
            continue
        warnings.append(file_warning(message, row, header))
    return warnings
