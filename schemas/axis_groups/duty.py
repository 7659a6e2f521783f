"""Which axis it is, what is installed, and how it is worked."""

import polars as pl

from schemas.column import Column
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
    ),
    Column(
        "machine",
        pl.String,
        Text("Machine", "Maschine"),
        "The machine that the axis belongs to.",
    ),
    Column(
        "axis_id",
        pl.String,
        Text("Axis", "Achse"),
        "The name of the axis.",
        required=True,
    ),
    Column(
        "plant_area",
        pl.String,
        Text("Area", "Bereich"),
        "Where in the plant it stands. It groups the survey and the reports.",
    ),
    Column(
        "coupling",
        pl.String,
        Text("Installed coupling", "Eingebaute Kupplung"),
        'A part_id or the designation as people write it. Empty means "select one".',
    ),
    Column(
        "application",
        pl.String,
        Text("Application", "Anwendung"),
        "What the axis drives. A driven machine, such as a pump or fan, reads as general.",
        words=APPLICATIONS,
    ),
    Column(
        "machine_class",
        pl.String,
        Text("Kind of machine", "Maschinenart"),
        "A class of the catalog's machines.csv, by its name or label. If empty, it is read from "
        "the words that describe the driven machine.",
    ),
    Column(
        "starts_per_min",
        pl.Float64,
        Text("Starts", "Anläufe"),
        "How often the axis starts.",
        unit="starts/min",
        at_least=0,
        at_most=1e5,
    ),
    Column(
        "shock",
        pl.String,
        Text("Shocks", "Stöße"),
        "How hard the shocks of a spindle or general drive are.",
        words=("light", "medium", "heavy"),
    ),
    Column(
        "motion",
        pl.String,
        Text("Motion", "Bewegung"),
        "How evenly the axis moves; sizes bellows and disc couplings.",
        words=("uniform", "nonuniform", "shock"),
    ),
    Column(
        "load_cycle",
        pl.String,
        Text("Load cycle", "Beanspruchung"),
        "Whether a servo-hydraulic load reverses.",
        words=("pulsating", "alternating"),
    ),
    Column(
        "starts_under_load",
        pl.Boolean,
        Text("Starts under load", "Anlauf unter Last"),
        "Whether the load torque acts while the motor accelerates.",
    ),
    Column(
        "ambient_temp_c",
        pl.Float64,
        Text("Ambient temperature", "Umgebungstemperatur"),
        "The temperature at the coupling.",
        unit="°C",
        above=-273.15,
        at_most=1000,
    ),
    Column(
        "operating_factor",
        pl.Float64,
        Text("Operating factor", "Betriebsfaktor"),
        "S_B, if you have chosen one. It never goes below the maker's range.",
        above=0,
        at_most=1000,
    ),
    Column(
        "shock_factor",
        pl.Float64,
        Text("Shock factor", "Stoßfaktor"),
        "S_A, if you have chosen one. It never goes below the maker's table.",
        above=0,
        at_most=1000,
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
    Column(
        "torsion_checked",
        pl.Boolean,
        Text("Torsion checked", "Drehschwingung geprüft"),
        "Whether a torsional calculation has approved this coupling, as a piston machine needs.",
    ),
    Column(
        "explosive_atmosphere",
        pl.Boolean,
        Text("Explosive atmosphere", "Explosionsgefährdeter Bereich"),
        "Whether the coupling must be of its ATEX version. A zone or an Ex marking reads as true.",
    ),
)
