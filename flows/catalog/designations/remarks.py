"""Numbers and codes beside a name that are about something else, and so are no hub or bore.

Each function gives the place after such a remark, or None if none starts at `start`.
"""

from flows.catalog.designations import harmless_words
from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    NOTHING,
    Meaning,
    is_code,
    is_hardness_at,
    word_meaning,
)
from flows.catalog.designations.names import Distinction
from flows.catalog.designations.spelling import BORE_MARKS, is_number
from flows.catalog.designations.statement import Statement

LABEL = Meaning("label")
"""The 7 in "pump 7", or the P-101 in "for P-101"."""

_ARTICLE_NUMBER_DIGITS = 6
"""A number this long is no size, hub or bore, and may stand beside a designation."""
_LONGEST_CODE = 4  # letters
_HARDNESSES = range(50, 100)
_NUMBER_WORDS = ("no", "nr")


def remark_at(statement: Statement, start: int, stop: int) -> tuple[int, Meaning] | None:
    token = statement.tokens[start]
    if len(token) > _LONGEST_CODE and not is_number(token):
        return None
    if end := _label_end(statement, start, stop):
        return end, Meaning(AMBIGUOUS) if _may_be_second_hub(statement, start, stop) else LABEL
    if end := _aside_end(statement, start, stop):
        return end, NOTHING
    return None


def _aside_end(statement: Statement, start: int, stop: int) -> int | None:
    """An article number, a tag, "55 kW" and "X axis" explain themselves."""
    token = statement.tokens[start]
    following = statement.tokens[start + 1] if start + 1 < stop else ""
    if is_number(token) and following in harmless_words.UNITS:
        return start + 2
    if token.isdecimal() and len(token) >= _ARTICLE_NUMBER_DIGITS:
        return start + 1
    if len(token) == 1 and token.isalpha() and following in harmless_words.AXIS:
        return start + 2
    is_tag = (token, following) in statement.text.tags and _is_tag_letters(statement, start)
    return start + 2 if is_tag and statement.anchor.distinction is Distinction.TRADE_NAME else None


def _label_end(statement: Statement, start: int, stop: int) -> int | None:
    """A label belongs to the word before it, with or without "no." between them."""
    said, tokens = statement.said, statement.tokens
    if not said or said[-1].places.stop != start or statement.is_within_name(start):
        return None
    owner = said[-2] if tokens[start - 1] in _NUMBER_WORDS and len(said) > 1 else said[-1]
    about = owner.meaning.about
    if about == "subject" and statement.is_in_purpose(start):
        about = "place"
    if about == "unknown" and not is_code(tokens[owner.places.start]):
        return start + 1 if _is_no_size_or_hardness(statement, tokens[start]) else None
    if about not in ("place", "for"):
        return None

    # A label has letters, a number and a twin's letter, such as P-101A, or only some of these.
    has_letters = _is_tag_letters(statement, start)
    number = start + 1 if has_letters else start
    if number < stop and tokens[number].isdecimal() and not is_hardness_at(tokens, number):
        following = statement.token_at(number + 1)
        if following in harmless_words.UNITS:
            return None
        has_twins_letter = number + 1 < stop and following in ("a", "b", "c")
        return number + (2 if has_twins_letter else 1)
    is_lone_letter = has_letters and len(tokens[start]) == 1
    return start + 1 if is_lone_letter and about == "place" else None


def _may_be_second_hub(statement: Statement, start: int, stop: int) -> bool:
    """In "motor 1a, pump 1b", the 1b is more likely a hub than the pump's number."""
    own = statement.own_meaning(start, stop)
    is_hub = bool(own and own[1].about == "hub" and statement.about("hub"))
    return is_hub and not statement.is_in_purpose(start)


def _is_tag_letters(statement: Statement, place: int) -> bool:
    token = statement.tokens[place]
    is_known = len(token) > 1 and (word_meaning(token) or token in statement.names.foreign_meanings)
    return token.isalpha() and token not in BORE_MARKS and is_code(token) and not is_known


def _is_no_size_or_hardness(statement: Statement, token: str) -> bool:
    """An unknown word may mean "or" or "hardness", so its number must not be one of theirs."""
    if not token.isdecimal() or int(token) in _HARDNESSES:
        return False
    sizes = statement.names.series.get("".join(statement.size.series), [])
    return not any(token in size.number for size in sizes)
