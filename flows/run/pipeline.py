"""The order of the steps of an audit and a re-check.

read → validate → for each partition: join → size → reselect → store; then report and publish.
Plain runs and Prefect flows both go through here. `steps.py` says which function each step is.
"""

from dataclasses import asdict, replace

import polars as pl

from flows.lists.axis_list import Export
from flows.lists.joined.forgotten_files import forgotten_files
from flows.lists.joined.with_files import NO_FURTHER_LISTS
from flows.run.accepted import remembered
from flows.run.accepted.marking import Marker
from flows.run.accepted.ties import stored_ties
from flows.run.parameters import AuditRequest, RecheckRequest
from flows.run.partition import PARTITION_AXES, into_draft, judge_partitions
from flows.run.preferences import Preferences
from flows.run.publish import WAITING, Contents, publish, tidy
from flows.run.result_tables import as_table
from flows.run.steps import Steps
from flows.run.stored_axes import rejudge_shares
from flows.run.waiting_axes import waiting_partitions
from flows.store.audit_record import Audit, remember_folder
from flows.store.disk import taking_turn, writing_to
from flows.store.draft import new_draft
from flows.store.duckdb_file import begin_views_file
from flows.store.fleet import fleet, subfleets_of
from flows.store.list_files import remember_lists
from flows.store.scope import FILE_NAME, Scope
from flows.store.stored_run import Run, stored_runs
from schemas.axes import AXIS_COLUMNS, AXIS_KEY, ROW_COLUMNS


def run_audit(request: AuditRequest, steps: Steps) -> Run:
    steps.progress("Reading", 0)
    catalog = steps.read_catalog(request.catalogs, request.reading)
    preferences = request.preferences.spelt_as_in(catalog)
    with writing_to(request.output):
        before = subfleets_of(stored_runs(request.output))
    further, survey_records = NO_FURTHER_LISTS, dict[str, str]()
    if request.with_files:
        further = steps.read_further_lists(request.with_files, request.inputs, request.reading)
        further, survey_records = steps.read_survey_history(further, stored_runs(request.output))
        catalog = steps.read_survey_parts(catalog, further.survey_answers, preferences.language)
    survey_answers = further.survey_answers
    # A file of accepted findings may lie in an input folder too, and is no axis list either.
    apart = remembered.every_file(request.accepted, request.output, before)
    further = replace(further, files=[*further.files, *apart])
    file_names = [name for subfleet in before for name in subfleet.scope.files]
    export = steps.read_axes(request.inputs, request.reading, further, file_names)
    del further  # Its rows are in the export now, and may be millions.
    export = steps.validate_axes(export, preferences.language, catalog)

    with writing_to(request.output), new_draft(request.output) as draft:
        audit, scope = _audit(draft.run_id, request, preferences, export)
        # Not `before`: while the lists were read, another call may have replaced its runs.
        now = subfleets_of(stored_runs(request.output))
        earlier = [
            each for subfleet in now if subfleet.scope & scope for each in subfleet.audit.readings
        ]
        forgotten = forgotten_files(earlier, audit.readings, preferences.language)
        issues = pl.concat([forgotten, export.issues], how="diagonal_relaxed")
        audit = replace(audit, survey_answers=survey_answers, survey_records=survey_records)
        audit = replace(audit, issues=issues.height)
        accepted = remembered.for_audit(
            request.accepted, request.output, now, (audit, scope), export.axes
        )
        marker = Marker(stored_ties(now))
        views_file = None if now else begin_views_file(request.output, audit, export.axes)

        draft.append({"input_issues": as_table("input_issues", issues, draft.run_id)})
        partitions = waiting_partitions(export.axes, PARTITION_AXES, draft.path)
        del export  # Or all axes would stay in memory to the end.
        judge_partitions(
            partitions,
            catalog,
            preferences,
            draft.run_id,
            steps,
            marker=marker,
            entries=accepted.entries,
            store=into_draft(draft, audit.rows, steps),
        )

        contents = Contents("audit", catalog, [(accepted.noted_in(audit), scope)], marker)
        with taking_turn(request.output, lambda: steps.progress(WAITING, 1)):
            run = publish(draft, contents, request.reports, steps)
            tidy(request.output, request.keep, steps, views_file)
    return run


def run_recheck(request: RecheckRequest, steps: Steps) -> list[Run]:
    """Judge the fleet anew. There is a run for each catalog under which anything has changed."""
    output, runs = request.output, []
    fleet(output)  # With nothing to re-check, leave no folder and no lock behind.
    # The turn lasts throughout: an audit published meanwhile would be undone by older axes.
    with writing_to(output), taking_turn(output, lambda: steps.progress(WAITING, 0)):
        steps.progress("Reading", 0)
        accepted = remembered.for_recheck(request.accepted, output, fleet(output))
        for catalog, subfleets in steps.plan_recheck(output, request.catalogs, accepted):
            marker = Marker(stored_ties(fleet(output)))
            with new_draft(output) as draft:
                audits = rejudge_shares(draft, subfleets, catalog, accepted, marker, steps)
                contents = Contents("recheck", catalog, [(a, a.scope) for a in audits], marker)
                runs.append(publish(draft, contents, request.reports, steps))
        tidy(output, request.keep, steps)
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
        lists=remember_lists(request.inputs, export.readings, request.output),
    )
    # Every file's name is replaced, so that a row whose plant was filled in does not linger.
    return audit, Scope.named(audit.plants, places["source_file"])
