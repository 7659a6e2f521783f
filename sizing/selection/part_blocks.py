"""The parts that may be offered, in blocks of up to 64 of one series, the smallest first.

A set of a block's parts is a *mask*: one 64-bit number, with a bit for each part.
"""

import polars as pl

BLOCK_SIZE = 64
_BITS = pl.Series([1 << bit for bit in range(BLOCK_SIZE)], dtype=pl.UInt64)


class PartBlocks:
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
