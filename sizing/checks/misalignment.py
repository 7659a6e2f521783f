"""The measured misalignments, as shares of their limits, combined by the maker's rule."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check
from sizing.engine.interval import Interval, Unknown, between, choose, exact, largest
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods import METHODS, by_method
from sizing.methods.base import OPEN_COMBINATION_STEP, Method, open_combination
from sizing.model import drive_train as train
from sizing.model.sides import SIDES, part, part_limit

MEASURED = {
    "radial_limit_mm": train.radial_misalignment_mm,
    "angular_limit_deg": train.angular_misalignment_deg,
    "axial_limit_mm": train.axial_misalignment_mm,
}
LIMITS = {column: part_limit(column) for column in MEASURED}

_limits_rpm = pl.min_horizontal(side.part("misalignment_speed_rpm") for side in SIDES)
_runs_faster = define(
    "misalignment.runs_faster", (train.given_speed_rpm > _limits_rpm).fill_null(False)
)
# Our own rule. It gives at most each figure that KTR prints for 3000 rpm.
_at_speed = (
    between(pl.when(_runs_faster).then(_limits_rpm / train.given_speed_rpm).otherwise(1.0), 1)
    .owing_to(Unknown("maker", "misalignment_at_speed", _runs_faster))
    .named("misalignment.at_speed")
)
LIMITS_AT_SPEED = {
    column: limit if column == "axial_limit_mm" else limit * _at_speed
    for column, limit in LIMITS.items()
}


def _share(column: str) -> Interval:
    measured = MEASURED[column].fill_null(0)
    share = (exact(measured) / LIMITS_AT_SPEED[column]).named(f"share_of.{column}")
    return Interval(share.low, share.high, tuple(g.only_if(measured > 0) for g in share.unknowns))


_radial, _angular, _axial = _shares = [_share(column) for column in MEASURED]
_rule = define("misalignment.rule", pl.coalesce(side.part("misalignment_rule") for side in SIDES))
_open = open_combination(*_shares)


def _by_own_rule(method: Method) -> Interval | None:
    return None if method.misalignment is open_combination else method.misalignment(*_shares)


_in_proportion = Interval(largest(_radial + _angular, _axial).low, _open.high, _open.unknowns)
_combined = choose(
    (_rule == "proportional", _in_proportion),
    (_rule == "unknown", _open),
    otherwise=by_method(_by_own_rule, otherwise=_open),
)
is_measured = define(
    "misalignment_is_measured", pl.any_horizontal(m.is_not_null() for m in MEASURED.values())
)

MISALIGNMENT = Check(
    "misalignment",
    Text("Misalignment", "Wellenversatz"),
    made=is_measured,
    unit="share",
    lacks_data=~is_measured,
    risk="wear",
    demand=_combined,
    capacity=exact(1),
    failed=[
        phrase(
            "Misaligned: {radial_mm} mm radial, and this single-cardanic build takes no offset",
            "Versatz zu groß: {radial_mm} mm radial, die einfachkardanische Bauform erlaubt keinen",
            _radial.low.is_infinite(),
        ),
        phrase(
            "Misaligned: the shafts use {demand.low:%} % of what the coupling allows",
            "Versatz zu groß: die Wellen nutzen {demand.low:%} % des Zulässigen",
        ),
    ],
    doubtful=[
        phrase(
            "Misalignment in doubt: the part has no published limit for one that was measured",
            "Versatz unklar: für einen gemessenen Versatz ist keine Grenze veröffentlicht",
            pl.col("demand.high").is_infinite(),
        ),
        phrase(
            "Misalignment in doubt: {demand:%} % of what is allowed, as the limits hold only up to "
            "{drive_part.misalignment_speed_rpm} rpm",
            "Versatz unklar: {demand:%} % des Zulässigen, da die Grenzen nur bis "
            "{drive_part.misalignment_speed_rpm} 1/min gelten",
            _runs_faster,
        ),
        phrase(
            "Misalignment in doubt: {demand:%} % of what is allowed, as the limits are combined",
            "Versatz unklar: {demand:%} % des Zulässigen, je nach Kombination der Grenzen",
        ),
    ],
    steps=[
        phrase(
            "Radial = half the dial reading of {dial_reading_mm} mm",
            "Radial = halber Messuhrausschlag von {dial_reading_mm} mm",
            pl.col("radial_misalignment_mm").is_null() & pl.col("dial_reading_mm").is_not_null(),
        ),
        phrase(
            "The limits of r and a hold at {drive_part.misalignment_speed_rpm} rpm. "
            "At {given_speed_rpm} rpm they count {misalignment.at_speed} times",
            "Die Grenzen von r und a gelten bei {drive_part.misalignment_speed_rpm} 1/min. "
            "Bei {given_speed_rpm} 1/min zählen sie {misalignment.at_speed}-fach",
            _runs_faster,
        ),
        phrase(
            "r = {radial_mm} mm / {limit.radial_limit_mm} mm = {share_of.radial_limit_mm:%} %",
            when=train.radial_misalignment_mm.is_not_null(),
        ),
        phrase(
            "a = {angular_deg}° / {limit.angular_limit_deg}° = {share_of.angular_limit_deg:%} %",
            when=train.angular_misalignment_deg.is_not_null(),
        ),
        phrase(
            "x = {axial_mm} mm / {limit.axial_limit_mm} mm = {share_of.axial_limit_mm:%} %",
            when=train.axial_misalignment_mm.is_not_null(),
        ),
        phrase(
            "From max(r + a; x) to r + a + x, as the limits are shared in proportion = "
            "{demand:%} %",
            "Von max(r + a; x) bis r + a + x, da die Grenzen anteilig gelten = {demand:%} %",
            _rule == "proportional",
        ),
        OPEN_COMBINATION_STEP.only_if(_rule == "unknown"),
        *(
            step.only_if(m.applies & _rule.is_null())
            for m in METHODS.values()
            for step in m.misalignment_steps
        ),
    ],
)

ASSUMPTIONS = (
    phrase(
        "No speed is given, so the misalignment limits for {drive_part.misalignment_speed_rpm} rpm "
        "are used.",
        "Ohne Drehzahl gelten die Versatzgrenzen für {drive_part.misalignment_speed_rpm} 1/min.",
        is_measured
        & train.given_speed_rpm.is_null()
        & part("misalignment_speed_rpm").is_not_null(),
    ),
    phrase(
        "A misalignment that was not measured counts as 0.",
        "Ein nicht gemessener Versatz zählt als 0.",
        is_measured
        & (train.radial_misalignment_mm.is_null() | train.angular_misalignment_deg.is_null()),
    ),
)

RESTORING_FORCES_N = {
    "radial_force_n": train.radial_misalignment_mm * part("radial_stiffness_n_per_mm"),
    "axial_force_n": train.axial_misalignment_mm * part("axial_stiffness_n_per_mm"),
}
