"""What the reports say of `max_torque.py`, whose terms are read here by their names."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from schemas.text import Text
from sizing.engine.phrases import Phrase, phrase
from sizing.model import shock
from sizing.model.machine import can_jam


class Words(NamedTuple):
    label: Text
    failed: Sequence[Phrase]
    doubtful: Sequence[Phrase]
    steps: Sequence[Phrase]


def _breaks(cause: Text) -> Phrase:
    return phrase(
        f"Breaks {cause.en}: {{demand.low}} Nm, the coupling bears {{capacity.high}} Nm at most",
        f"Bricht {cause.de}: {{demand.low}} Nm, "
        "die Kupplung erträgt höchstens {capacity.high} Nm",
    )


def _may_break(cause: Text) -> list[Phrase]:
    en, de = f"May break {cause.en}", f"Kann {cause.de} brechen"
    return [
        phrase(
            f"{en}: the torque is not known, and the coupling bears {{capacity}} Nm",
            f"{de}: das Moment ist unbekannt, die Kupplung erträgt {{capacity}} Nm",
            pl.col("demand.high").is_infinite(),
        ),
        phrase(
            f"{en}: up to {{demand.high}} Nm, and the coupling bears {{capacity}} Nm",
            f"{de}: bis {{demand.high}} Nm, die Kupplung erträgt {{capacity}} Nm",
        ),
    ]


_SURE_PEAK = phrase(
    "A jam would break it: the motor reaches {T_AS.low} Nm, "
    "the coupling bears {capacity.high} Nm at most",
    "Eine Blockade würde sie brechen: der Motor erreicht {T_AS.low} Nm, "
    "die Kupplung erträgt höchstens {capacity.high} Nm",
)

_IN_A_JAM = Text("in a jam", "bei einer Blockade")
_AT_START = Text("at each start", "bei jedem Anlauf")
_is_the_start = ~can_jam | (pl.col("stall.fails") & can_jam.is_null())

STALL = Words(
    Text("Stall", "Blockade"),
    failed=[_breaks(_AT_START).only_if(_is_the_start), _breaks(_IN_A_JAM)],
    doubtful=[
        _SURE_PEAK.only_if(pl.col("stall.jam_would_break")),
        *(said.only_if(_is_the_start) for said in _may_break(_AT_START)),
        *_may_break(_IN_A_JAM),
    ],
    steps=[
        phrase("T_Kmax ≥ T_AS · S_t = {T_AS} Nm · {shared.S_t} = {demand} Nm", when=can_jam),
        phrase(
            "It cannot jam, so the start counts: T_Kmax ≥ M_A · T_AS · S_t = "
            "{M_A} · {T_AS} Nm · {shared.S_t} = {demand} Nm",
            "Keine Blockade, also zählt der Anlauf: T_Kmax ≥ M_A · T_AS · S_t = "
            "{M_A} · {T_AS} Nm · {shared.S_t} = {demand} Nm",
            ~can_jam,
        ),
        phrase(
            "If it can jam: T_Kmax ≥ T_AS · S_t = {T_AS} Nm · {shared.S_t}. If not, less: "
            "{demand} Nm",
            "Falls sie blockieren kann: T_Kmax ≥ T_AS · S_t = {T_AS} Nm · {shared.S_t}. "
            "Sonst weniger: {demand} Nm",
            can_jam.is_null(),
        ),
        phrase(
            "The lower end is the start: M_A · T_AS · S_t = {M_A} · {T_AS} Nm · {shared.S_t}",
            "Das untere Ende ist der Anlauf: M_A · T_AS · S_t = {M_A} · {T_AS} Nm · {shared.S_t}",
            can_jam.is_null() & pl.col("stall.start_counts"),
        ),
    ],
)

_UNDER_LOAD = Text("under the load's peak", "unter der Lastspitze")
OVERLOAD = Words(
    Text("Overload", "Überlast"),
    failed=[_breaks(_UNDER_LOAD)],
    doubtful=_may_break(_UNDER_LOAD),
    steps=[
        phrase(
            "T_Kmax ≥ T_LS · S_t = {load_peak_torque_nm} Nm · {shared.S_t} = {demand} Nm",
            when=~shock.trips_at_setting,
        ),
        phrase(
            "T_Kmax ≥ trip torque · S_t = {trip_torque_nm} Nm · {shared.S_t} = {demand} Nm",
            "T_Kmax ≥ Ausrückmoment · S_t = {trip_torque_nm} Nm · {shared.S_t} = {demand} Nm",
            shock.trips_at_setting,
        ),
    ],
)

_AT_BRAKING = Text("when the brake closes", "beim Einfallen der Bremse")
EMERGENCY_STOP = Words(
    Text("Emergency stop", "Not-Halt"),
    failed=[_breaks(_AT_BRAKING)],
    doubtful=_may_break(_AT_BRAKING),
    steps=[
        phrase(
            "T_Kmax ≥ (T_L + M_A · max(T_B − T_L; 0)) · S_t = "
            "({T_L} Nm + {M_A} · max({T_B} Nm − {T_L} Nm; 0)) · {shared.S_t} = {demand} Nm"
        )
    ],
)
