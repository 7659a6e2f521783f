"""A header as the words in which headers are compared."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

from schemas.word_files import rows_of

LONGEST_HEADER = 200
_LETTERS = str.maketrans({"ł": "l", "ø": " ", "⌀": " ", "∅": " ", "δ": "delta", "#": " nr "})
# Words that vary from list to list, each with the one form in which they are compared.
# They apply in their order. German compounds are split, so that their parts compare in any order.
_FORMS = {re.compile(pattern): form for pattern, form in rows_of("header_forms.csv")}
BRACKET = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_LAST_UNIT = re.compile(r" (?:in |w )?(?:kg|lbs?|hz)$")


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    """
    >>> words_of("max. Antriebsdrehmoment"), words_of("Anlaeufe") == words_of("ANLÄUFE")
    (('max', 'antrieb', 'moment'), True)
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    text = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    text = re.sub(r"[\W_]+", " ", re.sub("[\u0300-\u036f\u00ad\u200b]", "", text))
    for pattern, form in _FORMS.items():
        text = pattern.sub(form, text)
    return tuple(text.split())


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
