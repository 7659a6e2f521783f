"""The second look at a designation: words that put it in doubt only by where they stand."""

from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BUILD_MISSING,
    OTHER_MAKER,
    UNKNOWN,
    Meaning,
    is_code,
)
from flows.catalog.designations.names import MAKERS_OF_COMMON_DESIGNS, Distinction
from flows.catalog.designations.spelling import is_number
from flows.catalog.designations.statement import Said, Statement


def judge_by_neighbours(statement: Statement) -> None:
    """Give each word that is in doubt the reason for that as its meaning."""
    said = statement.said
    for index, word in enumerate(said):
        before = said[index - 1].meaning.about if index else ""
        after = said[index + 1].meaning.about if index + 1 < len(said) else ""
        if doubt := _doubt(statement, word, before, after):
            said[index] = Said(Meaning(doubt), word.places)
    if _has_another_makers_spelling(statement):
        said.append(Said(Meaning(OTHER_MAKER), statement.name[:1]))


def _doubt(statement: Statement, word: Said, before: str, after: str) -> str | None:
    """`before` and `after` are what the word's neighbours are about."""
    about, place, name = word.meaning.about, word.places.start, statement.name
    if word.meaning == UNKNOWN:
        return _doubt_about_unknown(statement, place, "" if place == name.stop else before, after)
    if about == "sort_of" and word.places.stop == name.start and not statement.about("maker"):
        return OTHER_MAKER
    if about == "place" and before == "with" and place >= name.stop:
        return BUILD_MISSING  # "with fan"
    if about in ("place", "subject") and statement.is_within_name(place):
        # In "ROTEX, shaft 24", the number is not the size.
        return AMBIGUOUS if is_number(statement.tokens[word.places.stop]) else None
    return None


def _doubt_about_unknown(statement: Statement, place: int, before: str, after: str) -> str | None:
    name, size, distinction = statement.name, statement.size, statement.anchor.distinction
    is_stock_prefix = place < min(name.start, statement.text.prefix_length)
    if is_stock_prefix and statement.is_maker_sure:
        return None
    if before == "make" or (after == "company" and before != "maker"):
        return OTHER_MAKER
    if is_code(statement.tokens[place]) or statement.is_within_name(place):
        return BUILD_MISSING
    if before == "with" and place >= name.stop:
        return BUILD_MISSING
    may_be_maker = place + 1 == name.start
    if distinction is not Distinction.COMMON:
        is_harmless = statement.is_maker_sure or (
            distinction is Distinction.CODE and not may_be_maker
        )
    elif statement.about("maker") or size.maker in size.series:
        is_harmless = not may_be_maker
    else:
        is_harmless = statement.is_in_purpose(place) and bool(statement.about("place"))
    return None if is_harmless else AMBIGUOUS


def _has_another_makers_spelling(statement: Statement) -> bool:
    """Spacing is free, but Tyreflex is Renold's name and must not lead to Rathi's Tyre-Flex."""
    size = statement.size
    if size.maker not in MAKERS_OF_COMMON_DESIGNS or size.is_placeholder:
        return False
    word = statement.tokens[statement.name.start]
    is_others = any(other.series == (word,) for other in statement.names.series.get(word, ()))
    return is_others and size.series != (word,) and not statement.about("maker")
