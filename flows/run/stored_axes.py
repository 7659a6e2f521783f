"""Fills a re-check's draft: every stored axis is judged again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace

import polars as pl

from flows.catalog.catalog import Catalog
from flows.reports.own_columns import plain_cells
from flows.run.accepted.marking import Marker
from flows.run.accepted.remembered import Accepted
from flows.run.partition import PARTITION_AXES, into_draft, judge_partitions
from flows.run.recheck_plan import preferences_of
from flows.run.steps import Steps
from flows.store.audit_record import Audit
from flows.store.draft import Draft
from flows.store.fleet import Subfleet
from flows.store.stored_run import with_schema
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from schemas.column import polars_schema
from schemas.results import RESULT_TABLES

_index = pl.col("axis_index")


def rejudge_shares(
    draft: Draft,
    subfleets: Sequence[Subfleet],
    catalog: Catalog,
    accepted: Mapping[str, Accepted],
    marker: Marker,
    steps: Steps,
) -> list[Audit]:
    """Append the tables of each subfleet in turn, and say where each one's rows now stand."""
    own, audits = _own_columns(subfleets), []
    store = into_draft(draft, sum(len(subfleet.indices) for subfleet in subfleets), steps)
    for subfleet in subfleets:
        indices = subfleet.indices
        preferences = preferences_of(subfleet).spelt_as_in(catalog)
        audit, issues = _what_remains(subfleet, draft, len(indices))
        its_accepted = accepted[audit.run_id]
        audit = its_accepted.noted_in(audit)
        columns = {own[name][0]: str(own[name][1]) for name in audit.own_columns}
        audits.append(replace(audit, preferences=asdict(preferences), own_columns=columns))
        renumber = _renumbering(indices, audit.first_index, draft.run_id)
        draft.append({"input_issues": renumber(issues)})

        partitions = (
            renumber(_widened(subfleet.axes(some.to_series()).collect(), own))
            for some in indices.to_frame().iter_slices(PARTITION_AXES)
        )
        judge_partitions(
            partitions,
            catalog,
            preferences,
            draft.run_id,
            steps,
            marker=marker,
            entries=its_accepted.entries,
            store=store,
        )
    return audits


def _what_remains(subfleet: Subfleet, draft: Draft, rows: int) -> tuple[Audit, pl.DataFrame]:
    """The subfleet's audit record and the issues from its reading, less the replaced plants."""
    audit, readings = subfleet.audit, subfleet.audit.readings
    issues = subfleet.run.scan("input_issues").slice(audit.first_issue, audit.issues)
    if not subfleet.is_whole_audit:
        issues = issues.filter(subfleet.holds_issue)
        readings = [each for each in readings if each["source_file"] in subfleet.source_files]
    found = with_schema(issues, polars_schema(RESULT_TABLES["input_issues"].values())).collect()
    remains = replace(
        audit,
        plants=sorted(subfleet.scope.plants),
        files=sorted(subfleet.scope.files),
        first_index=draft.heights["results"],
        rows=rows,
        first_issue=draft.heights["input_issues"],
        issues=found.height,
        readings=readings,
    )
    return remains, found


def _renumbering(
    indices: pl.Series, first_index: int, run_id: str
) -> Callable[[pl.DataFrame], pl.DataFrame]:
    """The axes keep their order in the new run, without the gaps that replaced plants leave."""
    position = _index - indices[0]
    if indices[-1] - indices[0] >= len(indices):
        position = pl.when(_index.is_not_null()).then(pl.lit(indices).search_sorted(_index))

    def renumber(rows: pl.DataFrame) -> pl.DataFrame:
        rows = rows.with_columns(axis_index=position.cast(pl.Int64) + first_index)
        return rows.with_columns(run_id=pl.lit(run_id)) if "run_id" in rows else rows

    return renumber


def _own_columns(subfleets: Sequence[Subfleet]) -> dict[str, tuple[str, pl.DataType]]:
    """For each own column of any subfleet, its name and type in the one table that takes them all.

    Names that differ only in case are one, as they are in SQL. A column of two types becomes text.
    """
    merged: dict[str, tuple[str, pl.DataType]] = {}
    for subfleet in subfleets:
        stored = subfleet.run.scan("results").collect_schema()
        for name in subfleet.audit.own_columns:
            first, dtype = merged.get(name.casefold(), (name, stored[name]))
            merged[name.casefold()] = first, dtype if dtype == stored[name] else pl.String()
    return {
        name: merged[name.casefold()]
        for subfleet in subfleets
        for name in subfleet.audit.own_columns
    }


def _widened(axes: pl.DataFrame, own: Mapping[str, tuple[str, pl.DataType]]) -> pl.DataFrame:
    schema = pl.Schema(polars_schema((ROW_COLUMNS | AXIS_COLUMNS).values()) | dict(own.values()))
    named = axes.lazy().with_columns(
        plain_cells(pl.col(name), dtype).cast(pl.String)
        for name, dtype in axes.schema.items()
        if name in own and dtype != own[name][1]
    )
    named = named.rename({name: own[name][0] for name in axes.columns if name in own})
    return with_schema(named, schema).collect()
