"""A text, and what it was found to say."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from flows.catalog.designations.meanings import BLOCKING, NARROWING, Meaning
from flows.catalog.designations.names import Anchor, Distinction, Mention, Names
from flows.catalog.designations.sizes import Size
from flows.catalog.designations.spelling import TOKEN, Tokens, tokens

_STOCK_PREFIX = re.compile(r"(?:[a-z]+-)+")
_USED = (*NARROWING, "maker", "series", "series_ending", "bore", "sign")


class Designation(NamedTuple):
    """The text of a coupling cell, cut into tokens."""

    tokens: Tokens
    prefix_length: int = 0
    """How many tokens at its start are joined by hyphens, as those of a stock prefix are."""
    gaps: tuple[str, ...] = ()
    """The spaces and punctuation before each token."""
    small_words: frozenset[str] = frozenset()
    """The short words that were not written in capitals, as type codes are."""

    @classmethod
    def of(cls, shape: str, small_words: frozenset[str]) -> "Designation":
        prefix = _STOCK_PREFIX.match(shape)
        prefix_length = prefix[0].count("-") if prefix else 0
        return cls(tuple(tokens(shape)), prefix_length, tuple(TOKEN.split(shape)), small_words)

    def gap_before(self, place: int) -> str:
        return self.gaps[place] if place < len(self.gaps) else " "

    def is_joined(self, place: int) -> bool:
        """Whether no more than a hyphen, slash or point parts a token from the one before it."""
        return place > 0 and self.gap_before(place) in ("", "-", "/", ".")

    def is_in_brackets(self, place: int) -> bool:
        before = "".join(self.gaps[: place + 1])
        return sum(map(before.count, "([")) > sum(map(before.count, ")]"))


class Said(NamedTuple):
    """A meaning, and where it stands. The values of a bore are its mark, and its size if bare."""

    meaning: Meaning
    places: range


@dataclass
class Statement:
    """What a text says about the parts of one size."""

    text: Designation
    mention: Mention
    names: Names
    said: list[Said] = field(default_factory=list)

    @property
    def anchor(self) -> Anchor:
        return self.mention.anchor

    @property
    def size(self) -> Size:
        return self.anchor.size

    @property
    def tokens(self) -> Tokens:
        return self.text.tokens

    @cached_property
    def name(self) -> range:
        """The places from the first token of the name to its last."""
        return range(self.mention.places[0], self.mention.places[-1] + 1)

    @property
    def is_maker_sure(self) -> bool:
        """Whether the text names the maker, or a series whose name only one maker uses."""
        distinction = self.anchor.distinction
        has_series = distinction is Distinction.FRAGMENT and self.about("series")
        return bool(self.about("maker") or distinction is Distinction.TRADE_NAME or has_series)

    def token_at(self, place: int) -> str:
        """The token at this place, or "" after the last one."""
        return self.tokens[place] if place < len(self.tokens) else ""

    def own_meaning(self, start: int, stop: int) -> tuple[int, Meaning] | None:
        """Where a phrase of this size, such as one of its hubs, ends, and what it means."""
        return self.size.meanings.longest_at(self.tokens, start, stop)

    def is_within_name(self, place: int) -> bool:
        return place in self.name[1:-1]

    def is_in_purpose(self, place: int) -> bool:
        """Whether `place` is in a clause such as "for the cooling pump", after the name."""
        return any(self.name.stop <= word.places.start < place for word in self.about("for"))

    def about(self, *subjects: str) -> list[Said]:
        return [said for said in self.said if said.meaning.about in subjects]

    @property
    def passed_over(self) -> tuple[int, ...]:
        return tuple(
            p for said in self.said if said.meaning.about not in _USED for p in said.places
        )


def obstacle(said: Statement) -> Said | None:
    """The weightiest of the words that stand in the way, with those of its kind that follow it."""
    if not said.about(*BLOCKING):
        return None
    for about in BLOCKING:
        if found := said.about(about):
            places = found[0].places
            for other in found[1:]:
                if other.places.start == places.stop:
                    places = range(places.start, other.places.stop)
            return Said(Meaning(about), places)
    return None
