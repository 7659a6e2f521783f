"""A header as the words in which headers are compared."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

from schemas.word_files import rows_of

LONGEST_HEADER = 200
_LETTERS = str.maketrans(
    {"ł": "l", "ø": " ", "⌀": " ", "∅": " ", "δ": "delta", "#": " nr ", "%": " pct "}
)
# Words that vary from list to list, each with the one form in which they are compared.
# They apply in their order. German compounds are split, so that their parts compare in any order.
_FORMS = {re.compile(pattern): form for pattern, form in rows_of("header_forms.csv")}
BRACKET = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
# A small letter before a capital starts a new word, as in "PumpHP", but not within "kW".
_WORD_START = re.compile(r"(?<=[a-z]{2})(?=kW|(?!(?<=k)W)[A-Z])")
_LAST_UNIT = re.compile(r" (?:in |w )?(?:kg|lbs?|hz)$")


def spaced(text: str) -> str:
    """
    >>> spaced("PumpHP"), spaced("MotorkW")
    ('Pump HP', 'Motor kW')
    """
    return _WORD_START.sub(" ", text)


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    """
    >>> words_of("max. Antriebsdrehmoment"), words_of("Anlaeufe") == words_of("ANLÄUFE")
    (('max', 'antrieb', 'moment'), True)
    """
    text = unicodedata.normalize("NFKD", spaced(text)).casefold().translate(_LETTERS)
    text = re.sub(r"[\W_]+", " ", re.sub("[\u0300-\u036f\u00ad\u200b]", "", text))
    for pattern, form in _FORMS.items():
        text = pattern.sub(form, text)
    return tuple(text.split())


def key_of(header: str) -> str:
    """Headers with the same key are one to the settings."""
    return "".join(words_of(header[:LONGEST_HEADER]))


def is_named_by(header: str, setting: str) -> bool:
    """The settings may name a header whole, or without its brackets."""
    keys = (key_of(header), key_of(BRACKET.sub(" ", header[:LONGEST_HEADER])))
    return key_of(setting) in keys and bool(key_of(setting))


@cache
def _pattern(topic: str) -> re.Pattern[str]:
    rows = rows_of("header_patterns.csv")
    return re.compile("|".join(pattern for says, pattern in rows if says == topic))


def speaks_of(header: str, *topics: str) -> bool:
    """Whether the header has words of one of the topics in header_patterns.csv.

    >>> speaks_of("Abtriebsdrehzahl", "speed"), speaks_of("Tempo partida", "temperature")
    (True, False)
    """
    words = " ".join(words_of(header[:LONGEST_HEADER]))
    return any(_pattern(topic).search(words) for topic in topics)


def without_remarks(header: str) -> str:
    """The header's words, less those that change nothing, such as "installed"."""
    return _pattern("remark").sub(" ", " ".join(words_of(header[:LONGEST_HEADER])))


@lru_cache(maxsize=8192)
def _bare_key(text: str) -> str:
    words = words_of(BRACKET.sub(" ", text[:LONGEST_HEADER]))
    return _LAST_UNIT.sub("", " ".join(words)).replace(" ", "")


@cache
def _places(spellings: Sequence[str]) -> dict[str, int]:
    return {_bare_key(text): place for place, text in reversed(list(enumerate(spellings)))}


def place_among(header: str, spellings: tuple[str, ...]) -> int | None:
    """Which of `spellings` the header is, without brackets or a unit of mass or frequency."""
    return _places(spellings).get(_bare_key(header))


def is_among(header: str, spellings: tuple[str, ...]) -> bool:
    return place_among(header, spellings) is not None
