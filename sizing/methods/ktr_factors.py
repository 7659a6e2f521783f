"""KTR's factor tables for backlash-free couplings.

All are from the catalogue pages "Coupling selection acc. to DIN 740 part II with specific factors",
English edition. Where the editions disagree, docs/method.md says what we follow.
"""

from typing import NamedTuple

import polars as pl

from schemas.text import Text
from sizing.engine.factor_table import factor_by_word, rising_factor
from sizing.engine.interval import (
    UNBOUNDED,
    Gap,
    Interval,
    between,
    blank,
    choose,
    exact,
    largest,
)
from sizing.engine.phrases import Phrase, phrase
from sizing.engine.terms import define
from sizing.methods.ktr_common import temperature_row
from sizing.model import application, shock
from sizing.model import drive_train as train
from sizing.model.coupling import has_steel_hubs, is_jaw
from sizing.model.sides import part


class TemperatureRow(NamedTuple):
    spiders: tuple[str, ...]
    lowest_c: float | None
    factors: dict[float, float]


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

HARD_SPIDERS = ("64ShD", "72ShD", "64ShD-H", "72ShD-H")
HARD_SPIDER_FACTOR = 4
# S_B by `stiffness_need`; "normal" is the low end of the row. KTR's two examples take that and 4.
STIFFNESS_FACTORS = {"high": 4, "highest": 5}
SHOCK_FACTORS = {"light": 1.0, "medium": 1.4, "heavy": 1.8}


class DutyRow(NamedTuple):
    """A row of the S_B table. The first that applies holds."""

    label: Text
    applies: pl.Expr
    low: float
    high: float
    open_column: str | None = None
    """The empty column that makes this row stand for several."""
    strict_floor: float | None = None
    """If so, the highest low end among them: a given factor counts as at least this."""
    by_stiffness: bool = False
    """Whether `stiffness_need` picks the figure within the range."""


_ratio, _cycle, _motion = pl.col("gear_ratio"), pl.col("load_cycle"), pl.col("motion")
_gearbox, _hydraulic = application.is_gearbox, application.is_servo_hydraulic
_unknown = application.is_unknown
JAW_DUTIES = (
    DutyRow(
        Text("main spindle", "Hauptspindel"), application.is_main_spindle, 2, 5, by_stiffness=True
    ),
    DutyRow(Text("gearbox, i ≤ 5", "Getriebe, i ≤ 5"), _gearbox & (_ratio <= 5), 8, 8),
    DutyRow(Text("gearbox, i ≤ 7", "Getriebe, i ≤ 7"), _gearbox & (_ratio <= 7), 5, 5),
    DutyRow(Text("gearbox, i > 7", "Getriebe, i > 7"), _gearbox & (_ratio > 7), 3, 3),
    DutyRow(Text("gearbox, any ratio", "Getriebe, jedes i"), _gearbox, 3, 8, "gear_ratio", 8),
    DutyRow(Text("pulsating load", "schwellend"), _hydraulic & (_cycle == "pulsating"), 1.0, 1.2),
    DutyRow(Text("alternating load", "wechselnd"), _hydraulic & _cycle.is_not_null(), 1.3, 1.5),
    DutyRow(Text("servo-hydraulic", "servohydraulisch"), _hydraulic, 1.0, 1.5, "load_cycle", 1.3),
    DutyRow(
        Text("ball screw or belt", "Kugelgewindetrieb, Zahnriemen"),
        ~_unknown,
        3,
        5,
        by_stiffness=True,
    ),
    DutyRow(Text("any application", "jede Anwendung"), _unknown, 2, 8, "application", 8),
)
_may_shock = application.is_general | _hydraulic | _unknown | (pl.col("shock") == "heavy")
RIGID_DUTIES = (
    DutyRow(Text("uniform motion", "gleichförmig"), _motion == "uniform", 1.5, 1.5),
    DutyRow(Text("nonuniform motion", "ungleichförmig"), _motion == "nonuniform", 2, 2),
    DutyRow(Text("motion with shocks", "stoßend"), _motion == "shock", 2.5, 4),
    DutyRow(Text("any motion", "jede Bewegung"), _may_shock, 1.5, 4, "motion"),
    DutyRow(Text("servo machine tools", "Werkzeugmaschinen"), pl.lit(True), 1.5, 2, "motion"),
)

