"""Reads one designation. It is a match only if every token is explained."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flows.catalog.designations import filler_words
from flows.catalog.designations.names import (
    ARTICLE_NUMBER_DIGITS,
    GENERAL_TERMS,
    LEAST_SHARE_OF_BORE,
    Anchor,
    Names,
    Part,
    Size,
    Term,
)
from flows.catalog.designations.spelling import (
    BORE,
    BORE_MARKS,
    BOTH_BORES,
    DRIVE_BORE,
    LOAD_BORE,
    is_number,
)

_HUB_TYPE = re.compile(r"[0-9](\.[0-9])?")
_ARTICLE_NUMBER = re.compile(rf"[0-9]{{{ARTICLE_NUMBER_DIGITS},}}")


class Bore(NamedTuple):
    """The place of a bore among those that are marked, or the size of one that is not."""

    mark_index: int | None = None
    bare_mm: float | None = None


class Match(NamedTuple):
    part_ids: list[tuple[str, str]]
    """Drive side and load side."""
    drive_bore: Bore
    load_bore: Bore


@dataclass
class Statement:
    """What a text says about the parts of one size."""

    anchor: Anchor
    terms: list[Term] = field(default_factory=list)
    hubs: list[list[str]] = field(default_factory=list)
    """The words of each hub that is named."""
    shared_details: list[str] = field(default_factory=list)
    """A material that is named before any hub holds for both."""
    bores: list[tuple[str, Bore]] = field(default_factory=list)
    unexplained: list[str] = field(default_factory=list)


def statements(text: Sequence[str], names: Names) -> Iterator[Statement]:
    """A reading of the text for each run of tokens that names a size, the longest run first."""
    runs = [
        (start, end, anchor)
        for start in range(len(text))
        for end, anchors in names.anchors.at(text, start)
        for anchor in anchors
    ]
    for start, end, anchor in sorted(runs, key=lambda run: run[0] - run[1]):
        yield statement(anchor, text[:start], text[end:])


def statement(anchor: Anchor, before: Sequence[str], after: Sequence[str]) -> Statement:
    said = Statement(anchor)
    if anchor.part and anchor.part.hub_words:
        said.hubs.append(list(anchor.part.hub_words))
    if anchor.variant:
        said.terms.append(Term("variant", (anchor.variant,)))
    _read(before, said, takes_bare_bores=False)
    _read(after[1:] if _is_double_size(anchor, after) else after, said, takes_bare_bores=True)
    return said


def _is_double_size(anchor: Anchor, after: Sequence[str]) -> bool:
    """Jaw couplings also go by two numbers, the second a little larger: "ROTEX 28/38"."""
    part = anchor.size.parts[0]
    if anchor.part or part.kind != "jaw" or not (part.size.isdecimal() and after):
        return False
    if not (is_number(after[0]) and int(part.size) < float(after[0]) <= 1.4 * int(part.size)):
        return False
    if anchor.size.terms.at(after, 0):
        return False
    # With one more bare number, as in "ROTEX 28 30/32", the two are bores.
    following = 1
    while following < len(after) and is_number(after[following]):
        if anchor.size.terms.at(after, following):
            break
        following += 1
    return following != 2


def _read(text: Sequence[str], said: Statement, takes_bare_bores: bool) -> None:
    size, position = said.anchor.size, 0
    while position < len(text):
        token = text[position]
        own, general = size.terms.at(text, position), GENERAL_TERMS.at(text, position)
        if own or general:
            own_is_longest = own and (not general or own[-1][0] >= general[-1][0])
            position, term = own[-1] if own_is_longest else general[-1]
            _take(term, said)
            continue
        position += 1
        if token in BORE_MARKS:
            marked = sum(bore.mark_index is not None for _, bore in said.bores)
            said.bores.append((token, Bore(mark_index=marked)))
        elif takes_bare_bores and _could_be_bore(token, size):
            said.bores.append((BORE, Bore(bare_mm=float(token))))
        elif not (_ARTICLE_NUMBER.fullmatch(token) or (token == "x" and len(said.bores) == 1)):
            said.unexplained.append(token)


def _take(term: Term, said: Statement) -> None:
    if term.about == "hub":
        said.hubs.append(list(term.values))
    elif term.about == "hub_detail":
        (said.hubs[-1] if said.hubs else said.shared_details).extend(term.values)
    else:
        said.terms.append(term)


def _could_be_bore(token: str, size: Size) -> bool:
    if not is_number(token) or token.startswith("0"):
        return False
    # "7.5" may be a hub type that the catalog lacks.
    if "." in token and size.parts[0].hub and _HUB_TYPE.fullmatch(token):
        return False
    return (
        max(1, size.smallest_bore_mm * LEAST_SHARE_OF_BORE) <= float(token) < size.outer_diameter_mm
    )


def match(said: Statement) -> Match | None:
    """The parts and bores meant, or None if anything in the text is in doubt."""
    if said.unexplained or len(said.hubs) > 2:
        return None
    if said.anchor.needs_owner and Term("owner") not in said.terms:
        return None
    if (bores := _sides(said)) is None:
        return None
    parts = fitting_parts(said)
    drive_hub, load_hub = (said.hubs[0], said.hubs[-1]) if said.hubs else ([], [])
    drive_parts = with_hub(parts, drive_hub, said.shared_details)
    if drive_hub == load_hub:
        pairs = [(part, part) for part in drive_parts]
    else:
        load_parts = with_hub(parts, load_hub, said.shared_details)
        pairs = [(a, b) for a in drive_parts for b in load_parts if a.variant == b.variant]
    part_ids = [(a.part_id, b.part_id) for a, b in pairs if _described(a, b, said.terms)]
    return Match(part_ids, *bores) if part_ids else None


def _sides(said: Statement) -> tuple[Bore, Bore] | None:
    marks = [mark for mark, _ in said.bores]
    bores = [bore for _, bore in said.bores]
    if not marks:
        return Bore(), Bore()
    if marks == [BORE]:
        # A lone bore does not say which shaft it is for, and a lone number may be anything.
        return (Bore(), Bore()) if bores[0].bare_mm is None else None
    if marks == [BOTH_BORES]:
        return bores[0], bores[0]
    if marks == [DRIVE_BORE]:
        return bores[0], Bore()
    if marks == [LOAD_BORE]:
        return Bore(), bores[0]
    if marks in ([BORE, BORE], [DRIVE_BORE, LOAD_BORE]):
        return bores[0], bores[1]
    if marks == [LOAD_BORE, DRIVE_BORE] and len(said.hubs) < 2:
        return bores[1], bores[0]
    return None


def fitting_parts(said: Statement) -> list[Part]:
    """The parts of the variant that is named."""
    parts = said.anchor.size.parts
    if named := said.anchor.part:
        parts = [p for p in parts if p.variant == named.variant and (named.hub or not p.hub)]
    for term in said.terms:
        if term.about == "variant":
            parts = [part for part in parts if part.variant in term.values]
        # "Backlash-free ROTEX 19" is more likely a ROTEX GS than a ROTEX.
        elif term.about == "backlash_free" and not any(
            part.backlash_free for part in said.anchor.size.parts
        ):
            return []
    return parts


def with_hub(parts: list[Part], hub: Sequence[str], shared_details: Sequence[str]) -> list[Part]:
    """The parts with this hub. "6.0" fits "6.0 light" and "6.0 steel", for want of a plain one."""
    if hub:
        parts = [part for part in parts if part.hub_words[:1] == (hub[0],)]
    details = [*hub[1:], *shared_details]
    for detail in details:
        material = filler_words.MATERIALS.get(detail)
        named = [part for part in parts if detail in part.hub_words[1:]]
        made_of = [part for part in parts if material and part.hub_material == material]
        unknown = [part for part in parts if material and part.hub_material is None]
        parts = (
            (named or made_of or unknown) if hub else [*dict.fromkeys(named + made_of + unknown)]
        )
    return [part for part in parts if hub and part.hub_words == (hub[0], *details)] or parts


def _described(drive: Part, load: Part, terms: Sequence[Term]) -> bool:
    """Whether words such as "keyway" and "clamping ring" hold for at least one of the hubs."""
    return all(
        getattr(drive, term.about) in term.values or getattr(load, term.about) in term.values
        for term in terms
        if term.about in ("hub_style", "hub_connection")
    )
