"""Valid random axes that reach every method, check, status, band edge and hole.

Each axis is built around a part, so that its demands lie near that part's limits.
"""

from collections import defaultdict
from math import pi, sqrt
from random import Random
from typing import Any

from tests.reference.catalog import Catalog, Part
from tests.reference.drive_train import NM_RPM_PER_KW, Axis
from tests.reference.limits import ARCMIN_PER_RAD
from tests.reference.verdict import Installed

APPLICATION_WEIGHTS = {
    "ball_screw": 4,
    "belt": 1,
    "gearbox": 2,
    "main_spindle": 2,
    "servo_hydraulic": 2,
    "encoder": 1,
    "general": 3,
}
DESIGNATION_WEIGHTS = {"part_id": 66, "empty": 10, "unknown": 4, "partial": 11, "mixed": 9}
UNKNOWN_DESIGNATIONS = ("PROTEX 19 S", "ROTEX GS 37 98ShA", "nameplate painted over")
MIXED_HUB_SERIES = ("ROTEX GS", "TOOLFLEX", "RADEX-NC")

USUAL_TEMPERATURES_C = (0, 20, 25, 30, 31, 35, 40)
TEMPERATURE_BAND_EDGES_C = (-50, -40, -30, -20, 0, *range(30, 130, 10), 150, 160, 200, 350)
STARTS_PER_HOUR_BAND_EDGES = (100, 200, 400, 800)
STARTS_PER_MIN = (
    *(per_hour / 60 for per_hour in STARTS_PER_HOUR_BAND_EDGES),
    *(0, 0.1, 1.7, 3.4, 6.7, 13.4, 59, 60, 61, 299, 300, 500),
)


def random_axes(seed: int, count: int, catalog: Catalog) -> list[tuple[Axis, Installed]]:
    """Axes with what their `coupling` text stands for. Empty columns are left out."""
    dice = _Dice(seed)
    parts_by_series = defaultdict(list)
    for part in catalog.parts.values():
        parts_by_series[part.series].append(part)
    all_series = list(parts_by_series.values())
    # Drawing parts evenly would leave the small series, and their rules, nearly untested.
    weights = [sqrt(len(parts)) for parts in all_series]
    return [
        _axis(dice, f"axis-{number:06d}", dice.choices(all_series, weights)[0], catalog)
        for number in range(count)
    ]


class _Dice(Random):
    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def maybe(self, probability: float, value: Any) -> Any:
        return value if self.chance(probability) else None

    def one_of(self, *values: Any) -> Any:
        return self.choice(values)

    def weighted(self, weight_by_value: dict[str, int]) -> str:
        return self.choices(list(weight_by_value), list(weight_by_value.values()))[0]

    def around(self, value: float, lowest_share: float, highest_share: float) -> float:
        """A log-uniform share of the value, to three significant digits."""
        share = lowest_share * (highest_share / lowest_share) ** self.random()
        return float(f"{value * share:.3g}")

    def near(self, limit: float, lowest_share: float, highest_share: float) -> float:
        """As `around`, but now and then the very limit."""
        return limit if self.chance(0.06) else self.around(limit, lowest_share, highest_share)


def _axis(
    dice: _Dice, axis_id: str, series: list[Part], catalog: Catalog
) -> tuple[Axis, Installed]:
    part = dice.choice(series)
    application = _application(dice, part)
    peak_nm = dice.around(part.rated_torque_nm or 10.0, 0.03, 0.9)
    axis = {
        "axis_id": axis_id,
        "application": application,
        **_duty(dice, part),
        **_motor(dice, part, application, peak_nm),
        **_load(dice, application, peak_nm),
        **_shafts(dice, part, catalog),
        **_alignment(dice, part),
        **_demands(dice, part, peak_nm),
    }
    designation, installed = _designation(dice, part, series, catalog)
    filled = {column: value for column, value in (axis | designation).items() if value is not None}
    return {column: _no_integers(value) for column, value in filled.items()}, installed


def _no_integers(value: Any) -> Any:
    """A column must have one type to load into a frame."""
    return float(value) if type(value) is int else value


def _application(dice: _Dice, part: Part) -> str:
    if part.kind == "encoder" and dice.chance(0.7):
        return "encoder"
    if not part.backlash_free and dice.chance(0.5):
        return "general"
    return dice.weighted(APPLICATION_WEIGHTS)


