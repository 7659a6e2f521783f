"""The lines of the calculation that say which row of `ktr_factors.py` gave each factor."""

import polars as pl

from schemas.text import Text
from sizing.engine.phrases import Phrase, phrase
from sizing.methods import ktr_factors as factors
from sizing.methods.ktr_factors import HARD_SPIDER_FACTOR, STIFFNESS_FACTORS
from sizing.model import application, shock
from sizing.model.coupling import is_jaw

_ROWS = {
    "main_spindle": Text("main spindle", "Hauptspindel"),
    "gear_to_5": Text("gearbox, i ≤ 5", "Getriebe, i ≤ 5"),
    "gear_to_7": Text("gearbox, i ≤ 7", "Getriebe, i ≤ 7"),
    "gear_above_7": Text("gearbox, i > 7", "Getriebe, i > 7"),
    "any_gear": Text("gearbox, any ratio", "Getriebe, jedes i"),
    "pulsating": Text("pulsating load", "schwellend"),
    "alternating": Text("alternating load", "wechselnd"),
    "any_hydraulic": Text("servo-hydraulic", "servohydraulisch"),
    "positioning": Text("ball screw or belt", "Kugelgewindetrieb, Zahnriemen"),
    "any_application": Text("any application", "jede Anwendung"),
    "uniform": Text("uniform motion", "gleichförmig"),
    "nonuniform": Text("nonuniform motion", "ungleichförmig"),
    "shocks": Text("motion with shocks", "stoßend"),
    "any_motion": Text("any motion", "jede Bewegung"),
    "machine_tools": Text("servo machine tools", "Werkzeugmaschinen"),
    "few_starts": Text("up to 60", "bis 60"),
    "many_starts": Text("above 60, below 300", "über 60, unter 300"),
    "most_starts": Text("from 300", "ab 300"),
}
_has_own_factor = pl.col("operating_factor").is_not_null()
_need, _starts = pl.col("stiffness_need"), pl.col("starts_per_min")
_HIGH, _HIGHEST = STIFFNESS_FACTORS.values()


def _row_steps(term: str, duties: tuple[factors.DutyRow, ...]) -> list[Phrase]:
    steps = []
    for number, duty in enumerate(duties):
        label, low, high = _ROWS[duty.name], Text.of_number(duty.low), Text.of_number(duty.high)
        span = low if low == high else Text(f"{low.en} to {high.en}", f"{low.de} bis {high.de}")
        steps.append(
            phrase(
                f"S_B = {{ktr_servo.S_B}}: row “{label.en}”, {span.en}",
                f"S_B = {{ktr_servo.S_B}}: Zeile „{label.de}“, {span.de}",
                pl.col(f"{term}_row") == number,
            )
        )
    return steps


TEMPERATURE_STEPS = (
    phrase(
        "S_t = {ktr_servo.S_t}: row {ktr.spider_row}, column up to {ktr.column_c} °C",
        "S_t = {ktr_servo.S_t}: Zeile {ktr.spider_row}, Spalte bis {ktr.column_c} °C",
        factors.has_spider_row,
    ),
    phrase(
        "S_t = {ktr_servo.S_t}: row for bellows and discs, column up to {ktr.column_c} °C",
        "S_t = {ktr_servo.S_t}: Zeile für Balg und Lamelle, Spalte bis {ktr.column_c} °C",
        factors.is_metal,
    ),
    phrase(
        "S_t = {ktr_servo.S_t}: KTR's table has no row for this part",
        "S_t = {ktr_servo.S_t}: die KTR-Tabelle hat keine Zeile für dieses Teil",
        ~factors.has_row,
    ),
)
OPERATING_STEPS = (
    *(step.only_if(is_jaw) for step in _row_steps("ktr.jaw_S_B", factors.JAW_DUTIES)),
    *(step.only_if(~is_jaw) for step in _row_steps("ktr.rigid_S_B", factors.RIGID_DUTIES)),
    phrase(
        "Within that row, S_B follows the stiffness need: "
        f"normal is its low end, high {_HIGH}, highest {_HIGHEST}",
        "In dieser Zeile folgt S_B dem Steifigkeitsbedarf: "
        f"normal unten, hoch {_HIGH}, höchster {_HIGHEST}",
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
        factors.hard_spider_floor.high > 0,
    ),
)
_read_by_starts = application.is_positioning & ~shock.has_shock_factor
SHOCK_STEPS = (
    *(
        phrase(
            f"S_A = {{ktr_servo.S_A}}: {{starts_per_min}} starts a minute, "
            f"row “{_ROWS[band.name].en}”",
            f"S_A = {{ktr_servo.S_A}}: {{starts_per_min}} Anläufe je Minute, "
            f"Zeile „{_ROWS[band.name].de}“",
            _read_by_starts & band.applies,
        )
        for band in factors.START_BANDS
    ),
    phrase(
        "S_A = {ktr_servo.S_A}: no start rate is given, so all rows",
        "S_A = {ktr_servo.S_A}: keine Anlaufhäufigkeit angegeben, daher alle Zeilen",
        _read_by_starts & _starts.is_null(),
    ),
    phrase(
        "S_A = {ktr_servo.S_A}: no application is given, so all rows",
        "S_A = {ktr_servo.S_A}: keine Anwendung angegeben, daher alle Zeilen",
        application.is_unknown & ~shock.has_shock_factor,
    ),
    *shock.shock_factor_steps(
        "ktr_servo", Text("KTR", "KTR"), ~application.is_positioning & ~application.is_unknown
    ),
)
SERVO_MOTION_ASSUMPTION = phrase(
    "No motion is given: that of a machine tool is taken, with no heavy shocks.",
    "Keine Bewegung angegeben: es gilt die einer Werkzeugmaschine, ohne schwere Stöße.",
    ~is_jaw & (pl.col("ktr.rigid_S_B_row") == len(factors.RIGID_DUTIES) - 1),
)
