"""MISUMI's rule, from the coupling selection pages of its catalogue.

T_KN · k ≥ T_AS · compensation factor      servo and stepper motors
T_KN · k ≥ T_N · f                         general-purpose motors, f from 1 to 5
"""

import polars as pl

from schemas.text import Text
from sizing.engine.factor_table import first_at_or_above
from sizing.engine.interval import (
    UNBOUNDED,
    Interval,
    Unknown,
    choose,
    empty_cell,
    exact,
    known_or,
    largest,
)
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods.base import Method, judged_by, raised_factor_note, torque_check
from sizing.model import application
from sizing.model import drive_train as train
from sizing.model.sides import SIDES, part, unpublished

# k up to each temperature. The two middle values are unreadable in our copy of MISUMI's page, and
# come from the same table in NBK's and Sung-il's.
DERATING_BY_MAX_C: dict[float, float] = {30: 1.00, 40: 0.80, 60: 0.70, 100: 0.55}
DERATING_MIN_C = -20
FACTOR_RANGE = (1, 5)

applies = judged_by("misumi")

_has_plastic = define("misumi.has_plastic", part("kind").is_in(["jaw", "oldham"]))
_table_k = Interval(
    first_at_or_above(train.temperature_c.high, DERATING_BY_MAX_C, beyond=0),
    first_at_or_above(train.temperature_c.low, DERATING_BY_MAX_C, min(DERATING_BY_MAX_C.values())),
    train.temperature_c.unknowns,
).named("misumi.table_k")
derating = choose((_has_plastic, _table_k), otherwise=exact(1)).named("misumi.k")
train.temperature_c.map(
    lambda celsius: first_at_or_above(celsius, {c: c for c in DERATING_BY_MAX_C}, UNBOUNDED)
).named("misumi.row_c")

compensation = largest(
    *(
        known_or(side.part("compensation_factor"), *FACTOR_RANGE).owing_to(
            unpublished(side, "compensation_factor")
        )
        for side in SIDES
    )
).named("misumi.compensation")
load_factor = (
    known_or(pl.col("operating_factor").clip(lower_bound=FACTOR_RANGE[0]), *FACTOR_RANGE)
    .owing_to(empty_cell("operating_factor"))
    .named("misumi.f")
)


def _misalignment(radial: Interval, angular: Interval, axial: Interval) -> Interval:
    """MISUMI's rule halves the limits when two or more occur, though its own example does not."""
    alone = largest(radial, angular, axial)
    halved = Unknown("maker", "combined_misalignment", _are_combined)
    high = pl.when(_are_combined).then(2 * alone.high).otherwise(alone.high)
    return Interval(alone.low, high, (*alone.unknowns, halved))


_measured = (
    train.radial_misalignment_mm,
    train.angular_misalignment_deg,
    train.axial_misalignment_mm,
)
_are_combined = define("misumi.are_combined", pl.sum_horizontal(m > 0 for m in _measured) >= 2)

METHOD = Method(
    "misumi",
    Text("MISUMI's rule", "Auslegung nach MISUMI"),
    applies,
    checks=[
        torque_check(
            "misumi.peak_torque",
            axes=~application.is_general,
            parts=applies,
            demand_nm=train.peak_torque_nm * compensation,
            derating=derating,
            steps=[
                phrase(
                    "T_KN · k ≥ T_AS · compensation factor = "
                    "{T_AS} Nm · {misumi.compensation} = {demand} Nm",
                    "T_KN · k ≥ T_AS · Kompensationsfaktor = "
                    "{T_AS} Nm · {misumi.compensation} = {demand} Nm",
                )
            ],
        ),
        torque_check(
            "misumi.rated_torque",
            axes=application.is_general,
            parts=applies,
            demand_nm=train.steady_torque_nm * load_factor,
            derating=derating,
            steps=[phrase("T_KN · k ≥ T_N · f = {T_N} Nm · {misumi.f} = {demand} Nm")],
        ),
    ],
    factors=[
        phrase(
            "k = {misumi.k}: row up to {misumi.row_c} °C",
            "k = {misumi.k}: Zeile bis {misumi.row_c} °C",
            _has_plastic,
        ),
        phrase("k = 1: no plastic element", "k = 1: kein Kunststoffelement", ~_has_plastic),
        phrase(
            "Compensation factor = {misumi.compensation}: the part's, or 1 to 5 if it has none",
            "Kompensationsfaktor = {misumi.compensation}: der des Teils, sonst 1 bis 5",
            ~application.is_general & ~application.is_encoder,
        ),
        phrase(
            "f = {misumi.f}: the given operating factor, or 1 to 5 without one",
            "f = {misumi.f}: der angegebene Betriebsfaktor, sonst 1 bis 5",
            application.is_general,
        ),
    ],
    notes=[raised_factor_note("operating_factor", "misumi.f", application.is_general)],
    misalignment=_misalignment,
    misalignment_steps=[
        phrase("max(r; a; x) = {demand:%} %", when=~_are_combined),
        phrase(
            "max(r; a; x), up to twice that as MISUMI halves combined limits = {demand:%} %",
            "max(r; a; x), bis zum Doppelten, da MISUMI die Grenzen dann halbiert = {demand:%} %",
            _are_combined,
        ),
    ],
    table_min_c=pl.when(_has_plastic).then(float(DERATING_MIN_C)),
    table_max_c=pl.when(_has_plastic).then(float(max(DERATING_BY_MAX_C))),
    derating=derating,
    ignores_start=application.is_general,
)
