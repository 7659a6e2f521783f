"""Which of our columns a header names, and in which unit."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import polars as pl

from flows.tables.headers.header_words import BRACKET, LONGEST_HEADER, key_of, spaced, words_of
from schemas.axes import AXIS_COLUMNS
from schemas.column import Column
from schemas.header_spellings import LOOSE_HEADERS, PLAIN_HEADERS
from schemas.units import NEVER_ASSUMED, Unit, find_unit

_UNIT_START = re.compile(r"(?<=[\s_,/:-])(?=\S)|(?=[/°])")
_UNIT_ENDING = re.compile(r"_(?:nm_per_rad|n_per_mm|per_min|nm|kw|rpm|kgm2|kg|mm|deg|arcmin|hz|c)$")
# Remarks in brackets that change nothing.
_ASIDES = {"measured", "actual", "gemessen", "ist", "zmierzona", "zmierzone", "optional"}
_GLUED_HP = re.compile(r"(?i)hp$")
# Within a header, these are words rather than units.
_NO_UNITS = ("in", "min", "st", "um")


_LOOSE = {words_of(header) for header in LOOSE_HEADERS}


def _is_loose(header: str) -> bool:
    return words_of(header) in _LOOSE or words_of(BRACKET.sub(" ", header)) in _LOOSE


def _keys(words: Iterable[str]) -> tuple[str, str]:
    """Two ways to compare: without spaces, and in any order."""
    listed = list(words)
    return "".join(listed), "".join(sorted(listed))


@cache
def names_of(column: Column) -> tuple[str, ...]:
    stem = _UNIT_ENDING.sub("", column.name) if column.unit else column.name
    return (stem, *column.label, *column.aliases, *PLAIN_HEADERS.get(column.name, ()))


@dataclass(frozen=True)
class HeaderMatch:
    column: Column
    units: tuple[str, ...] = ()
    """What the header says of the unit, as written. It may be no unit that we know."""
    is_tentative: bool = False
    """The column stays the user's own, and its cells decide whether it is read as well."""
    is_by_unit: bool = False
    """Nothing but its unit speaks for it."""
    likely_unit: str | None = None
    """For a header from the settings: a unit that it may name, as "HP" in "HP of pump"."""
    unknown_notes: tuple[str, ...] = ()
    """For a header from the settings that names no unit that we know: what its brackets hold."""


class Matcher:
    """Matches names, labels, aliases and the site's own headers."""

    def __init__(
        self,
        columns: Mapping[str, Column],
        site_headers: Mapping[str, str],
        defaults: Iterable[str] = (),
    ) -> None:
        self.columns = columns
        self.with_default = frozenset(defaults)
        self.reads_axis_list = AXIS_COLUMNS.keys() == columns.keys()
        """Only there do the settings apply, so that a message can offer them as the cure."""
        self.needs_motor = self.reads_axis_list and columns["axis_id"].required
        """False for a list that is only joined to the axes."""
        # A later entry wins, so plain headers come first.
        self._index = {
            key: column
            for column in sorted(columns.values(), key=lambda c: c.name not in PLAIN_HEADERS)
            for name in names_of(column)
            for key in _keys(words_of(name))
        }
        self._exact = {"".join(words_of(name)): column for name, column in columns.items()}
        # None keeps a header as the user's own.
        self._site = {key_of(header): columns.get(name) for header, name in site_headers.items()}

    def match_all(self, headers: Sequence[str]) -> list[HeaderMatch | None]:
        """Of several headers for one column, those with the best claim keep it."""
        matches = [self.match(header) for header in headers]
        claims = [self._claim(header) for header in headers]
        best: dict[Column, int] = {}
        for match, claim in zip(matches, claims, strict=True):
            if match:
                best[match.column] = max(claim, best.get(match.column, 0))
        # A power in another unit is no rival, since it may fill the rows that lack the first.
        powers = {power_unit(m) for m in matches if m and m.column.name == "motor_power_kw"}
        if len(powers) > 1:
            best[self.columns["motor_power_kw"]] = min(1, best[self.columns["motor_power_kw"]])
        return [
            None if match and claim < best[match.column] else match
            for match, claim in zip(matches, claims, strict=True)
        ]

    def _claim(self, header: str) -> int:
        """The settings come first. Beside "Coupling", the loose "Coupling type" gives way."""
        if self.is_in_settings(header):
            return 3 if key_of(header) in self._site else 2
        return 0 if _is_loose(header) else 1

    def match(self, header: str) -> HeaderMatch | None:
        match = self._match(header)
        if match is None or header.casefold() == match.column.name or self.is_in_settings(header):
            return match
        # "Motor class" may as well be the efficiency class, and bare "Partidas" the order's items.
        lacks_unit = match.column.unit in NEVER_ASSUMED and not match.units
        is_plain = match.column.name in PLAIN_HEADERS or (lacks_unit and _is_loose(header))
        return replace(match, is_tentative=is_plain)

    def _match(self, header: str) -> HeaderMatch | None:
        if header in self.columns and not self._site:
            return self._named(self.columns[header])
        if len(header) > LONGEST_HEADER or not any(map(str.isalpha, header)):
            return None
        name = BRACKET.sub(" ", header)
        notes = _notes(header)
        if key_of(header) in self._site:
            column = self._site[key_of(header)]
            return mapped(header, column) if column else None
        if notes and (column := self._site.get(key_of(name))) and column.unit:
            return mapped(header, column)
        # "Peak torque (load) [Nm]": the bracket is part of the name.
        for kept in notes:
            column = self._column(words_of(f"{name} {kept}")) if words_of(kept) else None
            if column and not find_unit(kept, column.unit):
                return self._with_notes(HeaderMatch(column), tuple(n for n in notes if n != kept))
        if (key := "".join(words_of(name))) in self._exact and key not in self._site:
            return self._with_notes(self._named(self._exact[key]), notes)
        for start, unit in ((name, None), *_endings(name)):
            column = self._column(words_of(start))
            if column and (unit is None or (column.unit and find_unit(unit, column.unit))):
                return self._with_notes(HeaderMatch(column, (unit,) if unit else ()), notes)
        return None

    def is_in_settings(self, header: str) -> bool:
        texts = (header, BRACKET.sub(" ", header))
        return bool(self._site) and any(key_of(text) in self._site for text in texts)

    @staticmethod
    def _named(column: Column) -> HeaderMatch:
        """Our own names carry their unit."""
        return HeaderMatch(column, (column.unit,) if column.unit else ())

    def _column(self, words: tuple[str, ...]) -> Column | None:
        if (key := "".join(words)) in self._site:
            return self._site[key]
        if column := self._look_up(words):
            return column
        column = self._look_up(word for word in words if word != "diameter")
        if column and column.unit == "mm":
            return column
        # A name and its symbol, as in "Nennmoment T_AN".
        for cut in range(1, len(words)):
            if (column := self._look_up(words[:cut])) and column is self._look_up(words[cut:]):
                return column
        return None

    def _look_up(self, words: Iterable[str]) -> Column | None:
        joined, ordered = _keys(words)
        return self._index.get(joined) or self._index.get(ordered)

    def _with_notes(self, match: HeaderMatch, notes: tuple[str, ...]) -> HeaderMatch | None:
        column = match.column
        notes = tuple(note for note in notes if self._look_up(words_of(note)) is not column)
        if column.dtype is pl.Float64:
            return HeaderMatch(column, (*match.units, *notes))
        # "Keyway (yes/no)" lists its words. "Coupling (spare)" may be another column.
        is_free_text = column.dtype is pl.String and not column.words
        return None if is_free_text and set(notes) - {"-"} else match


