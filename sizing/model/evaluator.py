"""Where axes meet parts: works out any term for any pairs of them."""

from __future__ import annotations

from collections.abc import Iterable

import polars as pl

from sizing.engine.terms import (
    TERMS,
    VariesWith,
    inputs_of,
    upstream,
    varies_with,
    with_all_terms,
    with_terms,
)
from sizing.model.grip_table import FITS, grip_by_fit
from sizing.model.sides import SIDES

# Bounds the memory of one evaluation, however many pairs are asked for.
BATCH_PAIRS = 50_000
# So few pairs are quicker to evaluate than to thin out.
_FEW_PAIRS = 20_000


def pairs_of(rows: pl.Series, pairs: pl.DataFrame) -> pl.DataFrame:
    """The `pairs` of `rows`, each with the position of its row among them."""
    places = rows.to_frame("original").with_row_index("row")
    joined = places.join(pairs, left_on="original", right_on="row", maintain_order="left_right")
    return joined.drop("original")


def first_alike(frame: pl.DataFrame) -> pl.Series:
    """For each row, the first that has the same cells."""
    rows = frame.with_row_index("#")
    return rows.select(pl.col("#").first().over(frame.columns)).to_series()


class Assemblies:
    """The catalog as *assemblies*: a part for each side.

    Assembly n is part n on both sides. After those come the `mixed` pairs of different hubs, each
    with every spider that it can take. Parts are known by their row in `parts`.
    """

    def __init__(self, parts: pl.DataFrame, neighbours: pl.DataFrame, mixed: pl.DataFrame) -> None:
        self.parts = parts
        self.shaft_bins_mm = neighbours["shaft_bin_mm"].unique(maintain_order=True).fill_null(0)
        self.grip = grip_by_fit(neighbours)

        plain = pl.int_range(parts.height, dtype=pl.UInt32, eager=True)
        sides = pl.concat(
            [pl.DataFrame({"drive_part": plain, "load_part": plain}), self._siblings(mixed)]
        )
        self.sides = sides.with_row_index("assembly")
        self.table = pl.concat(
            [parts[sides[f"{s.name}_part"]].rename(f"{s.name}_part.{{}}".format) for s in SIDES],
            how="horizontal",
        ).rechunk()
        # Parts that need the same checks stand together in this order. Keyed hubs need no grip.
        self.method_ranks = self.table.select(
            pl.struct("drive_part.hub_connection", "drive_part.method").rank("dense")
        ).to_series()

    def _siblings(self, mixed: pl.DataFrame) -> pl.DataFrame:
        if mixed.is_empty():
            return mixed.select("drive_part", "load_part")
        names = self.parts.select("series", "size", "variant", "hub").with_row_index("drive_part")
        hubs = names[mixed["drive_part"]].select(
            "series", "size", "hub", load_hub=names["hub"][mixed["load_part"]]
        )
        others = names.rename({"drive_part": "load_part", "hub": "load_hub"})
        return (
            hubs.unique()
            .join(names, on=["series", "size", "hub"], nulls_equal=True)
            .join(others, on=["series", "size", "variant", "load_hub"], nulls_equal=True)
            .select("drive_part", "load_part")
            .sort(pl.all())
        )

    def columns(self, names: Iterable[str]) -> pl.DataFrame:
        names = sorted(names)
        self.table = with_all_terms(self.table, names)
        return self.table[names] if names else pl.DataFrame()

    def grip_offset(self, shaft_bin_mm: pl.Expr) -> pl.Expr:
        """Where the rows for this bin and the axis's fit start in `grip`."""
        shaft_bin = pl.lit(self.shaft_bins_mm).search_sorted(shaft_bin_mm.fill_null(0))
        fits = {fit: n for n, fit in enumerate(FITS) if fit}
        fit = pl.col("shaft_fit").replace_strict(fits, default=0, return_dtype=pl.UInt32)
        return (fit * len(self.shaft_bins_mm) + shaft_bin) * self.parts.height


