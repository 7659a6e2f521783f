"""Reads the length of a spacer, beside a size that is built with one."""

from flows.catalog.designations.meanings import BUILD_MISSING, Meaning
from flows.catalog.designations.spelling import is_number
from flows.catalog.designations.statement import Statement
from flows.catalog.designations.vocabulary import pattern_of, words_of

_SPACER_WORD = pattern_of(*words_of("spacer"))
_INCH_SIGNS = words_of("inch") | {'"', "”", "′"}
_MM_PER_INCH = 25.4
_ROUNDING_MM = 0.6  # The catalog has 3.5 in as 89 mm.


def spacer_at(statement: Statement, start: int, stop: int) -> tuple[int, Meaning] | None:
    """Where the spacer's length or word for "spacer" at `start` ends, and its meaning."""
    lengths_mm, token = statement.size.spacers_mm, statement.tokens[start]
    if not lengths_mm:
        return None
    # The letter of "AZR 48 x 140" or "L=140" goes with the number.
    is_letter = token in ("x", "l")
    is_before_named_length = is_letter and statement.anchor.part and statement.is_within_name(start)
    if _SPACER_WORD.fullmatch(token) or is_before_named_length:
        return start + 1, Meaning("spacer")
    number = start + 1 if is_letter else start
    if number == stop or not is_number(statement.tokens[number]):
        return None
    unit = statement.token_at(number + 1)
    is_inches = unit in _INCH_SIGNS
    end = min(stop, number + (2 if is_inches or unit == "mm" else 1))
    written_mm = float(statement.tokens[number]) * (_MM_PER_INCH if is_inches else 1)
    fitting = tuple(f"{mm:g}" for mm in lengths_mm if abs(mm - written_mm) < _ROUNDING_MM)

    is_announced = any(
        _SPACER_WORD.fullmatch(statement.token_at(place))
        for place in (start - 1, end)
        if place >= 0
    )
    if fitting and (is_announced or _awaits_length(statement)):
        return end, Meaning("spacer", fitting)
    is_alone = not any(is_number(after) for after in statement.tokens[end : end + 1])
    return (end, Meaning(BUILD_MISSING)) if is_announced and is_alone else None


def _awaits_length(statement: Statement) -> bool:
    """A bare number is the length only once the name has told of a spacer, and of no length."""
    parts, named = statement.size.parts, statement.anchor.part
    has_length = any(word.meaning.values for word in statement.about("spacer"))
    if has_length or (named and named.variant != named.build):
        return False
    builds = {build for word in statement.about("variant") for build in word.meaning.values}
    builds |= {statement.anchor.build} if statement.anchor.build else set()
    return all(part.spacer_mm for part in parts if not builds or part.build in builds)
