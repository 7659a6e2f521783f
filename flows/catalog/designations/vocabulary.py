"""Reads the word lists in the folder `words`, whose README explains them."""

import csv
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flows.catalog.designations.spelling import Tokens, folded, key, tokens

_FOLDER = Path(__file__).parent / "words"


class Entry(NamedTuple):
    group: str
    meaning: Tokens
    """What the word is about, and then its values. It is empty if only rules use the word."""
    word: str
    """Its `key`, with a "*" where other letters may stand."""
    is_phrase: bool


def _rows(name: str) -> list[dict[str, str]]:
    with (_FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _entries(name: str) -> list[Entry]:
    entries = []
    for row in _rows(name):
        endings = [ending.strip("-") for ending in row["endings"].split()] or [""]
        for form in (word + ending for word in row["words"].split() for ending in endings):
            word = folded(form)
            is_phrase = not word.strip("*").isalpha()
            word = key(tokens(word)) if is_phrase else word
            entries.append(Entry(row["group"], tuple(row["meaning"].split()), word, is_phrase))
    return entries


BLOCKING_ENTRIES, HARMLESS_ENTRIES = _entries("blocking_words"), _entries("harmless_words")


@cache
def words_of(*groups: str) -> frozenset[str]:
    return frozenset(e.word for e in (*BLOCKING_ENTRIES, *HARMLESS_ENTRIES) if e.group in groups)


def pattern_of(*words: str) -> re.Pattern[str]:
    """A pattern whose `fullmatch` finds these words, with any letters in place of a "*"."""
    return re.compile("|".join(re.escape(word).replace(r"\*", ".*") for word in words))


@cache
def series_words(maker: str, series: str = "") -> tuple[tuple[Tokens, str], ...]:
    """The tokens and meaning of each word of one series or, with no series, of a whole maker."""
    return tuple(
        (tuple(tokens(folded(word))), row["meaning"])
        for row in _SERIES_ROWS
        if (folded(row["maker"]), folded(row["series"])) == (folded(maker), folded(series))
        for word in row["words"].split()
    )


_SERIES_ROWS = _rows("series_words")
