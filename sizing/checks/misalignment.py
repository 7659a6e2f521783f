"""The measured misalignments, as shares of their limits, combined by the maker's rule."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check
from sizing.engine.interval import Interval, exact
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.methods import METHODS, by_method
from sizing.methods.base import open_combination
from sizing.model import drive_train as train
from sizing.model.sides import part, part_limit

MEASURED = {
    "radial_limit_mm": train.radial_misalignment_mm,
    "angular_limit_deg": train.angular_misalignment_deg,
    "axial_limit_mm": train.axial_misalignment_mm,
}
LIMITS = {column: part_limit(column) for column in MEASURED}


def _share(column: str) -> Interval:
    measured = MEASURED[column].fill_null(0)
    share = (exact(measured) / LIMITS[column]).named(f"share_of.{column}")
    return Interval(share.low, share.high, tuple(g.only_if(measured > 0) for g in share.gaps))


_shares = [_share(column) for column in MEASURED]
is_measured = define(
    "misalignment_is_measured", pl.any_horizontal(m.is_not_null() for m in MEASURED.values())
)

MISALIGNMENT = Check(
    "misalignment",
    Text("Misalignment", "Wellenversatz"),
    made=is_measured,
    unit="share",
    demand=by_method(lambda m: m.misalignment(*_shares), otherwise=open_combination(*_shares)),
    capacity=exact(1),
    failed=[
        phrase(
            "Misaligned: {radial_mm} mm radial, and this single-cardanic build takes no offset",
            "Versatz zu groß: {radial_mm} mm radial, die einfachkardanische Bauform erlaubt keinen",
            _shares[0].low.is_infinite(),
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
        *(step.only_if(m.applies) for m in METHODS.values() for step in m.misalignment_steps),
    ],
)

RESTORING_FORCES_N = {
    "radial_force_n": train.radial_misalignment_mm * part("radial_stiffness_n_per_mm"),
    "axial_force_n": train.axial_misalignment_mm * part("axial_stiffness_n_per_mm"),
}
