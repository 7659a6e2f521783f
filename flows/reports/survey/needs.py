"""What an axis waits for, in terms of what a person can find."""

import re
from collections import defaultdict

import polars as pl

from flows.store.stored_run import Run
from schemas import filled_cells
from schemas.axes import AXIS_COLUMNS
from schemas.motor_rules import IS_INDUCTION, is_geared
from schemas.survey import COUPLINGS

is_review = pl.col("verdict") == "review"
_is_general = pl.col("application").eq_missing("general") | IS_INDUCTION
_MOTOR_FIGURES = ("motor_rated_torque_nm", "motor_peak_torque_nm", "motor_inertia_kgm2")
_OF_THE_WEIGHT = ("moving_mass_kg", "lead_mm")
_INERTIAS = ("motor_inertia_kgm2", "load_inertia_kgm2", *_OF_THE_WEIGHT)
_SHAFTS = ("drive_shaft_mm", "load_shaft_mm")
_FACTOR = "operating_factor"
# No data sheet supplies a method that is not built.
ASKED_OF_CATALOG = [f"catalog.{name}" for name in COUPLINGS.columns if name != "method"]


def _is_unmeasured(shaft: str) -> pl.Expr:
    return pl.col(shaft).is_null() | filled_cells.has_any(pl.col("typical_values"), shaft)


_needs_part = pl.col("verdict").is_in(["fail", "unfitted"])
_is_in_doubt = _needs_part & pl.col("first_remedy").eq_missing("find_out")
_may_allow_backlash = (
    pl.col("governing_check").eq_missing("backlash") & pl.col("backlash_free_required").is_null()
)
_may_be_listed_wrongly = _is_in_doubt & ~_may_allow_backlash
_order_waits = _is_in_doubt | (
    _needs_part
    & pl.col("first_remedy").eq_missing("replace")
    & pl.any_horizontal(map(_is_unmeasured, _SHAFTS))
)
is_surveyed = is_review | _order_waits
# What an order waits for. A value in doubt is asked for although the list has one.
BEFORE_THE_ORDER = {
    "coupling": _may_be_listed_wrongly,
    "backlash_free_required": _is_in_doubt & _may_allow_backlash,
    **{name: _may_be_listed_wrongly | (_order_waits & _is_unmeasured(name)) for name in _SHAFTS},
}
# The sizing takes an empty cell for no, so this is never among the unknowns.
_may_hold_weight = pl.col("is_vertical").is_null() & ~(
    pl.col("application").is_in(["encoder", "main_spindle"]).fill_null(False)
)

has_unknown_coupling = (
    is_review & pl.col("coupling").is_not_null() & (pl.col("parts_matched").fill_null(0) == 0)
)
# The catalog holds bare servo motors, so no other type code would be found there once answered.
has_unknown_motor = (
    pl.col("verdict").is_in(["review", "unfitted"])
    & pl.col("motor_type_code").is_not_null()
    & pl.col("catalog_motor_id").is_null()
    & pl.any_horizontal(pl.col(_MOTOR_FIGURES).is_null())
    & ~is_geared(pl.col("motor_type_code"))
    & ~IS_INDUCTION
)

# Until the name is clear, it is the only unknown. Asking now what the checks will want saves
# a second walk.
_ALWAYS = pl.lit(True)
_lacks_ratio = pl.col("load_inertia_ratio").is_null()
_BEFORE_THE_PART_IS_KNOWN = {
    "application": ~IS_INDUCTION,
    "motor_peak_torque_nm": _ALWAYS,
    "load_inertia_ratio": ~_is_general & pl.col("load_inertia_kgm2").is_null(),
    "motor_inertia_kgm2": _is_general & _lacks_ratio,
    "load_inertia_kgm2": _is_general & _lacks_ratio,
    "can_jam": _ALWAYS,
    "shock": _is_general,
    "running_hours_per_day": _is_general,
    "stiffness_need": pl.col("application").is_in(["ball_screw", "belt", "main_spindle"]),
    "starts_per_min": _ALWAYS,
    "ambient_temp_c": _ALWAYS,
    "drive_shaft_mm": _ALWAYS,
    "load_shaft_mm": _ALWAYS,
    "shaft_keyway": _ALWAYS,
}


