"""What a maker's method must supply, and the shape that its torque checks share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.text import Text
from sizing.engine.check import Check, Threshold
from sizing.engine.interval import Interval, Unknown, between, exact, largest
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.model.application import is_encoder
from sizing.model.coupling import max_rating_nm, rating_nm
from sizing.model.drive_train import peak_torque_nm, rated_torque_nm, steady_torque_nm
from sizing.model.shock import bare_shock_nm
from sizing.model.sides import Side, part, published


def judged_by(method: str) -> pl.Expr:
    return define(f"is_{method}", part("method") == method)


def open_combination(radial: Interval, angular: Interval, axial: Interval) -> Interval:
    """Where the maker prints no formula: from the largest share to the sum of all three."""
    alone, together = largest(radial, angular, axial), radial + angular + axial
    unsaid = Unknown("maker", "combined_misalignment", together.high > alone.high)
    return between(alone.low, together.high).owing_to(*alone.unknowns, unsaid)


OPEN_COMBINATION_STEP = phrase(
    "From max(r; a; x) to r + a + x, as the maker prints no formula = {demand:%} %",
    "Von max(r; a; x) bis r + a + x, da der Hersteller keine Formel nennt = {demand:%} %",
)


def _nothing(_: Side) -> pl.Expr:
    return pl.lit(None, pl.Float64)


@dataclass(frozen=True, eq=False)
class Method:
    name: str
    title: Text
    applies: pl.Expr
    """From `judged_by`."""
    checks: Sequence[Check]
    is_ordinary: bool = False
    """Whether its parts are those of a plant's pumps and fans, and not for servo drives."""
    factors: Sequence[Phrase] = ()
    """Lines of the calculation: each factor, with the table row that gave it."""
    notes: Sequence[Phrase] = ()
    assumptions: Sequence[Phrase] = ()
    misalignment: Callable[[Interval, Interval, Interval], Interval] = open_combination
    """Combines the radial, angular and axial shares. It must not give less than the largest."""
    misalignment_steps: Sequence[Phrase] = (OPEN_COMBINATION_STEP,)
    temperature_factor: Interval = field(default_factory=lambda: exact(1))
    """S_t, for the checks that all makers share."""
    derating: Interval | None = None
    """A factor on the part's torque and speed limits."""
    max_torque_nm: Interval | None = None
    """T_Kmax, if the method has a rule for parts that publish none."""
    ignores_start: pl.Expr = field(default_factory=lambda: pl.lit(False))
    ignores_load_peak: pl.Expr = field(default_factory=lambda: pl.lit(True))
    """Where its torque rule has no place for T_AS or T_LS, so that the shared checks step in."""
    table_min_c: pl.Expr = field(default_factory=lambda: pl.lit(None, pl.Float64))
    table_max_c: pl.Expr = field(default_factory=lambda: pl.lit(None, pl.Float64))
    """Where the temperature factor's table ends."""
    default_min_c: Callable[[Side], pl.Expr] = _nothing
    default_max_c: Callable[[Side], pl.Expr] = _nothing
    """For parts that publish no temperature range."""
    speed_limit_rpm: Callable[[Side], Interval] = lambda side: published(side, "max_speed_rpm")
    rating_assures_grip: bool = False
    """Within the bore range a hub holds T_KN; below it, it can be bored but that is not assured."""
    bearable_shock_nm: pl.Expr | None = None
    """The most that `shock.bare_shock_nm` may be in the strict reading, if the method uses it."""


_TORQUES = {
    "rated_torque": Text("Rated torque", "Nenndrehmoment"),
    "peak_torque": Text("Peak torque", "Spitzendrehmoment"),
}
# What is sure to pass through the coupling, with no factor at all.
_bare_torque_nm = define(
    "bare_torque_nm",
    pl.max_horizontal(steady_torque_nm.low, pl.when(~is_encoder).then(bare_shock_nm.low)),
)


