"""The order of the steps of an audit and a re-check. Direct runs and Prefect flows both use it."""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import polars as pl

from flows.catalog.load import load_catalog
from flows.catalog.survey_answers import with_survey_answers
from flows.lists.axis_list import Export
from flows.lists.joined.forgotten_files import forgotten_files
from flows.lists.joined.with_files import NO_FURTHER_LISTS, read_with_files
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.reports import REPORTS
from flows.run.accepted import remembered
from flows.run.accepted.marking import Marker
from flows.run.partition import PARTITION_AXES, Preferences, as_table, judge_partition
from flows.run.publish import WAITING, Contents, publish, tidy
from flows.run.recheck_plan import plan_recheck
from flows.run.steps import Steps
from flows.run.stored_axes import rejudge_shares
from flows.run.waiting_axes import waiting_partitions
from flows.store.audit_record import Audit, remember_folder
from flows.store.disk import taking_turn, writing_to
from flows.store.draft import new_draft
from flows.store.duckdb_file import begin_views_file
from flows.store.fleet import fleet, subfleets_of
from flows.store.scope import FILE_NAME, Scope
from flows.store.stored_run import Run, stored_runs
from flows.tables.records import ReadOptions
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS


@dataclass(frozen=True)
class AuditRequest:
    inputs: tuple[Path, ...]
    output: Path = Path("output")
    catalogs: tuple[Path, ...] = ()
    reports: tuple[str, ...] = tuple(REPORTS)
    reading: ReadOptions = field(default_factory=ReadOptions)
    preferences: Preferences = field(default_factory=Preferences)
    keep: int | None = None
    """Prune all runs but the last so many, and those that the fleet needs."""
    with_files: tuple[Path, ...] = ()
    accepted: Path | None = None
    """If there is none, the plants keep the file that they had."""


@dataclass(frozen=True)
class RecheckRequest:
    output: Path = Path("output")
    catalogs: tuple[Path, ...] = ()
    """If there are none, each plant gets the folders of its own audit, read afresh."""
    reports: tuple[str, ...] = tuple(REPORTS)
    keep: int | None = None
    accepted: Path | None = None


def run_audit(request: AuditRequest, step: Steps) -> Run:
    step.progress("Reading", 0)
    catalog = step(load_catalog)(request.catalogs, request.reading)
    preferences = request.preferences.spelt_as_in(catalog)
    with writing_to(request.output):
        before = subfleets_of(stored_runs(request.output))
    further = NO_FURTHER_LISTS
    if request.with_files:
        further = step(read_with_files)(request.with_files, request.inputs, request.reading)
        catalog = step(with_survey_answers)(catalog, further.survey_answers, preferences.language)
    survey_answers = further.survey_answers
    # A file of accepted findings may lie in an input folder too, and is no axis list either.
    apart = remembered.every_file(request.accepted, request.output, before)
    further = replace(further, files=[*further.files, *apart])
    file_names = [name for subfleet in before for name in subfleet.scope.files]
    export = step(read_exports)(request.inputs, request.reading, further, file_names)
    del further  # Its rows are in the export now, and may be millions.
    export = step(validate_axes)(export, preferences.language, catalog)

    with writing_to(request.output), new_draft(request.output) as draft:
        audit, scope = _audit(draft.run_id, request, preferences, export)
        # Not `before`: while the lists were read, another call may have replaced its runs.
        now = subfleets_of(stored_runs(request.output))
        earlier = [
            each for subfleet in now if subfleet.scope & scope for each in subfleet.audit.readings
        ]
        forgotten = forgotten_files(earlier, audit.readings, preferences.language)
        issues = pl.concat([forgotten, export.issues], how="diagonal_relaxed")
        audit = replace(audit, survey_answers=survey_answers, issues=issues.height)
        accepted = remembered.for_audit(
            request.accepted, request.output, now, (audit, scope), export.axes
        )
        marker = Marker(remembered.first_couplings(now))
        views_file = None if now else begin_views_file(request.output, audit, export.axes)

        draft.append({"input_issues": as_table("input_issues", issues, draft.run_id)})
        partitions = waiting_partitions(export.axes, PARTITION_AXES, draft.path)
        del export  # Or all axes would stay in memory to the end.
        judged = step.map(judge_partition, partitions, catalog, preferences, draft.run_id)
        for tables in judged:
            marker.mark(tables, accepted.entries, preferences.language)
            draft.append(tables)
            tables.clear()  # Or they would stay in memory until the next partition is done.
            step.progress("Sizing", draft.heights["results"] / audit.rows)

        contents = Contents("audit", catalog, [(accepted.noted_in(audit), scope)], marker)
        with taking_turn(request.output, lambda: step.progress(WAITING, 1)):
            run = publish(draft, contents, request.reports, step)
            tidy(request.output, request.keep, step, views_file)
    return run


def run_recheck(request: RecheckRequest, step: Steps) -> list[Run]:
    """Judge the fleet anew. There is a run for each catalog under which anything has changed."""
    output, runs = request.output, []
    fleet(output)  # With nothing to re-check, leave no folder and no lock behind.
    # The turn lasts throughout: an audit published meanwhile would be undone by older axes.
    with writing_to(output), taking_turn(output, lambda: step.progress(WAITING, 0)):
        step.progress("Reading", 0)
        accepted = remembered.for_recheck(request.accepted, output, fleet(output))
        for catalog, subfleets in step(plan_recheck)(output, request.catalogs, accepted):
            marker = Marker(remembered.first_couplings(fleet(output)))
            with new_draft(output) as draft:
                audits = rejudge_shares(draft, subfleets, catalog, accepted, marker, step)
                contents = Contents("recheck", catalog, [(a, a.scope) for a in audits], marker)
                runs.append(publish(draft, contents, request.reports, step))
        tidy(output, request.keep, step)
    return runs


def _audit(
    run_id: str, request: AuditRequest, preferences: Preferences, export: Export
) -> tuple[Audit, Scope]:
    places = export.axes.lazy().select("plant", "source_file").unique().collect()
    places = places.with_columns(FILE_NAME)
    own_columns = export.axes.drop(*ROW_COLUMNS, *AXIS_COLUMNS).schema
    audit = Audit(
        run_id=run_id,
        plants=sorted(set(places["plant"].drop_nulls())),
        files=sorted(set(places.filter(pl.col("plant").is_null())["source_file"])),
        first_index=0,
        rows=export.axes.height,
        first_issue=0,
        issues=export.issues.height,
        own_columns={name: str(dtype) for name, dtype in own_columns.items()},
        preferences=asdict(preferences),
        catalogs=[remember_folder(folder, request.output) for folder in request.catalogs],
        decimal=request.reading.decimal,
        encoding=request.reading.encoding,
        readings=[asdict(reading) for reading in export.readings],
        key_headers={h: name for h, name in request.reading.headers.items() if name in AXIS_KEY},
    )
    # Every file's name is replaced, so that a row whose plant was filled in does not linger.
    return audit, Scope.named(audit.plants, places["source_file"])