def open_axes(run: Run) -> pl.DataFrame:
    """What the sheets about the catalog need to know of each axis that waits for it."""
    waits = has_unknown_coupling | has_unknown_motor | is_open(*ASKED_OF_CATALOG)
    names = ("coupling", "motor_type_code", "part_id", "load_part_id", "unknowns", "shaft_fit")
    return (
        run.scan("results")
        .filter(waits)
        .select(
            *names,
            "drive_shaft_mm",
            "load_shaft_mm",
            reason=pl.when(has_unknown_coupling).then("reason"),
            has_unknown_coupling=has_unknown_coupling,
            has_unknown_motor=has_unknown_motor,
        )
        .collect(engine="streaming")
    )


def is_open(*names: str) -> pl.Expr:
    """Whether one of `names` is among the unknowns."""
    patterns = "|".join(map(re.escape, names))
    return pl.col("unknowns").str.contains(f"(?:^|, )(?:{patterns})(?:,|$)").fill_null(False)


def asked_cells(axes: pl.DataFrame) -> pl.DataFrame:
    """For each column that matters to any of `axes`, which of them it matters to."""
    unknowns = set(unknown_names(axes))
    asked = defaultdict(
        lambda: pl.lit(False), {n: is_open(n) for n in AXIS_COLUMNS if n in unknowns}
    )
    # One ratio stands for all the inertias. Only a weight that hangs on the axis needs more.
    # A general drive does not show the ratio, so its action names the inertias themselves.
    is_by_ratio = _lacks_ratio & (is_open("load_inertia_ratio") | ~_is_general)
    for name in _INERTIAS:
        asked["load_inertia_ratio"] |= asked[name] & is_by_ratio
        asked[name] &= ~is_by_ratio | (is_open("load_torque_nm") & (name in _OF_THE_WEIGHT))
    is_unproven = _order_waits & pl.col("recommended_grade").ne_missing("pass")
    for name, matters in _BEFORE_THE_PART_IS_KNOWN.items():
        asked[name] |= (is_open("coupling") | is_unproven) & matters
    # A jaw coupling needs these too, but only once the application is known.
    for name in ("starts_per_min", "stiffness_need"):
        asked[name] |= is_open("application") & ~is_open("motion")
    for name in _MOTOR_FIGURES:
        asked[name] &= ~has_unknown_motor
    asked.pop(_FACTOR, None)
    flags = axes.select(
        (is_surveyed & matters & pl.col(name).is_null()).fill_null(False).alias(name)
        for name, matters in asked.items()
    )
    # The designer's factor is asked for only where no fact is left that would narrow it.
    is_last_resort = is_open(_FACTOR) & ~pl.lit(
        flags.select(pl.any_horizontal(pl.all())).to_series()
    )
    # What the catalog lacks can be looked up only for one part.
    needs_name = is_open("coupling") | (is_open(*ASKED_OF_CATALOG) & (pl.col("parts_matched") > 1))
    flags = flags.with_columns(axes.select(is_last_resort.alias(_FACTOR), coupling=needs_name))
    flags = flags.with_columns(
        axes.select(
            *(
                (matters | pl.lit(flags.get_column(name, default=False))).alias(name)
                for name, matters in BEFORE_THE_ORDER.items()
            ),
            is_vertical=_may_hold_weight,
        )
    )
    return flags.select(flag.name for flag in flags if flag.any())


def unknown_names(axes: pl.DataFrame) -> list[str]:
    names = axes["unknowns"].drop_nulls().unique().str.split(", ").explode().drop_nulls()
    return names.unique().sort().to_list()