class Evaluator:
    """Valid axes beside the assemblies. A *pair* is a `row` of the axes and an `assembly`.

    Terms of the axis alone, or of the part alone, are worked out once and kept.
    """

    def __init__(self, axes: pl.DataFrame, assemblies: Assemblies) -> None:
        self.assemblies = assemblies
        offsets = {f"{s.name}_grip_offset": assemblies.grip_offset(s.shaft_bin_mm) for s in SIDES}
        self.axes = axes.with_columns(**offsets).rechunk()
        self._groups: dict[frozenset[str], tuple[pl.Series, pl.Series]] = {}

    def without_terms(self, rows: pl.Series) -> pl.DataFrame:
        """Some axes, to be changed and given an evaluator of their own."""
        return self.axes[[name for name in self.axes.columns if name not in TERMS]][rows]

    def inputs(self, rows: pl.Series) -> pl.DataFrame:
        """The same with just the cells that terms read, for trials that need no sentence."""
        read = {"shaft_fit"}.union(*(term.inputs for term in TERMS.values())) - TERMS.keys()
        return self.axes[[name for name in self.axes.columns if name in read]][rows]

    def columns(self, names: Iterable[str]) -> pl.DataFrame:
        names = sorted(names)
        self.axes = with_all_terms(self.axes, names)
        return self.axes[names] if names else pl.DataFrame()

    def distinct(self, pairs: pl.DataFrame, names: Iterable[str]) -> pl.DataFrame:
        """A few pairs that give every value of the terms `names` on `pairs`. None may read grip."""
        if pairs.height < _FEW_PAIRS:
            return pairs
        if (key := frozenset(names)) not in self._groups:
            needed = upstream(key, within=VariesWith.PAIR)
            by_axis = self.columns(n for n in needed if varies_with(n) is VariesWith.AXIS)
            by_part = self.assemblies.columns(
                n for n in needed if varies_with(n) is VariesWith.PART
            )
            self._groups[key] = first_alike(by_axis), first_alike(by_part)
        rows, assemblies = self._groups[key]
        return pl.DataFrame(
            {"row": rows[pairs["row"]], "assembly": assemblies[pairs["assembly"]]}
        ).unique()

    def axis_inputs(self, exprs: Iterable[pl.Expr]) -> set[str]:
        """The axis columns and terms that `exprs` read for each pair."""
        needed = upstream(inputs_of(exprs), within=VariesWith.PAIR)
        offsets = {f"{name.partition('.')[0]}_offset" for name in needed if "_grip." in name}
        return {name for name in needed if varies_with(name) is VariesWith.AXIS} | (
            offsets & set(self.axes.columns)
        )

    def evaluate(
        self, pairs: pl.DataFrame, names: Iterable[str] = (), **exprs: pl.Expr
    ) -> pl.DataFrame:
        """`pairs` with the columns or terms `names` and the results of `exprs` beside them."""
        names = sorted(set(names).difference(pairs.columns))
        wanted = inputs_of(exprs.values()).union(names).difference(pairs.columns)
        needed = upstream(wanted, within=VariesWith.PAIR).difference(pairs.columns)
        by_axis = self.columns(n for n in needed if varies_with(n) is VariesWith.AXIS)
        by_part = self.assemblies.columns(n for n in needed if varies_with(n) is VariesWith.PART)
        grips = {name for name in needed if "_grip." in name}

        def evaluate_batch(batch: pl.DataFrame) -> pl.DataFrame:
            rows, numbers = batch["row"], batch["assembly"]
            pieces = [batch, *self._grips(rows, numbers, grips)]
            pieces += [t[i] for t, i in ((by_axis, rows), (by_part, numbers)) if t.width]
            plan = with_terms(pl.concat(pieces, how="horizontal"), needed)
            return plan.select(*pairs.columns, *names, **exprs).collect(engine="in-memory")

        starts = range(0, max(pairs.height, 1), BATCH_PAIRS)
        return pl.concat([evaluate_batch(pairs.slice(at, BATCH_PAIRS)) for at in starts])

    def _grips(self, rows: pl.Series, numbers: pl.Series, needed: set[str]) -> list[pl.DataFrame]:
        pieces = []
        for side in SIDES:
            prefix = f"{side.name}_grip."
            columns = [name.removeprefix(prefix) for name in needed if name.startswith(prefix)]
            if columns:
                at = self.axes[f"{side.name}_grip_offset"][rows]
                at += self.assemblies.sides[f"{side.name}_part"][numbers]
                pieces.append(self.assemblies.grip[columns][at].rename(f"{prefix}{{}}".format))
        return pieces
