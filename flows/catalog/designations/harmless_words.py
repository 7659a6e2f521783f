"""Words that stand beside a designation and cannot name another part.

The lists are our own and need not be complete: beside a trade name an unknown word is passed
over too. A word must be here only if it is as short as a type code, if it shapes the reading of
its neighbours, or if it is to stand beside a name that several makers could use.
"""

from itertools import product

from flows.catalog.designations.spelling import words


def _forms(stems: str, endings: str) -> frozenset[str]:
    return frozenset(map("".join, product(words(stems), ["", *endings.split()])))


_GERMAN_COUPLING = "kupplung kupplungen kuppl kupp kpl kplg"
_GERMAN_ENDINGS = "e er es en em n"
_POLISH_ENDINGS = "a e y o i u em ym ymi ego ej ych ami"

_GERMAN_KINDS = """wellen servo motor klauen elastomer balg metallbalg faltenbalg lamellen
    servolamellen stahllamellen membran kreuzschieber geber drehgeber miniatur prazisions ausgleichs
    oldham steck"""

COUPLING = words(
    f"""{_GERMAN_COUPLING} cpl cplg coup coupl acop acopl acople cople acc accoupl giunto giunti
    kopp khớp nối"""
) | (_forms(_GERMAN_KINDS, _GERMAN_COUPLING) - words(_GERMAN_KINDS))
# Found anywhere in a word, for the languages that inflect, compound or write without spaces.
COUPLING_STEMS = words(
    """coupling coupler kupplung koppeling koppling kobling kytkin acoplam accouplement sprzęg
    spojk sklopk spojnic kapcsoló cuplaj kaplin kopling муфт съединител σύνδεσμ 联轴 聯軸 連軸
    カップリング 継手 커플링"""
)
ELEMENT = (
    _forms("spider insert element star estrella estrela inserto elemento étoile flector", "s")
    | _forms("zahnkranz stern einsatz", _GERMAN_ENDINGS)
    | _forms("wkładk łącznik", _POLISH_ENDINGS)
    | words("élastomère elastómero garniture stella ster hvězdice csillag звездочка звёздочка")
)
ELEMENT_STEMS = words(
    """zahnkranz kupplungsstern elastomerstern ersatzstern tandkrans tannkrans венец 弹性体 彈性體
    缓冲垫 梅花垫 スパイダ"""
)
ELEMENT_PHRASES = (
    "replacement spider",
    "replacement element",
    "replacement insert",
    "ersatz zahnkranz",
    "ersatz stern",
)

ABBREVIATIONS = words("gr sz nr no mm bj шт")
DESCRIPTIVE = (
    _forms(
        """servo elastomer jaw claw bellow metal disc disk lamina laminae membrane oldham encoder
        hub size type model series part number item complete compl assembly assy
        torsionally stiff rigid miniature standard std original genuine oem new finish spare
        curved tooth gear grid pin tyre tire chain sleeve flex set kit half
        red yellow green blue orange purple black atex ref""",
        "s",
    )
    | _forms(
        """nabe metallbalg balg grosse groesse baugrosse baugroesse typ bauart baureihe
        ausfuhrung ausfuehrung ausf nabenausfuhrung nabenausfuehrung nabentyp nabenform art
        artikel mat material komplett kompl und drehelastisch drehsteif torsionssteif neu
        ersatzteil stk stück rot gelb grun gruen blau lila schwarz""",
        _GERMAN_ENDINGS,
    )
    | _forms(
        """klow mieszkow plytkow membranow metalow skretn sztywn piast rozmiar rozm wielkosc wielk
        typ seri kompletn komplet enkoder serw czerwon zolt zielon niebiesk fioletow czarn""",
        _POLISH_ENDINGS,
    )
    | words(_GERMAN_KINDS)
    | words("and the of on at in to pc pcs")
    | ABBREVIATIONS
    | words(
        """der die das am an im zu oraz na szt de del la el los du des le les et en di da van het
        och og ja ve talla tamaño tamanho taille grandezza misura maat storlek velikost koko méret
        modelo modello modèle garras griffes mordaza fuelle fole soufflet soffietto lamelle
        lamelles láminas disco cubo moyeu mozzo naaf nav náboj completo complet repuesto ricambio
        rechange rojo amarillo rouge jaune rosso giallo mềm trục размер типоразмер тип шт арт
        ступица полумуфта сборе"""
    )
    # Shaft and bore tolerances.
    | {f"{field}{grade}" for field in "fghjkm" for grade in "678"}
    | {"js9", "din740"}
)
DESCRIPTIVE_BEGINNINGS = tuple(
    words("elasti elasty flexib flessib flexív pružn rugalmas joustav esnek упруг эластич кулачк")
)
ONE_LETTER = words("a d e i l o w y в и")
"""Words, as long as a word follows them."""

