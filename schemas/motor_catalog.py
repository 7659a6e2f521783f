"""The columns of the catalog's servo motors and motor frames. An empty figure is not published."""

import polars as pl

from schemas.column import Column, by_name
from schemas.text import Text

SOURCE = Column(
    "source",
    pl.String,
    Text("Source", "Quelle"),
    'Where the figures come from: keys of sources.csv or free text, split by ";".',
)

MOTOR_COLUMNS = by_name(
    Column(
        "motor_id",
        pl.String,
        Text("Motor", "Motor"),
        "The unique name of the motor.",
        required=True,
    ),
    Column(
        "pattern",
        pl.String,
        Text("Pattern", "Muster"),
        "A regular expression on the type code in capitals, letters and digits only. "
        "If empty, the whole motor_id must match.",
    ),
    Column("maker", pl.String, Text("Maker", "Hersteller"), "Who makes it."),
    Column("series", pl.String, Text("Series", "Baureihe"), "The maker's product line."),
    Column(
        "rated_torque_nm",
        pl.Float64,
        Text("Rated torque", "Nennmoment"),
        "At the rated speed.",
        unit="Nm",
        above=0,
        at_most=1e7,
    ),
    Column(
        "stall_torque_nm",
        pl.Float64,
        Text("Stall torque", "Stillstandsmoment"),
        "The continuous torque at standstill.",
        unit="Nm",
        above=0,
        at_most=1e7,
    ),
    Column(
        "peak_torque_nm",
        pl.Float64,
        Text("Peak torque", "Spitzenmoment"),
        "The motor's own limit. Its drive may allow less.",
        unit="Nm",
        above=0,
        at_most=1e7,
    ),
    Column(
        "rated_speed_rpm",
        pl.Float64,
        Text("Rated speed", "Nenndrehzahl"),
        "The motor's rated speed.",
        unit="rpm",
        above=0,
        at_most=1e6,
    ),
    Column(
        "inertia_kgm2",
        pl.Float64,
        Text("Inertia", "Trägheitsmoment"),
        "Of the rotor, without a brake.",
        unit="kg·m²",
        above=0,
        at_most=1e6,
    ),
    Column(
        "inertia_with_brake_kgm2",
        pl.Float64,
        Text("Inertia with brake", "Trägheitsmoment mit Bremse"),
        "Of the rotor with its holding brake.",
        unit="kg·m²",
        above=0,
        at_most=1e6,
    ),
    Column(
        "shaft_mm",
        pl.Float64,
        Text("Shaft", "Welle"),
        "The diameter of the shaft end.",
        unit="mm",
        above=0,
        at_most=10_000,
    ),
    Column(
        "note", pl.String, Text("Note", "Hinweis"), "Shown with every result that uses the motor."
    ),
    SOURCE,
)

FRAME_COLUMNS = by_name(
    Column(
        "frame",
        pl.String,
        Text("Frame", "Baugröße"),
        "The number of an IEC frame, such as 132, or the name of a NEMA frame, such as 254T.",
        required=True,
    ),
    Column(
        "shaft_2_pole_mm",
        pl.Float64,
        Text("Shaft, 2 poles", "Welle, 2-polig"),
        "The shaft diameter from 2000 rpm.",
        unit="mm",
        above=0,
        at_most=10_000,
    ),
    Column(
        "shaft_mm",
        pl.Float64,
        Text("Shaft", "Welle"),
        "The shaft diameter of slower motors.",
        unit="mm",
        above=0,
        at_most=10_000,
    ),
    Column(
        "shaft_varies",
        pl.Boolean,
        Text("Shaft varies", "Welle nicht einheitlich"),
        "If true, motors of this frame have several shafts, and these are only the usual ones.",
    ),
    Column(
        "usual_to_2_pole_nm",
        pl.Float64,
        Text("Usual up to, 2 poles", "Üblich bis, 2-polig"),
        "The highest rated torque for which this frame is usual, from 2000 rpm.",
        unit="Nm",
        above=0,
        at_most=1e7,
    ),
    Column(
        "usual_to_nm",
        pl.Float64,
        Text("Usual up to", "Üblich bis"),
        "The same for slower motors.",
        unit="Nm",
        above=0,
        at_most=1e7,
    ),
    SOURCE,
)
