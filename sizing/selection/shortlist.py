"""Which parts are worth trying on which axes, without looking at each pair.

The parts are cut into blocks of up to 64 of one series, in order of preference. An entry of the
shortlist is an axis `row`, a `block`, and a `mask` with a bit for each part that meets the screens.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from typing import Literal, NamedTuple, get_args

import polars as pl

from sizing.engine.check import TOLERANCE
from sizing.engine.interval import UNBOUNDED
from sizing.engine.terms import inputs_of
from sizing.model.evaluator import Evaluator, first_alike
from sizing.selection.screens import Screen

BLOCK_SIZE = 64
_BITS = pl.Series([1 << bit for bit in range(BLOCK_SIZE)], dtype=pl.UInt64)
_ZERO = pl.Series([0], dtype=pl.UInt64)

# The need of an axis that asks nothing. Only a part that is turned away has less capacity.
_NOTHING = -1e300

# "with_margin" is the strict reading, of only the screen's `usable_share`.
Reading = Literal["strict", "lenient", "with_margin"]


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

    def masks(self, holds: pl.Expr) -> pl.Series:
        """For each block, the parts of which `holds` is true."""
        bits = self.slots.group_by("block", maintain_order=True).agg(
            pl.col("bit").filter(holds).sum()
        )
        return bits["bit"]

    def first_slots(self, shortlist: pl.DataFrame) -> pl.Series:
        return (
            self.blocks["first_slot"][shortlist["block"]]
            + shortlist["mask"].bitwise_trailing_zeros()
        )

    def take(self, shortlist: pl.DataFrame, parts: int) -> tuple[pl.DataFrame, pl.Series]:
        """The `row` and `slot` of each entry's first so many `parts`, and the masks left."""
        masks, firsts = shortlist["mask"], self.blocks["first_slot"][shortlist["block"]]
        if parts >= BLOCK_SIZE:
            ends = (
                pl.col("mask").bitwise_trailing_zeros(),
                BLOCK_SIZE - pl.col("mask").bitwise_leading_zeros(),
            )
            places = shortlist.select(
                "row", "mask", first=firsts, at=pl.int_ranges(*ends, dtype=pl.UInt32)
            ).explode("at")
            taken = places.filter(pl.col("mask") & _BITS[places["at"]] != 0)
            return taken.select("row", slot=pl.col("first") + pl.col("at")), masks & 0
        tries = []
        for _ in range(parts):
            slots = firsts + masks.bitwise_trailing_zeros()
            tries.append(pl.DataFrame({"row": shortlist["row"], "slot": slots}).filter(masks != 0))
            masks &= masks - 1
        return pl.concat(tries), masks


class _Lookup(NamedTuple):
    places: pl.Series
    """For each axis, where its mask stands in each of the `tables`."""
    tables: dict[int, pl.Series]
    """By block; only for those in which the screen stops anything."""


@dataclass(eq=False)
class ScreenIndex:
    """One screen, worked out for the axes of an evaluator.

    Axes that agree in all that its capacity reads are of one *group*, and one stands for them all.
    """

    groups: pl.Series
    needs: dict[Reading, pl.Series]
    """For each axis."""
    parts: pl.DataFrame
    """The `block` and `bit` of each part, for each `group`."""
    capacities: dict[Reading, pl.Series]
    """For each of those."""
    unless: "ScreenIndex | None" = None
    _lookups: dict[Reading, _Lookup] = field(default_factory=dict)

    def masks(self, rows: pl.Series, reading: Reading, blocks: Set[int]) -> dict[int, pl.Series]:
        """For those of `blocks` in which it stops anything, the parts that meet it on `rows`."""
        if reading not in self._lookups:
            self._lookups[reading] = self._look_up(self.needs[reading], self.capacities[reading])
        places, tables = self._lookups[reading]
        places = places[rows]
        found = {block: tables[block][places] for block in tables.keys() & blocks}
        if not self.unless:
            return found
        return {
            block: found[block] | mask
            for block, mask in self.unless.masks(rows, reading, found.keys()).items()
        }

    def _look_up(self, needs: pl.Series, capacities: pl.Series) -> _Lookup:
        blocks = self.parts["block"].filter(capacities < needs.max()).unique().sort()
        if blocks.is_empty():
            return _Lookup(self.groups, {})
        counts = self.parts["block"].is_in(blocks.implode())
        group, block, bit, capacity = (cells.filter(counts) for cells in (*self.parts, capacities))
        levels = capacity.unique().sort()
        width = len(levels) + 1
        # Sorted by group, block and capacity, the parts of a block that meet a need stand side by
        # side. Each part has a bit of its own, so their mask is the sum of their bits, which is the
        # difference of two running sums. Those may overflow 64 bits; the difference is still right.
        keys = (group * len(blocks) + blocks.search_sorted(block)) * width + levels.search_sorted(
            capacity, side="left"
        )
        order = keys.arg_sort()
        keys, sums = keys[order], _ZERO.clone().extend(bit[order].cum_sum())

        # Needs between the same two capacities have the same answer, so it is looked up once.
        cell = self.groups * width + levels.search_sorted(needs, side="left")
        cells = cell.unique().sort()
        level = cells % width
        first_start = (cells - level) * len(blocks)
        starts = pl.concat([first_start + n * width for n in range(len(blocks))], rechunk=True)
        asked = starts + pl.concat([level] * len(blocks), rechunk=True)
        first, end = (keys.search_sorted(key, side="left") for key in (asked, starts + width))
        table = sums[end] - sums[first]
        tables = {block: table.slice(n * len(cells), len(cells)) for n, block in enumerate(blocks)}
        return _Lookup(cells.search_sorted(cell), tables)


