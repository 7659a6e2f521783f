"""Which of our columns a header names, and in which unit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import polars as pl

from schemas.column import Column
from schemas.synonyms import LOOSE_HEADERS
from schemas.units import Unit, find_unit

_LONGEST_HEADER = 200
_LETTERS = str.maketrans({"ł": "l", "ø": " ", "⌀": " ", "∅": " ", "δ": "delta", "#": " nr "})
# Words that vary from list to list, each with the one form in which they are compared.
_FORMS = {
    re.compile(pattern): form
    for pattern, form in {
        r"(?<=[aou])e": "",
        r"(?:mass )?moment of inertia|inertia|(?:massen)?tragheit(?:smoment)?": " j ",
        r"(?:moment )?bezwladnosci?": " j ",
        r"drehmoment": "moment",
        r"\b(?:der|des|the|of|obrotow[ay]|masowy)\b": "",
        # German compounds, so that their parts compare in any order.
        r"(motor|a[bn]trieb)(?:s?seit(?:e|ig(?:e[rs]?)?)|s\b|(?<=b)s)?": r"\1 ",
        r"\bdriv(?:e|ing) side\b": "drive",
        r"\b(last|load) ?(?:seit(?:e|ig(?:e[rs]?)?)|side)\b": r"\1",
        r"wellen?": " welle ",
        r"\b(radial|axial)e[rs]?\b": r"\1",
        r"maxim(?:um|al(?:e[rs]?)?)|\bmaks(?:ymaln[aey])?\b|\b(?:largest|highest)\b": " max ",
        r"minim(?:um|al(?:e[rs]?|n[aey])?)|\b(?:smallest|lowest)\b": " min ",
        r"temperatur[ea]?": "temp",
        r"\b(?:number|numer|no)\b|nummer\b": " nr",
        r"\b(?:diam?|durchm|srednica)\b|diameter|durchmesser": " diameter ",
    }.items()
}
_BRACKET = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_UNIT_START = re.compile(r"(?<=[\s_,/:-])(?=\S)|(?=[/°])")
_UNIT_ENDING = re.compile(r"_(?:nm_per_rad|n_per_mm|per_min|nm|kw|rpm|kgm2|kg|mm|deg|arcmin|hz|c)$")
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
# Remarks in brackets that change nothing.
_ASIDES = {"measured", "actual", "gemessen", "ist", "zmierzona", "zmierzone", "optional"}
_SIMILAR = 80


@lru_cache(maxsize=8192)
def _words(text: str) -> tuple[str, ...]:
    """
    >>> _words("max. Antriebsdrehmoment"), _words("Anlaeufe") == _words("ANLÄUFE")
    (('max', 'antrieb', 'moment'), True)
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    text = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    text = re.sub(r"[\W_]+", " ", re.sub("[\u0300-\u036f\u00ad\u200b]", "", text))
    for pattern, form in _FORMS.items():
        text = pattern.sub(form, text)
    return tuple(text.split())


_LOOSE = {_words(header) for header in LOOSE_HEADERS}


def _is_loose(header: str) -> bool:
    return _words(header) in _LOOSE or _words(_BRACKET.sub(" ", header)) in _LOOSE


def _keys(words: Iterable[str]) -> tuple[str, str]:
    """Two ways to compare: without spaces, and in any order."""
    listed = list(words)
    return "".join(listed), "".join(sorted(listed))


def _names(column: Column) -> tuple[str, ...]:
    stem = _UNIT_ENDING.sub("", column.name) if column.unit else column.name
    return (stem, *column.label, *column.aliases)


@dataclass(frozen=True)
class Match:
    column: Column
    units: tuple[str, ...] = ()
    """What the header says of the unit, as written. It may be no unit that we know."""


