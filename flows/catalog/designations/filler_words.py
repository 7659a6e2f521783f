"""Words that stand beside a designation, in English, German and Polish, as `plain` spells them.

A word belongs here only if it cannot name another part. "Hytrel", "double", "spacer", "like"
and "replaces" can, so a text with one of them gets a suggestion instead of a match.
"""

from itertools import product


def _forms(stems: str, endings: str) -> set[str]:
    return {stem + ending for stem, ending in product(stems.split(), ["", *endings.split()])}


_GERMAN_COUPLING = "kupplung kupplungen kuppl kupp kpl kplg"
_GERMAN_ENDINGS = "e er es en em"
_POLISH_ENDINGS = "a e y o i u em ym ymi ego ej ych ami"

DESCRIPTIVE = frozenset(
    _forms(
        """coupling coupler cpl cplg shaft servo motor flexible elastic elastomer jaw claw
        bellow metal disc disk lamina laminae membrane oldham encoder spider insert element star
        hub size sz type model series make brand part no number item complete compl assembly assy
        with and for torsionally stiff rigid miniature hardness standard std original
        new finish bore bored mm gmbh red yellow green blue orange purple black pur tpur""",
        "s",
    )
    | set(_GERMAN_COUPLING.split())
    | _forms(
        """wellen servo motor klauen elastomer balg metallbalg faltenbalg lamellen servolamellen
        stahllamellen membran kreuzschieber geber drehgeber miniatur prazisions ausgleichs oldham
        steck""",
        _GERMAN_COUPLING,
    )
    | _forms(
        """zahnkranz stern elastomerstern kupplungsstern einsatz nabe metallbalg balg welle gr
        grosse groesse baugrosse baugroesse typ bauart baureihe ausfuhrung ausfuehrung ausf
        nabenausfuhrung nabenausfuehrung nabentyp nabenform shoreharte fabrikat fabr fa hersteller
        nr art artikel mat material komplett kompl mit und fur fuer elastisch drehelastisch
        drehsteif torsionssteif harte haerte bohrung fertigbohrung neu
        rot gelb grun gruen blau lila schwarz""",
        _GERMAN_ENDINGS + " n",
    )
    | _forms(
        """sprzegl sprzegiel klow mieszkow elastyczn plytkow membranow metalow skretn sztywn
        wkladk lacznik piast rozmiar rozm wielkosc wielk typ seri producent firm kompletn komplet
        twardosc wal silnik enkoder serw otwor czerwon zolt zielon niebiesk fioletow czarn""",
        _POLISH_ENDINGS,
    )
    | {"oraz"}
)

# Names under which a maker also sells, as on the documents in sources.csv.
BRANDS = {"ringfeder": ("gwb", "gerwah")}

# Words that narrow the choice of hub. Several words are written without their spaces.
MATERIALS = {
    **dict.fromkeys(("st", "steel", "stahl", "stal", "stalowa", "stalowe"), "steel"),
    **dict.fromkeys(
        ("al", "alu", "aluminium", "aluminum", "aluminiowa", "aluminiowe"), "aluminium"
    ),
    **dict.fromkeys(("castiron", "guss", "gusseisen", "zeliwo", "zeliwna", "zeliwne"), "cast_iron"),
}
HUB_STYLES = {
    **dict.fromkeys(
        {"clamp", "clamping"} | _forms("klemmnabe", "n") | _forms("zaciskow", _POLISH_ENDINGS),
        ("clamp", "half_shell", "cone"),
    ),
    **dict.fromkeys({"clampingring", "spannring", "spannringnabe", "spannringnaben"}, ("cone",)),
}
_KEYWAYS = _forms("key keyway nut passfeder passfedernut wpust rowek rowkiem rowka", "s n en em u")
KEYED = frozenset(_KEYWAYS | {"keyed"})
KEYLESS = frozenset(
    {"keyless"} | {no + word for no in ("no", "without", "ohne", "bez") for word in _KEYWAYS}
)
BACKLASH_FREE = frozenset(
    {"backlashfree", "zerobacklash", "nobacklash"}
    | _forms("spielfrei", _GERMAN_ENDINGS)
    | _forms("bezluzow", _POLISH_ENDINGS)
)
# Shaft and bore tolerances, the spider's usual material, the sizing standard.
ASIDES = frozenset(
    {f"{field}{grade}" for field in "fghjkm" for grade in "678"} | {"js9", "tpur", "din740"}
)
