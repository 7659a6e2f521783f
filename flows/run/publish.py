"""The last steps of an audit and of a re-check. The caller holds the output folder's lock."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal

from flows.catalog.catalog import Catalog
from flows.run.accepted.marking import Marker
from flows.run.accepted.ties import TIES
from flows.run.fleet_warnings import fleet_warnings
from flows.run.result_tables import as_table
from flows.run.steps import Steps
from flows.store import untold
from flows.store.audit_record import Audit
from flows.store.comparison import Comparison, comparisons
from flows.store.draft import Draft
from flows.store.duckdb_file import Made
from flows.store.findings.record import Baselines, record_trend
from flows.store.fleet import subfleets_of
from flows.store.list_files import left_behind
from flows.store.overlays import overlay_warnings
from flows.store.program import rules_changed_notice
from flows.store.scope import Scope
from flows.store.stored_run import Run, stored_runs

WAITING = "Waiting for another run"


@dataclass(frozen=True)
class Contents:
    """What a draft's tables were made from."""

    kind: Literal["audit", "recheck"]
    catalog: Catalog
    audits: Sequence[tuple[Audit, Scope]]
    """Each with what it replaces in the fleet."""
    marker: Marker


def publish(draft: Draft, contents: Contents, reports: Sequence[str], steps: Steps) -> Run:
    """Compare with the fleet, write the reports, and publish."""
    runs, marker = stored_runs(draft.output), contents.marker
    draft.write_catalog(contents.catalog)
    if (warnings := marker.warnings) is not None:
        draft.append({"input_issues": as_table("input_issues", warnings, draft.run_id)})
    draft.close("results", "checks", "as_read")
    baselines = _baselines(draft, contents, runs)
    if contents.kind == "audit":
        warnings = fleet_warnings(draft, *contents.audits[0], runs)
        draft.append({"input_issues": as_table("input_issues", warnings, draft.run_id)})
    draft.close()

    changes = steps.find_changes(draft.run_id, baselines.previous)
    draft.write("changes", changes)
    recorded = steps.record_findings(draft, baselines, marker.acceptances)
    if (ties := marker.ties_after(recorded.closed)) is not None:
        draft.write(TIES, ties)

    details = _details(contents, baselines.previous) | recorded.counts
    details["regressions"] = changes["is_regression"].sum()
    replaces = Scope.of_all(scope for _, scope in contents.audits)
    run = steps.store_manifest(draft, replaces, runs[-1] if runs else None, details)
    record_trend(draft, [*runs, run])
    steps.progress("Writing reports", 1)
    steps.write_reports(run, reports)
    run = steps.publish_run(draft)
    steps.published(run)
    return run


def _baselines(draft: Draft, contents: Contents, runs: Sequence[Run]) -> Baselines:
    overlays = [asdict(reading) for reading in contents.catalog.readings]
    waiting = untold.run_ids(draft.output)
    fleet, told = (
        subfleets_of(some) for some in (runs, [r for r in runs if r.run_id not in waiting])
    )
    previous = comparisons(fleet, Run(draft.path), contents.audits, overlays)
    # A comparison is worked out once, also where it serves both ends.
    with_told = [
        next((same for same in previous if (same.old, same.new) == (each.old, each.new)), each)
        for each in comparisons(told, Run(draft.path), contents.audits, overlays)
    ]
    if contents.kind != "audit":
        return Baselines(previous, with_told)
    audit, scope = contents.audits[0]
    together = [subfleet for subfleet in told if subfleet.scope & scope]
    return Baselines(previous, with_told, left_behind(together, audit, scope, draft.output))


def _details(contents: Contents, previous: Sequence[Comparison]) -> dict[str, Any]:
    """What the manifest says of the run's inputs."""
    catalog, audits = contents.catalog, [audit for audit, _ in contents.audits]
    language = audits[-1].preferences["language"]
    before = {each.old.run.run_id: each.old.run.manifest for each in previous}
    overlays = [asdict(reading) for reading in catalog.readings]
    shrunk = (
        warning
        for readings in [manifest["catalog_readings"] for manifest in before.values()] or [[]]
        for warning in overlay_warnings(readings, overlays, language)
    )
    return {
        "kind": contents.kind,
        "previous_run_ids": list(before),
        "rules_changed": rules_changed_notice(before.values(), language),
        "language": language,
        "preferences": audits[-1].preferences,
        "catalog_digest": catalog.digest,
        "catalog_warnings": [*dict.fromkeys(shrunk), *catalog.warnings],
        "catalog_readings": overlays,
        "readings": [reading for audit in audits for reading in audit.readings],
        "audits": [asdict(audit) for audit in audits],
    }


def tidy(
    output: Path, keep: int | None, steps: Steps, views_file: Future[Made] | None = None
) -> None:
    if keep is not None:
        steps.prune_runs(output, keep)
    steps.refresh_views(output, views_file)
