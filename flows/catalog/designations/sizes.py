"""The parts of one series and size, and the words that tell them apart."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from flows.catalog.designations.meanings import MATERIALS, NOTHING, Meaning, Phrases
from flows.catalog.designations.spelling import Tokens, folded, key, tokens
from flows.catalog.designations.vocabulary import series_words, words_of

TRADE_NAME_LETTERS = 5
"""A series with a word this long has a name of its own. A shorter one is a code."""
_ANY_DIAMETER_MM = 1000
_LEAST_SHARE_OF_BORE = 0.5
_ROOM_BEYOND_BORE = 1.5
_HARDNESS = re.compile(r"([0-9]+)sh([ad])(.*)")
_DECIMAL_COMMA = re.compile(r",(?<=[0-9],)(?=[0-9])")
_TAPER_BUSH_HUBS = frozenset("FHT")


@lru_cache(maxsize=10_000)
def spelled(name: str | None) -> Tokens:
    return tuple(tokens(_DECIMAL_COMMA.sub(".", folded(name or ""))))


class Part(NamedTuple):
    part_id: str
    maker: str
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
    spacer_mm: float | None
    order_name: str

    @property
    def build(self) -> str | None:
        """The variant without the length of its spacer: "AZR" for "AZR 140"."""
        if not (self.variant and self.spacer_mm):
            return self.variant
        return f" {self.variant}".removesuffix(f" {self.spacer_mm:g}").strip() or None

    @property
    def hub_words(self) -> Tokens:
        """The hub's type and then what qualifies it: "6.0", "light"."""
        return _hub_words(self.hub)

    def is_made_of(self, word: str) -> bool:
        """Cast iron is taken to be grey iron (GJL), unless the hub says GJS."""
        if word in ("gjl", "gjs") and ("gjs" in self.hub_words) != (word == "gjs"):
            return False
        return word in MATERIALS and self.hub_material == MATERIALS[word]


@lru_cache(maxsize=1000)
def _hub_words(hub: str | None) -> Tokens:
    return tuple(name for word in (hub or "").split() if (name := key(spelled(word))))


@lru_cache(maxsize=1000)
def maker_names(maker: str) -> Tokens:
    """A maker's whole name, its first word and its brands."""
    first = [word for word in spelled(maker)[:1] if len(word) > 1]
    return (key(spelled(maker)), *first, *(key(brand) for brand, _ in series_words(maker)))


@dataclass(eq=False)
class Size:
    parts: list[Part]

    @cached_property
    def maker(self) -> str:
        return key(spelled(self.parts[0].maker))

    @cached_property
    def series(self) -> Tokens:
        return spelled(self.parts[0].series)

    @cached_property
    def series_names(self) -> list[Tokens]:
        """The series as the catalog has it, and then its other names."""
        words = series_words(self.parts[0].maker, self.parts[0].series)
        return [self.series, *(name for name, about in words if about == "series")]

    @cached_property
    def builds(self) -> list[str]:
        return sorted({part.build for part in self.parts if part.build})

    @cached_property
    def letters(self) -> frozenset[str]:
        """The words and letters in the names of its series, size and builds."""
        names = (self.series, self.number, *map(spelled, self.builds))
        return frozenset(token for name in names for token in name if token.isalpha())

    @cached_property
    def spacers_mm(self) -> list[float]:
        return sorted({part.spacer_mm for part in self.parts if part.spacer_mm})

    @cached_property
    def number(self) -> Tokens:
        return spelled(self.parts[0].size)

    @cached_property
    def is_placeholder(self) -> bool:
        """Whether the part is known by its whole name alone, as one from a survey is."""
        return not (self.series and self.number) or self.series == spelled(self.parts[0].part_id)

    @cached_property
    def hardnesses(self) -> dict[str, str]:
        """The number of each build that is a spider's hardness: "98" for "98ShA"."""
        return {build: found[1] for build in self.builds if (found := _hardness(build))}

    @cached_property
    def _largest_bore_mm(self) -> float:
        return max(part.bore_max_mm or _ANY_DIAMETER_MM for part in self.parts)

    @cached_property
    def bare_bores_mm(self) -> tuple[float, float]:
        """An unmarked number outside this range is no bore, but perhaps 3/4 of an inch."""
        smallest_mm = min(part.bore_min_mm or 0 for part in self.parts)
        room_mm = min(_ANY_DIAMETER_MM, self._largest_bore_mm * _ROOM_BEYOND_BORE)
        return (
            max(1, smallest_mm * _LEAST_SHARE_OF_BORE),
            max(part.outer_diameter_mm or room_mm for part in self.parts),
        )

    @cached_property
    def meanings(self) -> Phrases[Meaning]:
        first = self.parts[0]
        return _meanings(
            first.maker,
            first.kind,
            "" if self.is_placeholder else first.series,
            frozenset(part.hub for part in self.parts if part.hub),
            frozenset((v, self._is_no_bore(v)) for v in self.builds),
        )

    def _is_no_bore(self, variant: str) -> bool:
        """Whether the number of a hardness is too large for a bore, and so needs no "Shore"."""
        hardness = _hardness(variant)
        return bool(hardness and float(hardness[1]) > self._largest_bore_mm)