_is_metal = define("ktr.is_metal", ~part("kind").is_in(["jaw", "oldham"]))
# A spider that has no row, such as 57ShD, takes the usual one.
_is_listed = part("variant").is_in([spider for row in SPIDER_ROWS for spider in row.spiders])
_spider = define(
    "ktr.spider_row",
    pl.when(_is_listed).then(part("variant")).otherwise(pl.lit(USUAL_ROW.spiders[0])),
)
_rows = [
    (define(f"ktr.is_{row.spiders[0]}", is_jaw & _spider.is_in(row.spiders)), row)
    for row in SPIDER_ROWS
] + [(_is_metal, METAL_ROW)]
_factors = [
    (is_row, rising_factor(train.temperature_c, row.factors).named(f"ktr.S_t_row_{n}"))
    for n, (is_row, row) in enumerate(_rows)
]
_has_row = define("ktr.has_row", pl.any_horizontal(c for c, _ in _rows).fill_null(False))
_no_row = between(1, UNBOUNDED).owing_to(Gap("maker", "temperature_factor", ~_has_row))
temperature_factor = choose(*_factors, otherwise=_no_row).named("ktr_servo.S_t")
has_spider_row = define("ktr.has_spider_row", is_jaw & _has_row)
table_min_c = pl.coalesce(pl.when(c).then(pl.lit(r.lowest_c, pl.Float64)) for c, r in _rows)
table_max_c = pl.coalesce(pl.when(c).then(float(max(r.factors))) for c, r in _rows)

_has_own_factor = pl.col("operating_factor").is_not_null()
_need = pl.col("stiffness_need")
_stiffness_factor = _need.replace_strict(STIFFNESS_FACTORS, default=None, return_dtype=pl.Float64)


def _operating_factor(name: str, duties: tuple[DutyRow, ...]) -> tuple[Interval, list[Phrase]]:
    """S_B and its lines. A given factor replaces the range, but never goes below it."""
    row = define(
        f"{name}_row", pl.coalesce(pl.when(d.applies).then(n) for n, d in enumerate(duties))
    )

    def entry(values: list[float]) -> pl.Expr:
        return pl.lit(pl.Series(values, dtype=pl.Float64)).gather(row)

    low, high = entry([duty.low for duty in duties]), entry([duty.high for duty in duties])
    strict_floor = entry([duty.strict_floor or duty.low for duty in duties])
    by_stiffness = row.is_in([n for n, duty in enumerate(duties) if duty.by_stiffness])
    factor = choose(
        (
            _has_own_factor,
            between(low, strict_floor).map(
                lambda floor: pl.max_horizontal("operating_factor", floor)
            ),
        ),
        (by_stiffness & _need.is_not_null(), exact(_stiffness_factor.fill_null(low))),
        otherwise=between(low, high),
    ).named(name)
    is_range = factor.low < factor.high
    open_rows = {n: duty.open_column for n, duty in enumerate(duties) if duty.open_column}
    gaps = [
        *(Gap("list", column, row == n) for n, column in open_rows.items()),
        Gap("list", "stiffness_need", by_stiffness),
        blank("operating_factor").only_if(~by_stiffness & ~row.is_in(list(open_rows))),
    ]
    steps = []
    for n, duty in enumerate(duties):
        en, de = (
            (f"{duty.low:g}", f"{duty.low:g}")
            if duty.low == duty.high
            else (f"{duty.low:g} to {duty.high:g}", f"{duty.low:g} bis {duty.high:g}")
        )
        steps.append(
            phrase(
                f"S_B = {{ktr_servo.S_B}}: row “{duty.label.en}”, {en}",
                f"S_B = {{ktr_servo.S_B}}: Zeile „{duty.label.de}“, {de.replace('.', ',')}",
                row == n,
            )
        )
    return factor.owing_to(*(gap.only_if(is_range) for gap in gaps)), steps


jaw_operating_factor, _jaw_steps = _operating_factor("ktr.jaw_S_B", JAW_DUTIES)
rigid_operating_factor, _rigid_steps = _operating_factor("ktr.rigid_S_B", RIGID_DUTIES)

_is_hard = define("ktr.is_hard", is_jaw & part("variant").is_in(HARD_SPIDERS).fill_null(False))
hard_spider_floor = (
    between(
        pl.when(_is_hard & ~has_steel_hubs).then(HARD_SPIDER_FACTOR).otherwise(0.0),
        pl.when(_is_hard & has_steel_hubs.ne_missing(True)).then(HARD_SPIDER_FACTOR).otherwise(0.0),
    )
    .owing_to(Gap("catalog", "hub_material", _is_hard & has_steel_hubs.is_null()))
    .named("ktr.hard_spider_S_B")
)
operating_factor = choose(
    (is_jaw, largest(jaw_operating_factor, hard_spider_floor)), otherwise=rigid_operating_factor
).named("ktr_servo.S_B")

