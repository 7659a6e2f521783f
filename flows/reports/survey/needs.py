"""What an axis waits for, as conditions on its row of `results`."""

import re

import polars as pl

from flows.store.stored_run import Run
from schemas import filled_cells
from schemas.motor_rules import IS_INDUCTION, is_geared
from schemas.survey import COUPLINGS

MOTOR_FIGURES = ("motor_rated_torque_nm", "motor_peak_torque_nm", "motor_inertia_kgm2")
SHAFTS = ("drive_shaft_mm", "load_shaft_mm")
# No data sheet supplies a method that is not built.
ASKED_OF_CATALOG = [f"catalog.{name}" for name in COUPLINGS.columns if name != "method"]

is_review = pl.col("verdict") == "review"
is_unnamed = pl.col("verdict") == "unfitted"
is_failure = pl.col("verdict") == "fail"
is_general = pl.col("application").eq_missing("general") | IS_INDUCTION


def is_unmeasured(shaft: str) -> pl.Expr:
    return pl.col(shaft).is_null() | filled_cells.has_any(pl.col("typical_values"), shaft)


_is_in_doubt = is_failure & pl.col("first_remedy").eq_missing("find_out")
may_allow_backlash = (
    _is_in_doubt
    & pl.col("governing_check").eq_missing("backlash")
    & pl.col("backlash_free_required").is_null()
)
may_be_listed_wrongly = _is_in_doubt & ~may_allow_backlash
SIDE_IN_DOUBT = "side in doubt"
"""A column beside the results: whether the coupling may sit behind a gear."""
may_order_for_wrong_side = is_failure & pl.col(SIDE_IN_DOUBT)
order_waits = (
    _is_in_doubt
    | may_order_for_wrong_side
    | (
        is_failure
        & pl.col("first_remedy").eq_missing("replace")
        & pl.any_horizontal(map(is_unmeasured, SHAFTS))
    )
)
lacks_gear_ratio = pl.col("on_motor_shaft").eq_missing(False) & pl.col("upstream_ratio").is_null()
holds_weight = (pl.col("holds_weight") | (pl.col("is_vertical") & ~is_general)).fill_null(False)

has_unknown_coupling = (
    is_review & pl.col("coupling").is_not_null() & (pl.col("parts_matched").fill_null(0) == 0)
)
# The catalog holds bare servo motors, so no other type code would be found there once answered.
has_unknown_motor = (
    (is_review | is_unnamed)
    & pl.col("motor_type_code").is_not_null()
    & pl.col("catalog_motor_id").is_null()
    & pl.any_horizontal(pl.col(MOTOR_FIGURES).is_null())
    & ~is_geared(pl.col("motor_type_code"))
    & ~IS_INDUCTION
)


def open_axes(run: Run) -> pl.DataFrame:
    """What the sheets about the catalog need to know of each axis that waits for it."""
    waits = has_unknown_coupling | has_unknown_motor | is_open(*ASKED_OF_CATALOG)
    names = ("coupling", "motor_type_code", "part_id", "load_part_id", "unknowns", "shaft_fit")
    return (
        run.scan("results")
        .filter(waits)
        .select(
            *names,
            *SHAFTS,
            reason=pl.when(has_unknown_coupling).then("reason"),
            has_unknown_coupling=has_unknown_coupling,
            has_unknown_motor=has_unknown_motor,
        )
        .collect(engine="streaming")
    )


def is_open(*names: str) -> pl.Expr:
    """Whether one of `names` is among the unknowns."""
    return lists_any("unknowns", *names)


def lists_any(column: str, *names: str) -> pl.Expr:
    patterns = "|".join(map(re.escape, names))
    return pl.col(column).str.contains(f"(?:^|, )(?:{patterns})(?:,|$)").fill_null(False)


def names_in(lists: pl.Series) -> list[str]:
    """Each name in a column such as `unknowns`, once."""
    names = lists.drop_nulls().unique().str.split(", ").explode().drop_nulls()
    return names.unique().sort().to_list()
