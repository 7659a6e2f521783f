"""The words of each language, and what a text's words mean."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product

import polars as pl

from schemas.word_files import rows_of

# The meanings that stand in no file. A code is a number, or a few letters that are no known word.
UNKNOWN, CODE, BREAK, NEXT_COLUMN = "?", "#", ",", "·"
_MARKS = (UNKNOWN, CODE, BREAK)
_LONGEST_CODE = 3
# Shorter words take no ending, end no compound, and are not borrowed by another language.
_SHORTEST_STEM, _SHORTEST_PART, _SHORTEST_LOAN = 3, 4, 4
_LONGEST_WORD = 60


def _plain(text: pl.Expr) -> pl.Expr:
    """Lower case without accents, so that "Lüfter" and "LUEFTER" are one word."""
    bare = text.str.normalize("NFKD").str.to_lowercase().str.replace_all(r"\p{M}", "")
    return bare.str.replace_many({"ł": "l", "ß": "ss", "ae": "a", "oe": "o", "ue": "u"})


@dataclass(frozen=True)
class Language:
    head_noun: str
    """Where the head noun stands among several: "first", "last" or "either"."""
    has_compounds: bool
    phrases: dict[tuple[str, ...], tuple[str, ...]]
    """The meanings of each word or phrase, in each of its inflected forms."""
    stems: dict[str, tuple[str, ...]]
    """The stems that each inflected form may come from, the longest first."""
    patterns: dict[re.Pattern[str], tuple[str, ...]]
    """The meanings of the words that are written with a star."""

    def phrase(self, words: Sequence[str]) -> tuple[str, ...]:
        """The meanings of these words as one entry, or nothing."""
        stems = product(*(self.stems.get(word, ()) for word in words))
        return next((self.phrases[key] for key in stems if key in self.phrases), ())

    def word(self, word: str) -> tuple[str, ...]:
        """The meanings of one word, which may be a compound, or nothing."""
        if meanings := self.phrase([word]):
            return meanings
        parts = self._parts(word) if self.has_compounds else ()
        return parts if set(parts) - {UNKNOWN} else ()

    def _parts(self, word: str) -> tuple[str, ...]:
        """The longest known ending, after the parts of what stands before it."""
        for end in range(len(word), 0, -1):
            for start in range(end):
                is_sure = end - start >= _SHORTEST_PART or (start == 0 and end < len(word))
                if is_sure and word[start:end] in self.stems:
                    meanings = self.phrase([word[start:end]])
                    if meanings and meanings[0] not in ("link", "or"):
                        rest = (UNKNOWN,) if len(word) - end > 1 else ()
                        return (*self._parts(word[:start]), *meanings, *rest)
        return (UNKNOWN,) if len(word) > 1 else ()


@cache
def languages() -> tuple[Language, ...]:
    return tuple(_language(*row) for row in rows_of("driven_machines/languages.csv"))


def _language(code: str, head_noun: str, has_compounds: str, endings: str) -> Language:
    rows = rows_of(f"driven_machines/words/{code}.csv")
    entries = pl.DataFrame(rows, schema=["meaning", "words"], orient="row").select(
        pl.col("meaning").str.split(" "), _plain(pl.col("words")).str.split("; ")
    )
    phrases, patterns = {}, {}
    for meanings, spellings in entries.iter_rows():
        for spelling in spellings:
            if "*" in spelling:
                patterns[re.compile(spelling.replace("*", ".*"))] = tuple(meanings)
            else:
                phrases[tuple(spelling.split())] = tuple(meanings)
    stems: dict[str, tuple[str, ...]] = {}
    for stem in sorted({word for phrase in phrases for word in phrase}, key=len, reverse=True):
        its_endings = endings.split() if len(stem) >= _SHORTEST_STEM else []
        for form in (stem, *(stem + ending for ending in its_endings)):
            stems[form] = (*stems.get(form, ()), stem)
    return Language(head_noun, has_compounds == "true", phrases, stems, patterns)


def outlines(texts: pl.Series) -> pl.Series:
    """Each text with a mark in place of all but the known words, so that many texts become one.

    >>> outlines(pl.Series(["Pump 4711 (Quarry)", "P7_CoolingFan"])).to_list()
    ['pump # , ? ,', '# cooling fan']
    """
    spaced = pl.col("text").str.replace_all(r"(\p{Ll}{2})(\p{Lu})", "$1 $2")
    bare = (
        _plain(spaced)
        .str.replace_all(r"\b([a-z])[./]([a-z])\b", "$1$2")  # "M.H." and "L/T".
        .str.replace_all(r"[0-9]+(?:[/+][0-9]+)*", CODE)
        .str.replace_all(r"[;:()\[\]|\n]|\s[-\u2013\u2014]+\s", BREAK)
        .str.replace_all(r"[/&+]", " or ")
    )
    rows = texts.alias("text").to_frame()
    distinct = rows.unique().with_columns(bare=bare)
    words = pl.col("bare").str.extract_all(rf"\p{{L}}+|[{CODE}{BREAK}{NEXT_COLUMN}]")
    worded = distinct.select("bare").unique().with_columns(words=words)
    marks = {word: _mark(word) for word in worded["words"].explode().drop_nulls().unique()}
    outline = (
        pl.col("words")
        .list.eval(pl.element().replace(marks))
        .list.join(" ")
        .str.replace_all(f"{CODE}( {CODE})+", CODE)
    )
    distinct = distinct.join(worded.select("bare", outline=outline), on="bare")
    return rows.join(distinct, on="text", how="left", maintain_order="left")["outline"]


def _mark(word: str) -> str:
    if not word.isalpha() or word in _forms():
        return word
    if len(word) <= _LONGEST_CODE:
        return CODE
    return word if len(word) <= _LONGEST_WORD and _holds_known_word(word) else UNKNOWN


@cache
def _forms() -> frozenset[str]:
    return frozenset(form for language in languages() for form in language.stems)


def _holds_known_word(word: str) -> bool:
    return bool(_starred(word)) or any(
        each.word(word) for each in languages() if each.has_compounds
    )


def _starred(word: str) -> tuple[str, ...]:
    patterns = (item for language in languages() for item in language.patterns.items())
    return next((meanings for pattern, meanings in patterns if pattern.fullmatch(word)), ())


def translate(outline: str) -> tuple[str, list[tuple[str, ...]]]:
    """Where the text's language puts the head noun, and the meanings of each word or phrase."""
    words = outline.split()
    known = [sum(len(word) for word in words if _knows(n, word)) for n in range(len(languages()))]
    language = languages()[known.index(max(known))]
    return language.head_noun, list(_meanings(words, language))


