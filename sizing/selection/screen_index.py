"""Answers, for many axes at once, which parts of each block meet a screen."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field
from typing import Literal, cast

import polars as pl

from sizing.engine.check import TOLERANCE
from sizing.engine.interval import UNBOUNDED
from sizing.model.evaluator import Evaluator, first_alike
from sizing.selection.part_blocks import PartBlocks
from sizing.selection.screens import Screen

# The need of an axis that asks nothing. Only a part that is turned away has less capacity.
NOTHING = -1e300
# With so few, answering for all cells once is quicker than finding those that each search asks.
_FEW_CELLS = 2000

Reading = Literal["strict", "lenient"]


class _Capacities:
    """The capacities of all parts for each group of axes, sorted for looking needs up.

    Sorted by block, group and capacity, the parts of a block that meet a need stand side by side.
    Each part has a bit of its own, so their mask is the sum of their bits, which is the difference
    of two running sums. Those may overflow 64 bits; the difference is still right.
    """

    def __init__(self, parts: pl.DataFrame, groups: int) -> None:
        """`parts` has `block`, `bit`, `group` and `capacity`."""
        lowest = parts.group_by("block").agg(pl.col("capacity").min())
        # Most screens stop nothing in most blocks.
        self.lowest: dict[int, float] = dict(lowest.filter(pl.col("capacity") < UNBOUNDED).rows())
        parts = parts.filter(pl.col("block").is_in(list(self.lowest)))
        self.levels = parts["capacity"].unique().sort()
        self.width = len(self.levels) + 1
        self.block_size = groups * self.width
        level = self.levels.search_sorted(parts["capacity"], side="left")
        keys = parts["block"].cast(pl.Int64) * self.block_size + parts["group"] * self.width + level
        order = keys.arg_sort()
        self.keys = keys[order]
        self.sums = pl.Series([0], dtype=pl.UInt64).extend(parts["bit"][order].cum_sum())

        self._whole_table: dict[int, pl.Series] | None = None

    def masks(self, groups: pl.Series, needs: pl.Series, blocks: list[int]) -> dict[int, pl.Series]:
        """Needs of one group between the same two capacities share a *cell*, and so an answer."""
        cell = self.levels.search_sorted(needs, side="left")
        if self.block_size > self.width:
            cell += groups * self.width
        if self.block_size <= _FEW_CELLS:
            if self._whole_table is None:
                every = pl.int_range(self.block_size, dtype=pl.UInt32, eager=True)
                self._whole_table = self._table(every, list(self.lowest))
            table = self._whole_table
        else:
            asked = cell.unique().sort()
            table, cell = self._table(asked, blocks), asked.search_sorted(cell)
        return {block: table[block][cell] for block in blocks}

    def _table(self, cells: pl.Series, blocks: list[int]) -> dict[int, pl.Series]:
        pairs = pl.int_range(len(blocks) * len(cells), dtype=pl.UInt32, eager=True)
        cell = cells[pairs % len(cells)]
        asked = (pl.Series(blocks) * self.block_size)[pairs // len(cells)] + cell
        ends = asked - cell % self.width + self.width
        first, end = (self.keys.search_sorted(key, side="left") for key in (asked, ends))
        masks = self.sums[end] - self.sums[first]
        return {block: masks.slice(n * len(cells), len(cells)) for n, block in enumerate(blocks)}


@dataclass(eq=False)
class ScreenIndex:
    """One screen, for the axes of an evaluator.

    Axes that agree in all that its capacity reads are of one *group*, and one stands for them all.
    """

    groups: pl.Series
    """For each axis."""
    parts: pl.DataFrame
    """The `block` and `bit` of each part for each `group`, and its capacity in each reading."""
    _sorted: dict[Reading, _Capacities] = field(default_factory=dict)

    def masks(
        self, rows: pl.Series, needs: pl.Series, reading: Reading, blocks: Set[int]
    ) -> dict[int, pl.Series]:
        """For those of `blocks` in which it stops anything, the parts that meet each row's need."""
        if reading not in self._sorted:
            parts = self.parts.rename({reading: "capacity"})
            groups = cast(int, self.groups.max()) + 1
            self._sorted[reading] = _Capacities(parts, groups)
        capacities, highest = self._sorted[reading], cast(float, needs.max())
        stopping = [block for block in blocks if capacities.lowest.get(block, UNBOUNDED) < highest]
        return capacities.masks(self.groups[rows], needs, stopping) if stopping else {}


def index_screens(
    evaluator: Evaluator, offered: PartBlocks, screens: Sequence[Screen]
) -> dict[Screen, ScreenIndex]:
    by_keys: dict[frozenset[str], list[int]] = {}
    for n, screen in enumerate(screens):
        keys = evaluator.axis_inputs([screen.capacity.low, screen.capacity.high])
        by_keys.setdefault(frozenset(keys), []).append(n)

    found = {}
    for names, numbers in by_keys.items():
        groups, pairs = _groups(evaluator, offered, sorted(names))
        ends = {
            f"{n}.{reading}": end
            for n in numbers
            for reading, end in (
                ("strict", screens[n].capacity.low),
                ("lenient", screens[n].capacity.high),
            )
        }
        capacities = (
            evaluator.evaluate(pairs, (), **ends)
            .with_columns(_with_tolerance(pl.col(*ends)))
            .rechunk()
        )
        for n in numbers:
            parts = capacities[["group", "block", "bit", f"{n}.strict", f"{n}.lenient"]]
            parts = parts.rename(lambda name: name.rpartition(".")[2])
            found[screens[n]] = ScreenIndex(groups, parts)
    return found


def _with_tolerance(capacity: pl.Expr) -> pl.Expr:
    """A screen must not turn away what its check would let through by its tolerance."""
    capacity = capacity.clip(lower_bound=NOTHING)
    return (capacity + capacity.abs() * 2 * TOLERANCE).fill_null(-UNBOUNDED)


def _groups(
    evaluator: Evaluator, offered: PartBlocks, keys: Sequence[str]
) -> tuple[pl.Series, pl.DataFrame]:
    """The group of each axis, and the pairs of each group's first axis with every part."""
    firsts = pl.zeros(evaluator.axes.height, dtype=pl.UInt32, eager=True)
    if keys:
        firsts = first_alike(evaluator.columns(keys))
    rows = firsts.unique().sort()
    pairs = (
        rows.to_frame("row")
        .with_columns(group=pl.int_range(pl.len()))
        .join(offered.slots[["assembly", "block", "bit"]], how="cross")
    )
    return rows.search_sorted(firsts), pairs
