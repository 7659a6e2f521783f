"""How the hubs sit on the shafts: bore, keyway, backlash, fit and grip."""

from functools import reduce
from math import inf

from tests.reference.catalog import Catalog, GripRow, Part
from tests.reference.coupling import Coupling
from tests.reference.drive_train import DriveTrain, Side, trip_setting_nm
from tests.reference.readings import (
    FAIL,
    PASS,
    REVIEW,
    UNKNOWN_CAPACITY,
    Check,
    Readings,
    capacity_of,
    compare,
    exactly,
    larger,
    smaller,
    worst,
)

JAKOB_CLEARANCE_MM = {"clamp": (0.01, 0.04), "half_shell": (0.01, 0.04), "cone": (-inf, 0.02)}
ROW_FITS_BY_SHAFT_FIT = {"k6": (None, "H7/k6", "G7/m6"), "h6": (None, "H7/h6")}
# A cone hub's grip can fall as the bore grows.
CONE_GRIP_SHARE_OF_SMALLER_BORE = 0.6


def check_bore(train: DriveTrain, coupling: Coupling) -> Check | None:
    statuses = [_side_status(side) for side in train.sides(coupling) if side.shaft_mm is not None]
    return Check(worst(statuses)) if statuses else None


def _side_status(side: Side) -> str:
    status = _bore_status(side.part, side.shaft_mm)
    return REVIEW if status == FAIL and side.is_strict_only else status


def _bore_status(part: Part, shaft_mm: float) -> str:
    if part.bore_min_mm is not None and shaft_mm < part.bore_min_mm:
        return REVIEW if part.method == "jakob" else FAIL
    return PASS if part.bore_max_mm is None or shaft_mm <= part.bore_max_mm else FAIL


def check_keyway(train: DriveTrain, coupling: Coupling) -> Check | None:
    has_keyway = train.axis.get("shaft_keyway")
    if has_keyway is None or not any(part.is_keyed for part in coupling.parts):
        return None
    return Check(PASS if has_keyway else FAIL)


def check_backlash(train: DriveTrain, coupling: Coupling) -> Check | None:
    if train.backlash_free_required is False:
        return None
    if coupling.drive.backlash_free and coupling.load.backlash_free:
        return Check(PASS)
    return Check(FAIL if train.backlash_free_required else REVIEW)


def check_fit(train: DriveTrain, coupling: Coupling) -> Check | None:
    clearance_mm = train.axis.get("fit_clearance_mm")
    if coupling.method != "jakob" or clearance_mm is None:
        return None
    ranges_mm = [
        JAKOB_CLEARANCE_MM[part.hub_style]
        for part in coupling.parts
        if part.hub_style in JAKOB_CLEARANCE_MM
    ]
    if not ranges_mm:
        return None
    return Check(PASS if all(low <= clearance_mm <= high for low, high in ranges_mm) else FAIL)


def check_hub_grip(train: DriveTrain, coupling: Coupling, catalog: Catalog) -> Check | None:
    if train.transmitted_peak_nm is None:
        return None
    grips_nm = [
        grip_nm
        for side in train.sides(coupling)
        if (grip_nm := _side_grip_nm(train, side, catalog)) is not None
    ]
    if not grips_nm:
        return None
    from_load_nm = trip_setting_nm(train, coupling) or train.load_peak_torque_nm or 0.0
    from_brake_nm = 0.0 if train.application == "encoder" else train.brake_torque_nm
    demand_nm = larger(train.transmitted_peak_nm, exactly(max(from_load_nm, from_brake_nm)))
    return compare(demand_nm, reduce(smaller, grips_nm))


def _side_grip_nm(train: DriveTrain, side: Side, catalog: Catalog) -> Readings | None:
    """None if this side is not checked."""
    part, shaft_mm, is_strict_only = side
    if part.hub_connection == "setscrew":
        return None if train.application == "encoder" else UNKNOWN_CAPACITY
    if part.is_keyed and (part.hub_connection == "key" or train.backlash_free_required is False):
        return None
    grip_nm = _friction_grip_nm(part, shaft_mm, train.axis.get("shaft_fit"), catalog)
    # Past the clamp's grip the key carries the load: it may wear loose, but it does not slip.
    return Readings(inf, grip_nm.strict) if part.is_keyed or is_strict_only else grip_nm


def _friction_grip_nm(
    part: Part, shaft_mm: float | None, shaft_fit: str | None, catalog: Catalog
) -> Readings:
    if shaft_mm is None:
        return UNKNOWN_CAPACITY
    rows = catalog.grip_rows(part)
    if not rows:
        is_in_range = part.bore_max_mm is not None and _bore_status(part, shaft_mm) == PASS
        if part.method == "jakob" and is_in_range:
            return Readings(inf, capacity_of(part.rated_torque_nm).strict)
        return UNKNOWN_CAPACITY
    k6_table, h6_table = _grip_by_bore(rows, "k6"), _grip_by_bore(rows, "h6")
    on_k6_nm, on_h6_nm = _look_up(k6_table, part, shaft_mm), _look_up(h6_table, part, shaft_mm)
    if not h6_table:
        return Readings(on_k6_nm.lenient, 0.0) if shaft_fit == "h6" else on_k6_nm
    if shaft_fit == "h6":
        return on_h6_nm
    if shaft_fit == "k6" and k6_table:
        return on_k6_nm
    return Readings(on_k6_nm.lenient, on_h6_nm.strict)


def _grip_by_bore(rows: list[GripRow], shaft_fit: str) -> dict[float, float]:
    fitting = [row for row in rows if row.fit in ROW_FITS_BY_SHAFT_FIT[shaft_fit]]
    return {row.bore_mm: row.friction_torque_nm for row in fitting}


def _look_up(grip_by_bore: dict[float, float], part: Part, shaft_mm: float) -> Readings:
    if shaft_mm in grip_by_bore:
        return exactly(grip_by_bore[shaft_mm])
    below_mm = max((bore for bore in grip_by_bore if bore < shaft_mm), default=None)
    above_mm = min((bore for bore in grip_by_bore if bore > shaft_mm), default=None)
    below_nm = 0.0 if below_mm is None else grip_by_bore[below_mm]
    above_nm = inf if above_mm is None else grip_by_bore[above_mm]
    if part.hub_style == "cone":
        return Readings(inf, below_nm * CONE_GRIP_SHARE_OF_SMALLER_BORE)
    return Readings(above_nm, below_nm)
