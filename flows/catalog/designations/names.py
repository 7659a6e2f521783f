"""The index of a catalog's names, and the ways in which they may be written."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cached_property
from itertools import product
from typing import NamedTuple

from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BUILD_MISSING,
    OTHER_MAKER,
    Meaning,
    Phrases,
    word_meaning,
)
from flows.catalog.designations.sizes import TRADE_NAME_LETTERS, Part, Size, maker_names, spelled
from flows.catalog.designations.spelling import (
    BORE_MARKS,
    BREAK,
    Tokens,
    extended,
    folded,
    is_number,
    key,
)

MAKERS_OF_COMMON_DESIGNS = frozenset({"rathi", "sati"})
"""Others sell the same designs under like names and sizes, with other ratings."""
_COMMON_SERIES = frozenset({"poly"})
# Sung-il's SDS-16 has set screws: it is not short for SDS-16C.
_MAKERS_THAT_NEED_THE_VARIANT = frozenset({"sungil"})
_TELLING_SIZE_LETTERS = 3  # "RSC110" needs no series
_MOST_WORDS_WITHIN_A_NAME = 3
_GAP_IN_DIGITS = re.compile(r"(?<=[0-9]) +(?=[0-9])")


class Distinction(Enum):
    """How surely a name tells its maker, and so which unknown words may stand beside it."""

    TRADE_NAME = auto()
    """Beside a name such as ROTEX, any word may stand."""
    CODE = auto()
    """Beside a code such as AKD, the word before it may be another maker. Others may stand."""
    COMMON = auto()
    """Several makers use a name such as RFC. Without the maker, only a purpose may follow it."""
    FRAGMENT = auto()
    """GS 19 or L095 is anybody's name until the maker or the series stands beside it."""


class Anchor(NamedTuple):
    """A name that fixes series and size, and perhaps more."""

    size: Size
    distinction: Distinction
    part: Part | None = None
    build: str | None = None


class Mention(NamedTuple):
    anchor: Anchor
    places: tuple[int, ...]
    """The places of the name's tokens in the text. Other words may stand between them."""


class Names:
    """The names of a catalog's parts. Each look-up table is built when a text first needs it."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self._ids = {part.order_name: part.part_id for part in parts}
        self._ids |= {part.part_id: part.part_id for part in parts}

    def part_ids(self, text: str) -> list[str]:
        """The ids that are this text. Case and spacing are free, but "AKD 30 0" is no AKD 300."""
        if text in self._ids:
            return [self._ids[text]]
        name = folded(text)
        if not (alike := self._ids_by_unspaced.get(name.replace(" ", ""))):
            return []
        same = [part_id for part_id in alike if _gaps(folded(part_id)) == _gaps(name)]
        return same if same or _GAP_IN_DIGITS.search(name) else alike

    def mentions(self, text: Sequence[str]) -> Iterator[Mention]:
        """Each run of tokens that names a size."""
        anchors = self._anchors
        for start, joined in enumerate(text):
            if not anchors.has_beginning(joined):
                continue
            places, place = [start], start
            while True:
                if places[-1] == place:
                    yield from (Mention(found, tuple(places)) for found in anchors.get(joined, ()))
                place += 1
                if place == len(text) or place - start - len(places) > _MOST_WORDS_WITHIN_A_NAME:
                    break
                if anchors.has_beginning(longer := extended(joined, text[place])):
                    joined = longer
                    places.append(place)
                elif not self._may_stand_within(joined, text[place]):
                    break

    def _may_stand_within(self, joined: str, token: str) -> bool:
        """Words may part a series from its size, as in "ROTEX coupling size 24"."""
        is_word = token.isalpha() and token not in BORE_MARKS and token not in self.series
        awaits_size = len(joined) > 1 and (not joined[-1].isdigit() or joined in self.series)
        return token == BREAK or (is_word and awaits_size)

    @cached_property
    def makers_sizes(self) -> frozenset[tuple[str, str]]:
        """Each name of a maker, with each token of that maker's sizes."""
        return frozenset(
            pair
            for size in self._sizes
            for pair in product(maker_names(size.parts[0].maker), size.number)
        )

    @cached_property
    def series(self) -> Phrases[list[Size]]:
        series: Phrases[list[Size]] = Phrases()
        for size in self._sizes:
            if not size.is_placeholder:
                for name in size.series_names:
                    series.setdefault(key(name), []).append(size)
        return series

    @cached_property
    def foreign_meanings(self) -> Phrases[Meaning]:
        """What the catalog's words say beside a size that does not have them."""
        meanings: Phrases[Meaning] = Phrases()
        named = [size for sizes in self.series.values() for size in sizes]
        builds = {
            name for size in named for part in size.parts for name in (part.series, part.variant)
        }
        for build in builds:
            codes = (word for word in spelled(build) if word.isalpha() and len(word) > 1)
            meanings.update(dict.fromkeys(codes, Meaning(BUILD_MISSING)))
        meanings.update(dict.fromkeys(self.series, Meaning(AMBIGUOUS)))
        for maker in {part.maker for part in self._parts}:
            meanings.update(dict.fromkeys(maker_names(maker), Meaning(OTHER_MAKER)))
        return meanings

    @cached_property
    def trade_names(self) -> frozenset[str]:
        words = {
            word
            for name, (size, *_) in self.series.items()
            for word in (size.series[0], name if len(size.series[0]) < TRADE_NAME_LETTERS else "")
            if size.maker not in MAKERS_OF_COMMON_DESIGNS
        }
        return frozenset(word for word in words if len(word) >= TRADE_NAME_LETTERS)

    @cached_property
    def _ids_by_unspaced(self) -> dict[str, list[str]]:
        ids = defaultdict(list)
        for part in self._parts:
            ids[folded(part.part_id).replace(" ", "")].append(part.part_id)
        return ids

    @cached_property
    def _sizes(self) -> list[Size]:
        parts = defaultdict(list)
        for part in self._parts:
            parts[part.maker, part.series, part.size].append(part)
        return [Size(same) for same in parts.values()]

    @cached_property
    def _anchors(self) -> Phrases[list[Anchor]]:
        anchors: Phrases[list[Anchor]] = Phrases()
        for size in self._sizes:
            for name, anchor in (_anchors_of(size, size.number) | _id_anchors(size)).items():
                anchors.setdefault(name, []).append(anchor)
        # A spacer type must be named, so "Omega 10" is the E10 and not the ES10.
        for size in sorted(self._sizes, key=lambda size: bool(size.parts[0].spacer_mm)):
            # "Tyreflex 40" would not say whether Renold's or Rathi's is meant.
            makers = {other.maker for other in self.series.get(key(size.series), ())}
            if len(makers) == 1 and (short := _short_number(size)):
                for name, anchor in _anchors_of(size, (short,)).items():
                    anchors.setdefault(name, [anchor])
        return anchors


