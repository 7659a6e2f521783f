"""KTR's three factors for backlash-free couplings: S_t, S_B and S_A. Each raises the torque.

`ktr_servo.py` asks that the part's rated torque T_KN bears both of these:

    T_KN ≥ max(T_AN, T_L) · S_t · S_B
    T_KN ≥ T_S · S_t · S_B + T_L · S_t        T_S is the shock that reaches the coupling, times S_A

T_AN is the motor's rated torque, and T_L the load's.

All are from the catalogue pages "Coupling selection acc. to DIN 740 part II with specific factors",
English edition. Where the editions disagree, docs/method.md says what we follow.

Each factor is an interval. Where the list leaves open which row holds, it spans all that might.
"""

from typing import NamedTuple

import polars as pl

from sizing.engine.factor_table import rising_factor
from sizing.engine.interval import (
    UNBOUNDED,
    Interval,
    Unknown,
    between,
    choose,
    empty_cell,
    exact,
    largest,
)
from sizing.engine.terms import define
from sizing.methods.ktr_common import temperature_row
from sizing.model import application, shock
from sizing.model import drive_train as train
from sizing.model.coupling import has_steel_hubs, is_jaw
from sizing.model.machine import factor_by_shock
from sizing.model.sides import part

# S_t, the temperature factor: by the coupling's element and the ambient temperature.
# It goes in steps, so 31 °C takes the figure for 40 °C. Above the end of a row it is the last
# figure or more, without bound. There, and below `lowest_c`, the check `temperature` fails.


class TemperatureRow(NamedTuple):
    spiders: tuple[str, ...]
    lowest_c: float | None
    factors: dict[float, float]
    """For up to 30 °C, up to 40 °C, and on in steps of 10. After 120 °C comes 200 °C."""


_POLYURETHANE = (1.0, 1.2, 1.3, 1.4, 1.55, 1.8)
_HYTREL = (1.0, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.3, 2.8)
SPIDER_ROWS = (
    TemperatureRow(("80ShA",), -50, temperature_row(*_POLYURETHANE)),
    TemperatureRow(("92ShA",), -40, temperature_row(*_POLYURETHANE, 2.2)),
    USUAL_ROW := TemperatureRow(("98ShA",), -30, temperature_row(*_POLYURETHANE, 2.2)),
    HARD_ROW := TemperatureRow(("64ShD", "72ShD"), -20, temperature_row(*_POLYURETHANE, 2.2, 3.0)),
    TemperatureRow(("64ShD-H", "72ShD-H"), -50, temperature_row(*_HYTREL)),
)
METAL_ROW = TemperatureRow((), None, temperature_row(*[1.0] * 10, 1.1))

is_metal = define("ktr.is_metal", ~part("kind").is_in(["jaw", "oldham"]))
# A spider that has no row, such as 57ShD, takes the usual one.
_is_listed = part("variant").is_in([spider for row in SPIDER_ROWS for spider in row.spiders])
_spider = define(
    "ktr.spider_row",
    pl.when(_is_listed).then(part("variant")).otherwise(pl.lit(USUAL_ROW.spiders[0])),
)
_rows = [
    (define(f"ktr.is_{row.spiders[0]}", is_jaw & _spider.is_in(row.spiders)), row)
    for row in SPIDER_ROWS
] + [(is_metal, METAL_ROW)]
_factors = [
    (is_row, rising_factor(train.temperature_c, row.factors).named(f"ktr.S_t_row_{n}"))
    for n, (is_row, row) in enumerate(_rows)
]
has_row = define("ktr.has_row", pl.any_horizontal(c for c, _ in _rows).fill_null(False))
# An Oldham coupling has no row, so its factor is anything from 1.
_no_row = between(1, UNBOUNDED).owing_to(Unknown("maker", "temperature_factor", ~has_row))
temperature_factor = choose(*_factors, otherwise=_no_row).named("ktr_servo.S_t")
has_spider_row = define("ktr.has_spider_row", is_jaw & has_row)
table_min_c = pl.coalesce(pl.when(c).then(pl.lit(r.lowest_c, pl.Float64)) for c, r in _rows)
table_max_c = pl.coalesce(pl.when(c).then(float(max(r.factors))) for c, r in _rows)


# S_B, the operating factor: by the application for a jaw coupling, by the motion for any other.


class DutyRow(NamedTuple):
    """A row of the S_B table. The first that applies holds."""

    name: str
    applies: pl.Expr
    low: float
    high: float
    by_stiffness: bool = False
    """Whether `stiffness_need` picks the figure within the range."""
    for_lack_of: str | None = None
    """The empty column that makes this row stand for several."""
    strict_floor: float | None = None
    """The highest low end among those. At its worst, a given factor counts as at least this."""