def power_unit(match: HeaderMatch) -> str:
    """The name of the unit in which a power is given. With none, it is kW."""
    units = (find_unit(text, "kW") for text in match.units)
    return next((unit.name for unit in units if unit), "kW")


def _notes(header: str) -> tuple[str, ...]:
    """What the brackets hold, less the remarks that change nothing."""
    notes = ("".join(found).strip() for found in BRACKET.findall(header))
    return tuple(note for note in notes if note and note.lower() not in _ASIDES)


@lru_cache(maxsize=4096)
def mapped(header: str, column: Column) -> HeaderMatch:
    """The header as this column, whatever its words, with any unit that it names.

    >>> [mapped(text, AXIS_COLUMNS["motor_power_kw"]).units for text in ("PumpHP", "Pumps")]
    [('HP',), ()]
    """
    if not column.unit:
        return HeaderMatch(column)

    def known(texts: Iterable[str]) -> list[str]:
        return [text for text in texts if find_unit(text, column.unit)]

    notes, name = _notes(header), BRACKET.sub(" ", header).strip()
    endings = [unit for text in (header, name) for _, unit in _endings(text)]
    glued = [unit for _, unit in _endings(_GLUED_HP.sub(r" \g<0>", spaced(name)))]
    # One letter, or "in", may as well be part of the name.
    clear = [text for text in (name, *glued) if len(text) > 1 and text.lower() != "in"]
    if stated := known([*notes, *endings, *clear]):
        return HeaderMatch(column, (stated[0],))
    words = [
        word for word in re.findall(r"[^\W\d_]{2,}", spaced(name)) if word.lower() not in _NO_UNITS
    ]
    likely = known([*glued, *words])
    return HeaderMatch(column, likely_unit=likely[0] if likely else None, unknown_notes=notes)


def _endings(name: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a header into a name and a unit, the longest unit first."""
    name = name.strip()
    for found in _UNIT_START.finditer(name):
        start, unit = name[: found.start()], name[found.start() :]
        yield start, unit
        if (bare := unit.lstrip("/ ")) not in (unit, ""):
            yield start, bare


@dataclass(frozen=True)
class FileColumn:
    """One column of a file."""

    key: str
    """Its name in a batch of cells: its position, since headers may repeat or be empty."""
    header: str
    column: Column | None = None
    unit: Unit | None = None
    """None if neither the file nor the settings name one."""