def needs_variant(size: Size) -> bool:
    return size.maker in _MAKERS_THAT_NEED_THE_VARIANT


def _gaps(name: str) -> str:
    return _GAP_IN_DIGITS.sub("_", name).replace(" ", "")


def _distinction(size: Size) -> Distinction:
    name = key(size.series)
    if size.maker in MAKERS_OF_COMMON_DESIGNS or name in _COMMON_SERIES:
        return Distinction.COMMON
    is_long = sum(map(str.isalpha, name)) >= TRADE_NAME_LETTERS
    return Distinction.TRADE_NAME if is_long else Distinction.CODE


def _anchors_of(size: Size, number: Tokens) -> dict[str, Anchor]:
    """The ways to write a size whose number is spelt as `number`, by their keys."""
    if size.is_placeholder:
        return {}
    anchors, distinction = {}, _distinction(size)
    numbers: dict[Tokens, str | None] = {number: None}
    for build in size.builds:
        # Size 1070T and build T10 share their letter: 1070T10.
        if (words := spelled(build))[:1] == number[-1:] and number[-1].isalpha():
            numbers |= {(*number, *words): build, (*number, *words[1:]): build}
    for written, named in numbers.items():
        fragment = Anchor(size, Distinction.FRAGMENT, build=named)
        if len(written) > 1 and any(map(str.isalpha, written)):
            is_telling = written[0].isalpha() and len(written[0]) >= _TELLING_SIZE_LETTERS
            is_code = is_telling and not word_meaning(written[0])
            anchors[key(written)] = Anchor(size, Distinction.CODE) if is_code else fragment
        for series in size.series_names:
            whole = Anchor(size, distinction, build=named)
            if len(series) > 1 and series[-1].isalpha():
                anchors[key((series[-1], *written))] = fragment
            # The size may stand within the series: "ROTEX 19 GS", "Thomas 225 Series 71".
            for split in range(1, len(series) + 1):
                if split == len(series) or series[split].isalpha():
                    anchors[key((*series[:split], *written, *series[split:]))] = whole
    for build in size.builds:
        # A bare number before the size would be taken for it: KB1/20-45 is not KB1/45-20.
        if (words := spelled(build)) and any(map(str.isalpha, words)):
            anchor = Anchor(size, distinction, build=build)
            anchors.setdefault(key((*size.series, *words, *number)), anchor)
    return anchors


def _id_anchors(size: Size) -> dict[str, Anchor]:
    anchors = {}
    distinction = _distinction(size)
    for part in size.parts:
        name = spelled(part.part_id)
        if size.is_placeholder or name[:1] != size.series[:1]:
            # A name without a number, such as "Kupplung", means its part only when it stands alone.
            if any(map(is_number, name)):
                anchors[key(name)] = Anchor(size, Distinction.COMMON, part)
        else:
            anchors[key(name)] = Anchor(size, distinction, part)
    return anchors


def _short_number(size: Size) -> str | None:
    """The size without its letters, second number or leading zero: 110 for RSC110, 50 for 050."""
    match size.number:
        case [letters, digits] if letters.isalpha() and digits.isdecimal():
            return digits
        case [digits, _] if digits.isdecimal():
            return digits
        case [digits] if len(digits) > 2 and digits.startswith("0"):
            return digits.lstrip("0")
    return None
