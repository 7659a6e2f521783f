"""Which machine one text names: its head noun, and the class that the words beside it give."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from schemas.driven_machines.vocabulary import BREAK, CODE, UNKNOWN, translate
from schemas.word_files import rows_of

# These classes narrow the most, so they need the clearest words.
MILD_CLASSES = ("centrifugal_pump", "fan")
# A machine of a higher rank may serve one of a lower: a crusher has a pump, and a pump no crusher.
WHOLE_MACHINE, HANDLING, AUXILIARY, PART = range(4)
_MOTIONS = ("hoist", "travel_drive")
OIL_SYSTEMS = frozenset({"lube", "hydraulic"})
_FILLERS = (CODE, "neutral", "geared")
_SAY_NOTHING = (*_FILLERS, BREAK, "link", "or", "room", "area")


@dataclass(frozen=True)
class Kind:
    """What a noun stands for. "Crane" or "screen" has no class without a further word."""

    name: str
    machine_class: str | None
    rank: int
    is_general: bool


@dataclass(frozen=True)
class Name:
    """What one text says."""

    meanings: frozenset[str]
    has_noun: bool
    head: Kind | None = None
    """None if there is no head noun, or more than one."""
    machine_class: str | None = None


@cache
def kinds() -> dict[str, Kind]:
    return {
        name: Kind(name, machine_class or None, int(rank), is_general == "true")
        for name, machine_class, rank, is_general in rows_of("driven_machines/kinds.csv")
    }


@cache
def _refinements(kind: Kind) -> dict[str, str | None]:
    """The class that each meaning gives beside this kind. Of several, the earliest wins."""
    found: dict[str, str | None] = {}
    for names, beside, machine_class in rows_of("driven_machines/refinements.csv"):
        if kind.name in names.split():
            for meaning in beside.split():
                found.setdefault(meaning, machine_class or None)
    return found


def class_beside(kind: Kind, meanings: Collection[str]) -> str | None:
    refined = (found for meaning, found in _refinements(kind).items() if meaning in meanings)
    return next(refined, kind.machine_class)


def harmless_beside(kind: Kind) -> set[str]:
    """The meanings that cannot make another machine's drive of this kind's."""
    return {"material", *_SAY_NOTHING, *_refinements(kind)}


def class_in_context(kind: Kind, found: str | None, context: Collection[str]) -> str | None:
    """Words further off may take a mild class away: the "water pump" of a "descaler" has none."""
    if found not in MILD_CLASSES or not _refinements(kind).keys() & context:
        return found
    other = class_beside(kind, context)
    if other == found:
        return found
    return other if kind.machine_class == found else kind.machine_class


@lru_cache(maxsize=65536)
def read_name(outline: str) -> Name:
    order, entries = translate(outline)
    words, starts = _words_and_nouns(entries)
    meanings = frozenset(words)
    nouns = [place for place in starts if not _names_place(words, place, order)]
    if not nouns or "positioning" in meanings:
        return Name(meanings, has_noun="positioning" in meanings)
    head = _head(words, nouns, order)
    if head is None or _may_be_modifier(words, head, starts[head], order):
        return Name(meanings, has_noun=True)
    kind = kinds()[words[head]]
    found = class_in_context(kind, class_beside(kind, _beside(words, head)), meanings)
    return Name(meanings, True, kind, found)


def _words_and_nouns(entries: Iterable[Sequence[str]]) -> tuple[list[str], dict[int, int]]:
    """The meanings in a row, and for the place of each noun where its word starts.

    A compound is what its last part is: a "Pumpenhaus" is no pump.
    """
    words: list[str] = []
    nouns = {}
    for parts in entries:
        telling = [n for n, part in enumerate(parts) if part not in _FILLERS]
        if telling and parts[telling[-1]] in kinds():
            nouns[len(words) + telling[-1]] = len(words)
        words += parts
    return words, nouns


def _names_place(words: list[str], place: int, order: str) -> bool:
    """Whether the noun is that of "pump house", "sala de bombas" or "extruder line"."""
    kind = kinds()[words[place]]
    if order == "either" or kind.name == "hoist":
        return False
    neighbour = (
        _next(words, place, -1, ["link"]) if order == "first" else _next(words, place, 1, [])
    )
    return neighbour == "room" or (neighbour == "area" and kind.rank == WHOLE_MACHINE)


def _head(words: list[str], nouns: list[int], order: str) -> int | None:
    """Word order names the head, unless the ranks speak against it. With no order, they name it."""
    kind = {place: kinds()[words[place]] for place in nouns}
    # What follows "for" or "de" says what the machine serves.
    link = next((n for n in range(nouns[0], len(words)) if words[n] == "link"), len(words))
    leading = [place for place in nouns if place < link]
    between = words[leading[0] : leading[-1]]
    if "or" in between and len({kind[place] for place in leading}) > 1:
        return None
    is_ordered = order != "either" and BREAK not in between
    head = max(leading, key=lambda place: kind[place].rank)
    if is_ordered:
        head = leading[-1 if order == "last" else 0]
    if kind[head].rank == WHOLE_MACHINE:  # As in "main hoist ladle crane".
        head = next((n for n in leading if kind[n].machine_class in _MOTIONS), head)

    ours = kind[head]
    is_mild = class_beside(ours, words) in MILD_CLASSES

    def is_second_head(place: int, other: Kind) -> bool:
        if other == ours or other.name in _refinements(ours):
            return False
        if ours.name == "hoist" and (is_ordered or place > link):
            return other.rank == PART  # A hoist may lift any machine.
        if other.rank == ours.rank and place < link:
            return not is_ordered or (is_mild and other.machine_class is not None)
        is_hoist_in_front = other.machine_class == "hoist" and place < head and not is_ordered
        return other.rank > ours.rank or (is_hoist_in_front and ours.rank < PART)

    return None if any(is_second_head(*each) for each in kind.items()) else head


def _may_be_modifier(words: list[str], head: int, start: int, order: str) -> bool:
    """Whether a word that is no noun of ours may be the true head, as in "crusher discharge"."""
    kind = kinds()[words[head]]
    if kind.name in ("hoist", "travel", "crane"):
        return False
    harmless = {None, *harmless_beside(kind), *kinds()}
    if _next(words, start, -1, _FILLERS) == "link":  # As in "feed to pump".
        return _next(words, start, -1, (*_FILLERS, "link")) not in harmless
    skipped = (*_FILLERS, BREAK) if kind.rank == WHOLE_MACHINE else _FILLERS
    word = _next(words, head, 1, skipped) if order == "last" else _next(words, start, -1, skipped)
    if kind.rank < AUXILIARY:
        return word not in harmless
    # A pump or fan has few drives beside its own, and the word files name most of those.
    return (word in OIL_SYSTEMS and word not in harmless) or (order == "last" and word == UNKNOWN)


def _beside(words: list[str], head: int) -> set[str]:
    """The meanings up to the next noun on either side. A mild one must stand close to the head."""
    refinements = _refinements(kinds()[words[head]])
    found = set()
    for step in (-1, 1):
        is_close = True
        for place in range(head + step, len(words) if step > 0 else -1, step):
            word = words[place]
            if word in kinds() and word not in refinements:
                break
            is_close &= word not in (UNKNOWN, "room", "area")
            # "Water" is clean only if no strange word says which water.
            is_vague = word == "water" and _next(words, place, step, ["link"]) == UNKNOWN
            if refinements.get(word) not in MILD_CLASSES or (is_close and not is_vague):
                found.add(word)
    return found


def _next(words: list[str], place: int, step: int, skipped: Collection[str]) -> str | None:
    onward = words[place + 1 :] if step > 0 else reversed(words[:place])
    return next((word for word in onward if word not in skipped), None)
