"""The names that a catalog gives to its parts, and the ways in which they may be written."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import polars as pl

from flows.catalog.designations import filler_words
from flows.catalog.designations.spelling import BREAK, extended, is_number, key, plain, tokens

Meaning = TypeVar("Meaning")
Tokens = tuple[str, ...]

ANY_DIAMETER_MM = 1000
"""What an unmarked bore must stay below, where a part's diameter is not published."""
LEAST_SHARE_OF_BORE = 0.5
"""Of the smallest bore. An unmarked number below it is something else, such as 3/4 of an inch."""
ARTICLE_NUMBER_DIGITS = 6
"""A number this long is no size, hub or bore, and may stand beside a designation."""
_HARDNESS = re.compile(r"([0-9]+)sh([ad])(.*)")


class Part(NamedTuple):
    part_id: str
    series: str
    size: str
    variant: str | None
    hub: str | None
    kind: str
    backlash_free: bool
    hub_connection: str
    hub_style: str
    hub_material: str | None
    bore_min_mm: float | None
    bore_max_mm: float | None
    outer_diameter_mm: float | None
    part_id_tokens: Tokens
    maker_tokens: Tokens
    series_tokens: Tokens
    size_tokens: Tokens
    variant_tokens: Tokens
    hub_words: Tokens
    """The hub's type and then what qualifies it: "6.0", "light"."""


class Term(NamedTuple):
    """What a run of tokens says, beside series and size."""

    about: str
    values: Tokens = ()


_GENERAL_TERMS = {
    **dict.fromkeys(filler_words.DESCRIPTIVE | filler_words.ASIDES | {BREAK}, Term("nothing")),
    **{word: Term("hub_detail", (word,)) for word in filler_words.MATERIALS},
    **{word: Term("hub_style", styles) for word, styles in filler_words.HUB_STYLES.items()},
    **dict.fromkeys(filler_words.KEYED, Term("hub_connection", ("key", "friction_key"))),
    **dict.fromkeys(filler_words.KEYLESS, Term("hub_connection", ("friction", "setscrew"))),
    **dict.fromkeys(filler_words.BACKLASH_FREE, Term("backlash_free")),
}


class Phrases(dict[str, Meaning]):
    """Meanings by `key`, which are found in a text however it is spaced. Fill it before use."""

    @cached_property
    def _beginnings(self) -> frozenset[str]:
        return frozenset(name[:end] for name in self for end in range(1, len(name) + 1))

    def at(self, text: Sequence[str], start: int) -> list[tuple[int, Meaning]]:
        """Where each phrase that begins at `start` ends, and its meaning. The longest is last."""
        found, beginnings = [], self._beginnings
        joined, end = text[start], start + 1
        while joined in beginnings:
            if joined in self:
                found.append((end, self[joined]))
            if end == len(text):
                break
            joined, end = extended(joined, text[end]), end + 1
        return found


GENERAL_TERMS = Phrases(_GENERAL_TERMS)


@dataclass(eq=False)
class Size:
    """The parts of one series and size."""

    parts: list[Part]

    @property
    def name(self) -> str:
        first = self.parts[0]
        return first.part_id if len(self.parts) == 1 else f"{first.series} {first.size}"

    @cached_property
    def smallest_bore_mm(self) -> float:
        return min(part.bore_min_mm or 0 for part in self.parts)

    @cached_property
    def largest_bore_mm(self) -> float:
        return max(part.bore_max_mm or float("inf") for part in self.parts)

    @cached_property
    def outer_diameter_mm(self) -> float:
        return max(part.outer_diameter_mm or ANY_DIAMETER_MM for part in self.parts)

    @cached_property
    def terms(self) -> Phrases[Term]:
        terms: Phrases[Term] = Phrases()
        for part in self.parts:
            maker = key(part.maker_tokens)
            for name in (maker, *part.maker_tokens[:1], *filler_words.BRANDS.get(maker, ())):
                terms[name] = Term("owner")
            for name in (key(part.series_tokens), *part.series_tokens[:1]):
                terms[name] = Term("owner")
            if len(part.series_tokens) > 1:
                terms[part.series_tokens[-1]] = Term("nothing")
        for part in self.parts:
            for detail in part.hub_words[1:]:
                terms[detail] = Term("hub_detail", (detail,))
            for count in range(1, len(part.hub_words) + 1):
                terms[key(part.hub_words[:count])] = Term("hub", part.hub_words[:count])
        variants: dict[str, set[str]] = defaultdict(set)
        for part in self.parts:
            for spelling in self._variant_spellings(part):
                variants[spelling].add(part.variant or "")
        terms.update({name: Term("variant", tuple(meant)) for name, meant in variants.items()})
        return terms

    def _variant_spellings(self, part: Part) -> Iterator[str]:
        name = key(part.variant_tokens)
        if not (hardness := _HARDNESS.fullmatch(name)):
            yield name
            return
        number, scale, suffix = hardness.groups()
        forms = [number + scale]
        for shore in ("sh", "shore", "shorea"):  # Polish inflects it: "Shore'a"
            forms += [number + shore + scale, shore + number + scale, shore + scale + number]
        for shore in ("sh", "shore"):
            forms += [number + shore, shore + number]
        if float(number) > self.largest_bore_mm:
            forms.append(number)
        for form in forms:
            yield form + suffix
            yield key((form + suffix, *part.series_tokens[-1:]))


