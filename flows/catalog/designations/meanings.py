"""What a word or a phrase says, whichever series it stands beside."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple, TypeVar

from flows.catalog.designations.spelling import BREAK, Tokens, extended
from flows.catalog.designations.vocabulary import (
    BLOCKING_ENTRIES,
    HARMLESS_ENTRIES,
    Entry,
    pattern_of,
    words_of,
)

Value = TypeVar("Value")


class Meaning(NamedTuple):
    """What a run of tokens says, beside series and size."""

    about: str
    values: Tokens = ()


NOTHING, UNKNOWN = Meaning("nothing"), Meaning("unknown")
SHORT_WORD = Meaning("unknown", ("short",))
"""An unknown word that could be a type code, were it not part of a sentence."""
# These three are also the reasons that a text gets for having no match.
OTHER_MAKER, BUILD_MISSING, AMBIGUOUS = "other_maker", "build_missing", "ambiguous"
BLOCKING = (OTHER_MAKER, BUILD_MISSING, AMBIGUOUS)
NARROWING = (
    "variant",
    "spacer",
    "hub",
    "hub_detail",
    "hub_style",
    "hub_connection",
    "backlash_free",
)


class Phrases(dict[str, Value]):
    """Meanings by `key`, which are found in a text however it is spaced. Fill it before use."""

    @cached_property
    def _sorted(self) -> list[str]:
        return [*sorted(self), "\U0010ffff"]

    def has_beginning(self, joined: str) -> bool:
        return self._sorted[bisect_left(self._sorted, joined, hi=len(self))].startswith(joined)

    def longest_at(self, text: Sequence[str], start: int, stop: int) -> tuple[int, Value] | None:
        """Where the longest phrase that begins at `start` ends, and its meaning."""
        found, joined, end = None, text[start], start + 1
        while self.has_beginning(joined):
            if joined in self:
                found = end, self[joined]
            if end == stop:
                break
            joined, end = extended(joined, text[end]), end + 1
        return found


def _meaning(entry: Entry) -> Meaning:
    about, *values = entry.meaning
    return Meaning(about, (entry.word,) if about == "hub_detail" and not values else tuple(values))


MATERIALS = {word: name for name in ("steel", "aluminium", "cast_iron") for word in words_of(name)}
MATERIALS |= dict.fromkeys(("gjl", "gjs"), "cast_iron")
_LONGEST_CODE = 3  # letters

_ENTRIES = [entry for entry in (*BLOCKING_ENTRIES, *HARMLESS_ENTRIES) if entry.meaning]
# Of two meanings of one word, a blocking one wins.
_WORDS = {e.word: _meaning(e) for e in reversed(_ENTRIES) if "*" not in e.word} | {BREAK: NOTHING}
# Only these may be spread over several tokens: the letters of "A-N" are a code, not a word.
_PHRASES = Phrases(
    (e.word, _meaning(e))
    for e in _ENTRIES
    if e.is_phrase or (e.meaning[0] in NARROWING and len(e.word) > _LONGEST_CODE)
)
# The endings of trade names come last, since a stem says more about a word.
_STEMS = [
    (pattern_of(*(entry.word for entry in entries)), meaning)
    for meaning, entries in groupby(
        sorted((e for e in _ENTRIES if "*" in e.word), key=lambda e: not e.word.endswith("*")),
        key=_meaning,
    )
]


def general_meaning(text: Sequence[str], start: int, stop: int) -> tuple[int, Meaning] | None:
    """Where the known word or phrase at `start` ends, and what it says."""
    if phrase := _PHRASES.longest_at(text, start, stop):
        return phrase
    meaning = word_meaning(text[start])
    return (start + 1, meaning) if meaning else None


@lru_cache(maxsize=50_000)
def word_meaning(word: str) -> Meaning | None:
    if word in _WORDS or not word.isalpha():
        return _WORDS.get(word)
    meaning = next((meaning for stems, meaning in _STEMS if stems.fullmatch(word)), None)
    # "Mix" and "max" are too short to be trade names.
    return None if meaning == Meaning(OTHER_MAKER) and is_code(word) else meaning


def is_code(word: str) -> bool:
    """Whether letters look like a type code rather than a word: "ZS", "ShDH"."""
    if word.isascii():
        has_vowel = any(vowel in word for vowel in "aeiouy")
        return len(word) <= _LONGEST_CODE or not has_vowel or _is_shore(word)
    # Scripts without capitals, such as Chinese, have short words and are not used for codes.
    return len(word) <= _LONGEST_CODE and word.upper() != word


def is_hardness_at(text: Tokens, place: int) -> bool:
    """Whether the number at `place` is followed by some spelling of Shore."""
    following = "".join(text[place + 1 : place + 2])
    return following.startswith("shore") or (following.startswith("sh") and is_code(following))


def _is_shore(word: str) -> bool:
    return len(word) <= 5 and word.startswith(("sha", "shd"))
