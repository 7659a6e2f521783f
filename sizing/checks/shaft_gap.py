"""The coupling bridges the gap between the shaft ends. All figures here are our own.

A spacer part is made for one gap. Any other part needs most of its length for the two hubs.
"""

import polars as pl

from schemas.text import Text
from sizing.engine.check import TOLERANCE, Check, Rule
from sizing.engine.interval import UNBOUNDED, Unknown, between, choose, exact
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model.sides import SIDES, part

# How far a spacer may be off: surely, if its axial limit allows that too; and at the most.
SPACER_SLACK_MM = (2, 5)
# The share of its length that any other part bridges: surely, and at the most.
LENGTH_SHARES = (0.25, 0.5)

_gap_mm, _spacer_mm = pl.col("shaft_gap_mm"), part("spacer_mm")
_has_spacer = define("has_spacer", _spacer_mm.is_not_null())
_axial_mm = pl.min_horizontal(side.part("axial_limit_mm").fill_null(0) for side in SIDES)
_slack_mm = between(_axial_mm.clip(upper_bound=SPACER_SLACK_MM[0]), SPACER_SLACK_MM[1])
_length_mm = pl.max_horizontal(side.part("length_mm") for side in SIDES)

widest_mm = choose(
    (_has_spacer, exact(_spacer_mm) + _slack_mm),
    otherwise=between(
        _length_mm.fill_null(0) * LENGTH_SHARES[0],
        _length_mm.fill_null(UNBOUNDED) * LENGTH_SHARES[1],
    ),
).named("shaft_gap.widest_mm")
narrowest_mm = choose((_has_spacer, exact(_spacer_mm) + -_slack_mm), otherwise=exact(0)).named(
    "shaft_gap.narrowest_mm"
)
_lacks_length = define("shaft_gap.lacks_length", ~_has_spacer & _length_mm.is_null())

_SPACER = phrase(
    "The shaft ends are {shaft_gap_mm} mm apart, and the spacer is for {drive_part.spacer_mm} mm",
    "Die Wellenenden liegen {shaft_gap_mm} mm auseinander, das Zwischenstück ist für "
    "{drive_part.spacer_mm} mm",
    _has_spacer,
)
_NO_LENGTH = phrase(
    "The shaft ends are {shaft_gap_mm} mm apart, and the coupling's length is not published",
    "Die Wellenenden liegen {shaft_gap_mm} mm auseinander, die Länge der Kupplung ist nicht "
    "veröffentlicht",
    _lacks_length,
)
_NO_SPACER = phrase(
    "The shaft ends are {shaft_gap_mm} mm apart, and with no spacer the coupling is sure to "
    "bridge {shaft_gap.widest_mm.low} mm",
    "Die Wellenenden liegen {shaft_gap_mm} mm auseinander, ohne Zwischenstück überbrückt die "
    "Kupplung sicher {shaft_gap.widest_mm.low} mm",
    ~_has_spacer & ~_lacks_length,
)
_WORDS = (_SPACER, _NO_LENGTH, _NO_SPACER)

SHAFT_GAP = Check(
    "shaft_gap",
    Text("Shaft gap", "Wellenabstand"),
    made=_gap_mm.is_not_null(),
    unit="mm",
    demand=exact(_gap_mm),
    capacity=choose((_has_spacer, exact(_spacer_mm)), otherwise=widest_mm),
    rule=Rule(
        passes=~_lacks_length
        & _gap_mm.is_between(narrowest_mm.high - TOLERANCE, widest_mm.low + TOLERANCE),
        fails=~_gap_mm.is_between(narrowest_mm.low - TOLERANCE, widest_mm.high + TOLERANCE),
        unknowns=[
            Unknown("catalog", "length_mm", _lacks_length),
            Unknown("maker", "hub_engagement", ~_lacks_length),
        ],
    ),
    failed=_WORDS,
    doubtful=_WORDS,
    steps=_WORDS,
)
