"""An earlier state of some plants, set against the run that replaces it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import polars as pl

from flows.store.audit_record import Audit
from flows.store.fleet import Subfleet, index_among
from flows.store.overlays import lost_overlay_files
from flows.store.pairing import paired_axes
from flows.store.program import version_change
from flows.store.scope import Scope
from flows.store.stored_run import Run, with_schema
from schemas.column import polars_schema
from schemas.results import RESULT_COLUMNS

_RESULTS = polars_schema(RESULT_COLUMNS.values())
# If one axis in so many is wanted, reading all of them is quicker than picking them out.
_DENSE = 4


@dataclass(frozen=True, eq=False)
class Comparison:
    """Both subfleets have the same scope."""

    old: Subfleet
    new: Subfleet
    overlays: Sequence[Mapping[str, Any]] = ()
    """The readings of the new run's catalog files, since it has no manifest yet."""

    @cached_property
    def axes(self) -> pl.DataFrame:
        """`old_index`, `new_index` and `doubt` of each axis. See `paired_axes`."""
        return paired_axes(self.old, self.new)

    @property
    def sides(self) -> dict[str, Subfleet]:
        return {"old": self.old, "new": self.new}

    @property
    def is_same_audit(self) -> bool:
        """Whether the new run only judged the old run's cells again."""
        return self.old.audit.run_id == self.new.audit.run_id

    @property
    def has_other_rules(self) -> bool:
        return version_change(self.old.run.manifest) is not None

    @property
    def has_same_cells(self) -> bool:
        """Whether no cell can have been edited. What a new program reads otherwise is no edit."""
        has_same_files = self.old.audit.file_digests == self.new.audit.file_digests
        return self.is_same_audit or (self.has_other_rules and has_same_files)

    @property
    def has_same_overlays(self) -> bool:
        both = self.old.run.manifest["catalog_readings"], self.overlays
        was, now = ({reading["sha256"] for reading in readings} for readings in both)
        return was == now

    @property
    def has_lost_overlay(self) -> bool:
        return bool(lost_overlay_files(self.old.run.manifest["catalog_readings"], self.overlays))

    def with_results(self, rows: pl.DataFrame, names: Iterable[str]) -> pl.DataFrame:
        """`rows`, which have both indices, with these columns as `old_NAME` and `new_NAME`."""
        return self.with_values(rows, **{name: pl.col(name) for name in names})

    def with_values(self, rows: pl.DataFrame, **values: pl.Expr) -> pl.DataFrame:
        """The same for values that are worked out from the columns of `results`."""
        for age, side in self.sides.items():
            found = _values_at(side.run, rows[f"{age}_index"], values)
            rows = rows.hstack(found.rename(f"{age}_{{}}".format))
        return rows

    def with_cells(self, rows: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
        """The same for the cells as they were read, before the catalog filled any."""
        both = rows.lazy()
        for age, side in self.sides.items():
            cells = side.axes(rows[f"{age}_index"]).select(*names, index="axis_index")
            cells = cells.rename(f"{age}_{{}}".format)
            both = both.join(cells, f"{age}_index", "left", maintain_order="left")
        return both.collect()


def comparisons(
    fleet: Sequence[Subfleet],
    run: Run,
    audits: Sequence[tuple[Audit, Scope]],
    overlays: Sequence[Mapping[str, Any]],
) -> list[Comparison]:
    """One for each subfleet that an audit of `run` replaces, in whole or in part."""
    return [
        Comparison(replace(subfleet, scope=common), Subfleet(run, audit, common), overlays)
        for audit, scope in audits
        for subfleet in fleet
        if (common := subfleet.scope & scope)
    ]


def _values_at(run: Run, indices: pl.Series, values: Mapping[str, pl.Expr]) -> pl.DataFrame:
    """One row for each of `indices`, in their order. A null index gives an empty row."""
    results = with_schema(run.scan("results"), _RESULTS)
    first, last = (int(cast(int, end or 0)) for end in (indices.min(), indices.max()))
    if last - first < _DENSE * len(indices):  # An axis's index is its position in the table.
        found = results.slice(first, last - first + 1).select(**values).collect(engine="streaming")
        return found.select(pl.all().gather(indices - first))
    found = results.filter(index_among(indices)).select("axis_index", **values).collect()
    wanted = indices.to_frame("axis_index")
    return wanted.join(found, "axis_index", "left", maintain_order="left").drop("axis_index")
