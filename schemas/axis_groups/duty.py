"""Which axis it is, what is installed, and how it is worked."""

import polars as pl

from schemas.column import Column, spellings
from schemas.text import Text

APPLICATIONS = (
    "ball_screw",
    "belt",
    "gearbox",
    "main_spindle",
    "servo_hydraulic",
    "encoder",
    "general",
)

DUTY = (
    Column(
        "plant",
        pl.String,
        Text("Plant", "Werk"),
        "The site. With machine and axis_id it identifies an axis.",
        aliases=spellings(
            "Site; Factory; Standort; Zakład; Fabryka; Plant name; Plant ID; Werk Nr"
        ),
    ),
    Column(
        "machine",
        pl.String,
        Text("Machine", "Maschine"),
        "The machine that the axis belongs to.",
        aliases=spellings(
            "Machine ID; Machine no; Machine name; Equipment; Maschinen-Nr; Maschinen-ID; Anlage; "
            "Maszyna; Nr maszyny; Maschinenname; Equipment no; Nazwa maszyny"
        ),
    ),
    Column(
        "axis_id",
        pl.String,
        Text("Axis", "Achse"),
        "The name of the axis.",
        required=True,
        aliases=spellings(
            "Axis name; Axis no; Achs-ID; Achsen-ID; Achs-Nr; Achsen-Nr; Achse Nr; Achsname; "
            "Achsbezeichnung; Oś; ID osi; Nr osi; Nazwa osi; Achsenname; Achsenbezeichnung; "
            "Oznaczenie osi; Identyfikator osi"
        ),
    ),
    Column(
        "coupling",
        pl.String,
        Text("Installed coupling", "Eingebaute Kupplung"),
        'A part_id or the designation as people write it. Empty means "select one".',
        aliases=spellings(
            "Coupling type; Coupling model; Coupling designation; Current coupling; Kupplung; "
            "Kupplungstyp; Kupplungsbezeichnung; Verbaute Kupplung; Sprzęgło; Typ sprzęgła; "
            "Zamontowane sprzęgło; Zainstalowane sprzęgło; Fitted coupling; Existing coupling; "
            "Ist-Kupplung; Kupplung eingebaut; Aktuelle Kupplung; Vorhandene Kupplung; "
            "Wellenkupplung; Oznaczenie sprzęgła"
        ),
    ),
    Column(
        "application",
        pl.String,
        Text("Application", "Anwendung"),
        "What the axis drives. A driven machine, such as a pump or fan, reads as general.",
        words=APPLICATIONS,
        aliases=spellings(
            "Application type; Drive type; Axis type; Anwendungsfall; Antriebsart; Einsatzfall; "
            "Zastosowanie; Aplikacja; Rodzaj napędu; Anwendungsart; Applikation; Einsatzart; "
            "Typ napędu; Rodzaj zastosowania"
        ),
    ),
    Column(
        "starts_per_min",
        pl.Float64,
        Text("Starts", "Anläufe"),
        "How often the axis starts.",
        unit="starts/min",
        at_least=0,
        at_most=1e5,
        aliases=spellings(
            "Start rate; Start frequency; Number of starts; Anlaufhäufigkeit; Anlaufzahl; "
            "Schaltungen; Schalthäufigkeit; Uruchomienia; Uruchomień; Liczba uruchomień; Rozruchy; "
            "Liczba rozruchów; Załączenia; Starting frequency; Anzahl Anläufe; Schaltspiele; "
            "Starty; Liczba startów; Liczba załączeń; Ilość uruchomień; Częstotliwość rozruchów"
        ),
    ),
    Column(
        "shock",
        pl.String,
        Text("Shocks", "Stöße"),
        "How hard the shocks of a spindle or general drive are.",
        words=("light", "medium", "heavy"),
        aliases=spellings(
            "Shock load; Shock class; Stoß; Stoßart; Stoßbelastung; Udary; Uderzenia; Shock level; "
            "Shock type; Rodzaj udarów"
        ),
    ),
    Column(
        "motion",
        pl.String,
        Text("Motion", "Bewegung"),
        "How evenly the axis moves; sizes bellows and disc couplings.",
        words=("uniform", "nonuniform", "shock"),
        aliases=spellings("Type of motion; Bewegungsart; Ruch; Rodzaj ruchu; Charakter ruchu"),
    ),
    Column(
        "load_cycle",
        pl.String,
        Text("Load cycle", "Beanspruchung"),
        "Whether a servo-hydraulic load reverses.",
        words=("pulsating", "alternating"),
        aliases=spellings("Lastwechsel; Lastzyklus; Belastungsart; Cykl obciążenia"),
    ),
    Column(
        "starts_under_load",
        pl.Boolean,
        Text("Starts under load", "Anlauf unter Last"),
        "Whether the load torque acts while the motor accelerates.",
        aliases=spellings(
            "Start under load; Anfahren unter Last; Lastanlauf; Rozruch pod obciążeniem; "
            "Start unter Last; Anlauf mit Last"
        ),
    ),
    Column(
        "ambient_temp_c",
        pl.Float64,
        Text("Ambient temperature", "Umgebungstemperatur"),
        "The temperature at the coupling.",
        unit="°C",
        above=-273.15,
        at_most=1000,
        aliases=spellings(
            "Temperature; Ambient; Operating temperature; Umgebung; Betriebstemperatur; "
            "Temperatura otoczenia; Temperatura pracy; T_amb; T_U; Max ambient temperature; "
            "Max Umgebungstemperatur; Einsatztemperatur; Hallentemperatur; Raumtemperatur; "
            "Room temperature; Hall temperature"
        ),
    ),
    Column(
        "operating_factor",
        pl.Float64,
        Text("Operating factor", "Betriebsfaktor"),
        "S_B, if you have chosen one. It never goes below the maker's range.",
        above=0,
        at_most=1000,
        aliases=spellings(
            "S_B; Sd; Service factor; Application factor; Steifigkeitsfaktor; Współczynnik pracy; "
            "Współczynnik sztywności skrętnej; Stiffness factor; Drehsteifigkeitsfaktor"
        ),
    ),
    Column(
        "shock_factor",
        pl.Float64,
        Text("Shock factor", "Stoßfaktor"),
        "S_A, if you have chosen one. It never goes below the maker's table.",
        above=0,
        at_most=1000,
        aliases=spellings("S_A; Współczynnik udarów; Współczynnik udaru; Współczynnik uderzeń"),
    ),
    Column(
        "stiffness_need",
        pl.String,
        Text("Stiffness need", "Steifigkeitsbedarf"),
        "How stiff a positioning axis or spindle must be; narrows S_B of a jaw coupling.",
        words=("normal", "high", "highest"),
    ),
    Column(
        "running_hours_per_day",
        pl.Float64,
        Text("Running hours a day", "Betriebsstunden je Tag"),
        "How many hours a day the axis runs.",
        at_least=0,
        at_most=24,
    ),
    Column(
        "is_vertical",
        pl.Boolean,
        Text("Vertical axis", "Vertikalachse"),
        "Whether the coupling holds the weight of the load.",
    ),
    Column(
        "can_jam",
        pl.Boolean,
        Text("Can jam", "Kann blockieren"),
        "Whether the load can block or collide while the motor drives.",
    ),
    Column(
        "criticality_class",
        pl.String,
        Text("Criticality class", "Kritikalitätsklasse"),
        "How much a stop of the axis costs. It orders the reports.",
        words=("high", "medium", "low"),
    ),
)