# KTR's table has 60 in the middle band, but its example in all three editions takes 1.0.
_starts = pl.col("starts_per_min")
START_BANDS = (
    (Text("up to 60", "bis 60"), _starts <= 60, 1.0),
    (Text("above 60, below 300", "über 60, unter 300"), (_starts > 60) & (_starts < 300), 1.4),
    (Text("from 300", "ab 300"), _starts >= 300, 1.8),
)
_by_starts = choose(
    *((holds, exact(factor)) for _, holds, factor in START_BANDS),
    otherwise=between(START_BANDS[0][2], START_BANDS[-1][2]).owing_to(blank("starts_per_min")),
)
_any_shock = between(min(SHOCK_FACTORS.values()), max(SHOCK_FACTORS.values())).owing_to(
    application.UNKNOWN
)
shock_factor = shock.with_given_shock_factor(
    choose(
        (application.is_positioning, _by_starts),
        (_unknown, _any_shock),
        otherwise=factor_by_word("shock", SHOCK_FACTORS),
    )
).named("ktr_servo.S_A")

TEMPERATURE_STEPS = (
    phrase(
        "S_t = {ktr_servo.S_t}: row {ktr.spider_row}, column up to {ktr.column_c} °C",
        "S_t = {ktr_servo.S_t}: Zeile {ktr.spider_row}, Spalte bis {ktr.column_c} °C",
        has_spider_row,
    ),
    phrase(
        "S_t = {ktr_servo.S_t}: row for bellows and discs, column up to {ktr.column_c} °C",
        "S_t = {ktr_servo.S_t}: Zeile für Balg und Lamelle, Spalte bis {ktr.column_c} °C",
        _is_metal,
    ),
    phrase(
        "S_t = {ktr_servo.S_t}: KTR's table has no row for this part",
        "S_t = {ktr_servo.S_t}: die KTR-Tabelle hat keine Zeile für dieses Teil",
        ~_has_row,
    ),
)
OPERATING_STEPS = (
    *(step.only_if(is_jaw) for step in _jaw_steps),
    *(step.only_if(~is_jaw) for step in _rigid_steps),
    phrase(
        "Within that row, S_B follows the stiffness need: normal is its low end, high 4, highest 5",
        "In dieser Zeile folgt S_B dem Steifigkeitsbedarf: normal unten, hoch 4, höchster 5",
        is_jaw
        & ~_has_own_factor
        & _need.is_not_null()
        & (application.is_linear | application.is_main_spindle | application.is_general),
    ),
    phrase(
        "S_B is given as {operating_factor}, and never goes below that row",
        "S_B ist mit {operating_factor} vorgegeben und liegt nie unter dieser Zeile",
        _has_own_factor,
    ),
    phrase(
        f"A {{drive_part.variant}} spider needs S_B ≥ {HARD_SPIDER_FACTOR} or steel hubs",
        f"Ein Zahnkranz {{drive_part.variant}} braucht S_B ≥ {HARD_SPIDER_FACTOR} oder Stahlnaben",
        hard_spider_floor.high > 0,
    ),
)
_read_by_starts = application.is_positioning & ~shock.has_shock_factor
SHOCK_STEPS = (
    *(
        phrase(
            f"S_A = {{ktr_servo.S_A}}: {{starts_per_min}} starts a minute, row “{band.en}”",
            f"S_A = {{ktr_servo.S_A}}: {{starts_per_min}} Anläufe je Minute, Zeile „{band.de}“",
            _read_by_starts & holds,
        )
        for band, holds, _ in START_BANDS
    ),
    phrase(
        "S_A = {ktr_servo.S_A}: no start rate is given, so all rows",
        "S_A = {ktr_servo.S_A}: keine Anlaufhäufigkeit angegeben, daher alle Zeilen",
        _read_by_starts & _starts.is_null(),
    ),
    phrase(
        "S_A = {ktr_servo.S_A}: no application is given, so all rows",
        "S_A = {ktr_servo.S_A}: keine Anwendung angegeben, daher alle Zeilen",
        _unknown & ~shock.has_shock_factor,
    ),
    *shock.shock_factor_steps(
        "ktr_servo", Text("KTR", "KTR"), ~application.is_positioning & ~_unknown
    ),
)
