"""A text, and what it was found to say."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from flows.catalog.designations.meanings import BLOCKING, NARROWING, Term, Tokens
from flows.catalog.designations.names import Anchor, Mention
from flows.catalog.designations.spelling import tokens

_STOCK_PREFIX = re.compile(r"(?:[a-z]+-)+")
_TAG = re.compile(r"(?:^|\()([a-z]{1,3})-([1-9][0-9]{2,3})\b")
_USED = (*NARROWING, "maker", "series", "series_ending", "bore", "sign")


class Text(NamedTuple):
    tokens: Tokens
    prefix_length: int = 0
    """How many tokens at its start are joined by hyphens, as those of a stock prefix are."""
    tags: tuple[tuple[str, str], ...] = ()
    """Such as P-101, at its start or in brackets."""

    @classmethod
    def of(cls, shape: str) -> "Text":
        prefix = _STOCK_PREFIX.match(shape)
        prefix_length = prefix[0].count("-") if prefix else 0
        return cls(tuple(tokens(shape)), prefix_length, tuple(_TAG.findall(shape)))


class Said(NamedTuple):
    """A term, and where it stands. A bore's values are its mark and, if it has none, its size."""

    term: Term
    places: range


@dataclass
class Statement:
    """What a text says about the parts of one size."""

    mention: Mention
    said: list[Said] = field(default_factory=list)

    @property
    def anchor(self) -> Anchor:
        return self.mention.anchor

    def about(self, *subjects: str) -> list[Said]:
        return [said for said in self.said if said.term.about in subjects]

    @property
    def passed_over(self) -> tuple[int, ...]:
        return tuple(p for said in self.said if said.term.about not in _USED for p in said.places)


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
            return Said(Term(about), places)
    return None
