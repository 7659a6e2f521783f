"""From what a text says to the parts and bores that it means."""

from collections.abc import Sequence
from typing import NamedTuple

from flows.catalog.designations.meanings import (
    AMBIGUOUS,
    BUILD_MISSING,
    MATERIALS,
    NARROWING,
    Meaning,
)
from flows.catalog.designations.names import (
    MAKERS_OF_COMMON_DESIGNS,
    Anchor,
    Distinction,
    Names,
    needs_variant,
)
from flows.catalog.designations.parser import parsed
from flows.catalog.designations.sizes import Part
from flows.catalog.designations.spelling import BORE, BOTH_BORES, DRIVE_BORE, LOAD_BORE
from flows.catalog.designations.statement import Designation, Said, Statement, obstacle

_MAKERS_WITH_BARE_BORES = frozenset({"misumi", "mikipulley"})


class Bore(NamedTuple):
    """The place of a bore among those that are marked, or the size of one that is not."""

    mark_index: int | None = None
    bare_mm: float | None = None


class PartMatch(NamedTuple):
    part_ids: tuple[tuple[str, str], ...]
    """Each pair has the part on the drive side, and then that on the load side."""
    drive_bore: Bore
    load_bore: Bore
    passed_over: tuple[int, ...]
    is_spare_element: bool


def statements(text: Designation, names: Names) -> list[Statement]:
    """The readings worth trying, the best first.

    A shorter name is not tried where a longer one fails: SDS-39C(3)-8 is no SDS-39C with two bores.
    """
    mentions = sorted(
        names.mentions(text.tokens), key=lambda m: (-len(m.places), m.anchor.part is None)
    )
    whole = [m for m in mentions if m.anchor.distinction is not Distinction.FRAGMENT]
    longest = [m for m in whole if len(m.places) == len(whole[0].places)]
    fragments = [m for m in mentions if m.anchor.distinction is Distinction.FRAGMENT]
    covered = {place for mention in longest for place in mention.places}
    apart = [m for m in fragments if covered.isdisjoint(m.places)]
    return [parsed(text, mention, names) for mention in (*longest, *apart)]


def is_anybodys(said: Statement) -> bool:
    return said.anchor.distinction is Distinction.FRAGMENT and not said.about("maker", "series")


def match(said: Statement) -> PartMatch | Said:
    """The parts and bores meant, or what stands in the way."""
    name = said.name
    if blocking := obstacle(said):
        return blocking
    if is_anybodys(said):
        return Said(Meaning(AMBIGUOUS), name)
    narrowing = said.about(*NARROWING)
    meanings = [one.meaning for one in narrowing]
    if not (pairs := _pairs(said.anchor, meanings)):
        count = next(n for n in range(len(meanings) + 1) if not _pairs(said.anchor, meanings[:n]))
        if count == 0:
            return Said(Meaning(BUILD_MISSING), name)
        meaning, places = narrowing[count - 1]
        is_one_too_many = len(_hubs(said.anchor, meanings[:count])[0]) > 2 or (
            meaning.about == "variant" and len(_variants(said.anchor, meanings[:count])) > 1
        )
        lacks_spacer_type = meaning == Meaning("spacer")
        return Said(
            Meaning(AMBIGUOUS if is_one_too_many or lacks_spacer_type else BUILD_MISSING), places
        )
    if needs_variant(said.anchor.size) and not (
        said.anchor.part or _variants(said.anchor, meanings)
    ):
        return Said(Meaning(BUILD_MISSING), name)
    if (bores := _sides(said)) is None:
        numbers = said.about("bore")
        return Said(Meaning(AMBIGUOUS), range(numbers[0].places.start, numbers[-1].places.stop))
    part_ids = tuple((drive.part_id, load.part_id) for drive, load in pairs)
    return PartMatch(part_ids, *bores, said.passed_over, _is_spare_element(said))


def _sides(said: Statement) -> tuple[Bore, Bore] | None:
    marks, bores = [], list[Bore]()
    for meaning, _ in said.about("bore"):
        mark, *bare = meaning.values
        marks.append(mark)
        marked = sum(bore.bare_mm is None for bore in bores)
        bores.append(Bore(bare_mm=float(bare[0])) if bare else Bore(mark_index=marked))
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
        # In "ROTEX 65 95 Ø50", the 95 is more likely a hardness.
        is_mixed = bores[0].bare_mm is not None and bores[1].bare_mm is None
        if is_mixed and said.anchor.size.maker not in _MAKERS_WITH_BARE_BORES:
            return None
        return bores[0], bores[1]
    hub_count = len(said.about("hub")) + bool(said.anchor.part and said.anchor.part.hub)
    if marks == [LOAD_BORE, DRIVE_BORE] and hub_count < 2:
        return bores[1], bores[0]
    return None


