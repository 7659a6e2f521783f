"""A coupling as mounted: one catalog part on each side, usually the same."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from tests.reference.catalog import Catalog, Part
from tests.reference.readings import Readings, capacity_of, demand_of, larger, smaller

# The (drive side, load side) part ids of each coupling that the designation may mean.
Installed = list[tuple[str, str]]

BORE_IN_NAME = re.compile(r"Ø(\d+(?:\.\d+)?)")


@dataclass(frozen=True, slots=True)
class Coupling:
    """The two sides differ in their hub at most, so they share method, kind and variant."""

    drive: Part
    load: Part

    @property
    def method(self) -> str:
        return self.drive.method

    @property
    def kind(self) -> str:
        return self.drive.kind

    @property
    def variant(self) -> str | None:
        return self.drive.variant

    @property
    def is_mixed(self) -> bool:
        return self.drive.part_id != self.load.part_id

    @property
    def parts(self) -> tuple[Part, ...]:
        return (self.drive, self.load) if self.is_mixed else (self.drive,)

    @property
    def has_steel_hubs(self) -> bool | None:
        """None if that hangs on a material which is not published."""
        materials = {part.hub_material for part in self.parts}
        if materials - {"steel", None}:
            return False
        return None if None in materials else True

    def weaker(self, capacity: Callable[[Part], Readings]) -> Readings:
        if self.is_mixed:
            return smaller(capacity(self.drive), capacity(self.load))
        return capacity(self.drive)

    def limit(self, column: str) -> Readings:
        """A catalog figure of which more is better, from the weaker side."""
        return self.weaker(lambda part: capacity_of(getattr(part, column)))

    def extent(self, column: str) -> Readings:
        """A catalog figure of which less is better, from the larger side."""
        return larger(demand_of(getattr(self.drive, column)), demand_of(getattr(self.load, column)))


def named_couplings(installed: Installed, catalog: Catalog) -> list[Coupling]:
    return [Coupling(catalog.parts[drive], catalog.parts[load]) for drive, load in installed]


def bores_in_name_mm(designation: str | None) -> list[float]:
    """Both bores, drive side first, or none: a single one does not say which shaft it is for."""
    bores_mm = [float(figure) for figure in BORE_IN_NAME.findall(designation or "")]
    return bores_mm if len(bores_mm) == 2 else []
