"""How much of a torque shock reaches the coupling: DIN 740-2's mass factors."""

import polars as pl

from schemas.text import Text
from sizing.engine.interval import Interval, between, choose, exact, largest
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.model import drive_train as train
from sizing.model import inertia, machine
from sizing.model.coupling import drive_half_kgm2, has_mixed_hubs, is_safety, load_half_kgm2

drive_side_kgm2 = (inertia.motor_kgm2 + drive_half_kgm2).named("J_A")
load_side_kgm2 = (inertia.load_kgm2 + load_half_kgm2).named("J_L")


def mass_factor(far_kgm2: pl.Expr, near_kgm2: pl.Expr) -> pl.Expr:
    """M = J_far / (J_near + J_far): the share of a shock on the near side that the coupling passes.

    Written so that an unbounded inertia gives the limit. KTR's positioning example:

    >>> round(pl.select(mass_factor(pl.lit(0.006917), pl.lit(0.011317))).item(), 3)
    0.379
    """
    return (1 / (1 + near_kgm2 / far_kgm2)).fill_nan(0.5)


def _corners(name: str, far: Interval, near: Interval) -> list[tuple[pl.Expr, pl.Expr]]:
    """The (far, near) coupling halves at which a mass factor can be highest.

    The halves of one part are light together or heavy together. Different hubs are independent.
    """
    far_kgm2 = pl.when(has_mixed_hubs).then(far.high).otherwise(far.low)
    near_kgm2 = pl.when(has_mixed_hubs).then(near.low).otherwise(near.high)
    return [
        (define(f"{name}.far_half", far_kgm2), near.low),
        (far.high, define(f"{name}.near_half", near_kgm2)),
    ]


DRIVE_SHOCK_CORNERS = _corners("M_A", load_half_kgm2, drive_half_kgm2)
_LOAD_SHOCK_CORNERS = _corners("M_L", drive_half_kgm2, load_half_kgm2)


def _highest(far: Interval, near: Interval, corners: list[tuple[pl.Expr, pl.Expr]]) -> pl.Expr:
    return pl.max_horizontal(mass_factor(far.high + f, near.low + n) for f, n in corners)


_drive, _load = inertia.motor_kgm2, inertia.load_kgm2
_highest_m_a = define("highest_M_A", _highest(_load, _drive, DRIVE_SHOCK_CORNERS))
_highest_m_l = define("highest_M_L", _highest(_drive, _load, _LOAD_SHOCK_CORNERS))
_ratio = pl.col("load_inertia_ratio")
drive_mass_factor = choose(
    (inertia.has_ratio_only, exact(_ratio / (1 + _ratio))),
    otherwise=Interval(
        1 - _highest_m_l, _highest_m_a, load_side_kgm2.unknowns + drive_side_kgm2.unknowns
    ),
).named("M_A")
load_mass_factor = between(1 - drive_mass_factor.high, 1 - drive_mass_factor.low).named("M_L")

# A safety coupling passes on no more than it is set to.
trips_at_setting = define("trips_at_setting", is_safety & pl.col("trip_torque_nm").is_not_null())
_load_peak_nm = train.load_peak_torque_nm.map(
    lambda nm: pl.min_horizontal(nm, pl.when(is_safety).then("trip_torque_nm"))
)

# T_S before the shock factor, which each method has a table of its own for.
bare_shock_nm = largest(
    train.peak_torque_nm * drive_mass_factor, _load_peak_nm * load_mass_factor
).named("bare_shock_nm")

has_shock_factor = define("has_shock_factor", pl.col("shock_factor").is_not_null())


def with_given_shock_factor(table: Interval) -> Interval:
    """A given S_A replaces the table's, but never goes below its lenient value."""
    given = pl.max_horizontal("shock_factor", table.low)
    return choose((has_shock_factor, between(given, given)), otherwise=table)


MASS_FACTOR_STEPS = (
    *inertia.STEPS,
    *(
        step.only_if(~inertia.has_ratio_only)
        for step in (
            phrase("J_A = J_Mot + J_KA = {J_Mot} + {J_KA} = {J_A} kgm²"),
            phrase(
                "J_L = J_Load + J_KL = {J_Load} + {J_KL} = {J_L} kgm²",
                "J_L = J_Last + J_KL = {J_Load} + {J_KL} = {J_L} kgm²",
            ),
            phrase("M_A = J_L / (J_A + J_L) = {J_L} / ({J_A} + {J_L}) = {M_A}"),
        )
    ),
    phrase(
        "M_A = r / (1 + r) = {M_A}, with the inertia ratio r = {load_inertia_ratio}",
        "M_A = r / (1 + r) = {M_A}, mit dem Trägheitsverhältnis r = {load_inertia_ratio}",
        inertia.has_ratio_only,
    ),
)


def shock_steps(prefix: str) -> list[Phrase]:
    """The lines that lead to the terms `prefix`.T_S from `prefix`.S_A."""
    factor, torque = f"{{{prefix}.S_A}}", f"{{{prefix}.T_S}}"
    return [
        *MASS_FACTOR_STEPS,
        phrase("M_L = 1 − M_A = {M_L}", when=train.has_load_peak),
        phrase(
            f"T_S = T_AS · M_A · S_A = {{T_AS}} Nm · {{M_A}} · {factor} = {torque} Nm",
            when=~train.has_load_peak,
        ),
        phrase(
            "T_S = max(T_AS · M_A; T_LS · M_L) · S_A = "
            f"max({{T_AS}} Nm · {{M_A}}; {{load_peak_torque_nm}} Nm · {{M_L}}) · "
            f"{factor} = {torque} Nm",
            when=train.has_load_peak,
        ),
    ]


def shock_factor_steps(prefix: str, source: Text, by_word: pl.Expr) -> list[Phrase]:
    """The line for `prefix`.S_A if it is given, or read from the `shock` column where `by_word`."""
    factor = f"S_A = {{{prefix}.S_A}}"
    word, by_word = pl.col("shock"), by_word & ~has_shock_factor
    return [
        phrase(
            f"{factor}: given as {{shock_factor}}, and never below the table ({source.en})",
            f"{factor}: mit {{shock_factor}} vorgegeben, nie unter der Tabelle ({source.de})",
            has_shock_factor,
        ),
        phrase(
            f"{factor}: no shocks are given, so all rows ({source.en})",
            f"{factor}: keine Stöße angegeben, daher alle Zeilen ({source.de})",
            by_word & word.is_null() & ~machine.shock_is_by_class,
        ),
        phrase(
            f"{factor}: the rows for the shocks of such a machine ({source.en})",
            f"{factor}: die Zeilen für die Stöße einer solchen Maschine ({source.de})",
            by_word & machine.shock_is_by_class,
        ),
        *(
            phrase(
                f"{factor}: row for {en} shocks ({source.en})",
                f"{factor}: Zeile {de} Stöße ({source.de})",
                by_word & (word == en),
            )
            for en, de in (("light", "leichte"), ("medium", "mittlere"), ("heavy", "schwere"))
        ),
    ]
