"""What a word or a phrase says, whichever series it stands beside."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

from flows.catalog.designations import blocking_words, harmless_words
from flows.catalog.designations.spelling import BREAK, extended, folded, key, tokens

Value = TypeVar("Value")
Tokens = tuple[str, ...]


class Meaning(NamedTuple):
    """What a run of tokens says, beside series and size."""

    about: str
    values: Tokens = ()


NOTHING, UNKNOWN = Meaning("nothing"), Meaning("unknown")
# These three are also the reasons that a text gets for having no match.
OTHER_MAKER, BUILD_MISSING, AMBIGUOUS = "other_maker", "build_missing", "ambiguous"
BLOCKING = (OTHER_MAKER, BUILD_MISSING, AMBIGUOUS)
NARROWING = ("variant", "hub", "hub_detail", "hub_style", "hub_connection", "backlash_free")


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


def _all(listed: Iterable[str], about: str) -> dict[str, Meaning]:
    return dict.fromkeys(listed, Meaning(about))


def _keys(phrases: Iterable[str]) -> list[str]:
    return [key(tokens(folded(phrase))) for phrase in phrases]


_HUB_MEANINGS = {
    **{word: Meaning("hub_detail", (word,)) for word in harmless_words.MATERIALS},
    **{word: Meaning("hub_detail", (grade,)) for word, grade in harmless_words.IRON_GRADES.items()},
    **{word: Meaning("hub_style", styles) for word, styles in harmless_words.HUB_STYLES.items()},
    **{
        word: Meaning("hub_connection", ways)
        for word, ways in harmless_words.HUB_CONNECTIONS.items()
    },
    **_all(harmless_words.BACKLASH_FREE, "backlash_free"),
}
_WORDS = {
    **_all(harmless_words.DESCRIPTIVE | {BREAK}, "nothing"),
    **_all(harmless_words.COUPLING, "coupling"),
    **_all(harmless_words.ELEMENT, "element"),
    **_all(harmless_words.SUBJECT, "subject"),
    **_all(harmless_words.PLACE | harmless_words.AXIS, "place"),
    **_all(harmless_words.FOR, "for"),
    **_all(harmless_words.WITH, "with"),
    **_all(harmless_words.MAKE, "make"),
    **_all(blocking_words.SORT_OF, "sort_of"),
    **_all(blocking_words.COMPANY_FORMS, "company"),
    **_all(blocking_words.COMPARISONS | blocking_words.MAKERS, OTHER_MAKER),
    **_all(blocking_words.BUILDS, BUILD_MISSING),
    **_all(harmless_words.POLYURETHANE | harmless_words.SAFETY, BUILD_MISSING),
    **_all(blocking_words.DOUBTS, AMBIGUOUS),
    **_HUB_MEANINGS,
}
# Only these may be spread over several tokens: the letters of "A-N" are a code, not a word.
_PHRASES = Phrases(
    {name: meaning for name, meaning in _HUB_MEANINGS.items() if len(name) > 3}
    | {name: _WORDS[name] for name in harmless_words.DESCRIPTIVE if not name.isalpha()}
    | _all(_keys(harmless_words.ELEMENT_PHRASES), "element")
    | _all(_keys(blocking_words.COMPARISON_PHRASES), OTHER_MAKER)
)
_STEMS = (
    (blocking_words.COMPARISON_STEMS, OTHER_MAKER),
    (blocking_words.BUILD_STEMS, BUILD_MISSING),
    (blocking_words.DOUBT_STEMS, AMBIGUOUS),
    (harmless_words.ELEMENT_STEMS, "element"),
    (harmless_words.COUPLING_STEMS, "coupling"),
)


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
    for stems, about in _STEMS:
        if any(stem in word for stem in stems):
            return Meaning(about)
    if word.startswith(harmless_words.DESCRIPTIVE_BEGINNINGS):
        return Meaning("nothing")
    is_trade_name = len(word) > 3 and word.endswith(blocking_words.TRADE_NAME_ENDINGS)
    return Meaning(OTHER_MAKER) if is_trade_name else None


def is_code(word: str) -> bool:
    """Whether letters look like a type code rather than a word: "ZS", "ShDH"."""
    if word.isascii():
        return len(word) <= 3 or not any(vowel in word for vowel in "aeiouy") or _is_shore(word)
    # Scripts without capitals, such as Chinese, have short words and are not used for codes.
    return len(word) <= 3 and word.upper() != word


def is_hardness_at(text: Tokens, place: int) -> bool:
    """Whether the number at `place` is followed by some spelling of Shore."""
    following = "".join(text[place + 1 : place + 2])
    return following.startswith("shore") or (following.startswith("sh") and is_code(following))


def _is_shore(word: str) -> bool:
    return len(word) <= 5 and word.startswith(("sha", "shd"))
