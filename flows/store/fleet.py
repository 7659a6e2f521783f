"""The fleet: the latest run of each plant, and of each file's name for rows with no plant."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import polars as pl

from flows.catalog import machine_values, motor_values
from flows.errors import AuditError
from flows.lists.machine_texts import machine_text
from flows.paths import why_missing
from flows.store.audit_record import Audit
from flows.store.scope import Scope
from flows.store.stored_run import Run, stored_runs, with_schema
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from schemas.column import polars_schema
from schemas.results import RESULT_COLUMNS
from sizing.model import typical_values

# `results` holds the validated axes too, but for these: it shows what filled their empty cells.
AS_READ = tuple(
    dict.fromkeys(
        (
            "axis_index",
            *motor_values.FILLED,
            *machine_values.FILLED,
            "motor_class",
            "machine_class",
            "machine_text",
            *typical_values.FILLED,
            *(name for name in ROW_COLUMNS if name not in RESULT_COLUMNS),
        )
    )
)

_index = pl.col("axis_index")


@dataclass(frozen=True)
class Subfleet:
    """The axes of a run that came from one audit, and that no later run has replaced."""

    run: Run
    audit: Audit
    scope: Scope

    @property
    def is_whole_audit(self) -> bool:
        return self.scope == self.audit.scope

    @property
    def results(self) -> pl.LazyFrame:
        """These axes' rows of `results`. This also works on a run that has no manifest yet."""
        start = self.audit.first_index
        rows = self.run.scan("results").slice(start, self.audit.rows)
        return rows.filter(self.scope.holds_row) if self.audit.scope - self.scope else rows

    def scan(self, table: str) -> pl.LazyFrame:
        """These axes' rows of `table`, and its rows about their files. Other tables are whole."""
        if table == "results":
            return self.results
        rows = self.run.scan(table)
        if self.is_whole_audit and len(self.run.audits) == 1:
            return rows
        if "axis_index" not in rows.collect_schema():
            return rows
        return rows.filter(
            self.holds_issue if table == "input_issues" else index_among(self.indices)
        )

    def axes(self, indices: pl.Series) -> pl.LazyFrame:
        """Some of the axes as they were validated, with the user's own columns."""
        results, as_read = (
            self.run.scan(table).filter(index_among(indices)) for table in ("results", "as_read")
        )
        results = results.drop(as_read.collect_schema().names(), strict=False)
        both = pl.concat([as_read, results], how="horizontal")
        if "machine_text" not in both.collect_schema():  # Versions 0.1 and 0.2 did not store it.
            described = machine_text(self.audit.readings, both.collect_schema())
            both = both.with_columns(machine_text=described)
        schema = polars_schema([*ROW_COLUMNS.values(), *AXIS_COLUMNS.values()])
        schema.update({name: both.collect_schema()[name] for name in self.audit.own_columns})
        return with_schema(both, schema)

    @cached_property
    def indices(self) -> pl.Series:
        return self.scan("results").select(_index).collect().to_series()

    @cached_property
    def source_files(self) -> list[str]:
        """The files of these axes, and those that were joined to them."""
        files = self.scan("results").select("source_file").unique().collect()
        joined = [r["source_file"] for r in self.audit.readings if r.get("role", "main") != "main"]
        return [*files.to_series(), *joined]

    @property
    def holds_issue(self) -> pl.Expr:
        is_about_file = _index.is_null() & pl.col("source_file").is_in(self.source_files)
        return index_among(self.indices) | is_about_file


def index_among(indices: pl.Series) -> pl.Expr:
    """Select the axes with these indices. The range test lets Parquet skip row groups."""
    indices = indices.drop_nulls().unique()
    if indices.is_empty():
        return pl.lit(False)
    first, last = indices.sort()[[0, -1]]
    is_within = _index.is_between(first, last)
    has_gaps = last - first >= len(indices)
    return is_within & _index.is_in(indices.implode()) if has_gaps else is_within


def fleet(output: Path) -> list[Subfleet]:
    """The fleet that is stored in `output`, the oldest run first. It must not be empty."""
    if subfleets := subfleets_of(runs_in(output)):
        return subfleets
    raise AuditError(
        f"{output}: every plant here is retired. Audit a list with `coupling-audit run`."
    )


def runs_in(output: Path) -> list[Run]:
    """The stored runs, the oldest first. It is an error if there are none."""
    if runs := stored_runs(output):
        return runs
    raise AuditError(
        f"{output}: there are no runs here. Audit a list with `coupling-audit run`, or name the "
        "folder that holds the runs with --output."
    ) from why_missing(output)


def subfleets_of(runs: Sequence[Run]) -> list[Subfleet]:
    """The fleet that `runs` make up. Give them in their order, the oldest first."""
    plants: set[str] = set()
    files: set[str] = set()
    subfleets = []
    for run in reversed(runs):
        for audit in reversed(run.audits):
            if scope := Scope.named(set(audit.plants) - plants, set(audit.files) - files):
                subfleets.append(Subfleet(run, audit, scope))
        plants |= run.replaces.plants
        files |= run.replaces.files
    return subfleets[::-1]
