"""Random driven machines, and what a fitter finds at their couplings."""

from tests.reference.catalog import Catalog, Part
from tests.reference.dice import Dice
from tests.reference.motors import Axis

# Each has a rule nearly to itself, and is drawn more often than the rest.
TELLING_CLASSES = ("centrifugal_pump", "fan", "conveyor", "hoist", "reciprocating_compressor")
MACHINE_TEXTS = ("conveyor geared motor", "Förderband Getriebemotor", "gear pump", "line 3")
SPACER_OFFSETS_MM = (0, 0, 0.5, -1, 2, -2, 2.5, 5, -5, 6, 40)
GAP_SHARES_OF_LENGTH = (0, 0.1, 0.2, 0.25, 0.3, 0.5, 0.6)


def random_machine(dice: Dice, catalog: Catalog, class_probability: float) -> Axis:
    """The other columns are drawn apart from the class, so they often contradict it."""
    classes = TELLING_CLASSES if dice.chance(0.4) else list(catalog.machines)
    machine_class = dice.maybe(class_probability, dice.choice(classes))
    return {
        "machine_class": machine_class,
        # Only beside a class, since the reference reads no class from text.
        "machine_text": machine_class and dice.maybe(0.08, dice.choice(MACHINE_TEXTS)),
        # Never true, which the product reads as an `upstream_ratio` of 1 before any sizing.
        "on_motor_shaft": dice.maybe(0.04, False),
        "torsion_checked": dice.maybe(0.25, dice.chance(0.7)),
        "explosive_atmosphere": dice.maybe(0.12, dice.chance(0.7)),
    }


def random_condition(dice: Dice, part: Part, probability: float) -> Axis:
    """The wear of the spider and the gap between the shafts, each with about this probability."""
    wear_mm = 0.0 if dice.chance(0.2) else dice.near(part.wear_limit_mm or 2.0, 0.3, 2)
    if part.spacer_mm is not None:
        gap_mm = dice.maybe(0.5, part.spacer_mm + dice.choice(SPACER_OFFSETS_MM))
    elif dice.chance(0.15):
        gap_mm = dice.maybe(probability, dice.one_of(100, 140))
    else:
        gap_mm = dice.maybe(probability, (part.length_mm or 40) * dice.choice(GAP_SHARES_OF_LENGTH))
    wear_probability = 2 * probability if part.wear_limit_mm else probability / 2
    return {"spider_wear_mm": dice.maybe(wear_probability, wear_mm), "shaft_gap_mm": gap_mm}