_ratio, _cycle, _motion = pl.col("gear_ratio"), pl.col("load_cycle"), pl.col("motion")
_gearbox, _hydraulic = application.is_gearbox, application.is_servo_hydraulic
_unknown = application.is_unknown
JAW_DUTIES = (
    DutyRow("main_spindle", application.is_main_spindle, low=2, high=5, by_stiffness=True),
    DutyRow("gear_to_5", _gearbox & (_ratio <= 5), low=8, high=8),
    DutyRow("gear_to_7", _gearbox & (_ratio <= 7), low=5, high=5),
    DutyRow("gear_above_7", _gearbox & (_ratio > 7), low=3, high=3),
    DutyRow("any_gear", _gearbox, low=3, high=8, for_lack_of="gear_ratio", strict_floor=8),
    DutyRow("pulsating", _hydraulic & (_cycle == "pulsating"), low=1.0, high=1.2),
    DutyRow("alternating", _hydraulic & (_cycle == "alternating"), low=1.3, high=1.5),
    DutyRow(
        "any_hydraulic", _hydraulic, low=1.0, high=1.5, for_lack_of="load_cycle", strict_floor=1.3
    ),
    # Ball screws, belts, and general axes that must be free of backlash.
    DutyRow("positioning", ~_unknown, low=3, high=5, by_stiffness=True),
    DutyRow("any_application", _unknown, low=2, high=8, for_lack_of="application", strict_floor=8),
)
_may_shock = application.is_general | _hydraulic | _unknown | (pl.col("shock") == "heavy")
RIGID_DUTIES = (
    DutyRow("uniform", _motion == "uniform", low=1.5, high=1.5),
    DutyRow("nonuniform", _motion == "nonuniform", low=2, high=2),
    DutyRow("shocks", _motion == "shock", low=2.5, high=4),
    DutyRow("any_motion", _may_shock, low=1.5, high=4, for_lack_of="motion"),
    DutyRow("machine_tools", pl.lit(True), low=1.5, high=2, for_lack_of="motion"),
)
# By `stiffness_need`; "normal" is the low end of the row. KTR's two examples take that and 4.
STIFFNESS_FACTORS = {"high": 4, "highest": 5}
# These spiders need at least this factor, unless both hubs are steel.
HARD_SPIDERS = ("64ShD", "72ShD", "64ShD-H", "72ShD-H")
HARD_SPIDER_FACTOR = 4

_given, _need = pl.col("operating_factor"), pl.col("stiffness_need")


def _operating_factor(name: str, duties: tuple[DutyRow, ...]) -> Interval:
    """S_B from the first of `duties` that applies. A given factor never goes below that row."""
    row = define(
        f"{name}_row", pl.coalesce(pl.when(d.applies).then(n) for n, d in enumerate(duties))
    )

    def entry(values: list[float]) -> pl.Expr:
        return pl.lit(pl.Series(values, dtype=pl.Float64)).gather(row)

    low, high = entry([duty.low for duty in duties]), entry([duty.high for duty in duties])
    strict_floor = entry([duty.strict_floor or duty.low for duty in duties])
    by_stiffness = row.is_in([n for n, duty in enumerate(duties) if duty.by_stiffness])

    as_given = between(pl.max_horizontal(_given, low), pl.max_horizontal(_given, strict_floor))
    for_need = _need.replace_strict(STIFFNESS_FACTORS, default=None, return_dtype=pl.Float64)
    factor = choose(
        (_given.is_not_null(), as_given),
        (by_stiffness & _need.is_not_null(), exact(for_need.fill_null(low))),
        otherwise=between(low, high),
    ).named(name)

    lacking = {n: duty.for_lack_of for n, duty in enumerate(duties) if duty.for_lack_of}
    unknowns = [
        *(Unknown("list", column, row == n) for n, column in lacking.items()),
        Unknown("list", "stiffness_need", by_stiffness),
        empty_cell("operating_factor").only_if(~by_stiffness & ~row.is_in(list(lacking))),
    ]
    return factor.owing_to(*(each.only_if(factor.low < factor.high) for each in unknowns))


jaw_operating_factor = _operating_factor("ktr.jaw_S_B", JAW_DUTIES)
rigid_operating_factor = _operating_factor("ktr.rigid_S_B", RIGID_DUTIES)

_is_hard = define("ktr.is_hard", is_jaw & part("variant").is_in(HARD_SPIDERS).fill_null(False))
# Where the hubs' material is not published, it holds only at the worst.
hard_spider_floor = (
    between(
        pl.when(_is_hard & ~has_steel_hubs).then(HARD_SPIDER_FACTOR).otherwise(0.0),
        pl.when(_is_hard & has_steel_hubs.ne_missing(True)).then(HARD_SPIDER_FACTOR).otherwise(0.0),
    )
    .owing_to(Unknown("catalog", "hub_material", _is_hard & has_steel_hubs.is_null()))
    .named("ktr.hard_spider_S_B")
)
operating_factor = choose(
    (is_jaw, largest(jaw_operating_factor, hard_spider_floor)), otherwise=rigid_operating_factor
).named("ktr_servo.S_B")


# S_A, the shock factor: by the starts a minute on a positioning axis, else by the shocks.


class StartBand(NamedTuple):
    name: str
    applies: pl.Expr
    factor: float


_starts = pl.col("starts_per_min")
START_BANDS = (
    # KTR's table has 60 in the middle band, but its example in all three editions takes 1.0.
    StartBand("few_starts", _starts <= 60, factor=1.0),
    StartBand("many_starts", (_starts > 60) & (_starts < 300), factor=1.4),
    StartBand("most_starts", _starts >= 300, factor=1.8),
)
SHOCK_FACTORS = {"light": 1.0, "medium": 1.4, "heavy": 1.8}

_any_band = between(START_BANDS[0].factor, START_BANDS[-1].factor)
_by_starts = choose(
    *((band.applies, exact(band.factor)) for band in START_BANDS),
    otherwise=_any_band.owing_to(empty_cell("starts_per_min")),
)
_any_shock = between(min(SHOCK_FACTORS.values()), max(SHOCK_FACTORS.values())).owing_to(
    application.UNKNOWN
)
# A given `shock_factor` replaces the table's, but never goes below its low end.
shock_factor = shock.with_given_shock_factor(
    choose(
        (application.is_positioning, _by_starts),
        (_unknown, _any_shock),
        otherwise=factor_by_shock(SHOCK_FACTORS),
    )
).named("ktr_servo.S_A")