@lru_cache(maxsize=65536)
def _knows(number: int, word: str) -> bool:
    language = languages()[number]
    if word in language.stems:
        return True
    # A foreign word may hold a German one by chance, as "transportador" does.
    return word not in _forms() and bool(language.word(word))


def _meanings(words: list[str], language: Language) -> Iterator[tuple[str, ...]]:
    """The longest phrase wins. Lists mix languages, so a word may come from another one."""
    start = 0
    while start < len(words):
        for end in range(min(len(words), start + _longest_phrase()), start, -1):
            if meanings := _entry(words[start:end], language):
                break
        yield meanings or _unlisted(words[start])
        start = end


@cache
def _longest_phrase() -> int:
    return max(len(phrase) for language in languages() for phrase in language.phrases)


def _entry(words: list[str], language: Language) -> tuple[str, ...]:
    others = languages() if len("".join(words)) >= _SHORTEST_LOAN else ()
    able = (each for each in (language, *others) if words[-1] in each.stems)
    return next(filter(None, (each.phrase(words) for each in able)), ())


@lru_cache(maxsize=65536)
def _unlisted(word: str) -> tuple[str, ...]:
    if word in _MARKS:
        return (word,)
    if word == "or":  # It stands for "/" and "&" in every language.
        return ("or",)
    if len(word) <= _LONGEST_CODE:
        return (CODE,)
    starred = _starred(word)
    parts = next(filter(None, (each.word(word) for each in languages() if each.has_compounds)), ())
    # A "Schraubenspindelpumpe" is known part by part, and has no spindle that positions.
    if starred and (not parts or UNKNOWN in parts):
        return starred
    return parts if parts and word not in _forms() else (UNKNOWN,)
