"""Seeded lists of valid axes, each with the parts that its `coupling` text stands for."""

from collections import Counter
from math import sqrt

from tests.reference.catalog import Catalog
from tests.reference.coupling import Installed
from tests.reference.dice import Dice
from tests.reference.motors import Axis
from tests.reference.random_full_axis import random_full_axis
from tests.reference.random_thin_axis import random_thin_axis


def random_axes(seed: int, count: int, catalog: Catalog) -> list[tuple[Axis, Installed]]:
    """Axes with most columns filled."""
    dice, parts = Dice(seed), list(catalog.parts.values())
    # Drawing parts evenly would leave the small families, and their rules, nearly untested.
    families = [(part.maker, part.method, part.kind) for part in parts]
    family_sizes = Counter(families)
    weights = [1 / sqrt(family_sizes[family]) for family in families]
    drawn = dice.choices(parts, weights, k=count)
    return _as_list([random_full_axis(dice, part, catalog) for part in drawn])


def random_thin_axes(seed: int, count: int, catalog: Catalog) -> list[tuple[Axis, Installed]]:
    """Axes with a type code or a nameplate, and little else."""
    dice = Dice(seed)
    return _as_list([random_thin_axis(dice, catalog) for _ in range(count)])


def _as_list(axes: list[tuple[Axis, Installed]]) -> list[tuple[Axis, Installed]]:
    return [
        ({"axis_id": f"axis-{number:06d}", **_cells(axis)}, installed)
        for number, (axis, installed) in enumerate(axes)
    ]


def _cells(axis: Axis) -> Axis:
    """Without empty cells, and without integers: a column must have one type to load as a frame."""
    return {
        column: float(value) if type(value) is int else value
        for column, value in axis.items()
        if value is not None
    }
