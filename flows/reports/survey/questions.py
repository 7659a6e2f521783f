"""Which questions the survey has for an axis, at the machine and at the desk."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import polars as pl

from flows.lists.joined.origins import came_from
from flows.reports.survey import needs
from flows.reports.survey.needs import is_general, is_open
from schemas.axes import AXIS_COLUMNS
from schemas.motor_rules import IS_INDUCTION
from schemas.survey import ASKED_ON_THE_WALK

MOST_QUESTIONS_ON_THE_WALK = 6

_OF_THE_WEIGHT = ("moving_mass_kg", "lead_mm")
_INERTIAS = ("motor_inertia_kgm2", "load_inertia_kgm2", *_OF_THE_WEIGHT)
_FACTOR = "operating_factor"
_application, _class = pl.col("application"), pl.col("machine_class")
_lacks_inertia_ratio = pl.col("load_inertia_ratio").is_null()
_may_have_class = (
    _application.fill_null("general").eq("general")
    & pl.col("motor_class").ne_missing("servo")
    & (IS_INDUCTION | pl.col("motor_power_kw").is_not_null() | _application.is_not_null())
)

# An order waits for these. A value that is in doubt is asked for although the list has one.
BEFORE_THE_ORDER = {
    "coupling": needs.may_be_listed_wrongly,
    "on_motor_shaft": needs.may_order_for_wrong_side & pl.col("on_motor_shaft").is_null(),
    "backlash_free_required": needs.may_allow_backlash,
    **{
        name: needs.may_be_listed_wrongly | (needs.order_waits & needs.is_unmeasured(name))
        for name in needs.SHAFTS
    },
}
# Until the part is known, its name is the only unknown. Asking now what the checks will want
# saves a second walk.
_BEFORE_THE_PART_IS_KNOWN = {
    "application": ~IS_INDUCTION,
    "motor_peak_torque_nm": ~is_general,
    "load_inertia_ratio": ~is_general & pl.col("load_inertia_kgm2").is_null(),
    "stiffness_need": _application.is_in(["ball_screw", "belt", "main_spindle"]),
    "can_jam": ~is_general,
    "starts_per_min": ~is_general,
    "running_hours_per_day": is_general,
    **dict.fromkeys(("ambient_temp_c", *needs.SHAFTS, "shaft_keyway"), pl.lit(True)),
}


def is_visited(surveys: Sequence[str], remarks: str | None) -> pl.Expr:
    """Whether someone has written anything about the axis in a survey."""
    return came_from(surveys) | (pl.col(remarks).is_not_null() if remarks else False)


def questions(
    unknowns: Collection[str], machines: pl.DataFrame, surveys: Sequence[str], visited: pl.Expr
) -> dict[str, pl.Expr]:
    """For each axis column, whether it is asked. Nothing is asked that a survey has answered.

    `unknowns` are the names that stand in `unknowns` or `ask_again` of any axis.
    """
    empty = _worth_knowing(unknowns, machines, visited)
    asked = defaultdict[str, pl.Expr](lambda: pl.lit(False))
    asked.update({name: matters & pl.col(name).is_null() for name, matters in empty.items()})
    asked["coupling"] = needs.is_unnamed | is_open("coupling")
    # What the catalog lacks can be looked up only for one part.
    asked["coupling"] |= is_open(*needs.ASKED_OF_CATALOG) & (pl.col("parts_matched") > 1)
    for name, matters in BEFORE_THE_ORDER.items():
        asked[name] |= matters
    for name in AXIS_COLUMNS:
        if name in unknowns:
            asked[name] |= needs.lists_any("ask_again", name)
    return {
        name: (matters & ~came_from(surveys, name)).fill_null(False).alias(name)
        for name, matters in asked.items()
    }


def _worth_knowing(
    unknowns: Collection[str], machines: pl.DataFrame, visited: pl.Expr
) -> dict[str, pl.Expr]:
    """For each column, whether it matters that its cell is empty."""
    matters = defaultdict[str, pl.Expr](lambda: pl.lit(False))
    matters.update({name: is_open(name) for name in AXIS_COLUMNS if name in unknowns})
    # One ratio stands for all the inertias. Only a weight that hangs on the axis needs more.
    # A general drive does not show the ratio, so its action names the inertias themselves.
    is_by_ratio = _lacks_inertia_ratio & (is_open("load_inertia_ratio") | ~is_general)
    for name in _INERTIAS:
        matters["load_inertia_ratio"] |= matters[name] & is_by_ratio
        matters[name] &= ~is_by_ratio | (is_open("load_torque_nm") & (name in _OF_THE_WEIGHT))
    is_unproven = needs.order_waits & pl.col("recommended_grade").ne_missing("pass")
    lacks_part = needs.has_unknown_coupling | is_unproven
    for name, is_wanted in _BEFORE_THE_PART_IS_KNOWN.items():
        matters[name] |= lacks_part & is_wanted
    # A jaw coupling needs these too, but only once the application is known.
    for name in ("starts_per_min", "stiffness_need"):
        matters[name] |= is_open("application") & ~is_open("motion")
    for name in needs.MOTOR_FIGURES:
        matters[name] &= ~needs.has_unknown_motor
    # Someone has looked and named no coupling, so a new one may be wanted.
    for name in needs.SHAFTS:
        matters[name] |= needs.is_unnamed & visited

    def of_class(column: str) -> pl.Expr:
        classes = machines["machine_class"]
        return _class.replace_strict(
            classes, machines[column], default=None, return_dtype=pl.Boolean
        )

    is_judged = needs.is_review | needs.order_waits
    matters["machine_class"] |= _may_have_class & (is_judged | needs.is_unnamed)
    may_be_geared = pl.col("torque_on_motor_shaft_only") & of_class("often_geared").ne_missing(
        False
    )
    matters["on_motor_shaft"] = pl.col("upstream_ratio").is_null() & (
        matters["upstream_ratio"] | (lacks_part & may_be_geared)
    )
    matters["upstream_ratio"] = needs.lacks_gear_ratio
    # The sizing takes an empty cell for no, so this is never among the unknowns.
    matters["is_vertical"] = (
        is_judged
        & of_class("lifts").is_null()
        & _application.is_in(["encoder", "main_spindle"]).ne_missing(True)
    )
    # The designer's factor is asked for only where no fact is left that would narrow it.
    if _FACTOR in matters:
        facts = [asks & pl.col(name).is_null() for name, asks in matters.items() if name != _FACTOR]
        matters[_FACTOR] &= ~pl.any_horizontal(facts).fill_null(False) | visited
    return matters


def of_the_walk(asked: dict[str, pl.Expr]) -> list[str]:
    return [name for name in ASKED_ON_THE_WALK if name in asked]


def of_the_desk(asked: dict[str, pl.Expr]) -> list[str]:
    return [name for name in AXIS_COLUMNS if name in asked and name not in ASKED_ON_THE_WALK]


def is_asked_first(name: str) -> pl.Expr:
    """Whether an order waits for this answer, or the action names it."""
    stands_for = "upstream_ratio" if name == "on_motor_shaft" else name
    is_named = pl.col("settle_column").eq_missing(stands_for)
    is_named |= needs.is_unnamed & (name == "coupling")
    return (is_named | BEFORE_THE_ORDER.get(name, False)).fill_null(False)


def cut_to_one_visit(axes: pl.DataFrame, asked: pl.DataFrame) -> pl.DataFrame:
    """`asked` with no more than six questions for an axis. The others wait for the next walk."""
    first = axes.select(is_asked_first(name).alias(name) for name in asked.columns)
    room = pl.repeat(MOST_QUESTIONS_ON_THE_WALK, axes.height, eager=True)
    kept = {name: asked[name] & False for name in asked.columns}
    for is_first in (True, False):
        for name in asked.columns:
            fits = asked[name] & (first[name] == is_first) & (room > 0)
            kept[name] |= fits
            room -= fits.cast(room.dtype)
    return pl.DataFrame(kept)
