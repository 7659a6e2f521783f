"""The makers' temperature tables: the factors S_t and k, and the `temperature` check."""

from math import inf
from typing import NamedTuple

from tests.reference.catalog import Part
from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, Span
from tests.reference.readings import Check, Readings, exactly, status_of, worst


class FactorTable(NamedTuple):
    lowest_c: float
    factor_by_highest_c: dict[float, float]

    @property
    def highest_c(self) -> float:
        return max(self.factor_by_highest_c)

    def factor(self, temperature_c: Span, *, past_the_end: float) -> Readings:
        last = self.factor_by_highest_c[self.highest_c]
        return Readings(
            self._at(temperature_c.low, last), self._at(temperature_c.high, past_the_end)
        )

    def _at(self, temperature_c: float, past_the_end: float) -> float:
        for highest_c, factor in self.factor_by_highest_c.items():
            if temperature_c <= highest_c:
                return factor
        return past_the_end


def _in_steps_from_30_c(lowest_c: float, *factors: float) -> FactorTable:
    return FactorTable(lowest_c, {30 + 10 * step: factor for step, factor in enumerate(factors)})


_SHORE_98_A = _in_steps_from_30_c(-30, 1.0, 1.2, 1.3, 1.4, 1.55, 1.8, 2.2)
_SHORE_D = _in_steps_from_30_c(-20, 1.0, 1.2, 1.3, 1.4, 1.55, 1.8, 2.2, 3.0)
_HYTREL = _in_steps_from_30_c(-50, 1.0, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.3, 2.8)
KTR_SPIDERS = {
    "80ShA": _in_steps_from_30_c(-50, 1.0, 1.2, 1.3, 1.4, 1.55, 1.8),
    "92ShA": _in_steps_from_30_c(-40, 1.0, 1.2, 1.3, 1.4, 1.55, 1.8, 2.2),
    "98ShA": _SHORE_98_A,
    "57ShD": _SHORE_98_A,
    "64ShD": _SHORE_D,
    "72ShD": _SHORE_D,
    "64ShD-H": _HYTREL,
    "72ShD-H": _HYTREL,
}
KTR_METAL = FactorTable(-inf, {120: 1.0, 200: 1.1})
DIN740_T_PUR = _in_steps_from_30_c(-inf, 1.0, 1.1, 1.2, 1.3, 1.45, 1.6, 1.8, 2.1, 2.5, 3.0)
MISUMI_PLASTIC = FactorTable(-20, {30: 1.0, 40: 0.8, 60: 0.7, 100: 0.55})

PLASTIC_KINDS = ("jaw", "oldham")
METAL_KINDS = ("grid", "chain", "disc", "bellows", "slit")
JAKOB_BELLOWS_RANGE_C = {"aluminium": (-40, 150), "steel": (-40, 350)}
JAKOB_SPIDER_MAX_C = {"98ShA": 90, "72ShD": 120}
UNPUBLISHED_LOWEST_C = Readings(-inf, 0)
UNPUBLISHED_HIGHEST_C = Readings(inf, 40)


def _factor_table(coupling: Coupling) -> FactorTable | None:
    if coupling.method == "din740":
        return DIN740_T_PUR
    if coupling.method == "misumi" and coupling.kind in PLASTIC_KINDS:
        return MISUMI_PLASTIC
    if coupling.method == "ktr_servo" and coupling.kind == "jaw":
        return KTR_SPIDERS.get(coupling.variant, _SHORE_98_A)
    if coupling.method == "ktr_servo" and coupling.kind not in PLASTIC_KINDS:
        return KTR_METAL
    return None


def temperature_factor(train: DriveTrain, coupling: Coupling) -> Readings:
    """S_t, which raises the demand under all methods but MISUMI's."""
    lacks_makers_table = coupling.method in ("service_factor", "din740_generic")
    if lacks_makers_table and coupling.kind not in METAL_KINDS:
        return any_elastomers_factor(train)
    if coupling.method not in ("ktr_servo", "din740"):
        return exactly(1.0)
    table = _factor_table(coupling)
    if table is None:
        return Readings(1.0, inf)
    return table.factor(train.temperature_c, past_the_end=inf)


def any_elastomers_factor(train: DriveTrain) -> Readings:
    """S_t of an elastomer whose maker's table is not at hand."""
    return Readings(1.0, _SHORE_D.factor(train.temperature_c, past_the_end=inf).strict)


def misumi_derating(train: DriveTrain, coupling: Coupling) -> Readings:
    """k, which lowers the capacity under MISUMI's method."""
    if _factor_table(coupling) is not MISUMI_PLASTIC:
        return exactly(1.0)
    return MISUMI_PLASTIC.factor(train.temperature_c, past_the_end=0.0)


def check_temperature(train: DriveTrain, coupling: Coupling) -> Check:
    ranges_c = [_part_range_c(part) for part in coupling.parts]
    if table := _factor_table(coupling):
        ranges_c.append((exactly(table.lowest_c), exactly(table.highest_c)))
    return Check(worst(_status(train.temperature_c, *range_c) for range_c in ranges_c))


def _status(ambient_c: Span, lowest_c: Readings, highest_c: Readings) -> str:
    return status_of(
        surely_holds=lowest_c.strict <= ambient_c.low and ambient_c.high <= highest_c.strict,
        may_hold=lowest_c.lenient <= ambient_c.high and ambient_c.low <= highest_c.lenient,
    )


def _part_range_c(part: Part) -> tuple[Readings, Readings]:
    default_lowest_c, default_highest_c = _default_range_c(part)
    lowest_c = default_lowest_c if part.temp_min_c is None else part.temp_min_c
    highest_c = default_highest_c if part.temp_max_c is None else part.temp_max_c
    return (
        UNPUBLISHED_LOWEST_C if lowest_c is None else exactly(lowest_c),
        UNPUBLISHED_HIGHEST_C if highest_c is None else exactly(highest_c),
    )


def _default_range_c(part: Part) -> tuple[float | None, float | None]:
    if part.method != "jakob":
        return None, None
    if part.kind == "bellows":
        return JAKOB_BELLOWS_RANGE_C.get(part.hub_material, (None, None))
    return None, JAKOB_SPIDER_MAX_C.get(part.variant)
