"""Which parts are worth trying on which axes, without looking at each pair.

An entry of the shortlist is an axis `row`, a `block`, and the `mask` of its parts that meet all
screens; see `part_blocks.py`.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import polars as pl

from sizing.engine.terms import inputs_of
from sizing.model.evaluator import Evaluator
from sizing.selection.part_blocks import PartBlocks
from sizing.selection.screen_index import NOTHING, Reading, ScreenIndex, index_screens
from sizing.selection.screens import Screen

Masks = dict[int, pl.Series]

_MANY_ROWS = 20_000


class AppliedScreen(NamedTuple):
    """One screen, and how a search applies it."""

    screen: Screen
    reading: Reading
    on_typical: bool = False
    """Whether it reads the axis's copy with typical values."""
    usable_share: pl.Expr | None = None

    @property
    def need(self) -> pl.Expr:
        need = self.screen.need.high if self.reading == "strict" else self.screen.need.low
        return need if self.usable_share is None else need / self.usable_share

    @property
    def exemption(self) -> "AppliedScreen | None":
        unless = self.screen.unless
        return AppliedScreen(unless, self.reading, self.on_typical) if unless else None


class Shortlister:
    """Applies screens to the axes of an evaluator, each of which has a `typical_row`."""

    def __init__(self, evaluator: Evaluator, offered: PartBlocks) -> None:
        self._evaluator, self._offered = evaluator, offered
        self._indexes: dict[Screen, ScreenIndex] = {}

    def shortlist(self, rows: pl.Series, screens: Sequence[AppliedScreen]) -> pl.DataFrame:
        """The entries of `rows`, block by block."""
        kinds = [rows]
        if len(rows) > _MANY_ROWS:
            # General axes and the others have few parts in common, so each kind drops many blocks.
            is_general = self._evaluator.columns(["is_general"]).to_series()[rows]
            kinds = [rows.filter(is_general), rows.filter(~is_general)]
        return pl.concat(
            _entries(some, list(self._narrowed(some, screens))[-1][1]) for some in kinds
        )

    def last_screen_met(
        self, rows: pl.Series, screens: Sequence[AppliedScreen]
    ) -> tuple[pl.Series, pl.DataFrame]:
        """For each of `rows`, the last screen that any part got to; and the shortlist."""
        last = pl.zeros(len(rows), dtype=pl.UInt32, eager=True)
        for position, masks in self._narrowed(rows, screens):
            if position is not None:
                last.scatter((reduce(or_, masks.values()) != 0).arg_true(), position)
        return last, _entries(rows, masks)

    def _narrowed(
        self, rows: pl.Series, screens: Sequence[AppliedScreen]
    ) -> Iterator[tuple[int | None, Masks]]:
        """Before each screen, and after the last: each row's mask in each block that is left."""
        whole = self._offered.blocks["mask"]
        masks = {block: whole.new_from_index(block, len(rows)) for block in range(len(whole))}
        asked = {False: rows, True: self._evaluator.axes["typical_row"][rows]}
        needs = self._needs(asked, screens)

        def met(applied: AppliedScreen, blocks: Masks) -> Masks:
            index, cells = self._indexes[applied.screen], needs[applied.screen]
            return index.masks(asked[applied.on_typical], cells, applied.reading, blocks.keys())

        for position, applied in enumerate(screens):
            if not masks or applied.screen not in needs:
                continue
            yield position, masks
            found = met(applied, masks)
            if exemption := applied.exemption:
                found = {
                    block: found[block] | mask for block, mask in met(exemption, found).items()
                }
            for block, mask in found.items():
                masks[block] &= mask
                if not masks[block].max():
                    del masks[block]
        yield None, masks

    def _needs(
        self, asked: dict[bool, pl.Series], screens: Sequence[AppliedScreen]
    ) -> dict[Screen, pl.Series]:
        """What the rows need of each screen that they ask anything of. Those are then indexed."""
        exemptions = {e.screen: e for each in screens if (e := each.exemption)}
        every = [*screens, *exemptions.values()]
        found: dict[Screen, pl.Series] = {}
        for on_typical, rows in asked.items():
            some = [each for each in every if each.on_typical == on_typical]
            needs = {str(n): each.need for n, each in enumerate(some)}
            inputs = self._evaluator.columns(inputs_of(needs.values()))
            table = inputs[rows].with_columns(**needs) if needs else pl.DataFrame()
            found |= {
                each.screen: cells.fill_null(NOTHING) if cells.has_nulls() else cells
                for n, each in enumerate(some)
                if (cells := table[str(n)]).count()
            }
        new = [screen for screen in found if screen not in self._indexes]
        self._indexes |= index_screens(self._evaluator, self._offered, new)
        return found


def _entries(rows: pl.Series, masks: Masks) -> pl.DataFrame:
    every = pl.concat([pl.Series(dtype=pl.UInt64), *masks.values()], rechunk=True)
    places, height = (every != 0).arg_true(), max(len(rows), 1)
    return pl.DataFrame(
        {
            "row": rows[places % height],
            "block": pl.Series(list(masks), dtype=pl.UInt32)[places // height],
            "mask": every[places],
        }
    )
