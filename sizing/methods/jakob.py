"""JAKOB's rule, from the sizing and assembly notes of its catalogue.

T_KN ≥ max(T_AN, T_L)      the limit for endless life
T_KN ≥ 1.25 · T_AS
T_Kmax = 2 · T_KN          for a rare event, such as a collision or an emergency stop
"""

import polars as pl

from schemas.text import Text
from sizing.engine.check import TOLERANCE, Check, Rule
from sizing.engine.interval import Interval, choose, exact, largest
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods.base import Method, judged_by, torque_check
from sizing.model import drive_train as train
from sizing.model.sides import SIDES, Side, part, published, weaker

PEAK_FACTOR = 1.25
OVERLOAD_FACTOR = 2

# For parts that give no figure of their own.
SPEED_LIMIT_RPM = 20_000
BELLOWS_MIN_C = -40
BELLOWS_MAX_C = {"aluminium": 150, "steel": 350}
SPIDER_MAX_C = {"98ShA": 90, "72ShD": 120}

MIN_CLEARANCE_MM = {"clamp": 0.01, "half_shell": 0.01}
MAX_CLEARANCE_MM = {"clamp": 0.04, "half_shell": 0.04, "cone": 0.02}

applies = judged_by("jakob")


def _look_up(word: pl.Expr, table: dict[str, int] | dict[str, float]) -> pl.Expr:
    return word.replace_strict(table, default=None, return_dtype=pl.Float64)


def _default_max_c(side: Side) -> pl.Expr:
    return (
        pl.when(part("kind") == "bellows")
        .then(_look_up(side.part("hub_material"), BELLOWS_MAX_C))
        .when(part("kind") == "jaw")
        .then(_look_up(part("variant"), SPIDER_MAX_C))
    )


def _default_min_c(side: Side) -> pl.Expr:
    is_listed = (part("kind") == "bellows") & side.part("hub_material").is_in(list(BELLOWS_MAX_C))
    return pl.when(is_listed).then(float(BELLOWS_MIN_C))


def _speed_limit_rpm(side: Side) -> Interval:
    return exact(side.part("max_speed_rpm").fill_null(SPEED_LIMIT_RPM))


def _max_torque_nm(side: Side) -> Interval:
    own_nm = side.part("max_torque_nm")
    return choose(
        (own_nm.is_not_null(), exact(own_nm)),
        otherwise=published(side, "rated_torque_nm") * OVERLOAD_FACTOR,
    )


_clearance_mm = pl.col("fit_clearance_mm")
_min_mm = define(
    "jakob.min_clearance_mm",
    pl.max_horizontal(_look_up(side.part("hub_style"), MIN_CLEARANCE_MM) for side in SIDES),
)
_max_mm = define(
    "jakob.max_clearance_mm",
    pl.min_horizontal(_look_up(side.part("hub_style"), MAX_CLEARANCE_MM) for side in SIDES),
)
_too_tight = (_clearance_mm < _min_mm - TOLERANCE).fill_null(False)
_misfits = _too_tight | (_clearance_mm > _max_mm + TOLERANCE)

_fit = Check(
    "fit",
    Text("Fit", "Passungsspiel"),
    made=applies & _clearance_mm.is_not_null() & _max_mm.is_not_null(),
    lacks_data=applies & _clearance_mm.is_null() & _max_mm.is_not_null(),
    unit="mm",
    demand=exact(_clearance_mm),
    capacity=exact(pl.when(_too_tight).then(_min_mm).otherwise(_max_mm)),
    rule=Rule(passes=~_misfits, fails=_misfits),
    failed=[
        phrase(
            "Fit too tight: {demand} mm of clearance, the hub needs {capacity} mm",
            "Passung zu eng: {demand} mm Spiel, die Nabe braucht {capacity} mm",
            _too_tight,
        ),
        phrase(
            "Fit too loose: {demand} mm of clearance, the hub allows {capacity} mm",
            "Passung zu weit: {demand} mm Spiel, die Nabe erlaubt {capacity} mm",
        ),
    ],
    steps=[
        phrase(
            "Clearance {demand} mm. Clamp and half-shell hubs take 0.01 to 0.04 mm, "
            "cone hubs at most 0.02 mm",
            "Spiel {demand} mm. Klemm- und Halbschalennaben erlauben 0,01 bis 0,04 mm, "
            "Konusnaben höchstens 0,02 mm",
        )
    ],
)

_lacks_a_limit = define(
    "jakob.lacks_a_limit",
    part("max_speed_rpm").is_null()
    | (part("temp_max_c").is_null() & _default_max_c(SIDES[0]).is_not_null())
    | (part("temp_min_c").is_null() & _default_min_c(SIDES[0]).is_not_null()),
)

METHOD = Method(
    "jakob",
    Text("JAKOB's rule", "Auslegung nach JAKOB"),
    applies,
    checks=[
        torque_check(
            "jakob.rated_torque",
            axes=pl.lit(True),
            parts=applies,
            demand_nm=largest(train.rated_torque_nm, train.load_torque_nm),
            steps=[phrase("T_KN ≥ max(T_AN; T_L) = max({T_AN} Nm; {T_L} Nm) = {demand} Nm")],
        ),
        torque_check(
            "jakob.peak_torque",
            axes=pl.lit(True),
            parts=applies,
            demand_nm=train.peak_torque_nm * PEAK_FACTOR,
            steps=[
                phrase(
                    "T_KN ≥ 1.25 · T_AS = 1.25 · {T_AS} Nm = {demand} Nm",
                    "T_KN ≥ 1,25 · T_AS = 1,25 · {T_AS} Nm = {demand} Nm",
                )
            ],
        ),
        _fit,
    ],
    assumptions=[
        phrase(
            "Where the part gives no speed or temperature limit, JAKOB's general ones hold.",
            "Wo das Teil keine Drehzahl- oder Temperaturgrenze nennt, gelten die von JAKOB.",
            _lacks_a_limit,
        )
    ],
    misalignment=largest,
    misalignment_steps=[phrase("max(r; a; x) = {demand:%} %")],
    default_min_c=_default_min_c,
    default_max_c=_default_max_c,
    speed_limit_rpm=_speed_limit_rpm,
    max_torque_nm=weaker(_max_torque_nm),
    rating_assures_grip=True,
)
