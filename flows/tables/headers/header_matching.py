"""Which of our columns a header names, and in which unit."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from flows.tables.headers.header_words import BRACKET, LONGEST_HEADER, words_of
from schemas.column import Column
from schemas.header_spellings import LOOSE_HEADERS, PLAIN_HEADERS
from schemas.units import Unit, find_unit

_UNIT_START = re.compile(r"(?<=[\s_,/:-])(?=\S)|(?=[/°])")
_UNIT_ENDING = re.compile(r"_(?:nm_per_rad|n_per_mm|per_min|nm|kw|rpm|kgm2|kg|mm|deg|arcmin|hz|c)$")
# Remarks in brackets that change nothing.
_ASIDES = {"measured", "actual", "gemessen", "ist", "zmierzona", "zmierzone", "optional"}


_LOOSE = {words_of(header) for header in LOOSE_HEADERS}


def _is_loose(header: str) -> bool:
    return words_of(header) in _LOOSE or words_of(BRACKET.sub(" ", header)) in _LOOSE


def _keys(words: Iterable[str]) -> tuple[str, str]:
    """Two ways to compare: without spaces, and in any order."""
    listed = list(words)
    return "".join(listed), "".join(sorted(listed))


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
        # A later entry wins, so plain headers come first.
        self._index = {
            key: column
            for column in sorted(columns.values(), key=lambda c: c.name not in PLAIN_HEADERS)
            for name in names_of(column)
            for key in _keys(words_of(name))
        }
        self._exact = {"".join(words_of(name)): column for name, column in columns.items()}
        # None keeps a header as the user's own.
        self._site = {
            "".join(words_of(header)): columns.get(name) for header, name in site_headers.items()
        }

    def match_all(self, headers: Sequence[str]) -> list[HeaderMatch | None]:
        """A loose name gives way: beside "Coupling", "Coupling type" is the user's own column."""
        matches = [self.match(header) for header in headers]
        is_loose = [
            bool(match) and _is_loose(header) and not self.is_in_settings(header)
            for header, match in zip(headers, matches, strict=True)
        ]
        firm = {m.column for m, loose in zip(matches, is_loose, strict=True) if m and not loose}
        return [
            None if match and loose and match.column in firm else match
            for match, loose in zip(matches, is_loose, strict=True)
        ]

    def match(self, header: str) -> HeaderMatch | None:
        match = self._match(header)
        if match is None or match.column.name not in PLAIN_HEADERS:
            return match
        # "Motor class" may as well be the efficiency class.
        is_certain = header.casefold() == match.column.name or self.is_in_settings(header)
        return match if is_certain else replace(match, is_tentative=True)

    def _match(self, header: str) -> HeaderMatch | None:
        if header in self.columns and not self._site:
            return self._named(self.columns[header])
        if len(header) > LONGEST_HEADER or not any(map(str.isalpha, header)):
            return None
        name = BRACKET.sub(" ", header)
        notes = tuple(
            note
            for found in BRACKET.findall(header)
            if (note := "".join(found).strip()) and note.lower() not in _ASIDES
        )
        if (whole := "".join(words_of(header))) in self._site:
            column = self._site[whole]
            return (
                HeaderMatch(column, self._stated_units(header, notes, column)) if column else None
            )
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
        return bool(self._site) and any("".join(words_of(text)) in self._site for text in texts)

    @staticmethod
    def _named(column: Column) -> HeaderMatch:
        """Our own names carry their unit."""
        return HeaderMatch(column, (column.unit,) if column.unit else ())

    @staticmethod
    def _stated_units(header: str, notes: tuple[str, ...], column: Column) -> tuple[str, ...]:
        endings = (unit for _, unit in _endings(header))
        known = (
            text for text in (*notes, *endings) if column.unit and find_unit(text, column.unit)
        )
        return tuple(known)[:1]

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