class Matcher:
    def __init__(self, columns: Mapping[str, Column], site_headers: Mapping[str, str]) -> None:
        self.columns = columns
        self._index = {
            key: column
            for column in columns.values()
            for name in _names(column)
            for key in _keys(_words(name))
        }
        self._exact = {"".join(_words(name)): column for name, column in columns.items()}
        # None keeps a header as the user's own.
        self._site = {
            "".join(_words(header)): columns.get(name) for header, name in site_headers.items()
        }

    def match_all(self, headers: Sequence[str]) -> list[Match | None]:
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

    def match(self, header: str) -> Match | None:
        if header in self.columns and not self._site:
            return self._named(self.columns[header])
        if len(header) > _LONGEST_HEADER or not any(map(str.isalpha, header)):
            return None
        name = _BRACKET.sub(" ", header)
        notes = tuple(
            note
            for found in _BRACKET.findall(header)
            if (note := "".join(found).strip()) and note.lower() not in _ASIDES
        )
        if (whole := "".join(_words(header))) in self._site:
            column = self._site[whole]
            return Match(column, self._stated_units(header, notes, column)) if column else None
        # "Peak torque (load) [Nm]": the bracket is part of the name.
        for kept in notes:
            column = self._column(_words(f"{name} {kept}")) if _words(kept) else None
            if column and not find_unit(kept, column.unit):
                return self._with_notes(Match(column), tuple(n for n in notes if n != kept))
        if (key := "".join(_words(name))) in self._exact and key not in self._site:
            return self._with_notes(self._named(self._exact[key]), notes)
        for start, unit in ((name, None), *_endings(name)):
            column = self._column(_words(start))
            if column and (unit is None or (column.unit and find_unit(unit, column.unit))):
                return self._with_notes(Match(column, (unit,) if unit else ()), notes)
        return None

    def is_in_settings(self, header: str) -> bool:
        return "".join(_words(header)) in self._site

    @staticmethod
    def _named(column: Column) -> Match:
        """Our own names carry their unit."""
        return Match(column, (column.unit,) if column.unit else ())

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

    def _with_notes(self, match: Match, notes: tuple[str, ...]) -> Match | None:
        column = match.column
        notes = tuple(note for note in notes if self._look_up(_words(note)) is not column)
        if column.dtype is pl.Float64:
            return Match(column, (*match.units, *notes))
        # "Keyway (yes/no)" lists its words. "Coupling (spare)" may be another column.
        is_free_text = column.dtype is pl.String and not column.words
        return None if is_free_text and set(notes) - {"-"} else match

    def likely(self, header: str, absent: Iterable[Column]) -> Column | None:
        """Of the columns that a file lacks, the one that `header` may have meant."""
        from rapidfuzz import fuzz

        words = _words(_BRACKET.sub(" ", header[:_LONGEST_HEADER]))
        key = "".join(words)
        notes = ["".join(found) for found in _BRACKET.findall(header[:_LONGEST_HEADER])]
        vague = tuple(end for terms, end in _VAGUE.items() if re.search(terms, " ".join(words)))
        scores = {}
        for column in absent:
            names = ["".join(_words(name)) for name in (column.name, *_names(column))]
            score = max(fuzz.ratio(key, name) for name in names)
            if (
                (score >= _SIMILAR and len(key) > 3 and f"j{key}" not in names)
                or key in names
                or any(len(name) > 5 and name in key for name in names)
                or column.name.endswith(vague)
                or (
                    column.unit not in (None, "mm")
                    and any(find_unit(n, column.unit) for n in notes)
                )
            ):
                scores[column] = score
        return max(scores, key=scores.__getitem__, default=None)


def _endings(name: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a header into a name and a unit, the longest unit first."""
    name = name.strip()
    for found in _UNIT_START.finditer(name):
        start, unit = name[: found.start()], name[found.start() :]
        yield start, unit
        if (bare := unit.lstrip("/ ")) not in (unit, ""):
            yield start, bare


@dataclass(frozen=True)
class Field:
    """One column of a file."""

    key: str
    """Its name in a batch of cells: its position, since headers may repeat or be empty."""
    header: str
    column: Column | None = None
    unit: Unit | None = None
    """None if neither the file nor the settings name one."""