def _duty(dice: _Dice, part: Part) -> Axis:
    if dice.chance(0.7):
        ambient_c = dice.choice(USUAL_TEMPERATURES_C)
    else:
        part_ends_c = [end for end in (part.temp_min_c, part.temp_max_c) if end is not None]
        edge_c = dice.one_of(*TEMPERATURE_BAND_EDGES_C, *part_ends_c)
        ambient_c = edge_c + dice.one_of(-1, 0, 0, 0.5)
    return {
        "ambient_temp_c": dice.maybe(0.8, ambient_c),
        "starts_per_min": dice.maybe(0.8, dice.choice(STARTS_PER_MIN)),
        "shock": dice.maybe(0.6, dice.one_of("light", "medium", "heavy")),
        "motion": dice.maybe(0.5, dice.one_of("uniform", "nonuniform", "shock")),
        "load_cycle": dice.maybe(0.6, dice.one_of("pulsating", "alternating")),
        "starts_under_load": dice.maybe(0.5, dice.chance(0.5)),
        "operating_factor": dice.maybe(0.4, dice.one_of(0.8, 1, 1.1, 1.4, 2, 3, 4, 5, 9)),
        "shock_factor": dice.maybe(0.15, dice.one_of(0.8, 1, 1.2, 1.6, 2, 2.5)),
    }


def _motor(dice: _Dice, part: Part, application: str, peak_nm: float) -> Axis:
    upstream_ratio = dice.maybe(0.15, dice.one_of(0.5, 1, 1.2, 2, 3))
    motor_peak_nm = peak_nm / (upstream_ratio or 1)
    max_speed_rpm = dice.near(part.max_speed_rpm or 12_000, 0.08, 1.15)
    rated_speed_rpm = dice.around(max_speed_rpm, 0.3, 0.9)
    rated_nm = motor_peak_nm if dice.chance(0.04) else dice.around(motor_peak_nm, 0.2, 0.7)
    power_kw = dice.around(motor_peak_nm * rated_speed_rpm / NM_RPM_PER_KW, 0.2, 0.7)
    motor = {
        "motor_rated_torque_nm": dice.maybe(0.75, rated_nm),
        "motor_peak_torque_nm": dice.maybe(0.9, motor_peak_nm),
        "motor_power_kw": dice.maybe(0.3, power_kw),
        "rated_speed_rpm": dice.maybe(0.5, rated_speed_rpm),
        "max_speed_rpm": dice.maybe(0.5, max_speed_rpm),
        "motor_inertia_kgm2": dice.maybe(0.8, dice.around(_usual_inertia_kgm2(peak_nm), 0.3, 3)),
        "upstream_ratio": upstream_ratio,
    }
    if application == "encoder" and dice.chance(0.5):
        return motor | {"motor_rated_torque_nm": None, "motor_peak_torque_nm": None}
    has_power = motor["motor_power_kw"] and motor["rated_speed_rpm"]
    if not (motor["motor_rated_torque_nm"] or has_power):
        motor["motor_peak_torque_nm"] = motor_peak_nm
    return motor


def _usual_inertia_kgm2(peak_nm: float) -> float:
    return peak_nm * 1e-4


def _load(dice: _Dice, application: str, peak_nm: float) -> Axis:
    def seldom_zero(value: float) -> float:
        return 0.0 if dice.chance(0.08) else value

    inertia_kgm2 = _usual_inertia_kgm2(peak_nm)
    lead_mm = dice.one_of(100, 200) if application == "belt" else dice.one_of(5, 10, 20)
    mass_kg = dice.around(inertia_kgm2 / (lead_mm / 1000 / (2 * pi)) ** 2, 0.02, 0.5)
    linear_chance = 0.85 if application in ("ball_screw", "belt") else 0.08
    return {
        "load_torque_nm": dice.maybe(0.4, seldom_zero(dice.around(peak_nm, 0.05, 0.7))),
        "load_peak_torque_nm": dice.maybe(0.25, seldom_zero(dice.around(peak_nm, 0.7, 4))),
        "load_inertia_kgm2": dice.maybe(0.8, seldom_zero(dice.around(inertia_kgm2, 0.1, 5))),
        "moving_mass_kg": dice.maybe(linear_chance, seldom_zero(min(mass_kg, 20_000))),
        "lead_mm": dice.maybe(linear_chance, lead_mm),
        "gear_ratio": dice.maybe(
            0.75 if application == "gearbox" else 0.05, dice.one_of(2, 3, 5, 5.5, 7, 7.5, 10, 40)
        ),
    }


def _shafts(dice: _Dice, part: Part, catalog: Catalog) -> Axis:
    return {
        "drive_shaft_mm": dice.maybe(0.94, _shaft_mm(dice, part, catalog)),
        "load_shaft_mm": dice.maybe(0.94, _shaft_mm(dice, part, catalog)),
        "shaft_fit": dice.maybe(0.6, dice.one_of("k6", "k6", "h6")),
        "shaft_keyway": dice.maybe(0.6, dice.chance(0.88 if part.is_keyed else 0.3)),
        "fit_clearance_mm": dice.maybe(
            0.2, dice.one_of(0.005, 0.01, 0.015, 0.02, 0.02, 0.03, 0.04, 0.05)
        ),
    }


