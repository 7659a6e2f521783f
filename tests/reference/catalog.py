"""The catalog's CSV files as plain records."""

import csv
import re
from collections import defaultdict
from dataclasses import dataclass, fields
from functools import cached_property
from math import inf
from pathlib import Path
from typing import TypeVar

BUILT_IN_DIR = Path(__file__).parents[2] / "flows" / "catalog" / "data"

Record = TypeVar("Record")


@dataclass(frozen=True, slots=True)
class Part:
    """The columns of `parts.csv` that sizing needs. None means "not published"."""

    part_id: str
    maker: str
    series: str
    size: str
    variant: str | None
    hub: str | None
    kind: str
    method: str
    backlash_free: bool
    hub_connection: str
    hub_style: str | None
    grip_hub: str | None
    hub_material: str | None
    rated_torque_nm: float | None
    max_torque_nm: float | None
    max_speed_rpm: float | None
    inertia_kgm2: float | None
    torsional_stiffness_nm_per_rad: float | None
    radial_limit_mm: float | None
    angular_limit_deg: float | None
    axial_limit_mm: float | None
    bore_min_mm: float | None
    bore_max_mm: float | None
    outer_diameter_mm: float | None
    length_mm: float | None
    temp_min_c: float | None
    temp_max_c: float | None
    compensation_factor: float | None
    trip_min_nm: float | None
    trip_max_nm: float | None
    misalignment_rule: str | None
    misalignment_speed_rpm: float | None
    fail_safe: bool | None
    plug_in: bool | None
    spacer_mm: float | None
    wear_limit_mm: float | None
    discontinued: bool

    @property
    def is_keyed(self) -> bool:
        return self.hub_connection in ("key", "friction_key")

    @property
    def is_ordinary(self) -> bool:
        return self.method in ("din740", "din740_generic", "renold", "service_factor")


@dataclass(frozen=True, slots=True)
class GripRow:
    variant: str | None
    fit: str | None
    bore_mm: float
    friction_torque_nm: float


@dataclass(frozen=True, slots=True)
class Motor:
    motor_id: str
    pattern: str | None
    rated_torque_nm: float | None
    stall_torque_nm: float | None
    peak_torque_nm: float | None
    rated_speed_rpm: float | None
    inertia_kgm2: float | None
    inertia_with_brake_kgm2: float | None
    shaft_mm: float | None


@dataclass(frozen=True, slots=True)
class Frame:
    shaft_2_pole_mm: float | None
    shaft_mm: float | None
    shaft_varies: bool
    usual_to_2_pole_nm: float | None
    usual_to_nm: float | None


@dataclass(frozen=True, slots=True)
class Machine:
    """A class of driven machine. None narrows nothing."""

    shock_min: str | None = None
    shock_max: str | None = None
    shock_typical: str | None = None
    can_jam: bool | None = None
    starts_under_load: bool | None = None
    max_starts_per_h: float | None = None
    typical_inertia_ratio: float | None = None
    lifts: bool | None = None
    periodic: bool | None = None
    often_geared: bool | None = None


ANY_MACHINE = Machine()


@dataclass(frozen=True)
class Catalog:
    parts: dict[str, Part]
    grip_by_series_size_hub: dict[tuple[str, str, str | None], list[GripRow]]
    motors: dict[str, Motor]
    frames: dict[str, Frame]
    machines: dict[str, Machine]

    @cached_property
    def parts_by_series(self) -> dict[str, list[Part]]:
        """Each series' parts, the smallest first."""
        by_series = defaultdict(list)
        for part in sorted(self.parts.values(), key=smallest_first):
            by_series[part.series].append(part)
        return dict(by_series)

    def motors_of_code(self, text: str) -> list[Motor]:
        code = _letters_and_digits(text)
        return [motor for pattern, motor in self._motor_patterns if pattern.fullmatch(code)]

    @cached_property
    def _motor_patterns(self) -> list[tuple[re.Pattern, Motor]]:
        return [
            (re.compile(motor.pattern or _letters_and_digits(motor.motor_id)), motor)
            for motor in self.motors.values()
        ]

    def grip_rows(self, part: Part) -> list[GripRow]:
        """The rows for this part's hub, or for its keyless twin if it is a clamp with a key."""
        hub = part.grip_hub if part.hub_connection == "friction_key" else part.hub
        rows = self.grip_by_series_size_hub.get((part.series, part.size, hub), [])
        return [row for row in rows if row.variant in (None, part.variant)]


def smallest_first(part: Part) -> tuple[float, float, str]:
    return (part.outer_diameter_mm or inf, part.rated_torque_nm or inf, part.part_id)


def _letters_and_digits(text: str) -> str:
    return re.sub("[^A-Z0-9]", "", text.upper())


def load_catalog(*overlay_dirs: str | Path) -> Catalog:
    """The built-in catalog, plus the rows of each folder."""
    folders = (BUILT_IN_DIR, *map(Path, overlay_dirs))

    def rows(file_name: str) -> list[dict[str, str]]:
        paths = [folder / file_name for folder in folders]
        return [row for path in paths if path.exists() for row in read_rows(path)]

    grip = defaultdict(list)
    for row in rows("grip.csv"):
        grip[row["series"], row["size"], row.get("hub")].append(_record(GripRow, row))
    return Catalog(
        parts={row["part_id"]: _record(Part, row) for row in rows("parts.csv")},
        grip_by_series_size_hub=dict(grip),
        motors={row["motor_id"]: _record(Motor, row) for row in rows("motors.csv")},
        frames={row["frame"]: _record(Frame, row) for row in rows("frames.csv")},
        machines={row["machine_class"]: _record(Machine, row) for row in rows("machines.csv")},
    )


def read_rows(path: Path) -> list[dict[str, str]]:
    """A CSV file's rows, without their empty cells."""
    with path.open(encoding="utf-8", newline="") as file:
        return [{name: cell for name, cell in row.items() if cell} for row in csv.DictReader(file)]


def _record(kind: type[Record], row: dict[str, str]) -> Record:
    return kind(*(_typed(row.get(column.name), column.type) for column in fields(kind)))


def _typed(cell: str | None, column_type: object) -> bool | float | str | None:
    if cell is None:
        return False if column_type is bool else None
    if column_type in (bool, bool | None):
        return cell == "true"
    return float(cell) if column_type in (float, float | None) else cell
