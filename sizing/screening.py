"""Which parts are worth trying on which axes, without looking at each pair.

Parts stand on a shelf in order of preference, in blocks of up to 64 of one series. A *lead* is an
axis `row`, a `block`, and a `mask` with a bit for each part there that no screen has turned away.
"""

from collections.abc import Sequence
from typing import Literal

import polars as pl

from sizing.bench import Bench
from sizing.check import TOLERANCE, Screen
from sizing.interval import UNBOUNDED
from sizing.terms import inputs_of

BLOCK_SIZE = 64
_BITS = pl.Series([1 << bit for bit in range(BLOCK_SIZE)], dtype=pl.UInt64)

# The need of an axis that asks nothing. Only a part that is turned away has less capacity.
_NOTHING = -1e300

Reading = Literal["strict", "lenient"]


class Shelf:
    """The parts that may be offered."""

    def __init__(self, parts: pl.DataFrame) -> None:
        """`parts` has `assembly`, `series` and `rank`, the order of preference."""
        place = pl.int_range(pl.len(), dtype=pl.UInt32).over("series")
        slots = parts.sort("series", "rank").with_columns(position=place % BLOCK_SIZE)
        self.slots = slots.with_columns(
            block=(pl.col("position") == 0).cum_sum() - 1, bit=_BITS[slots["position"]]
        )
        self.blocks = (
            self.slots.with_row_index("first_slot")
            .group_by("block", maintain_order=True)
            .agg(pl.col("series", "first_slot").first(), mask=pl.col("bit").sum())
        )

    def first_slots(self, leads: pl.DataFrame) -> pl.Series:
        return self.blocks["first_slot"][leads["block"]] + leads["mask"].bitwise_trailing_zeros()

    def take(self, leads: pl.DataFrame, span: int) -> tuple[pl.DataFrame, pl.Series]:
        """The (`row`, `slot`) within `span` places of each lead's first, and the masks left."""
        mask = pl.col("mask")
        if span == 1:
            taken = leads.select("row", slot=self.first_slots(leads))
            return taken, leads.select(mask & (mask - 1)).to_series()
        start = mask.bitwise_trailing_zeros()
        end = pl.min_horizontal(start + span, BLOCK_SIZE - mask.bitwise_leading_zeros())
        leads = leads.with_columns(end=end, first=self.blocks["first_slot"][leads["block"]])
        places = leads.select(
            "row", "mask", "first", position=pl.int_ranges(start, "end", dtype=pl.UInt32)
        ).explode("position")
        taken = places.filter(mask & _BITS[places["position"]] != 0)
        up_to_end = _BITS.cum_sum()[leads["end"] - 1]
        left = leads["mask"] ^ (leads["mask"] & up_to_end)
        return taken.select("row", slot=pl.col("first") + pl.col("position")), left


class Sieve:
    """One screen, worked out for the axes of a bench in both readings."""

    def __init__(self, bench: Bench, shelf: Shelf, screen: Screen, needs: pl.DataFrame) -> None:
        self._shelf, self._needs = shelf, needs
        capacity = {"strict": screen.capacity.low, "lenient": screen.capacity.high}

        # Axes that agree in all that the capacity reads are of one kind, and one speaks for all.
        keys = sorted(bench.axis_inputs(capacity.values()))
        if keys:
            numbered = bench.columns(keys).with_row_index("row")
            self._kinds = numbered.select(pl.col("row").min().over(keys)).to_series()
        else:
            self._kinds = pl.zeros(needs.height, dtype=pl.UInt32, eager=True)
        speakers = self._kinds.unique().to_frame("row")
        pairs = speakers.join(shelf.slots.select("assembly", "block", "bit"), how="cross")
        self._capacities = bench.evaluate(pairs, (), **capacity)

    def masks(self, leads: pl.DataFrame, reading: Reading) -> pl.Series:
        """For each lead, the parts of its block that have the capacity for the axis's need."""
        capacity = pl.col(reading).clip(lower_bound=_NOTHING).fill_null(-UNBOUNDED)
        steps = (
            self._capacities.lazy()
            .select("block", "bit", kind="row", capacity=capacity)
            .group_by("kind", "block", "capacity")
            .agg(pl.col("bit").sum())
            .sort("capacity")
            .with_columns(mask=pl.col("bit").cum_sum(reverse=True).over("kind", "block"))
            .collect(engine="in-memory")
        )
        # Needs between the same two capacities have the same answer, so it is looked up once.
        levels = steps["capacity"].unique(maintain_order=True).extend_constant(UNBOUNDED, 1)
        need = self._needs[reading]
        level = levels.search_sorted(need.fill_null(_NOTHING), side="left")
        cell = self._kinds.cast(pl.UInt64) * len(levels) + level
        cells = cell.unique().sort()
        table = (
            pl.DataFrame({"kind": cells // len(levels), "capacity": levels[cells % len(levels)]})
            .lazy()
            .cast({"kind": pl.UInt32})
            .join(
                self._shelf.blocks.lazy().select("block"), how="cross", maintain_order="left_right"
            )
            .join_asof(
                steps.lazy(),
                on="capacity",
                by=["kind", "block"],
                strategy="forward",
                check_sortedness=False,
            )
            .select(pl.col("mask").fill_null(0))
            .collect(engine="in-memory")
            .to_series()
        )
        start = cells.search_sorted(cell) * self._shelf.blocks.height
        return table[start[leads["row"]] + leads["block"]]


def sieves(bench: Bench, shelf: Shelf, screens: Sequence[Screen]) -> list[Sieve | None]:
    """A sieve for each screen; None where no axis asks anything of it."""
    needs = {
        f"{n}.{reading}": (need - need.abs().clip(upper_bound=-_NOTHING) * 2 * TOLERANCE)
        for n, screen in enumerate(screens)
        for reading, need in (("strict", screen.need.high), ("lenient", screen.need.low))
    }
    table = bench.columns(inputs_of(needs.values())).with_columns(**needs)
    found: list[Sieve | None] = []
    for n, screen in enumerate(screens):
        asked = table.select(strict=f"{n}.strict", lenient=f"{n}.lenient")
        is_asked = asked["strict"].is_not_null().any()
        found.append(Sieve(bench, shelf, screen, asked) if is_asked else None)
    return found


def sift(
    rows: pl.Series, shelf: Shelf, through: Sequence[Sieve | None], reading: Reading
) -> tuple[pl.DataFrame, pl.Series]:
    """The leads of `rows` that get through every sieve, and for each row the last that held any."""
    leads = rows.to_frame("row").join(
        shelf.blocks.select("block", "mask"), how="cross", maintain_order="left_right"
    )
    last_met = pl.zeros(int(rows.to_frame().max().item() or 0) + 1, dtype=pl.UInt32, eager=True)
    for position, sieve in enumerate(through):
        if sieve and not leads.is_empty():
            last_met.scatter(leads["row"], position)
            mask = leads["mask"] & sieve.masks(leads, reading)
            leads = leads.with_columns(mask).filter(mask != 0)
    return leads, last_met[rows]