def _is_spare_element(said: Statement) -> bool:
    """Whether the text is of the spider itself, and not of a coupling that has one."""
    elements = said.about("element")
    if not elements or said.about("hub", "bore") or (said.anchor.part and said.anchor.part.hub):
        return False
    element = elements[0].places
    if any(word.places.start < element.start for word in said.about("with")):
        return False
    couplings = [word.places for word in said.about("coupling")]
    if any(coupling.stop == element.start for coupling in couplings):  # "coupling spider"
        return True
    if any(coupling.start == element.stop for coupling in couplings):  # "spider coupling"
        return False
    return all(element.start < coupling.start for coupling in couplings)


def _variants(anchor: Anchor, meanings: Sequence[Meaning]) -> list[tuple[str, ...]]:
    named = [meaning.values for meaning in meanings if meaning.about == "variant"]
    named += [(anchor.build,)] if anchor.build else []
    # Of two hardnesses, either may be fitted. Any other two builds contradict each other.
    is_hardness = [builds[0] in anchor.size.hardnesses for builds in named]
    return [sum(named, ())] if named and all(is_hardness) else named


def _with_spacer(parts: list[Part], meanings: Sequence[Meaning]) -> list[Part]:
    """The parts that have the spacer of which the text speaks, or none if it speaks of none.

    Beside parts without a spacer, one with it counts only if its type was named, which then has
    ruled out the others.
    """
    parts = [part for part in parts if not part.spacer_mm] or parts
    for meaning in meanings:
        if meaning.about == "spacer":
            parts = [part for part in parts if part.spacer_mm]
            parts = [p for p in parts if not meaning.values or f"{p.spacer_mm:g}" in meaning.values]
    return parts


def _pairs(anchor: Anchor, meanings: Sequence[Meaning]) -> list[tuple[Part, Part]]:
    parts = anchor.size.parts
    # "Backlash-free ROTEX 19" is more likely a ROTEX GS than a ROTEX.
    if Meaning("backlash_free") in meanings and not any(part.backlash_free for part in parts):
        return []
    if named := anchor.part:
        parts = [p for p in parts if p.variant == named.variant and (named.hub or not p.hub)]
        if not (named.variant or named.hub):
            parts = [named]
    for variants in _variants(anchor, meanings):
        parts = [part for part in parts if part.build in variants]
    parts = _with_spacer(parts, meanings)

    hubs, shared_details = _hubs(anchor, meanings)
    if len(hubs) > 2:
        return []
    drive_hub, load_hub = (hubs[0], hubs[-1]) if hubs else ([], [])
    drive_parts = _with_hub(parts, drive_hub, shared_details)
    if drive_hub == load_hub:
        pairs = [(part, part) for part in drive_parts]
    else:
        load_parts = _with_hub(parts, load_hub, shared_details)
        pairs = [(a, b) for a in drive_parts for b in load_parts if a.variant == b.variant]
    # Words such as "keyway" and "clamping ring" must hold for at least one of the hubs.
    for meaning in meanings:
        if meaning.about in ("hub_style", "hub_connection"):
            pairs = [
                p for p in pairs if any(getattr(hub, meaning.about) in meaning.values for hub in p)
            ]
    return pairs


def _hubs(anchor: Anchor, meanings: Sequence[Meaning]) -> tuple[list[list[str]], list[str]]:
    """The words of each hub that is named, and the details before any hub, which hold for both."""
    hubs = [list(anchor.part.hub_words)] if anchor.part and anchor.part.hub_words else []
    shared_details: list[str] = []
    for meaning in meanings:
        if meaning.about == "hub":
            hubs.append(list(meaning.values))
        elif meaning.about == "hub_detail":
            (hubs[-1] if hubs else shared_details).extend(meaning.values)
    return hubs, shared_details


def _with_hub(parts: list[Part], hub: Sequence[str], shared_details: Sequence[str]) -> list[Part]:
    """The parts with this hub. "6.0" fits "6.0 light" and "6.0 steel", for want of a plain one."""
    if hub:
        parts = [part for part in parts if part.hub_words[:1] == (hub[0],)]
    details = [*hub[1:], *shared_details]
    for detail in details:
        material = MATERIALS.get(detail)
        named = [part for part in parts if detail in part.hub_words]
        made_of = [part for part in parts if part.is_made_of(detail)]
        unknown = [part for part in parts if material and _may_be_of_any_material(part)]
        fitting = (named or made_of or unknown) if hub else named + made_of + unknown
        parts = [*dict.fromkeys(fitting)]
    if not hub:
        return parts
    return [part for part in parts if part.hub_words == (hub[0], *details)] or parts


def _may_be_of_any_material(part: Part) -> bool:
    """Of a common design, such as the L jaw coupling, each material is a series of its own."""
    return part.hub_material is None and part.maker.lower() not in MAKERS_OF_COMMON_DESIGNS