def _hardness(variant: str | None) -> re.Match[str] | None:
    return _HARDNESS.fullmatch(key(spelled(variant)))


@lru_cache(maxsize=2000)
def _meanings(
    maker: str,
    kind: str,
    series_name: str,
    hubs: frozenset[str],
    variants: frozenset[tuple[str, bool]],
) -> Phrases[Meaning]:
    """The words of a size. Most sizes of a series have the same."""
    series = spelled(series_name)
    words = series_words(maker, series_name)
    meanings = Phrases((key(word), Meaning(about)) for word, about in words)
    if kind == "safety":
        meanings.update(dict.fromkeys(words_of("safety"), NOTHING))
    if series:
        meanings[series[-1] if series[-1].isalpha() else ""] = Meaning("series_ending")
        meanings[series[0] if len(series[0]) >= TRADE_NAME_LETTERS else ""] = Meaning("series")
        meanings[key(series)] = Meaning("series")
    meanings.update(dict.fromkeys(maker_names(maker), Meaning("maker")))
    for hub in sorted(hubs):
        meanings.update(_hub_meanings(hub))
    meant: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for variant, is_no_bore in sorted(variants):
        if _hardness(variant):
            meanings.update(dict.fromkeys(words_of("polyurethane"), NOTHING))
        for spelling in _variant_spellings(variant, is_no_bore, series[-1:]):
            meant[spelling] += (variant,)
    meanings.update({spelling: Meaning("variant", named) for spelling, named in meant.items()})
    meanings.pop("", None)
    return meanings


@lru_cache(maxsize=2000)
def _variant_spellings(variant: str, is_no_bore: bool, series_ending: Tokens) -> frozenset[str]:
    if not (hardness := _hardness(variant)):
        name = key(spelled(variant))
        return words_of("polyurethane") if name == "pu" else frozenset([name])
    number, scale, suffix = hardness.groups()
    forms = [number + scale, *([number] if is_no_bore else [])]
    if number == "98":  # KTR used to print its red spider as 95/98 ShA.
        forms += [f"95 98{shore}{ending}" for shore in ("sh", "shore") for ending in ("", scale)]
    for shore in ("sh", "shore", "shorea"):  # Polish inflects it: "Shore'a"
        forms += [number + shore + scale, shore + number + scale, shore + scale + number]
    for shore in ("sh", "shore", "shorehardness", "shoreharte", "shorehaerte"):
        forms += [number + shore, shore + number, shore + number + scale]
        forms += [number + shore + scale, shore + number + "sh" + scale]
    return frozenset(
        key((form + suffix, *ending)) for form in forms for ending in ((), series_ending)
    )


def _hub_meanings(hub: str) -> dict[str, Meaning]:
    words = _hub_words(hub)
    meanings = {detail: Meaning("hub_detail", (detail,)) for detail in words[1:]}
    for count in range(1, len(words) + 1):
        meanings[key(words[:count])] = Meaning("hub", words[:count])
    if hub in _TAPER_BUSH_HUBS:
        meanings |= dict.fromkeys(("taperbush", "taperbushes", "taperlock"), NOTHING)
    return meanings
