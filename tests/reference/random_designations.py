"""Random ways to name an installed coupling, and shafts for it."""

from tests.reference.catalog import Catalog, Part
from tests.reference.coupling import Installed
from tests.reference.dice import Dice
from tests.reference.motors import Axis

DESIGNATION_WEIGHTS = {"part_id": 66, "empty": 10, "unknown": 4, "partial": 11, "mixed": 9}
UNKNOWN_DESIGNATIONS = ("PROTEX 19 S", "ROTEX GS 37 98ShA", "nameplate painted over")
MIXED_HUB_SERIES = ("ROTEX GS", "TOOLFLEX", "RADEX-NC")
PARTLY_NAMED_SERIES = (*MIXED_HUB_SERIES, "COUNTEX", "ROTEX", "POLY-NORM")


def random_designation(dice: Dice, part: Part, catalog: Catalog) -> tuple[Axis, Installed]:
    """The columns that name the installed coupling, and the parts that they stand for."""
    style = dice.weighted(DESIGNATION_WEIGHTS)
    if style == "empty":
        return {}, []
    if style == "unknown":
        return {"coupling": dice.choice(UNKNOWN_DESIGNATIONS)}, []
    # A name without a spacer type means none of the spacer parts.
    same_size = [
        other
        for other in catalog.parts_by_series[part.series]
        if other.size == part.size and (other.spacer_mm is None) == (part.spacer_mm is None)
    ]
    same_variant = [other for other in same_size if other.variant == part.variant]
    if style == "partial" and part.series in PARTLY_NAMED_SERIES:
        text, meant = f"{part.series} {part.size}", same_size
        if part.spacer_mm is not None:
            text = f"{text} {part.variant.split()[0]}"
        elif part.variant and dice.chance(0.65):
            text, meant = f"{text} {part.variant}", same_variant
        return {"coupling": text}, [(other.part_id, other.part_id) for other in meant]
    other_hubs = [other for other in same_variant if other.hub != part.hub]
    if style == "mixed" and part.series in MIXED_HUB_SERIES and other_hubs:
        return _mixed_hubs(dice, part, dice.choice(other_hubs), catalog)
    return {"coupling": part.part_id}, [(part.part_id, part.part_id)]


def bored_designation(part: Part, drive_mm: float, load_mm: float) -> tuple[Axis, Installed]:
    """The part as it is ordered, with both bores in its name and none in the shafts' columns."""
    load_hub = f"{part.hub} - " if part.maker == "KTR" and part.hub else "- "
    columns = {
        "coupling": f"{part.part_id} - Ø{drive_mm:g} {load_hub}Ø{load_mm:g}",
        "drive_shaft_mm": None,
        "load_shaft_mm": None,
    }
    return columns, [(part.part_id, part.part_id)]


def _mixed_hubs(dice: Dice, drive: Part, load: Part, catalog: Catalog) -> tuple[Axis, Installed]:
    drive_mm, load_mm = random_shaft_mm(dice, drive, catalog), random_shaft_mm(dice, load, catalog)
    name = f"{drive.series} {drive.size} {drive.variant}"
    columns = {
        "coupling": f"{name} {drive.hub} - Ø{drive_mm:g} {load.hub} - Ø{load_mm:g}",
        "drive_shaft_mm": drive_mm,
        "load_shaft_mm": load_mm,
    }
    return columns, [(drive.part_id, load.part_id)]


def random_shaft_mm(dice: Dice, part: Part, catalog: Catalog) -> float:
    largest_mm = part.bore_max_mm or max(30.0, part.bore_min_mm or 0.0)
    smallest_mm = part.bore_min_mm or max(1, round(largest_mm / 3))
    if dice.chance(0.04):
        return dice.one_of(max(smallest_mm - 1, smallest_mm / 2), largest_mm + 1)
    if dice.chance(0.1):
        return dice.one_of(smallest_mm, largest_mm)
    listed = catalog.grip_rows(part)
    if listed and dice.chance(0.65):
        return dice.choice(listed).bore_mm
    return round(dice.uniform(smallest_mm, largest_mm) * 2) / 2
