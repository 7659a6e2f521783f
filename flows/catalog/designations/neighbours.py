"""The second look at a designation: words whose meaning hangs on their neighbours."""

from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BUILD_MISSING,
    MATERIALS,
    NOTHING,
    OTHER_MAKER,
    UNKNOWN,
    Meaning,
    is_code,
)
from flows.catalog.designations.names import MAKERS_OF_COMMON_DESIGNS, Distinction
from flows.catalog.designations.spelling import is_number
from flows.catalog.designations.statement import Said, Statement
from flows.catalog.designations.vocabulary import words_of


def judge_by_neighbours(statement: Statement) -> None:
    """Correct the meanings. A word that is in doubt gets the reason for that as its meaning."""
    _read_second_hardness(statement)
    _pass_over_material(statement)
    said = statement.said
    for index, word in enumerate(said):
        before = said[index - 1].meaning.about if index else ""
        after = said[index + 1].meaning.about if index + 1 < len(said) else ""
        if doubt := _doubt(statement, word, before, after):
            said[index] = Said(Meaning(doubt), word.places)
    if _has_another_makers_spelling(statement):
        said.append(Said(Meaning(OTHER_MAKER), statement.name[:1]))


def _read_second_hardness(statement: Statement) -> None:
    """In "92/98 ShA" and "92 or 98 ShA", the first number is a hardness like the second."""
    said, hardnesses = statement.said, statement.size.hardnesses
    for index, word in enumerate(said):
        if word.meaning.about != "variant" or word.meaning.values[0] not in hardnesses:
            continue
        has_or = index > 0 and statement.tokens[said[index - 1].places.start] in words_of("or")
        first = index - (2 if has_or else 1)
        if first < 0:
            continue
        places, number = said[first].places, statement.tokens[said[first].places.start]
        builds = tuple(build for build in hardnesses if hardnesses[build] == number)
        if builds and len(places) == 1 and said[first].meaning.about in ("bore", AMBIGUOUS):
            said[first] = Said(Meaning("variant", builds), places)
        if has_or and said[first].meaning.about == "variant":
            said[index - 1] = Said(NOTHING, said[index - 1].places)


def _pass_over_material(statement: Statement) -> None:
    """A material that the size lacks is a remark where it cannot change the rating.

    That holds for another grade of cast iron. A jaw coupling is rated by its spider, so there it
    holds for any iron or steel, unless a hub is named, whose grip hangs on its material.
    """
    parts = statement.size.parts
    harmless = {"cast_iron"} & {part.hub_material for part in parts}
    if statement.size.hardnesses and not (statement.anchor.part or statement.about("hub")):
        harmless = {"cast_iron", "steel"}
    for index, (meaning, places) in enumerate(statement.said):
        word = meaning.values[0] if meaning.about == "hub_detail" else ""
        if MATERIALS.get(word) in harmless and not any(part.is_made_of(word) for part in parts):
            statement.said[index] = Said(NOTHING, places)


def _doubt(statement: Statement, word: Said, before: str, after: str) -> str | None:
    """`before` and `after` are what the word's neighbours are about."""
    about, place, name = word.meaning.about, word.places.start, statement.name
    if about == "unknown":
        return _doubt_about_unknown(statement, word, "" if place == name.stop else before, after)
    if about == "sort_of" and word.places.stop == name.start and not statement.about("maker"):
        return OTHER_MAKER
    if about == "place" and before == "with" and place >= name.stop:
        return BUILD_MISSING  # "with fan"
    if about in ("place", "subject") and statement.is_within_name(place):
        # In "ROTEX, shaft 24", the number is not the size.
        return AMBIGUOUS if is_number(statement.tokens[word.places.stop]) else None
    return None


def _doubt_about_unknown(statement: Statement, word: Said, before: str, after: str) -> str | None:
    place = word.places.start
    name, size, distinction = statement.name, statement.size, statement.anchor.distinction
    is_stock_prefix = place < min(name.start, statement.text.prefix_length)
    if is_stock_prefix and statement.is_maker_sure:
        return None
    if before == "make" or (after == "company" and before != "maker"):
        return OTHER_MAKER
    is_type_code = word.meaning == UNKNOWN and is_code(statement.tokens[place])
    if is_type_code or statement.is_within_name(place):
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
