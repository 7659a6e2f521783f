"""The last steps of an audit and of a re-check. The caller has its turn on the output folder."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Literal

from flows.catalog.catalog import Catalog
from flows.run.accepted.marking import Marker
from flows.run.accepted.remembered import FIRST_COUPLINGS
from flows.run.result_tables import as_table
from flows.run.steps import Steps
from flows.store.audit_record import Audit
from flows.store.draft import Draft
from flows.store.duckdb_file import Made
from flows.store.findings.record import record_trend
from flows.store.fleet import Subfleet, subfleets_of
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
    catalog, audits = contents.catalog, [audit for audit, _ in contents.audits]
    draft.write_catalog(catalog)
    marker = contents.marker
    if (warnings := marker.warnings) is not None:
        draft.append({"input_issues": as_table("input_issues", warnings, draft.run_id)})
    if marker.first_couplings is not None:
        draft.write(FIRST_COUPLINGS, marker.first_couplings)
    draft.close()

    runs, unsealed = stored_runs(draft.output), Run(draft.path)
    fleet, pairs, replaces = subfleets_of(runs), [], Scope()
    for audit, scope in contents.audits:
        replaces |= scope
        pairs += [
            (replace(subfleet, scope=common), Subfleet(unsealed, audit, common))
            for subfleet in fleet
            if (common := subfleet.scope & scope)
        ]
    changes = steps.find_changes(draft.run_id, pairs)
    draft.write("changes", changes)
    finding_counts = steps.record_findings(draft, pairs, marker.acceptances)

    details = {
        "kind": contents.kind,
        "regressions": changes["is_regression"].sum(),
        **finding_counts,
        "previous_run_ids": list(dict.fromkeys(old.run.run_id for old, _ in pairs)),
        "rules_changed": rules_changed_notice(
            (old.run.manifest for old, _ in pairs), audits[-1].preferences["language"]
        ),
        "language": audits[-1].preferences["language"],
        "preferences": audits[-1].preferences,
        "catalog_digest": catalog.digest,
        "catalog_warnings": catalog.warnings,
        "catalog_readings": [asdict(reading) for reading in catalog.readings],
        "readings": [reading for audit in audits for reading in audit.readings],
        "audits": [asdict(audit) for audit in audits],
    }
    run = steps.store_manifest(draft, replaces, runs[-1] if runs else None, details)
    record_trend(draft, [*runs, run])
    steps.progress("Writing reports", 1)
    steps.write_reports(run, reports)
    run = steps.publish_run(draft)
    steps.published(run)
    return run


def tidy(
    output: Path, keep: int | None, steps: Steps, views_file: Future[Made] | None = None
) -> None:
    if keep is not None:
        steps.prune_runs(output, keep)
    steps.refresh_views(output, views_file)
