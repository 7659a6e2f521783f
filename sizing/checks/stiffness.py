"""Twist and resonance: the coupling as a torsion spring between two masses."""

import math

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Threshold
from sizing.engine.interval import Interval, exact
from sizing.engine.phrases import phrase
from sizing.model import drive_train as train
from sizing.model import inertia, shock
from sizing.model.coupling import stiffness_nm_per_rad

ARCMIN_PER_RAD = 60 * 180 / math.pi
# R+W's rule: the natural frequency is at least twice the exciting one.
RESONANCE_MARGIN = 2

_STIFFNESS = "torsional_stiffness_nm_per_rad"
_is_unpublished = stiffness_nm_per_rad.low == 0


def reduced_inertia_kgm2(drive: Interval, load: Interval) -> Interval:
    """J_A · J_L / (J_A + J_L), written so that an unbounded inertia gives the limit."""
    low, high = 1 / (1 / drive.low + 1 / load.low), 1 / (1 / drive.high + 1 / load.high)
    return Interval(low, high, drive.unknowns + load.unknowns)


def natural_frequency_hz(stiffness: Interval, reduced_kgm2: Interval) -> Interval:
    """f = √(C · (J_A + J_L) / (J_A · J_L)) / 2π.

    >>> reduced_kgm2 = reduced_inertia_kgm2(exact(0.02), exact(0.02))
    >>> round(pl.select(natural_frequency_hz(exact(10_000), reduced_kgm2).low).item(), 2)
    159.15
    """
    return (stiffness / reduced_kgm2).map(lambda squared: squared.sqrt() / (2 * math.pi))


_twist_arcmin = (train.working_peak_nm / stiffness_nm_per_rad * ARCMIN_PER_RAD).named("twist_angle")
_max_twist_arcmin = pl.col("max_twist_arcmin")
stiffness_needed = train.working_peak_nm.map(lambda nm: nm * ARCMIN_PER_RAD / _max_twist_arcmin)

TWIST = Check(
    "twist",
    Text("Twist", "Verdrehwinkel"),
    made=train.carries_torque & _max_twist_arcmin.is_not_null(),
    risk="margin",
    unit="arcmin",
    demand=_twist_arcmin,
    capacity=exact(_max_twist_arcmin),
    failed=[
        phrase(
            "Too soft: twists by {demand} arcmin, and {capacity} arcmin is allowed",
            "Zu weich: verdreht sich um {demand} arcmin, erlaubt sind {capacity} arcmin",
        )
    ],
    doubtful=[
        phrase(
            "Twist unknown: no stiffness is published, and {capacity} arcmin is allowed",
            "Verdrehung unbekannt: keine Steife veröffentlicht, erlaubt sind {capacity} arcmin",
            _is_unpublished,
        ),
        phrase(
            "Twist in doubt: {demand} arcmin, and {capacity} arcmin is allowed",
            "Verdrehung unklar: {demand} arcmin, erlaubt sind {capacity} arcmin",
        ),
    ],
    steps=[
        phrase(
            f"α = T / C = {{T_peak}} Nm / {{limit.{_STIFFNESS}}} Nm/rad · 3438 = {{demand}} arcmin"
        )
    ],
    thresholds=[Threshold(_STIFFNESS, "at_least", stiffness_needed.high)],
)

_reduced_kgm2 = reduced_inertia_kgm2(shock.drive_side_kgm2, shock.load_side_kgm2)
_frequency_hz = natural_frequency_hz(stiffness_nm_per_rad, _reduced_kgm2).named("f_0")
_lowest_hz = RESONANCE_MARGIN * pl.col("excitation_hz")
omega_squared = (2 * math.pi * _lowest_hz) ** 2

RESONANCE = Check(
    "resonance",
    Text("Resonance", "Resonanz"),
    made=_lowest_hz.is_not_null(),
    risk="wear",
    unit="Hz",
    demand=exact(_lowest_hz),
    capacity=_frequency_hz,
    failed=[
        phrase(
            "May resonate: the natural frequency is {capacity.high} Hz and must reach {demand} Hz",
            "Resonanzgefahr: die Eigenfrequenz ist {capacity.high} Hz, nötig sind {demand} Hz",
        )
    ],
    doubtful=[
        phrase(
            "Natural frequency unknown: no stiffness is published, and it must reach {demand} Hz",
            "Eigenfrequenz unbekannt: keine Steife veröffentlicht, nötig sind {demand} Hz",
            _is_unpublished,
        ),
        phrase(
            "Natural frequency in doubt: {capacity} Hz, and it must reach {demand} Hz",
            "Eigenfrequenz unklar: {capacity} Hz, nötig sind {demand} Hz",
        ),
    ],
    steps=[
        phrase(
            "f = √(C · (J_A + J_L) / (J_A · J_L)) / 2π = "
            f"√({{limit.{_STIFFNESS}}} · ({{J_A}} + {{J_L}}) / ({{J_A}} · {{J_L}})) / 2π = "
            "{capacity} Hz"
        ),
        phrase("f ≥ 2 · {excitation_hz} Hz = {demand} Hz"),
    ],
    thresholds=[Threshold(_STIFFNESS, "at_least", omega_squared * _reduced_kgm2.high)],
)

# The same rule, solved for J_L. Null where the drive side is light enough for any load.
_spare_per_kgm2 = omega_squared / stiffness_nm_per_rad.low - 1 / shock.drive_side_kgm2.high
heaviest_load_side_kgm2 = pl.when(_spare_per_kgm2 > 0).then(1 / _spare_per_kgm2)

_drive, _load = inertia.motor_kgm2, inertia.load_kgm2
_inertias_are_known = _drive.high.is_finite() & _load.high.is_finite()
DYNAMICS = {
    "twist_arcmin": pl.when(train.carries_torque).then(_twist_arcmin.high),
    "natural_frequency_hz": pl.when(_inertias_are_known & (_frequency_hz.low > 0)).then(
        _frequency_hz.low
    ),
    "inertia_ratio": pl.when(_inertias_are_known).then(_load.low / _drive.low),
}
