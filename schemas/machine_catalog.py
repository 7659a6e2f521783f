"""The columns of the catalog's classes of driven machine. An empty cell narrows nothing."""

import polars as pl

from schemas.column import Column, by_name
from schemas.motor_catalog import SOURCE
from schemas.text import Text

SHOCKS = ("light", "medium", "heavy")

MACHINE_COLUMNS = by_name(
    Column(
        "machine_class",
        pl.String,
        Text("Kind of machine", "Maschinenart"),
        "The unique name of the class, which an axis gives in its own machine_class.",
        required=True,
    ),
    Column(
        "label",
        pl.String,
        Text("Label", "Bezeichnung"),
        "What reports call the class.",
        required=True,
    ),
    Column(
        "label_de",
        pl.String,
        Text("German label", "Deutsche Bezeichnung"),
        "What German reports call it. If empty, they use the label.",
    ),
    Column(
        "shock_min",
        pl.String,
        Text("Lightest shocks", "Leichteste Stöße"),
        "The shocks of such a machine at best.",
        words=SHOCKS,
    ),
    Column(
        "shock_max",
        pl.String,
        Text("Heaviest shocks", "Schwerste Stöße"),
        "The shocks of such a machine at worst.",
        words=SHOCKS,
    ),
    Column(
        "shock_typical",
        pl.String,
        Text("Typical shocks", "Typische Stöße"),
        "The shocks that count with typical values.",
        words=SHOCKS,
    ),
    Column(
        "can_jam",
        pl.Boolean,
        Text("Can jam", "Kann blockieren"),
        "Whether the machine can be stopped dead while it runs.",
    ),
    Column(
        "starts_under_load",
        pl.Boolean,
        Text("Starts under load", "Anlauf unter Last"),
        "Whether the load's torque acts from standstill.",
    ),
    Column(
        "max_starts_per_h",
        pl.Float64,
        Text("Most starts an hour", "Höchste Zahl der Anläufe je Stunde"),
        "How often such a machine starts in an hour, at most.",
        at_least=0,
        at_most=1e6,
    ),
    Column(
        "typical_inertia_ratio",
        pl.Float64,
        Text("Typical inertia ratio", "Typisches Trägheitsverhältnis"),
        "The load's inertia over the motor's, with typical values.",
        above=0,
        at_most=1e4,
    ),
    Column(
        "lifts",
        pl.Boolean,
        Text("Lifts", "Hebt Lasten"),
        "Whether the machine holds a weight, which drops if the coupling parts.",
    ),
    Column(
        "periodic",
        pl.Boolean,
        Text("Periodic torque", "Periodisches Drehmoment"),
        "Whether its torque pulsates, so that it needs a torsional calculation.",
    ),
    Column(
        "often_geared",
        pl.Boolean,
        Text("Often geared", "Oft mit Getriebe"),
        "Whether such a machine is often driven through a gear.",
    ),
    Column(
        "shock_from",
        pl.String,
        Text("Basis of the shocks", "Grundlage der Stöße"),
        "The makers' tables that the range of shocks spans.",
    ),
    SOURCE,
)
