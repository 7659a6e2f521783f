"""How people write the words of our vocabularies, in English, German and Polish.

Case, accents, spaces and hyphens make no difference.
"""

from schemas.column import spellings

SYNONYMS = {
    "ball_screw": spellings(
        "ball screw drive; lead screw; Kugelgewindetrieb; Kugelgewindespindel; KGT; "
        "Kugelumlaufspindel; Kugelrollspindel; śruba toczna; śruba kulowa; Kugelgewinde; "
        "Kugelgewindeantrieb; śruba kulowo-toczna; przekładnia śrubowo-toczna"
    ),
    "belt": spellings(
        "belt drive; toothed belt; timing belt; Riemen; Riementrieb; Riemenantrieb; Zahnriemen; "
        "Zahnriementrieb; Zahnriemenantrieb; pas; pasek; pas zębaty; pasek zębaty; napęd pasowy; "
        "Zahnriemenachse; Riemengetriebe; przekładnia pasowa"
    ),
    "gearbox": spellings(
        "gear; gear unit; reducer; Getriebe; przekładnia; reduktor; planetary gearbox; "
        "Planetengetriebe; przekładnia zębata; przekładnia planetarna"
    ),
    "main_spindle": spellings(
        "main spindle drive; Hauptspindel; Hauptspindelantrieb; wrzeciono; wrzeciono główne; "
        "napęd wrzeciona; napęd wrzeciona głównego"
    ),
    "servo_hydraulic": spellings(
        "servo hydraulics; servo pump; Servohydraulik; servohydraulisch; Servopumpe; "
        "serwohydraulika; serwohydrauliczny"
    ),
    "encoder": spellings(
        "rotary encoder; Drehgeber; Geber; Messgeber; enkoder; Inkrementalgeber; Drehimpulsgeber"
    ),
    "general": spellings(
        "general drive; general purpose; allgemein; allgemeiner Antrieb; ogólne; ogólny; "
        "napęd ogólny; allg; allgemeine Anwendung; ogólnego przeznaczenia"
    ),
    "light": spellings("light shocks; leicht; leichte; leichte Stöße; lekkie; lekki; lekkie udary"),
    "medium": spellings(
        "moderate; average; medium shocks; mittel; mittlere; mittlere Stöße; średnie; średni; "
        "średnie udary"
    ),
    "heavy": spellings(
        "severe; heavy shocks; schwer; schwere; stark; schwere Stöße; silne; silny; ciężkie; "
        "silne udary"
    ),
    "uniform": spellings("even; gleichförmig; gleichmäßig; równomierny; jednostajny"),
    "nonuniform": spellings(
        "uneven; ungleichförmig; ungleichmäßig; nierównomierny; niejednostajny"
    ),
    "shock": spellings("shocks; Stoß; Stöße; stoßartig; stoßend; stoßhaft; udarowy"),
    "pulsating": spellings("schwellend; pulsierend; pulsujące; pulsujący; tętniące"),
    "alternating": spellings("reversing; wechselnd; przemienne; przemienny; zmienne"),
    "k6": spellings("H7/k6"),
    "h6": spellings("H7/h6"),
    "jaw": spellings("Klaue; Klauenkupplung; Elastomerkupplung; kłowe"),
    "bellows": spellings("Balg; Metallbalg; Metallbalgkupplung; mieszkowe"),
    "disc": spellings("disk; Lamelle; Lamellenkupplung; płytkowe"),
    "slit": spellings("beam; Schlitzkupplung; Federstegkupplung"),
    "oldham": spellings("Kreuzschieber"),
    "safety": spellings("Sicherheitskupplung; przeciążeniowe"),
    "friction": spellings("Reibschluss; reibschlüssig"),
    "key": spellings("Passfeder; wpust"),
    "setscrew": spellings("Gewindestift; Stellschraube"),
    "clamp": spellings("Klemmnabe; zaciskowa"),
    "cone": spellings("Konus; Konusnabe; Spannringnabe"),
    "half_shell": spellings("Halbschale; Halbschalennabe"),
    "aluminium": spellings("aluminum; Alu"),
    "steel": spellings("Stahl; stal"),
    "cast_iron": spellings("Gusseisen; Grauguss; żeliwo"),
    "servo": spellings(
        "servo motor; servo drive; AC servo; Servoantrieb; serwo; serwosilnik; serwonapęd"
    ),
    "inverter": spellings(
        "VFD; VSD; VVVF; frequency converter; variable frequency drive; variable speed drive; FU; "
        "Umrichter; Frequenzumrichter; Umrichterbetrieb; falownik; przemiennik częstotliwości"
    ),
    "mains": spellings(
        "DOL; D.O.L; direct; direct on line; across the line; FVNR; star-delta; Y/D; soft start; "
        "soft starter; Netz; Netzbetrieb; direkt; Direktanlauf; Stern-Dreieck; Sanftanlauf; "
        "Sanftstarter; sieć; sieciowy; bezpośredni; gwiazda-trójkąt"
    ),
    "normal": spellings("standard; normalna; normalny; standardowa"),
    "high": spellings("hoch; hohe; wysoka; wysoki; wysokie"),
    "highest": spellings("very high; höchste; sehr hoch; najwyższa; bardzo wysoka"),
    "low": spellings("niedrig; gering; niska; niski; niskie"),
    "true": spellings("yes; y; t; 1; x; ✓; ✔; ja; j; wahr; mit; tak; prawda"),
    "false": spellings("no; n; f; 0; nein; falsch; ohne; nie; fałsz"),
}

# Spellings that hold in one column only. Numbers are left out: 1 may be the top or the bottom.
COLUMN_SYNONYMS = {
    "criticality_class": {"high": ("A",), "medium": ("B", "średnia"), "low": ("C",)},
}

# Aliases that lists also use for something else. They count only if no other header fits.
LOOSE_HEADERS = spellings(
    "Site; Standort; Equipment; Anlage; Machine name; Axis name; Achsbezeichnung; Nazwa osi; "
    "Coupling type; Kupplungstyp; Typ sprzęgła; Drive type; Axis type; Antriebsart; Rodzaj napędu; "
    "Umgebung; Plant name; Maschinenname; Equipment no; Nazwa maszyny; Achsenname; "
    "Achsenbezeichnung; Typ napędu; Hallentemperatur; Raumtemperatur; Room temperature; "
    "Hall temperature; Plant ID; Werk Nr; Einsatzart"
)

# Compared in lower case, without dots and spaces. A run of dashes or question marks means the same.
NO_VALUE = spellings(
    "n/a; na; nd; n/d; null; none; nil; (null); (blank); (empty); <na>; \\n; unknown; tbd; "
    "notavailable; notapplicable; ka; nv; nb; keine; keineangabe; unbekannt; entfällt; (leer); "
    "brak; brakdanych; bd; b/d; niedotyczy; notknown; nodata; notmeasured; nichtbekannt; "
    "nichtgemessen; keineangaben; unbek; nieznany; nieznana; nieznane; (brak)"
)
