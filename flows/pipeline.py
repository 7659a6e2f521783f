"""The order of an audit's steps. The direct run and the Prefect flow both go through it."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from pathlib import Path

from flows.catalog.load import load_catalog
from flows.ingest.export import ReadOptions
from flows.ingest.read import read_exports
from flows.ingest.validate import validate_axes
from flows.judging import PARTITION_AXES, Preferences, as_table, judge_partition
from flows.reports import REPORTS, write_reports
from flows.steps import Steps
from flows.store.draft import new_draft
from flows.store.run import Run
from schemas.results import VERDICTS


@dataclass(frozen=True)
class AuditRequest:
    inputs: tuple[Path, ...]
    output: Path = Path("output")
    catalogs: tuple[Path, ...] = ()
    reports: tuple[str, ...] = tuple(REPORTS)
    reading: ReadOptions = field(default_factory=ReadOptions)
    preferences: Preferences = field(default_factory=Preferences)


def run_audit(request: AuditRequest, step: Steps) -> Run:
    step.progress("Reading", 0)
    catalog = step(load_catalog)(request.catalogs, request.reading)
    preferences = request.preferences.spelt_as_in(catalog)
    export = step(read_exports)(request.inputs, request.reading)
    export = step(validate_axes)(export, preferences.language)

    with new_draft(request.output) as draft:
        draft.append({"input_issues": as_table("input_issues", export.issues, draft.run_id)})
        partitions = list(export.axes.iter_slices(PARTITION_AXES))
        counts = Counter(dict.fromkeys(VERDICTS, 0))
        judged = step.map(judge_partition, partitions, catalog, preferences, draft.run_id)
        for done, (axes, tables) in enumerate(zip(partitions, judged, strict=True), start=1):
            counts.update(dict(tables["results"]["verdict"].value_counts().rows()))
            draft.append({**tables, "axes": axes})
            step.progress("Sizing", done / len(partitions))
        draft.append(
            {
                "catalog_parts": catalog.parts,
                "catalog_grip": catalog.grip,
                "catalog_sources": catalog.sources,
            }
        )
        run = step(draft.seal)(
            kind="audit",
            counts=counts,
            language=preferences.language,
            preferences=asdict(preferences),
            catalog_digest=catalog.digest,
            catalog_warnings=getattr(catalog, "warnings", ()),
            readings=[asdict(reading) for reading in export.readings],
        )
        step.progress("Writing reports", 1)
        step(write_reports)(run, request.reports)
        return step(draft.publish)()
