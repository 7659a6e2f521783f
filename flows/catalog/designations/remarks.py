"""Remarks beside a name: numbers and short words that are about something else than the part.

A short word or a number may be a build, a hub or a bore, so it blocks the name unless its
surroundings show it to be a rating, a label or a word of a sentence. A known blocking word is
never part of a remark. Each `_end` function gives the place after its remark, or None.
"""

from itertools import takewhile

from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BLOCKING,
    NOTHING,
    SHORT_WORD,
    Meaning,
    Phrases,
    is_code,
    is_hardness_at,
    word_meaning,
)
from flows.catalog.designations.names import Distinction
from flows.catalog.designations.spelling import BORE_MARKS, is_number
from flows.catalog.designations.statement import Statement
from flows.catalog.designations.vocabulary import words_of

LABEL = Meaning("label")
"""The 7 in "pump 7", the P-101 in "for P-101", or a stock number."""

_UNITS = Phrases(dict.fromkeys(words_of("unit")))
_COMPARING_SIGNS = frozenset("≥≤<>~≈")
_HARDNESSES = range(50, 100)
_DIGITS_OF_ARTICLE_NUMBER = 6  # Such a number is a remark wherever it stands.
_DIGITS_OF_STOCK_NUMBER = 4  # No hub, bore or hardness has so many.
_DIGITS_OF_TAG = 3
_WORDS_OF_SENTENCE = 3


def remark_at(statement: Statement, start: int, stop: int) -> tuple[int, Meaning] | None:
    if end := _rating_end(statement, start, stop):
        return end, NOTHING
    token = statement.tokens[start]
    if not (is_number(token) or _are_label_letters(statement, start)):
        return None
    if end := _owned_label_end(statement, start, stop):
        return end, Meaning(AMBIGUOUS) if _may_be_second_hub(statement, start, stop) else LABEL
    if end := _stock_number_end(statement, start, stop):
        return end, LABEL
    is_letter = len(token) == 1 and token.isalpha()
    if is_letter and start + 1 < stop and statement.tokens[start + 1] in words_of("axis"):
        return start + 2, NOTHING
    return None


def _rating_end(statement: Statement, start: int, stop: int) -> int | None:
    """A rating is a number with its unit, and perhaps a symbol before it: "T_KN ≥ 90 Nm"."""
    tokens, symbols, number = statement.tokens, words_of("rating"), start
    while number < stop and (tokens[number] in symbols or tokens[number] in _COMPARING_SIGNS):
        number += 1
    if number + 1 >= stop or not is_number(tokens[number]):
        return None
    # A letter that stands alone, as the M of "TOOLFLEX 30 M 35 Nm" does, is a build.
    if number > start and tokens[start].isalpha() and len(tokens[start]) == 1:
        is_symbol = start + 1 < number or "=" in statement.text.gap_before(number)
        if not is_symbol or (start + 1 < number and statement.own_meaning(start, stop)):
            return None
    unit = _UNITS.longest_at(tokens, number + 1, stop)
    return unit[0] if unit else None


def _owned_label_end(statement: Statement, start: int, stop: int) -> int | None:
    """A label belongs to the word before it, with or without "no." between them."""
    said, tokens = statement.said, statement.tokens
    if not said or said[-1].places.stop != start or statement.is_within_name(start):
        return None
    has_number_word = tokens[start - 1] in words_of("number_word")
    owner = said[-2] if has_number_word and len(said) > 1 else said[-1]
    about = owner.meaning.about
    if about == "subject" and statement.is_in_purpose(start):
        about = "place"
    is_unknown_word = about == "unknown" and (
        owner.meaning == SHORT_WORD or not is_code(tokens[owner.places.start])
    )
    is_unknown_word |= has_number_word and about not in ("place", "for")
    if about not in ("place", "for") and not is_unknown_word:
        return None
    end = _label_end(statement, start, stop)
    if end is None:
        is_lone_letter = len(tokens[start]) == 1 and _are_label_letters(statement, start)
        return start + 1 if is_lone_letter and about == "place" else None
    if is_unknown_word and not _cannot_be_of_the_series(statement, tokens[start:end]):
        return None
    return end


def _stock_number_end(statement: Statement, start: int, stop: int) -> int | None:
    """A label that no word announces must show by its length or its place that it is one."""
    text, token = statement.text, statement.tokens[start]
    if token.isdecimal() and len(token) >= _DIGITS_OF_ARTICLE_NUMBER:
        return _label_end(statement, start, stop) or start + 1
    opens_text = start <= text.prefix_length and start < statement.name.start
    end = None if text.is_joined(start) and not opens_text else _label_end(statement, start, stop)
    if not end or not _cannot_be_of_the_series(statement, text.tokens[start:end]):
        return None
    label = text.tokens[start:end]
    digits = max(len(piece) for piece in label if is_number(piece))
    has_letters = label[0].isalpha()
    if digits >= _DIGITS_OF_STOCK_NUMBER and "." not in token:
        may_be_spacer = len(label) == 1 and statement.size.spacers_mm
        return None if may_be_spacer else end
    if text.is_in_brackets(start) and not text.is_in_brackets(statement.name.start):
        return end if "#" in text.gap_before(start) or _is_location(statement, label) else None
    is_tag = opens_text and has_letters and digits >= _DIGITS_OF_TAG
    return end if is_tag and statement.anchor.distinction is Distinction.TRADE_NAME else None


