"""Which parts are worth trying on which axes, without looking at each pair.

Parts stand on a shelf in order of preference, in blocks of up to 64 of one series. A *lead* is an
axis `row`, a `block`, and a `mask` with a bit for each part there that no screen has turned away.
"""

from collections.abc import Sequence
from typing import Literal, get_args

import polars as pl

from sizing.bench import Bench
from sizing.check import TOLERANCE, Screen
from sizing.interval import UNBOUNDED
from sizing.terms import inputs_of

BLOCK_SIZE = 64
_BITS = pl.Series([1 << bit for bit in range(BLOCK_SIZE)], dtype=pl.UInt64)
_ZERO = pl.Series([0], dtype=pl.UInt64)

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
    """One screen, worked out for the axes of a bench.

    Axes that agree in all that its capacity reads are of one *kind*, and one speaks for them all.
    """

    def __init__(
        self, shelf: Shelf, kinds: pl.Series, needs: pl.DataFrame, capacities: pl.DataFrame
    ) -> None:
        """`capacities` has `group` (a kind and block in one number), `bit` and both readings."""
        self._blocks, self._kinds = shelf.blocks.height, kinds
        self._needs, self._capacities = needs, capacities

    def masks(self, leads: pl.DataFrame, reading: Reading) -> pl.Series:
        """For each lead, the parts of its block that have the capacity for the axis's need."""
        capacity = self._capacities[reading]
        levels = capacity.unique().sort()
        width = len(levels) + 1
        # With the parts in order of group and capacity, any mask is a difference of running sums.
        # The sums may wrap around, which leaves the differences as they are.
        keys = self._capacities["group"] * width + levels.search_sorted(capacity, side="left")
        order = keys.arg_sort()
        keys, sums = keys[order], _ZERO.clone().extend(self._capacities["bit"][order].cum_sum())

        # Needs between the same two capacities have the same answer, so it is looked up once.
        cell = self._kinds * width + levels.search_sorted(self._needs[reading], side="left")
        cells = cell.unique().sort()
        at = pl.int_range(len(cells) * self._blocks, dtype=pl.UInt32, eager=True)
        asked = cells[at // self._blocks]
        start = (asked // width * self._blocks + at % self._blocks) * width
        first, end = (keys.search_sorted(start + n, side="left") for n in (asked % width, width))
        table = sums[end] - sums[first]
        return table[(cells.search_sorted(cell) * self._blocks)[leads["row"]] + leads["block"]]


def sieves(bench: Bench, shelf: Shelf, screens: Sequence[Screen]) -> list[Sieve | None]:
    """A sieve for each screen; None where no axis asks anything of it."""
    needs = {
        f"{n}.{reading}": (need - need.abs().clip(upper_bound=-_NOTHING) * 2 * TOLERANCE)
        for n, screen in enumerate(screens)
        for reading, need in (("strict", screen.need.high), ("lenient", screen.need.low))
    }
    table = bench.columns(inputs_of(needs.values())).with_columns(**needs)[list(needs)]
    by_keys: dict[frozenset[str], list[int]] = {}
    for n, screen in enumerate(screens):
        if table[f"{n}.strict"].count():
            keys = bench.axis_inputs([screen.capacity.low, screen.capacity.high])
            by_keys.setdefault(frozenset(keys), []).append(n)
    table = table.with_columns(pl.all().fill_null(_NOTHING))

    found: list[Sieve | None] = [None] * len(screens)
    for names, numbers in by_keys.items():
        kinds, pairs = _kinds(bench, shelf, sorted(names))
        ends = {
            f"{n}.{reading}": end.clip(lower_bound=_NOTHING).fill_null(-UNBOUNDED)
            for n in numbers
            for reading, end in (
                ("strict", screens[n].capacity.low),
                ("lenient", screens[n].capacity.high),
            )
        }
        capacities = bench.evaluate(pairs, (), **ends)
        for n in numbers:
            own = {f"{n}.{reading}": reading for reading in get_args(Reading)}
            found[n] = Sieve(
                shelf,
                kinds,
                table[list(own)].rename(own),
                capacities[["group", "bit", *own]].rename(own),
            )
    return found


def _kinds(bench: Bench, shelf: Shelf, keys: Sequence[str]) -> tuple[pl.Series, pl.DataFrame]:
    """The kind of each axis, and the pairs of each kind's first axis with every part."""
    firsts = pl.zeros(bench.axes.height, dtype=pl.UInt32, eager=True)
    if keys:
        numbered = bench.columns(keys).with_row_index("row")
        firsts = numbered.select(pl.col("row").min().over(keys)).to_series()
    speakers = firsts.unique().sort()
    pairs = (
        speakers.to_frame("row")
        .with_row_index("kind")
        .join(shelf.slots[["assembly", "block", "bit"]], how="cross")
        .with_columns(group=pl.col("kind").cast(pl.Int64) * shelf.blocks.height + pl.col("block"))
    )
    return speakers.search_sorted(firsts).cast(pl.Int64), pairs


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
