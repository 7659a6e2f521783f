"""Reads the words around a name: which narrow the parts, which are bores, and which block it.

A designation is a row of tokens (words, numbers and bore marks), and a *place* is the index of
one. The tokens beside the name are read from left to right. Each step takes the longest phrase that
it knows, so it gives a meaning together with the place at which the next step starts.
"""

import re

from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BUILD_MISSING,
    NOTHING,
    SHORT_WORD,
    UNKNOWN,
    Meaning,
    general_meaning,
    is_code,
    is_hardness_at,
    word_meaning,
)
from flows.catalog.designations.names import Mention, Names
from flows.catalog.designations.neighbours import judge_by_neighbours
from flows.catalog.designations.remarks import LABEL, is_word_of_sentence, remark_at
from flows.catalog.designations.sizes import spelled
from flows.catalog.designations.spacers import spacer_at
from flows.catalog.designations.spelling import BORE, BORE_MARKS, is_number
from flows.catalog.designations.statement import Designation, Said, Statement
from flows.catalog.designations.vocabulary import words_of

_HUB_TYPE = re.compile(r"[0-9]\.[0-9]")
_BORE_SUFFIXES = {"mikipulley": "b"}
_LARGEST_SECOND_SIZE = 1.4  # times the first, as in "ROTEX 28/38"

_Step = tuple[int, Meaning]
"""The place after a phrase, and what the phrase means."""


def parsed(text: Designation, mention: Mention, names: Names) -> Statement:
    """What `text` says, if `mention` is the name in it."""
    statement = Statement(text, mention, names)
    for start, stop in _stretches_beside_name(statement):
        while start < stop:
            end, meaning = _step(statement, start, stop)
            statement.said.append(Said(meaning, range(start, end)))
            start = end
    judge_by_neighbours(statement)
    return statement


def _stretches_beside_name(statement: Statement) -> list[tuple[int, int]]:
    """The start and stop of the tokens before the name, between its words, and after it."""
    places = statement.mention.places
    starts = [0, *(place + 1 for place in places)]
    if _has_second_size(statement):
        starts[-1] += 1
    return list(zip(starts, (*places, len(statement.tokens)), strict=True))


def _has_second_size(statement: Statement) -> bool:
    """Jaw couplings also go by two numbers, of which the second is a little larger."""
    size, tokens = statement.size.parts[0].size, statement.tokens
    if statement.anchor.part or not (size.isdecimal() and statement.size.hardnesses):
        return False
    numbers = []
    for place in range(statement.name.stop, len(tokens)):
        if not is_number(tokens[place]) or statement.own_meaning(place, len(tokens)):
            break
        numbers.append(float(tokens[place]))
    if statement.token_at(statement.name.stop) in statement.size.hardnesses.values():
        return False
    # Just two bare numbers, as in "ROTEX 28 30/32", are the bores.
    return len(numbers) not in (0, 2) and int(size) < numbers[0] <= _LARGEST_SECOND_SIZE * int(size)


def _step(statement: Statement, start: int, stop: int) -> _Step:
    token = statement.tokens[start]
    if token in BORE_MARKS:
        return start + 1, Meaning("bore", (token,))
    for read in (spacer_at, remark_at, _known_phrase):
        if found := read(statement, start, stop):
            return found
    if is_number(token):
        return _number(statement, start, stop)
    if not token.isalpha():
        return start + 1, Meaning(AMBIGUOUS)
    if is_code(token) and is_word_of_sentence(statement, start):
        return start + 1, SHORT_WORD
    is_lone_letter = len(token) == 1 and is_code(token)
    return start + 1, Meaning(BUILD_MISSING) if is_lone_letter else UNKNOWN


def _known_phrase(statement: Statement, start: int, stop: int) -> _Step | None:
    """The longest phrase of this size, of another series in the catalog, or of the vocabulary."""
    token = statement.tokens[start]
    general = general_meaning(statement.tokens, start, stop)
    general_end = general[0] if general else start
    own = statement.own_meaning(start, stop)
    if own and own[0] >= general_end:
        return _with_repeated_size(statement, own, stop)
    foreign = statement.names.foreign_meanings.longest_at(statement.tokens, start, stop)
    if foreign and foreign[0] > general_end:
        return foreign
    if token == "x" and len(statement.about("bore")) == 1:
        return start + 1, Meaning("sign")
    if not general and token in words_of("one_letter"):
        general = start + 1, NOTHING
    if general and general[0] == start + 1 and _is_code_after_all(statement, start, general[1]):
        return start + 1, Meaning(BUILD_MISSING)
    return general


def _with_repeated_size(statement: Statement, found: _Step, stop: int) -> _Step:
    """The name may stand twice, as in a stock code and in its description."""
    (end, meaning), size = found, statement.size.number
    is_repeated = meaning.about == "series" and statement.tokens[end:stop][: len(size)] == size
    return (end + len(size), meaning) if is_repeated else found


def _is_code_after_all(statement: Statement, place: int, meaning: Meaning) -> bool:
    """A word of one or two letters needs a word after it: "GEARex 20 DA" names a build."""
    token, following = statement.tokens[place], statement.token_at(place + 1)
    if len(token) > 2 or not token.isalpha() or token in words_of("abbreviation", "number_word"):
        return False
    if meaning.about not in ("nothing", "for", "with"):
        return False
    if place < statement.name.start:
        return len(token) == 1 and (place + 1 == statement.name.start or is_code(following))
    is_word = following.isalpha() and (word_meaning(following) or not is_code(following))
    is_foreign = token in statement.names.foreign_meanings
    return is_foreign or not is_word or word_meaning(following) == Meaning("coupling")


def _number(statement: Statement, start: int, stop: int) -> _Step:
    """A number that is none of this size's own: a bore, or something that the catalog lacks."""
    token, end = statement.tokens[start], start + 1
    if is_hardness_at(statement.tokens, start):
        has_scale = statement.token_at(end + 1) in ("a", "d")
        return min(stop, end + (2 if has_scale else 1)), Meaning(BUILD_MISSING)
    # "7.5" may be a hub type that the catalog lacks.
    if statement.size.parts[0].hub and _HUB_TYPE.fullmatch(token):
        return end, Meaning(BUILD_MISSING)
    # So may the 35 of "1070T35" be a build.
    letter = statement.size.number[-1:]
    has_numbered_builds = any(spelled(build)[:1] == letter for build in statement.size.builds)
    if has_numbered_builds and statement.tokens[start - 1 : start] == letter:
        return end, Meaning(BUILD_MISSING)
    if _may_be_bore(statement, start):
        if end < stop and statement.tokens[end] == _BORE_SUFFIXES.get(statement.size.maker):
            return end + 1, Meaning("bore", (BORE, token))
        least_mm, room_mm = statement.size.bare_bores_mm
        if least_mm <= float(token) < room_mm:
            return end, Meaning("bore", (BORE, token))
    is_type_number = start == statement.name.stop and "." in token
    return end, Meaning(BUILD_MISSING if is_type_number else AMBIGUOUS)


def _may_be_bore(statement: Statement, place: int) -> bool:
    """Bores follow the name. After a word that is not understood, a number may be a date."""
    if place < statement.name.stop or statement.tokens[place].startswith("0"):
        return False
    word_before = statement.said[-1].meaning if statement.said else None
    return place == statement.name.stop or word_before not in (UNKNOWN, SHORT_WORD, LABEL)
