"""The alarms of stored runs: their new findings and their losses."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import polars as pl

from flows.store.findings.read import findings, losses
from flows.store.scope import Scope
from flows.store.stored_run import Run
from schemas.findings import FINDING_ALARMS, LOSS_ALARMS


@dataclass(frozen=True)
class Alarms:
    """Those of one run, less those about plants that later runs have replaced."""

    run: Run
    replaced: Scope = Scope()  # noqa: RUF009 - it is frozen

    @property
    def findings(self) -> pl.LazyFrame:
        new = self._current(findings(self.run).filter("is_new"))
        older = pl.when(pl.col("lapse").is_null()).then(pl.lit("appeared")).fill_null("lapsed")
        return new.with_columns(pl.col("alarm").fill_null(older))

    @property
    def losses(self) -> pl.LazyFrame:
        return self._current(losses(self.run))

    @property
    def counts(self) -> dict[str, int]:
        if not self.replaced and "alarms" in self.run.manifest:
            return dict(self.run.manifest["alarms"])
        return count_alarms(self.findings, self.losses)

    def _current(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        return rows.filter(~self.replaced.holds_row.fill_null(False)) if self.replaced else rows


def alarms_of(runs: Sequence[Run], run_ids: Collection[str]) -> list[Alarms]:
    """The alarms of those among `runs` that have these ids, the oldest first.

    A later run has measured its plants against what was told, so it has their alarms in its place.
    """
    found, replaced = [], Scope()
    for run in reversed(runs):
        if run.run_id in run_ids and run.replaces - replaced:
            found.append(Alarms(run, replaced))
        replaced |= run.replaces
    return found[::-1]


def count_alarms(*tables: pl.LazyFrame) -> dict[str, int]:
    """How many alarms there are of each kind that occurs."""
    kinds = pl.concat(rows.select("alarm") for rows in tables)
    counts = dict(kinds.group_by("alarm").len().collect().rows())
    return {kind: counts[kind] for kind in (*FINDING_ALARMS, *LOSS_ALARMS) if kind in counts}