def index_screens(
    evaluator: Evaluator, offered: PartBlocks, screens: Sequence[Screen]
) -> list[ScreenIndex | None]:
    """An index for each screen; None where no axis asks anything of it."""
    every = list(dict.fromkeys([*screens, *(screen.unless for screen in screens if screen.unless)]))
    needs = {
        f"{n}.{reading}": need
        for n, screen in enumerate(every)
        for reading, need in (("strict", screen.need.high), ("lenient", screen.need.low))
    } | {
        f"{n}.with_margin": screen.need.high / screen.usable_share
        for n, screen in enumerate(every)
        if screen.usable_share is not None
    }
    table = evaluator.columns(inputs_of(needs.values())).with_columns(**needs)[list(needs)]
    by_keys: dict[frozenset[str], list[int]] = {}
    for n, screen in enumerate(every):
        if table[f"{n}.strict"].count():
            keys = evaluator.axis_inputs([screen.capacity.low, screen.capacity.high])
            by_keys.setdefault(frozenset(keys), []).append(n)
    tolerance = pl.all().abs().clip(upper_bound=-_NOTHING) * 2 * TOLERANCE
    table = table.with_columns((pl.all() - tolerance).fill_null(_NOTHING))

    found: dict[Screen, ScreenIndex] = {}
    for names, numbers in by_keys.items():
        groups, pairs = _groups(evaluator, offered, sorted(names))
        ends = {
            f"{n}.{reading}": end.clip(lower_bound=_NOTHING).fill_null(-UNBOUNDED)
            for n in numbers
            for reading, end in (
                ("strict", every[n].capacity.low),
                ("lenient", every[n].capacity.high),
            )
        }
        capacities = evaluator.evaluate(pairs, (), **ends).rechunk()
        parts = capacities[["group", "block", "bit"]]
        for n in numbers:
            needs_of, capacities_of = (
                {
                    reading: cells[name if (name := f"{n}.{reading}") in cells else f"{n}.strict"]
                    for reading in get_args(Reading)
                }
                for cells in (table, capacities)
            )
            found[every[n]] = ScreenIndex(groups, needs_of, parts, capacities_of)
    for screen, index in found.items():
        index.unless = found[screen.unless] if screen.unless else None
    return [found.get(screen) for screen in screens]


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
    return rows.search_sorted(firsts).cast(pl.Int64), pairs


class AppliedScreen(NamedTuple):
    """One screen, and how to apply it."""

    screen: ScreenIndex
    reading: Reading
    on_typical: bool


def _narrowed(
    rows: pl.Series,
    typical_rows: pl.Series,
    offered: PartBlocks,
    screens: Sequence[AppliedScreen | None],
) -> Iterator[dict[int, pl.Series]]:
    """Before each screen and after the last: for each block with a part left, each row's mask."""
    whole = offered.blocks["mask"]
    masks = {block: whole.new_from_index(block, len(rows)) for block in range(len(whole))}
    typical_rows = typical_rows[rows]
    for applied in screens:
        yield masks
        if applied and masks and len(rows):
            asked = typical_rows if applied.on_typical else rows
            for block, met in applied.screen.masks(asked, applied.reading, masks.keys()).items():
                masks[block] &= met
                if not masks[block].max():
                    del masks[block]
    yield masks


def _entries(rows: pl.Series, masks: dict[int, pl.Series]) -> pl.DataFrame:
    every = pl.concat([_ZERO.clear(), *masks.values()], rechunk=True)
    places, height = (every != 0).arg_true(), max(len(rows), 1)
    return pl.DataFrame(
        {
            "row": rows[places % height],
            "block": pl.Series(list(masks), dtype=pl.UInt32)[places // height],
            "mask": every[places],
        }
    )


def shortlist(
    rows: pl.Series,
    typical_rows: pl.Series,
    offered: PartBlocks,
    screens: Sequence[AppliedScreen | None],
) -> pl.DataFrame:
    """The entries of `rows`, block by block."""
    *_, masks = _narrowed(rows, typical_rows, offered, screens)
    return _entries(rows, masks)


def last_screen_met(
    rows: pl.Series,
    typical_rows: pl.Series,
    offered: PartBlocks,
    screens: Sequence[AppliedScreen | None],
) -> tuple[pl.Series, pl.DataFrame]:
    """For each of `rows`, the last screen that any part got to; and the shortlist."""
    last = pl.zeros(len(rows), dtype=pl.UInt32, eager=True)
    for position, masks in enumerate(_narrowed(rows, typical_rows, offered, screens)):
        if position < len(screens) and screens[position] and masks and len(rows):
            last.scatter((reduce(or_, masks.values()) != 0).arg_true(), position)
    return last, _entries(rows, masks)
