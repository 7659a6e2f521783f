"""Which parts are worth trying on which axes, without looking at each pair.

The parts are cut into blocks of up to 64 of one series, in order of preference. An entry of the
shortlist is an axis `row`, a `block`, and a `mask` with a bit for each part that meets the screens.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

import polars as pl

from sizing.engine.check import TOLERANCE
from sizing.engine.interval import UNBOUNDED
from sizing.engine.terms import inputs_of
from sizing.model.evaluator import Evaluator
from sizing.selection.screens import Screen

BLOCK_SIZE = 64
_BITS = pl.Series([1 << bit for bit in range(BLOCK_SIZE)], dtype=pl.UInt64)
_ZERO = pl.Series([0], dtype=pl.UInt64)

# The need of an axis that asks nothing. Only a part that is turned away has less capacity.
_NOTHING = -1e300

Reading = Literal["strict", "lenient"]


class PartBlocks:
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

    def first_slots(self, shortlist: pl.DataFrame) -> pl.Series:
        return (
            self.blocks["first_slot"][shortlist["block"]]
            + shortlist["mask"].bitwise_trailing_zeros()
        )

    def take(self, shortlist: pl.DataFrame, span: int) -> tuple[pl.DataFrame, pl.Series]:
        """The (`row`, `slot`) within `span` places of each entry's first, and the masks left."""
        mask = pl.col("mask")
        if span == 1:
            taken = shortlist.select("row", slot=self.first_slots(shortlist))
            return taken, shortlist.select(mask & (mask - 1)).to_series()
        start = mask.bitwise_trailing_zeros()
        end = pl.min_horizontal(start + span, BLOCK_SIZE - mask.bitwise_leading_zeros())
        shortlist = shortlist.with_columns(
            end=end, first=self.blocks["first_slot"][shortlist["block"]]
        )
        places = shortlist.select(
            "row", "mask", "first", position=pl.int_ranges(start, "end", dtype=pl.UInt32)
        ).explode("position")
        taken = places.filter(mask & _BITS[places["position"]] != 0)
        up_to_end = _BITS.cum_sum()[shortlist["end"] - 1]
        left = shortlist["mask"] ^ (shortlist["mask"] & up_to_end)
        return taken.select("row", slot=pl.col("first") + pl.col("position")), left


class ScreenIndex:
    """One screen, worked out for the axes of an evaluator.

    Axes that agree in all that its capacity reads are of one *kind*, and one speaks for them all.
    """

    def __init__(
        self, offered: PartBlocks, kinds: pl.Series, needs: pl.DataFrame, capacities: pl.DataFrame
    ) -> None:
        """`capacities` has `group` (a kind and block in one number), `bit` and both readings."""
        self._blocks, self._kinds = offered.blocks.height, kinds
        self._needs, self._capacities = needs, capacities

    def masks(self, shortlist: pl.DataFrame, reading: Reading) -> pl.Series:
        """For each entry, the parts of its block that have the capacity for the axis's need."""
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
        return table[
            (cells.search_sorted(cell) * self._blocks)[shortlist["row"]] + shortlist["block"]
        ]


def index_screens(
    evaluator: Evaluator, offered: PartBlocks, screens: Sequence[Screen]
) -> list[ScreenIndex | None]:
    """An index for each screen; None where no axis asks anything of it."""
    needs = {
        f"{n}.{reading}": (need - need.abs().clip(upper_bound=-_NOTHING) * 2 * TOLERANCE)
        for n, screen in enumerate(screens)
        for reading, need in (("strict", screen.need.high), ("lenient", screen.need.low))
    }
    table = evaluator.columns(inputs_of(needs.values())).with_columns(**needs)[list(needs)]
    by_keys: dict[frozenset[str], list[int]] = {}
    for n, screen in enumerate(screens):
        if table[f"{n}.strict"].count():
            keys = evaluator.axis_inputs([screen.capacity.low, screen.capacity.high])
            by_keys.setdefault(frozenset(keys), []).append(n)
    table = table.with_columns(pl.all().fill_null(_NOTHING))

    found: list[ScreenIndex | None] = [None] * len(screens)
    for names, numbers in by_keys.items():
        kinds, pairs = _kinds(evaluator, offered, sorted(names))
        ends = {
            f"{n}.{reading}": end.clip(lower_bound=_NOTHING).fill_null(-UNBOUNDED)
            for n in numbers
            for reading, end in (
                ("strict", screens[n].capacity.low),
                ("lenient", screens[n].capacity.high),
            )
        }
        capacities = evaluator.evaluate(pairs, (), **ends)
        for n in numbers:
            own = {f"{n}.{reading}": reading for reading in get_args(Reading)}
            found[n] = ScreenIndex(
                offered,
                kinds,
                table[list(own)].rename(own),
                capacities[["group", "bit", *own]].rename(own),
            )
    return found


def _kinds(
    evaluator: Evaluator, offered: PartBlocks, keys: Sequence[str]
) -> tuple[pl.Series, pl.DataFrame]:
    """The kind of each axis, and the pairs of each kind's first axis with every part."""
    firsts = pl.zeros(evaluator.axes.height, dtype=pl.UInt32, eager=True)
    if keys:
        numbered = evaluator.columns(keys).with_row_index("row")
        firsts = numbered.select(pl.col("row").min().over(keys)).to_series()
    firsts_of_group = firsts.unique().sort()
    pairs = (
        firsts_of_group.to_frame("row")
        .with_row_index("kind")
        .join(offered.slots[["assembly", "block", "bit"]], how="cross")
        .with_columns(group=pl.col("kind").cast(pl.Int64) * offered.blocks.height + pl.col("block"))
    )
    return firsts_of_group.search_sorted(firsts).cast(pl.Int64), pairs


class Pass(NamedTuple):
    """One screen, and how to apply it."""

    screen: ScreenIndex
    reading: Reading
    on_typical: bool


def apply_screens(
    rows: pl.Series, typical_rows: pl.Series, offered: PartBlocks, passes: Sequence[Pass | None]
) -> tuple[pl.DataFrame, pl.Series]:
    """The shortlist of `rows`, and for each row the last screen that any part got to."""
    shortlist = rows.to_frame("row").join(
        offered.blocks.select("block", "mask"), how="cross", maintain_order="left_right"
    )
    last_met = pl.zeros(len(typical_rows), dtype=pl.UInt32, eager=True)
    for position, each in enumerate(passes):
        if each and not shortlist.is_empty():
            last_met.scatter(shortlist["row"], position)
            asked = (
                shortlist.with_columns(row=typical_rows[shortlist["row"]])
                if each.on_typical
                else shortlist
            )
            mask = shortlist["mask"] & each.screen.masks(asked, each.reading)
            shortlist = shortlist.with_columns(mask).filter(mask != 0)
    return shortlist, last_met[rows]