def torque_check(
    key: str,
    *,
    axes: pl.Expr,
    parts: pl.Expr,
    unless: pl.Expr | None = None,
    demand_nm: Interval,
    steps: Sequence[Phrase],
    rating: str = "rated_torque_nm",
    derating: Interval | None = None,
    on_encoders: bool = False,
    lacks_data: pl.Expr | None = None,
) -> Check:
    """The check that the catalog's `rating`, times `derating`, is at least `demand_nm`.

    It is made for `parts` on `axes`, `unless` the pair is excepted.
    """
    label = _TORQUES[key.rpartition(".")[2]]
    axes = define(f"{key}.axes", axes if on_encoders else axes & ~is_encoder)
    parts = define(f"{key}.parts", parts)
    capacity_nm = {"rated_torque_nm": rating_nm, "max_torque_nm": max_rating_nm}[rating]
    is_overloaded = _bare_torque_nm > capacity_nm.high
    needed_nm = pl.col(f"{key}.demand.high")
    if derating:
        capacity_nm, needed_nm = capacity_nm * derating, needed_nm / derating.low
    return Check(
        key,
        label,
        made=axes & parts if unless is None else axes & parts & ~unless,
        unit="Nm",
        demand=demand_nm,
        capacity=capacity_nm,
        failed=_too_high(label),
        doubtful=_in_doubt(label),
        steps=steps,
        thresholds=[Threshold(rating, "at_least", needed_nm)],
        risk="margin",
        overloaded=is_overloaded,
        lacks_data=lacks_data,
    )


def _too_high(label: Text) -> list[Phrase]:
    return [
        phrase(
            f"{label.en} too high: needs {{demand}} Nm with the factors, "
            "the coupling takes {capacity.high} Nm",
            f"{label.de} zu hoch: mit den Faktoren sind {{demand}} Nm nötig, "
            "die Kupplung verträgt {capacity.high} Nm",
        )
    ]


def _in_doubt(label: Text) -> list[Phrase]:
    return [
        phrase(
            f"{label.en} in doubt: the motor's peak torque is missing, "
            "and the coupling takes {capacity} Nm",
            f"{label.de} unklar: das Spitzenmoment des Motors fehlt, "
            "die Kupplung verträgt {capacity} Nm",
            peak_torque_nm.high.is_infinite()
            & rated_torque_nm.high.is_finite()
            & pl.col("demand.high").is_infinite(),
        ),
        phrase(
            f"{label.en} in doubt: the motor's torque is not known, "
            "and the coupling takes {capacity} Nm",
            f"{label.de} unklar: das Moment des Motors ist unbekannt, "
            "die Kupplung verträgt {capacity} Nm",
            rated_torque_nm.high.is_infinite(),
        ),
        phrase(
            f"{label.en} in doubt: needs {{demand}} Nm, and no rating holds for this duty",
            f"{label.de} unklar: nötig sind {{demand}} Nm, dafür ist kein Wert angegeben",
            pl.col("capacity.low") == 0,
        ),
        phrase(
            f"{label.en} in doubt: needs {{demand}} Nm with the factors, "
            "the coupling takes {capacity} Nm",
            f"{label.de} unklar: mit den Faktoren sind {{demand}} Nm nötig, "
            "die Kupplung verträgt {capacity} Nm",
        ),
    ]


def raised_factor_note(column: str, term: str, where: pl.Expr | None = None) -> Phrase:
    """Says so where the factor given in `column` is too low to be used for the interval `term`."""
    label, is_raised = AXIS_COLUMNS[column].label, pl.col(column) < pl.col(f"{term}.low")
    return phrase(
        f"The given {label.en.lower()} of {{{column}}} is not used: "
        f"the maker's lowest is {{{term}.low}}.",
        f"Der vorgegebene {label.de} {{{column}}} bleibt ungenutzt: "
        f"der Hersteller verlangt mindestens {{{term}.low}}.",
        ~is_encoder & (is_raised if where is None else is_raised & where),
    )
