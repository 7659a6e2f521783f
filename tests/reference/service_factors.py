"""The operating, shock and start factors S_B, S_A and S_Z, and the service factor f·f_S."""

from math import inf

from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain
from tests.reference.readings import Readings, band, exactly, larger, product

HARD_SPIDERS = ("64ShD", "72ShD", "64ShD-H", "72ShD-H")
HARD_SPIDER_FLOOR_BY_STEEL_HUBS = {
    True: exactly(0.0),
    False: exactly(4.0),
    None: Readings(0.0, 4.0),
}

FACTOR_BY_STIFFNESS_NEED = {"high": 4.0, "highest": 5.0}
ROW_BY_LOAD_CYCLE = {"pulsating": Readings(1.0, 1.2), "alternating": Readings(1.3, 1.5)}
ROW_BY_MOTION = {"uniform": exactly(1.5), "nonuniform": exactly(2.0), "shock": Readings(2.5, 4.0)}

KTR_SHOCK_FACTORS = {"light": 1.0, "medium": 1.4, "heavy": 1.8}
DIN740_SHOCK_FACTORS = {"light": 1.5, "medium": 1.8, "heavy": 2.2}
START_FACTOR_BY_MOST_STARTS_PER_HOUR = {
    100: exactly(1.0),
    200: exactly(1.2),
    400: exactly(1.4),
    800: exactly(1.6),
    inf: Readings(1.6, inf),
}

RENOLD_FACTORS_BY_MOST_HOURS = {
    3: {"light": 0.9, "medium": 1.0, "heavy": 1.5},
    10: {"light": 1.0, "medium": 1.25, "heavy": 1.75},
    inf: {"light": 1.25, "medium": 1.5, "heavy": 2.0},
}
ANY_MAKERS_FACTOR_BY_SHOCK = {
    "light": Readings(0.8, 1.5),
    "medium": Readings(1.0, 2.0),
    "heavy": Readings(1.5, 3.12),
}
RENOLD_START_FACTOR_BY_MOST_STARTS_PER_HOUR = {1: 1.0, 30: 1.2, 60: 1.3, inf: 1.5}


def ktr_operating_factor(train: DriveTrain, coupling: Coupling) -> Readings:
    """S_B."""
    is_jaw = coupling.kind == "jaw"
    rows = _possible_jaw_rows(train) if is_jaw else [_row_of_other_kinds(train)]
    given = train.axis.get("operating_factor")
    if given is not None:
        rows = [exactly(max(given, row.lenient)) for row in rows]
    factor = Readings(min(row.lenient for row in rows), max(row.strict for row in rows))
    if is_jaw and coupling.variant in HARD_SPIDERS:
        return larger(factor, HARD_SPIDER_FLOOR_BY_STEEL_HUBS[coupling.has_steel_hubs])
    return factor


def _possible_jaw_rows(train: DriveTrain) -> list[Readings]:
    """The row of KTR's table that applies, or all that may if the deciding value is empty."""
    if train.application is None:
        return [exactly(8.0), exactly(2.0)]
    if train.application == "gearbox":
        gear_ratio = train.axis.get("gear_ratio")
        if gear_ratio is None:
            return [exactly(8.0), exactly(5.0), exactly(3.0)]
        if gear_ratio <= 5:
            return [exactly(8.0)]
        return [exactly(5.0 if gear_ratio <= 7 else 3.0)]
    if train.application == "servo_hydraulic":
        cycle = train.axis.get("load_cycle")
        return list(ROW_BY_LOAD_CYCLE.values()) if cycle is None else [ROW_BY_LOAD_CYCLE[cycle]]
    lowest = 2.0 if train.application == "main_spindle" else 3.0
    need = train.axis.get("stiffness_need")
    if need is None or train.axis.get("operating_factor") is not None:
        return [Readings(lowest, 5.0)]
    return [exactly(FACTOR_BY_STIFFNESS_NEED.get(need, lowest))]


def _row_of_other_kinds(train: DriveTrain) -> Readings:
    motion = train.axis.get("motion")
    if motion is not None:
        return ROW_BY_MOTION[motion]
    may_be_rough = train.application in ("general", "servo_hydraulic", None)
    if may_be_rough or train.axis.get("shock") == "heavy":
        return Readings(1.5, 4.0)
    return Readings(1.5, 2.0)


def ktr_shock_factor(train: DriveTrain) -> Readings:
    """S_A of the servo rule."""
    if train.application is None:
        return _given_or(train, Readings(1.0, 1.8))
    if train.application in ("main_spindle", "general"):
        return _given_or(train, _by_shock(train, KTR_SHOCK_FACTORS))
    return _given_or(train, _by_starts(train.axis.get("starts_per_min")))


def din740_shock_factor(train: DriveTrain) -> Readings:
    """S_A of the general rule."""
    return _given_or(train, _by_shock(train, DIN740_SHOCK_FACTORS))


def _by_shock(train: DriveTrain, factors: dict[str, float]) -> Readings:
    lightest, heaviest = train.shock
    return Readings(factors[lightest], factors[heaviest])


def _by_starts(starts_per_min: float | None) -> Readings:
    if starts_per_min is None:
        return Readings(1.0, 1.8)
    if starts_per_min <= 60:
        return exactly(1.0)
    return exactly(1.4 if starts_per_min < 300 else 1.8)


def _given_or(train: DriveTrain, tabulated: Readings) -> Readings:
    given = train.axis.get("shock_factor")
    return tabulated if given is None else exactly(max(given, tabulated.lenient))


def start_factor(train: DriveTrain) -> Readings:
    """S_Z."""
    if train.starts_per_h is None:
        return Readings(1.0, 1.6)
    fewest, most = (band(START_FACTOR_BY_MOST_STARTS_PER_HOUR, end) for end in train.starts_per_h)
    return Readings(fewest.lenient, most.strict)


def service_factor(train: DriveTrain, method: str) -> Readings:
    """f·f_S, under `renold` or `service_factor`."""
    f_s = _renold_start_factor(train)
    if method == "renold":
        factor = product(_renold_load_factor(train), f_s)
    else:
        lightest, heaviest = (ANY_MAKERS_FACTOR_BY_SHOCK[shock] for shock in train.shock)
        factor = Readings(lightest.lenient, heaviest.strict * f_s.strict)
    given = train.axis.get("operating_factor")
    return factor if given is None else exactly(max(given, factor.lenient))


def _renold_load_factor(train: DriveTrain) -> Readings:
    hours = train.axis.get("running_hours_per_day")
    fewest_hours, most_hours = (0, 24) if hours is None else (hours, hours)
    return Readings(
        _by_shock(train, band(RENOLD_FACTORS_BY_MOST_HOURS, fewest_hours)).lenient,
        _by_shock(train, band(RENOLD_FACTORS_BY_MOST_HOURS, most_hours)).strict,
    )


def _renold_start_factor(train: DriveTrain) -> Readings:
    ends = train.starts_per_h or (0.0, inf)
    return Readings(*(band(RENOLD_START_FACTOR_BY_MOST_STARTS_PER_HOUR, end) for end in ends))
