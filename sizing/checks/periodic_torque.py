"""A machine whose torque pulsates needs a torsional calculation, which the audit does not make.

KTR and Renold both ask for one of their own.
"""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Rule
from sizing.engine.interval import Unknown
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model.application import is_general
from sizing.model.machine import is_periodic

_is_checked = define("torsion_is_checked", pl.col("torsion_checked").fill_null(False))

_NOT_CHECKED = phrase(
    "The torque of such a machine pulsates, and the makers ask for a torsional calculation",
    "Das Moment einer solchen Maschine pulsiert; die Hersteller verlangen eine "
    "Drehschwingungsrechnung",
    ~_is_checked,
)
_CHECKED = phrase(
    "The list says that a torsional calculation has been made",
    "Laut Liste liegt eine Drehschwingungsrechnung vor",
    _is_checked,
)

PERIODIC_TORQUE = Check(
    "periodic_torque",
    Text("Periodic torque", "Periodisches Drehmoment"),
    made=is_periodic,
    lacks_data=is_general & is_periodic.is_null() & ~_is_checked,
    rule=Rule(
        passes=_is_checked,
        fails=pl.lit(False),
        unknowns=[Unknown("list", "torsion_checked", ~_is_checked)],
    ),
    doubtful=[_NOT_CHECKED],
    steps=[_NOT_CHECKED, _CHECKED],
)
