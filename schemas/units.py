"""The units that people write, and how each becomes the unit that we store."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from schemas.word_files import rows_of


class Unit(NamedTuple):
    """stored = (written + offset) * factor"""

    name: str
    factor: float = 1
    offset: float = 0


_INCH_M, _FOOT_M, _POUND_KG = 0.0254, 0.3048, 0.45359237
_KGF_N = 9.80665
_POUND_N = _POUND_KG * _KGF_N
_ARCMIN_PER_RAD = 60 * 180 / math.pi

INCH = Unit("in", 1000 * _INCH_M)

# Stored unit -> the units that convert to it -> further spellings, as `_plain` leaves them.
UNITS: dict[str | None, dict[Unit, str]] = {
    None: {Unit("-"): "1 :1 x factor faktor"},
    "Nm": {
        Unit("Nm"): "newtonmeter newtonmetre newtonm",
        Unit("Ncm", 0.01): "",
        Unit("mNm", 0.001): "nmm",
        Unit("daNm", 10): "",
        Unit("kNm", 1000): "",
        Unit("lb-in", _POUND_N * _INCH_M): "inlb",
        Unit("lb-ft", _POUND_N * _FOOT_M): "ftlb",
        Unit("oz-in", _POUND_N * _INCH_M / 16): "inoz",
        # Nameplates often leave out the f. As a torque, "kg-cm" can mean nothing else.
        Unit("kgf·m", _KGF_N): "kgm kpm mkgf mkg mkp kgfxm",
        Unit("kgf·cm", _KGF_N / 100): "kgcm kpcm cmkgf cmkg cmkp kgfxcm",
        Unit("kgf·mm", _KGF_N / 1000): "kgmm kpmm",
        Unit("gf·cm", _KGF_N / 100_000): "gcm",
    },
    "kg·m²": {
        Unit("kg·m²"): "nms2",
        Unit("kg·cm²", 1e-4): "",
        Unit("kg·mm²", 1e-6): "",
        Unit("g·m²", 1e-3): "",
        Unit("g·cm²", 1e-7): "",
        # Not kgf·m², in which makers give GD², four times the inertia.
        Unit("kgf·m·s²", _KGF_N): "kgms2 kpms2",
        Unit("kgf·cm·s²", _KGF_N / 100): "kgcms2 kpcms2",
        Unit("lb-in-s²", _POUND_N * _INCH_M): "inlbs2",
        Unit("lb-ft-s²", _POUND_N * _FOOT_M): "ftlbs2",
        Unit("oz-in-s²", _POUND_N * _INCH_M / 16): "inozs2",
        Unit("lb-in²", _POUND_KG * _INCH_M**2): "",
        Unit("lb-ft²", _POUND_KG * _FOOT_M**2): "",
    },
    "mm": {
        Unit("mm"): "mm/rev mm/u mm/obr",
        Unit("µm", 0.001): "um micron microns",
        Unit("cm", 10): "",
        Unit("m", 1000): "",
        INCH: "\" '' in/rev zoll cal",
        Unit("mil", _INCH_M): "mils thou",
    },
    "kg": {Unit("kg"): "", Unit("g", 0.001): "", Unit("t", 1000): "", Unit("lb", _POUND_KG): "lbm"},
    "kW": {
        Unit("kW"): "",
        Unit("W", 0.001): "",
        Unit("hp", 0.55 * _POUND_N * _FOOT_M): "",
        Unit("PS", 0.73549875): "km cv",
    },
    "°C": {
        Unit("°C"): "c degc oc ° deg",
        Unit("°F", 5 / 9, -32): "f degf",
        Unit("K", 1, -273.15): "kelvin",
    },
    "starts/min": {
        Unit("starts/min"): "min /min 1/min min-1",
        Unit("starts/h", 1 / 60): "h /h 1/h h-1",
    },
    "rpm": {
        Unit("rpm"): "/min 1/min min-1 u/min upm r/min rev/min obr/min tr/min giri/min",
        Unit("rad/s", 30 / math.pi): "",
    },
    "deg": {
        Unit("deg"): "°",
        Unit("arcmin", 1 / 60): "' min",
        Unit("rad", 180 / math.pi): "",
        Unit("mrad", 0.18 / math.pi): "",
    },
    "arcmin": {
        Unit("arcmin"): "' min",
        Unit("deg", 60): "°",
        Unit("arcsec", 1 / 60): "",
        Unit("rad", _ARCMIN_PER_RAD): "",
        Unit("mrad", _ARCMIN_PER_RAD / 1000): "",
    },
    "Hz": {Unit("Hz"): "1/s s-1", Unit("kHz", 1000): ""},
    "Nm/rad": {
        Unit("Nm/rad"): "",
        Unit("kNm/rad", 1000): "",
        Unit("Nm/arcmin", _ARCMIN_PER_RAD): "",
        Unit("Nm/deg", _ARCMIN_PER_RAD / 60): "nm/°",
        Unit("lb-in/rad", _POUND_N * _INCH_M): "inlb/rad",
    },
    "N/mm": {
        Unit("N/mm"): "",
        Unit("kN/mm", 1000): "n/μm",
        Unit("lb/in", _POUND_N / INCH.factor): "",
    },
}

# Makers print these in units that lie powers of ten apart, so none of them can be assumed.
NEVER_ASSUMED = ("kg·m²", "starts/min", "Nm/rad")

_LEAD_IN = re.compile(r"^[\s(\[]*(?:in|w|en|em)\s+(?=\S)")
_POWER_OF_TEN = re.compile(r"[x×*·]?\s*(?:10\s*\^\s*\(?([+-]?\d\d?)\)?|(?:10|1?e)(-\d\d?))[x×]?")


def _without_accents(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


# The short form of each word that is written out, such as "h" for "hora".
_SHORT_FORMS = {
    word: short_form
    for _, short_form, words in rows_of("unit_words.csv")
    for word in _without_accents(words).split()
}


def _plain(text: str) -> str:
    # Mark superscripts before they are flattened, or 10³ would become 103.
    text = re.sub("([⁻⁰¹²³⁴-⁹]+)", r"^\1", text).replace("º", "°").replace("˚", "°")
    # In lower case, milli and mega are one.
    text = _without_accents(text.replace("mNm", "Nmm")).lower().replace("_", " ")
    text = text.translate(str.maketrans("−–′’″”", "--''\"\""))
    text = re.sub("[a-z]+", lambda word: _SHORT_FORMS.get(word[0], word[0]), text)
    return re.sub(r"^x(?= ?/)", "1", re.sub(r"lbf|lbs\b", "lb", text))


def _key(plain: str) -> str:
    return re.sub(r"[\s.·⋅∙•*×^()\[\]]|-(?!\d)", "", plain)


_SPELLINGS = {
    stored: {
        key: unit
        for unit, more in units.items()
        for key in (_key(_plain(unit.name)), *more.split())
    }
    for stored, units in UNITS.items()
}


@lru_cache(maxsize=4096)
def find_unit(text: str, stored: str | None) -> Unit | None:
    """The unit that `text` names, if it converts to `stored`.

    >>> find_unit("10⁻⁴ kg m²", "kg·m²")
    Unit(name='10^-4 kg·m²', factor=0.0001, offset=0)
    >>> find_unit("kg", "Nm") is None
    True
    """
    plain = _plain(text)
    power = _POWER_OF_TEN.search(plain)
    bare = _POWER_OF_TEN.sub("", plain, count=1)
    # "in lb" is a torque as it stands, and a mass without its first word.
    known = _SPELLINGS[stored]
    unit = known.get(_key(bare)) or known.get(_key(_LEAD_IN.sub("", bare)))
    if unit is None or power is None:
        return unit
    exponent = int(power[1] or power[2])
    # "J × 10⁴" may mean either direction. Only stiffness is printed in thousands.
    if unit.offset or (exponent > 0 and stored != "Nm/rad"):
        return None
    return Unit(f"10^{exponent} {unit.name}", unit.factor * 10.0**exponent)


def scaled(text: str, unit: Unit) -> Unit | None:
    """`unit` times the power of ten that `text` is, as behind the digits of "1.08 × 10⁻²"."""
    power = _POWER_OF_TEN.fullmatch(_plain(text))
    if power is None or unit.offset or text[0].isdigit():
        return None
    return unit._replace(factor=unit.factor * 10.0 ** int(power[1] or power[2]))


def unit_names(stored: str | None) -> str:
    return ", ".join(unit.name for unit in UNITS[stored])


def is_imperial(unit: Unit) -> bool:
    return unit.name.startswith(("lb", "oz", "in", "°F"))