# What follows these belongs to them.
SUBJECT = (
    _forms("shaft motor drive gearbox hardness bore bored", "s")
    | _forms(
        "welle antrieb getriebe harte haerte shoreharte bohrung fertigbohrung", _GERMAN_ENDINGS
    )
    | _forms("twardosc wal silnik otwor", _POLISH_ENDINGS)
    | words("dureza dureté durezza hardheid tvrdost твердость eje eixo arbre albero moteur вал")
)
PLACE = _forms(
    """pump line fan blower conveyor mixer agitator compressor machine station hall tag qty pos
    bomba ventilador línea linha pompe ligne pompa""",
    "s",
) | words(
    """pumpe linie lüfter ventilator gebläse band förderband mischer rührwerk kompressor
    maschine anlage halle menge anzahl bj baujahr pomp pompy
    lijn linia linii čerpadlo насос насоса линия"""
)
AXIS = words("axis achse axe asse oś osi ось")
FOR = words("for für fuer para pour per voor för til till pro pre dla do için для")
WITH = words("with mit aus incl inkl con com avec met med ze z s cu ile с со из")
MAKE = (
    words("make made brand by mfr manufacturer marca marque merk fabricante производитель")
    | words("fabrikat fabr fa hersteller")
    | _forms("producent firm", _POLISH_ENDINGS)
)
UNITS = words("kw hp rpm upm hz nm kg pcs pc stk szt шт квт")

# Names under which a maker also sells, as on the documents in sources.csv.
BRANDS = {
    "ringfeder": ("gwb", "gerwah"),
    "mikipulley": ("servoflex",),
    "rathi": ("jawflex", "sleeveflex"),
}
POLYURETHANE = words(
    """pu pur tpur urethane polyurethane polyurethan poliuretano poliuretan poliuretanowa
    polyuréthane полиуретан 聚氨酯"""
)

# Beside a safety coupling. Beside any other, they name a build with one.
SAFETY = words(
    """safety overload torquelimiter clutch sicherheitskupplung überlastkupplung limitador
    limiteur limitatore przeciążeniowe"""
)

# Words that narrow the choice of hub.
MATERIALS = {
    **dict.fromkeys(
        words("st steel stahl stahlnabe stahlnaben stal stalowa stalowe acero aço acier acciaio")
        | words("staal ocel сталь"),
        "steel",
    ),
    **dict.fromkeys(
        words("al alu aluminium aluminum alunabe alunaben aluminiowa aluminiowe aluminio")
        | words("alluminio алюминий"),
        "aluminium",
    ),
    **dict.fromkeys(
        words("castiron guss gusseisen żeliwo żeliwna żeliwne fundición fonte ghisa чугун"),
        "cast_iron",
    ),
}
IRON_GRADES = {
    **dict.fromkeys(("gjl", "gg", "gg25", "gjl250", "grauguss"), "gjl"),
    **dict.fromkeys(("gjs", "ggg", "ggg40", "gjs400", "spharoguss", "nodulariron"), "gjs"),
}
HUB_STYLES = {
    **dict.fromkeys(
        {"clamp", "clamping"} | _forms("klemmnabe", "n") | _forms("zaciskow", _POLISH_ENDINGS),
        ("clamp", "half_shell", "cone"),
    ),
    **dict.fromkeys({"clampingring", "spannring", "spannringnabe", "spannringnaben"}, ("cone",)),
}
_KEYWAYS = _forms(
    "key keyway nut passfeder passfedernut wpust rowek rowkiem rowka", "s n en em u"
) | words("chaveta chavetero clavette chiavetta spiebaan")
HUB_CONNECTIONS = {
    **dict.fromkeys(_KEYWAYS | {"keyed"}, ("key", "friction_key")),
    **dict.fromkeys(
        {"keyless"} | {no + word for no in ("no", "without", "ohne", "bez") for word in _KEYWAYS},
        ("friction", "setscrew"),
    ),
    **dict.fromkeys(_forms("setscrew grubscrew gewindestift", "s e en"), ("setscrew", "key")),
}
BACKLASH_FREE = (
    words("backlashfree zerobacklash nobacklash sinjuego semfolga sansjeu senzagioco spelingsvrij")
    | _forms("spielfrei", _GERMAN_ENDINGS)
    | _forms("bezluzow", _POLISH_ENDINGS)
)
