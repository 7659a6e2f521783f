"""Random type codes, frames and nameplate speeds."""

from tests.reference.catalog import Catalog, Motor
from tests.reference.dice import Dice

UNKNOWN_TYPE_CODES = ("XYZ 123-4", "1FK7", "HK-KT23G7", "EXM 100")
GEAR_SUFFIXES = (" i=10", " + SP075", " 5:1", " gear", " Getriebe")
FRAMES = (
    *("56", "63", "71", "80", "90S", "90L", "100L", "112M", "132", "132S", "132M", "160M"),
    *("D160L", "180 M", "200L", "225S/M", "250M", "280", "280S", "315L"),
    *("355M", "400L", "450"),
)
# As large as the IEC frames at the same places above. The catalog lacks 184JM.
NEMA_FRAMES = (
    *("56", "56", "56C", "56", "143T", "145TC", "182T", "184JM", "213T", "213TC", "215T", "254T"),
    *("256T", "284TS", "286T", "324TSC", "326T", "365TS", "404T", "405T", "445TS", "447T", "449T"),
)
# The last two are motors with no gear.
SEW_AND_NORD_CODES = (
    *("R77 DRN112M4", "KA67 DRE90L4", "FAF87 DRS132M4", "SK 42-112MP/4", "SK 9032.1-100LP/4"),
    *("DRN112M4", "SK 112MP/4"),
)
GEAR_OUTPUT_SPEEDS_RPM = (28, 95, 240, 399, 400)
SLIPPING_SPEEDS_RPM = (730, 960, 1350, 1440, 1470, 1492, 1760, 2700, 2850, 2950, 2985, 3550)
OTHER_SPEEDS_RPM = (900, 1349, 1493, 1500, 2000, 2699, 2986, 3000, 4500)


def random_motor(dice: Dice, catalog: Catalog) -> Motor:
    motors = list(catalog.motors.values())
    # The last rows are an overlay's, which has the cases that the built-in table lacks.
    return dice.choice(motors[-5:] if dice.chance(0.12) else motors)


def random_type_code(dice: Dice, motor: Motor) -> str:
    """Mostly a code that finds this motor."""
    if dice.chance(0.08):
        return dice.choice(UNKNOWN_TYPE_CODES)
    code = motor.motor_id.removesuffix(" with fan")
    if dice.chance(0.08):
        return code + dice.choice(GEAR_SUFFIXES)
    return code.lower() if dice.chance(0.1) else code


def random_nameplate_speed_rpm(dice: Dice) -> float:
    if dice.chance(0.08):
        return dice.choice(GEAR_OUTPUT_SPEEDS_RPM)
    return dice.choice(SLIPPING_SPEEDS_RPM if dice.chance(0.75) else OTHER_SPEEDS_RPM)
