"""Plans a re-check: today's catalog for each subfleet, and whether anything has changed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from flows.catalog.catalog import Catalog
from flows.catalog.load import load_catalog
from flows.catalog.survey_answers import with_survey_answers
from flows.errors import AuditError
from flows.run.accepted.remembered import Accepted
from flows.run.preferences import Preferences
from flows.store.fleet import Subfleet, fleet
from flows.store.program import this_program
from flows.tables.records import ReadOptions


def plan_recheck(
    output: Path, folders: Sequence[Path], accepted: Mapping[str, Accepted]
) -> list[tuple[Catalog, list[Subfleet]]]:
    """The runs to make. All catalogs are read first, so a broken one stops everything."""
    load = cache(lambda these, *reading: load_catalog(these, ReadOptions(None, *reading)))
    plan: dict[str, tuple[Catalog, list[Subfleet]]] = {}
    for subfleet in fleet(output):
        audit = subfleet.audit
        catalog = load(
            tuple(folders) or audit.catalog_folders(output), audit.decimal, audit.encoding
        )
        catalog = with_survey_answers(catalog, audit.survey_answers, audit.preferences["language"])
        _hold_preferences(subfleet, catalog)
        first, subfleets = plan.get(catalog.digest, (catalog, []))
        warnings = (*first.warnings, *catalog.warnings)
        first = replace(first, warnings=tuple(dict.fromkeys(warnings)))
        plan[catalog.digest] = first, [*subfleets, subfleet]
    return [
        (catalog, subfleets)
        for digest, (catalog, subfleets) in plan.items()
        if any(
            subfleet.run.manifest["catalog_digest"] != digest
            or not _is_by_this_program(subfleet)
            or not accepted[subfleet.audit.run_id].is_as_in(subfleet.audit, output)
            for subfleet in subfleets
        )
    ]


def _hold_preferences(subfleet: Subfleet, catalog: Catalog) -> None:
    try:
        preferences_of(subfleet).spelt_as_in(catalog)
    except AuditError as error:
        raise AuditError(
            f"The audit {subfleet.audit.run_id} was run with {error} Name every catalog folder "
            "that it needs with --catalog, or audit its list again."
        ) from None


def preferences_of(subfleet: Subfleet) -> Preferences:
    stored = subfleet.audit.preferences
    names: dict[str, Any] = {name: tuple(stored[name]) for name in ("makers", "series")}
    return Preferences(**stored | names)


def _is_by_this_program(subfleet: Subfleet) -> bool:
    return this_program().items() <= subfleet.run.manifest.items()
