"""Why a text matches nothing, and what it may have meant.

A hint is given only if the text matches once a single word or number is corrected, so it never
leads to another series, maker or material.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flows.catalog.designations.matching import PartMatch, is_anybodys, match, statements
from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BLOCKING,
    BUILD_MISSING,
    OTHER_MAKER,
    is_code,
    is_hardness_at,
    word_meaning,
)
from flows.catalog.designations.names import MAKERS_OF_COMMON_DESIGNS, Names
from flows.catalog.designations.sizes import Size, maker_names, spelled
from flows.catalog.designations.spelling import BORE_MARKS, Tokens, is_number
from flows.catalog.designations.statement import Designation, Said, Statement, obstacle
from flows.catalog.designations.vocabulary import words_of

_FURTHEST_SIZE = 0.1  # as a share of the size written


class Miss(NamedTuple):
    reason: str
    places: Sequence[int] = ()
    """The places of the series, or of the word that stands in the way."""
    suggestion: str | None = None


def miss(text: Designation, failures: Sequence[tuple[Statement, Said]], names: Names) -> Miss:
    """`failures` are the text's readings, the best first, each with what stood in its way."""
    for said, (meaning, places) in failures:
        if not is_anybodys(said):
            return Miss(meaning.about, places)
    tokens = text.tokens
    for start in range(len(tokens)):
        if found := names.series.longest_at(tokens, start, len(tokens)):
            return _without_size(text, range(start, found[0]), found[1], names)
    for place, (maker, number) in enumerate(pairwise(tokens)):
        # "Falk 1050" may be a grid coupling or a gear coupling.
        is_last = not any(map(str.isalpha, tokens[place + 2 : place + 3]))
        if is_number(number) and is_last and (maker, number) in names.makers_sizes:
            return Miss(AMBIGUOUS, [place, place + 1])
    return (
        _misspelt(text, names)
        or (_without_maker(text, failures[0][0], names) if failures else None)
        or Miss("series_missing", _unknown_name(tokens))
    )


def _without_size(text: Designation, series: range, sizes: list[Size], names: Names) -> Miss:
    tokens = text.tokens
    own_words = {word for size in sizes for word in (*size.number, *maker_names(size.maker))}
    for place, token in enumerate(tokens):
        meaning = word_meaning(token) or names.foreign_meanings.get(token)
        if (
            meaning
            and meaning.about == OTHER_MAKER
            and place not in series
            and token not in own_words
        ):
            return Miss(OTHER_MAKER, [place])
    own_words |= {word for size in sizes for part in size.parts for word in spelled(part.variant)}
    for place in range(series.stop, len(tokens)):
        token, meaning = tokens[place], word_meaning(tokens[place])
        if is_number(token) and not is_hardness_at(tokens, place):
            # After a word such as "spider", the number may well be a hardness.
            is_size = place == series.stop or tokens[place - 1] in own_words
            nearest = _nearest(sizes, token) if is_size else None
            hint = nearest and _hint(_replaced(text, place, nearest), names)
            return Miss("size_unknown", series, hint)
        if (
            is_number(token)
            or token in BORE_MARKS
            or (meaning and meaning.about in ("for", "place"))
        ):
            break
        if not meaning and token.isalpha() and is_code(token) and token not in own_words:
            return Miss("series_missing", range(series.start, place + 1))
    return Miss("size_missing", series)


def _nearest(sizes: list[Size], number: str) -> str | None:
    known = [token for size in sizes for token in size.number if is_number(token)]
    nearest = min(known, key=lambda token: abs(float(token) - float(number)), default=None)
    is_near = nearest and abs(float(nearest) - float(number)) < _FURTHEST_SIZE * float(number)
    return nearest if is_near else None


def _misspelt(text: Designation, names: Names) -> Miss | None:
    for place, token in enumerate(text.tokens):
        for name in sorted(name for name in names.trade_names if _is_slip_for(token, name)):
            if hint := _hint(_replaced(text, place, name), names):
                return Miss("misspelt", [place], hint)
    return None


def _is_slip_for(word: str, name: str) -> bool:
    """One letter wrong, missing, added or swapped. Short codes have too many neighbours for it."""
    if (
        word[0] != name[0]
        or abs(len(word) - len(name)) > 1
        or word in words_of("maker")
        or word == name
    ):
        return False
    from rapidfuzz.distance import OSA

    return OSA.distance(word.replace("ks", "x"), name) <= 1


def _without_maker(text: Designation, said: Statement, names: Names) -> Miss | None:
    """Why a fragment such as "GS 19" or "L095" matches nothing: it does not tell its maker."""
    blocking, size = obstacle(said), said.anchor.size
    if said.about(BUILD_MISSING, AMBIGUOUS):
        return None
    if blocking:
        return Miss(OTHER_MAKER, blocking.places)
    first = text.tokens[said.name.start]
    if size.maker in MAKERS_OF_COMMON_DESIGNS or len(first) == 1 or is_number(first):
        return Miss(AMBIGUOUS, said.mention.places)
    hint = _hint(Designation((*spelled(size.parts[0].maker), *text.tokens)), names)
    return Miss("misspelt", said.mention.places, hint) if hint else None


def _unknown_name(tokens: Tokens) -> range:
    """The words before the first number that follows any, less those that only describe."""

    def is_name(token: str) -> bool:
        meaning = word_meaning(token)
        is_word = token.isalpha() and token not in BORE_MARKS
        return is_word and (
            not meaning or meaning.about in BLOCKING or len(token) == 1 or token == "flex"
        )

    start = next((place for place, token in enumerate(tokens) if is_name(token)), len(tokens))
    stop = start
    while stop < len(tokens) and (is_name(tokens[stop]) or tokens[stop] == "+"):  # as in R+W
        stop += 1
    return range(start, stop)


def _replaced(text: Designation, place: int, token: str) -> Designation:
    return text._replace(tokens=(*text.tokens[:place], token, *text.tokens[place + 1 :]))


def _hint(corrected: Designation, names: Names) -> str | None:
    """A designation of the parts that the corrected text fits, if there are any."""
    for said in statements(corrected, names):
        if isinstance(found := match(said), PartMatch):
            ids = {part_id for pair in found.part_ids for part_id in pair}
            parts = [part for part in said.anchor.size.parts if part.part_id in ids]
            if len(parts) == 1:
                return parts[0].part_id
            variant = parts[0].variant if len({part.variant for part in parts}) == 1 else None
            return " ".join(filter(None, (parts[0].series, parts[0].size, variant)))
    return None
