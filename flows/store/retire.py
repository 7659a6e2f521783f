"""Takes plants and lists out of the fleet, by a run that replaces them with nothing."""

from collections.abc import Callable, Sequence
from pathlib import Path

from rapidfuzz import process, utils

from flows.errors import AuditError
from flows.store import untold
from flows.store.disk import taking_turn, writing_to
from flows.store.draft import new_draft
from flows.store.duckdb_file import refresh_views_file
from flows.store.findings.read import FINDINGS
from flows.store.findings.record import record_trend
from flows.store.fleet import Subfleet, fleet
from flows.store.scope import Scope, file_name
from flows.store.stored_run import stored_runs
from schemas.column import polars_schema
from schemas.findings import FINDING_COLUMNS

_MOST_NAMED = 20
_NOTHING = {
    "kind": "retire",
    **dict.fromkeys(("regressions", "open_findings", "accepted_findings", "new_findings"), 0),
    "previous_run_ids": [],
    "audits": [],
}


def retire(output: Path, names: Sequence[str], on_wait: Callable[[], None]) -> dict[str, int]:
    """Retire all of `names` or none, and give the number of axes that each one had."""
    fleet(output)  # With nothing to retire, leave no folder and no lock behind.
    with writing_to(output), taking_turn(output, on_wait), new_draft(output) as draft:
        subfleets, runs = fleet(output), stored_runs(output)
        scopes = {name: _scope_of(name, subfleets, output) for name in names}
        retired = Scope.of_all(scopes.values())
        draft.write(FINDINGS, polars_schema(FINDING_COLUMNS.values()).to_frame())
        run = draft.seal(retired, runs[-1], _NOTHING | {"language": runs[-1].manifest["language"]})
        record_trend(draft, [*runs, run])
        axes = {name: _count_axes(subfleets, scope) for name, scope in scopes.items()}
        untold.clear(output, [draft.publish().run_id])  # It was meant, and so is no alarm.
        refresh_views_file(output)
    return axes


def _scope_of(name: str, subfleets: Sequence[Subfleet], output: Path) -> Scope:
    """The spelling must be exact, since `North` and `NORTH` may both be there."""
    held = Scope.of_all(subfleet.scope for subfleet in subfleets)
    if scope := held & Scope.named([name], ()) or held & Scope.named((), [file_name(name)]):
        return scope
    known = sorted(held.plants) + sorted(held.files)
    nearest = process.extract(name, known, processor=utils.default_process, limit=_MOST_NAMED)
    choices = ", ".join(f'"{each}"' for each, *_ in nearest)
    raise AuditError(
        f'{output}: the fleet has no plant "{name}", and no list of that name whose rows name no '
        f"plant. Choose from {choices}{', …' if len(known) > _MOST_NAMED else '.'}"
    )


def _count_axes(subfleets: Sequence[Subfleet], scope: Scope) -> int:
    parts = (Subfleet(s.run, s.audit, s.scope & scope) for s in subfleets if s.scope & scope)
    return sum(len(part.indices) for part in parts)