def _shaft_mm(dice: _Dice, part: Part, catalog: Catalog) -> float:
    largest_mm = part.bore_max_mm or 30.0
    smallest_mm = part.bore_min_mm or max(1, round(largest_mm / 3))
    if dice.chance(0.04):
        return dice.one_of(max(smallest_mm - 1, smallest_mm / 2), largest_mm + 1)
    if dice.chance(0.1):
        return dice.one_of(smallest_mm, largest_mm)
    listed = catalog.grip_rows(part)
    if listed and dice.chance(0.65):
        return dice.choice(listed).bore_mm
    return round(dice.uniform(smallest_mm, largest_mm) * 2) / 2


def _alignment(dice: _Dice, part: Part) -> Axis:
    def measured(probability: float, limit: float) -> float | None:
        value = 0.0 if dice.chance(0.15) else dice.near(limit, 0.08, 1.2) * dice.one_of(1, 1, -1)
        return dice.maybe(probability, value)

    if dice.chance(0.55):
        return {}
    radial_limit_mm = part.radial_limit_mm or 0.1
    return {
        "radial_misalignment_mm": measured(0.55, radial_limit_mm),
        "dial_reading_mm": measured(0.3, 2 * radial_limit_mm),
        "angular_misalignment_deg": measured(0.6, part.angular_limit_deg or 1.0),
        "axial_misalignment_mm": measured(0.5, part.axial_limit_mm or 0.5),
    }


def _demands(dice: _Dice, part: Part, peak_nm: float) -> Axis:
    stiffness_nm_per_rad = part.torsional_stiffness_nm_per_rad or 500 * peak_nm
    twist_arcmin = peak_nm / stiffness_nm_per_rad * ARCMIN_PER_RAD
    frequency_hz = sqrt(stiffness_nm_per_rad / _usual_inertia_kgm2(peak_nm)) / (2 * pi)
    trip_nm = dice.one_of(
        dice.around(peak_nm, 0.9, 4),
        dice.near(part.trip_min_nm or peak_nm, 0.9, 2),
        dice.near(part.trip_max_nm or peak_nm, 0.5, 1.1),
    )
    is_safety = part.kind == "safety"
    return {
        "backlash_free_required": dice.maybe(0.35, dice.chance(0.5 if part.backlash_free else 0.1)),
        "max_length_mm": dice.maybe(0.12, dice.near(part.length_mm or 60, 0.9, 2)),
        "max_diameter_mm": dice.maybe(0.12, dice.near(part.outer_diameter_mm or 60, 0.9, 2)),
        "max_twist_arcmin": dice.maybe(0.12, dice.around(twist_arcmin, 0.7, 5)),
        "excitation_hz": dice.maybe(0.12, dice.around(frequency_hz, 0.08, 1)),
        "trip_torque_nm": dice.maybe(0.8 if is_safety else 0.02, trip_nm),
        "weakest_part_torque_nm": dice.maybe(
            0.6 if is_safety else 0.03, dice.near(trip_nm, 0.8, 3)
        ),
    }


def _designation(
    dice: _Dice, part: Part, series: list[Part], catalog: Catalog
) -> tuple[Axis, Installed]:
    """The columns that name the installed coupling, and the parts that they stand for."""
    style = dice.weighted(DESIGNATION_WEIGHTS)
    if style == "empty":
        return {}, []
    if style == "unknown":
        return {"coupling": dice.choice(UNKNOWN_DESIGNATIONS)}, []
    same_size = [other for other in series if other.size == part.size]
    same_variant = [other for other in same_size if other.variant == part.variant]
    if style == "partial" and part.maker == "KTR":
        text, meant = f"{part.series} {part.size}", same_size
        if part.variant and dice.chance(0.65):
            text, meant = f"{text} {part.variant}", same_variant
        return {"coupling": text}, [(other.part_id, other.part_id) for other in meant]
    other_hubs = [other for other in same_variant if other.hub != part.hub]
    if style == "mixed" and part.series in MIXED_HUB_SERIES and other_hubs:
        return _mixed_hubs(dice, part, dice.choice(other_hubs), catalog)
    return {"coupling": part.part_id}, [(part.part_id, part.part_id)]


def _mixed_hubs(dice: _Dice, drive: Part, load: Part, catalog: Catalog) -> tuple[Axis, Installed]:
    drive_mm, load_mm = _shaft_mm(dice, drive, catalog), _shaft_mm(dice, load, catalog)
    name = f"{drive.series} {drive.size} {drive.variant}"
    columns = {
        "coupling": f"{name} {drive.hub} - Ø{drive_mm:g} {load.hub} - Ø{load_mm:g}",
        "drive_shaft_mm": drive_mm,
        "load_shaft_mm": load_mm,
    }
    return columns, [(drive.part_id, load.part_id)]