def _is_location(statement: Statement, label: tuple[str, ...]) -> bool:
    """In brackets, B12 and 4-03-2 are locations. HE3 may be a build, and 30/32 the bores."""
    first, *rest = label
    if is_number(first):
        return len(rest) > 1 and not any("." in piece for piece in label)
    is_type_code = len(first) > 1 and (len(rest[0]) == 1 or rest[0] in statement.size.number)
    return len(rest) > 1 or not is_type_code


def _label_end(statement: Statement, start: int, stop: int) -> int | None:
    """A label is a run of letters and numbers without spaces: 7, P-101A or 2019-11-20.

    Only the space after its first letters is allowed, as in "P 101".
    """
    tokens = statement.tokens

    def belongs(place: int) -> bool:
        if not is_number(tokens[place]):
            return _are_label_letters(statement, place)
        own = statement.own_meaning(place, stop)
        is_of_part = place > start and own and (own[0] > place + 1 or "." in tokens[place])
        is_rating = _UNITS.longest_at(tokens, place + 1, stop) if place + 1 < stop else None
        is_hardness = is_hardness_at(tokens, place) and float(tokens[place]) in _HARDNESSES
        return not (is_of_part or is_rating or is_hardness)

    def continues(place: int) -> bool:
        follows_letters = (
            place == start + 1 and tokens[start].isalpha() and is_number(tokens[place])
        )
        return (place == start or follows_letters or statement.text.is_joined(place)) and belongs(
            place
        )

    places = list(takewhile(continues, range(start, stop)))
    numbers = [place for place in places if is_number(tokens[place])]
    if not numbers:
        return None
    # Letters at the end may be a build, but for the letter of a twin: P-101A.
    has_twins_letter = numbers[-1] + 1 in places and tokens[numbers[-1] + 1] in ("a", "b", "c")
    return numbers[-1] + (2 if has_twins_letter else 1)


def _are_label_letters(statement: Statement, place: int) -> bool:
    token = statement.tokens[place]
    if len(token) > 1 and (word_meaning(token) or token in statement.names.foreign_meanings):
        return False
    return token.isalpha() and token not in BORE_MARKS and is_code(token)


def _cannot_be_of_the_series(statement: Statement, label: tuple[str, ...]) -> bool:
    """An unknown word may mean "or", "type" or "hardness", so its label must be none of those."""
    first = label[0]
    if first.isalpha():
        return first not in statement.size.letters
    if len(label) > 2 and is_number(label[1]):
        return True
    sizes = statement.names.series.get("".join(statement.size.series), [])
    is_size = any(first in size.number for size in sizes)
    return first.isdecimal() and int(first) not in _HARDNESSES and not is_size


def _may_be_second_hub(statement: Statement, start: int, stop: int) -> bool:
    """In "motor 1a, pump 1b", the 1b is more likely a hub than the pump's number."""
    own = statement.own_meaning(start, stop)
    is_hub = bool(own and own[1].about == "hub" and statement.about("hub"))
    return is_hub and not statement.is_in_purpose(start)


def is_word_of_sentence(statement: Statement, place: int) -> bool:
    """Whether an unknown word that is as short as a type code is a word of some language.

    It must have a vowel, and not follow a word for "type". In small letters, it must be one of
    three words in a row, or open a bracket. In capitals, it needs a word on either side.
    """
    tokens, name = statement.tokens, statement.name
    if not any(vowel in tokens[place] for vowel in "aeiouyаеиоуыэюяαεηιουω"):
        return False

    if place and tokens[place - 1] in words_of("type"):
        return False

    def is_word(at: int) -> bool:
        is_letters = tokens[at].isalpha() and tokens[at] not in BORE_MARKS
        meaning = word_meaning(tokens[at])
        is_blocking = meaning and meaning.about in BLOCKING
        return is_letters and at not in name and not is_blocking

    before = len(list(takewhile(is_word, range(place - 1, -1, -1))))
    after = len(list(takewhile(is_word, range(place + 1, len(tokens)))))
    if tokens[place] in statement.text.small_words and len(tokens[place]) > 1:
        opens_brackets = "(" in statement.text.gap_before(place)
        is_followed = place + 1 < len(tokens) and statement.text.gap_before(place + 1) == " "
        return before + 1 + after >= _WORDS_OF_SENTENCE or (opens_brackets and is_followed)
    return bool(before and after) and word_meaning(tokens[place + 1]) != Meaning("coupling")
