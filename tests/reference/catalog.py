"""The catalog's CSV files as plain records."""

import csv
from collections import defaultdict
from dataclasses import dataclass, fields
from pathlib import Path

BUILT_IN_DIR = Path(__file__).parents[2] / "flows" / "catalog" / "data"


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
    discontinued: bool

    @property
    def is_keyed(self) -> bool:
        return self.hub_connection in ("key", "friction_key")


@dataclass(frozen=True, slots=True)
class GripRow:
    variant: str | None
    fit: str | None
    bore_mm: float
    friction_torque_nm: float


@dataclass(frozen=True)
class Catalog:
    parts: dict[str, Part]
    grip_by_series_size_hub: dict[tuple[str, str, str | None], list[GripRow]]

    def grip_rows(self, part: Part) -> list[GripRow]:
        """The rows for this part's hub, or for its keyless twin if it is a clamp with a key."""
        hub = part.grip_hub if part.hub_connection == "friction_key" else part.hub
        rows = self.grip_by_series_size_hub.get((part.series, part.size, hub), [])
        return [row for row in rows if row.variant in (None, part.variant)]


def load_catalog(*overlay_dirs: str | Path) -> Catalog:
    """The built-in catalog, plus the parts and grip rows of each folder."""
    parts = {}
    grip = defaultdict(list)
    for folder in (BUILT_IN_DIR, *map(Path, overlay_dirs)):
        for row in read_rows(folder / "parts.csv"):
            parts[row["part_id"]] = _part(row)
        if (folder / "grip.csv").exists():
            for row in read_rows(folder / "grip.csv"):
                grip[row["series"], row["size"], row.get("hub")].append(_grip_row(row))
    return Catalog(parts, dict(grip))


def read_rows(path: Path) -> list[dict[str, str]]:
    """A CSV file's rows, without their empty cells."""
    with path.open(encoding="utf-8", newline="") as file:
        return [{name: cell for name, cell in row.items() if cell} for row in csv.DictReader(file)]


def _part(row: dict[str, str]) -> Part:
    values = {}
    for column in fields(Part):
        cell = row.get(column.name)
        if column.type is bool:
            values[column.name] = cell == "true"
        elif column.type == float | None and cell is not None:
            values[column.name] = float(cell)
        else:
            values[column.name] = cell
    return Part(**values)


def _grip_row(row: dict[str, str]) -> GripRow:
    return GripRow(
        variant=row.get("variant"),
        fit=row.get("fit"),
        bore_mm=float(row["bore_mm"]),
        friction_torque_nm=float(row["friction_torque_nm"]),
    )