class Anchor(NamedTuple):
    """A run of tokens that fixes series and size, and perhaps more."""

    size: Size
    part: Part | None = None
    variant: str | None = None
    needs_owner: bool = False
    """ "GS 19" is anybody's name until KTR or ROTEX stands beside it."""


class Names:
    def __init__(self, parts: pl.DataFrame) -> None:
        sizes: dict[tuple[str, str], Size] = defaultdict(lambda: Size([]))
        for part in _parts(parts):
            sizes[part.series, part.size].parts.append(part)

        self.anchors: Phrases[list[Anchor]] = Phrases()
        self.series: dict[str, list[Size]] = defaultdict(list)
        self.numbers_beside_size: set[str] = set()
        """Numbers that may follow a size as part of a name, and so need not be bores."""
        in_names: set[str] = set()
        for size in sizes.values():
            self.series[key(size.parts[0].series_tokens)].append(size)
            for name, anchor in _anchors(size).items():
                self.anchors.setdefault(name, []).append(anchor)
            for part in size.parts:
                in_names.update(part.part_id_tokens, part.series_tokens, part.size_tokens)
                in_names.update(part.variant_tokens, part.hub_words, part.maker_tokens)
                numbers = list(filter(is_number, part.part_id_tokens))[1:]
                numbers += list(filter(is_number, part.size_tokens))[1:]
                numbers += filter(
                    is_number, (*part.variant_tokens, *tokens(" ".join(part.hub_words)))
                )
                self.numbers_beside_size.update(numbers)
        self._in_names = in_names
        # These two may be part of a phrase: "no keyway", "T-PUR".
        self._fillers = filler_words.DESCRIPTIVE - in_names - {"no", "pur"}

    def telling_tokens(self, text: str) -> Tokens:
        """The tokens of a text without what tells nothing, so that more texts come out alike.

        Descriptive words go, and serial numbers lose their digits, unless a name has them.
        """
        return tuple(
            "9" * min(len(token), ARTICLE_NUMBER_DIGITS)
            if len(token) > 4 and token.isdecimal() and token not in self._in_names
            else token
            for token in tokens(text)
            if token not in self._fillers
        )


def _anchors(size: Size) -> Mapping[str, Anchor]:
    series, number = size.parts[0].series_tokens, size.parts[0].size_tokens
    anchors = {}
    if len(series) > 1:
        anchors[key((series[-1], *number))] = Anchor(size, needs_owner=True)
        anchors[key((*series[:-1], *number, series[-1]))] = Anchor(size)
    for part in size.parts:
        anchors[key((*series, *part.variant_tokens, *number))] = Anchor(size, variant=part.variant)
    anchors[key((*series, *number))] = Anchor(size)
    for part in size.parts:
        anchors[key(part.part_id_tokens)] = Anchor(size, part)
    return anchors


def _parts(parts: pl.DataFrame) -> Iterator[Part]:
    spelled = ("part_id", "maker", "series", "size", "variant", "hub")
    facts = Part._fields[: -len(spelled)]
    spellings = parts.select(plain(pl.col(spelled).fill_null("")))
    for row, (*names, hub) in zip(parts.select(facts).rows(), spellings.rows(), strict=True):
        hub_words = tuple(name for word in hub.split() if (name := key(tokens(word))))
        yield Part._make((*row, *(tuple(tokens(name)) for name in names), hub_words))
