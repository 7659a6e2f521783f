"""The inertias of motor and load, at coupling speed."""

import polars as pl

from sizing.engine.interval import UNBOUNDED, between, choose, empty_cell, exact, known_or
from sizing.engine.phrases import phrase
from sizing.engine.terms import define
from sizing.model import application
from sizing.model.drive_train import lead_radius_m, upstream_ratio

_motor_kgm2 = pl.col("motor_inertia_kgm2") * upstream_ratio**2
motor_kgm2 = (
    known_or(_motor_kgm2, 0, UNBOUNDED).owing_to(empty_cell("motor_inertia_kgm2")).named("J_Mot")
)

_mass_kg, _lead_mm = pl.col("moving_mass_kg"), pl.col("lead_mm")
_slide_kgm2 = define("J_Sl", (_mass_kg * lead_radius_m**2).fill_null(0))
_may_have_slide = _lead_mm.is_not_null() | application.is_linear | application.is_unknown
_load_unknowns = (
    empty_cell("load_inertia_kgm2"),
    empty_cell("moving_mass_kg").only_if(_may_have_slide),
    # A mass of 0 says that the load inertia includes it.
    empty_cell("lead_mm").only_if(_mass_kg.fill_null(0) > 0),
)
_known_kgm2 = define("J_Load_known", pl.col("load_inertia_kgm2").fill_null(0) + _slide_kgm2)
_is_incomplete = define(
    "load_is_incomplete", pl.any_horizontal(unknown.is_open for unknown in _load_unknowns)
)

_ratio = pl.col("load_inertia_ratio")
_by_ratio = define("load_by_ratio", _is_incomplete & (_ratio * _motor_kgm2).is_not_null())
# With no inertia to multiply, the ratio still tells how the two share a shock.
has_ratio_only = define("has_ratio_only", _is_incomplete & _ratio.is_not_null() & ~_by_ratio)
# Only a servo drive shows the ratio.
_unknown_ratio = empty_cell("load_inertia_ratio").only_if(~application.is_general)

load_kgm2 = choose(
    (~_is_incomplete, exact(_known_kgm2)),
    (_by_ratio, exact(pl.max_horizontal(_known_kgm2, _ratio * _motor_kgm2))),
    otherwise=between(_known_kgm2, UNBOUNDED).owing_to(*_load_unknowns, _unknown_ratio),
).named("J_Load")

STEPS = (
    phrase(
        "J_Sl = m · (s / 2π)² = {moving_mass_kg} kg · ({lead_mm} mm / 2π)² = {J_Sl} kgm²",
        when=_slide_kgm2 > 0,
    ),
    phrase(
        "Load, with J_Sl: {load_inertia_kgm2} + {J_Sl} = {J_Load} kgm²",
        "Last, mit J_Sl: {load_inertia_kgm2} + {J_Sl} = {J_Load} kgm²",
        (_slide_kgm2 > 0) & pl.col("load_inertia_kgm2").is_not_null(),
    ),
    phrase(
        "J_Mot at coupling speed = {motor_inertia_kgm2} · {i}² = {J_Mot} kgm²",
        "J_Mot bei Kupplungsdrehzahl = {motor_inertia_kgm2} · {i}² = {J_Mot} kgm²",
        upstream_ratio != 1,
    ),
    phrase(
        "J_Load = {load_inertia_ratio} · J_Mot, or its known part if more = {J_Load} kgm²",
        "J_Last = {load_inertia_ratio} · J_Mot, mindestens der bekannte Teil = {J_Load} kgm²",
        _by_ratio,
    ),
)
