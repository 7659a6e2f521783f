"""What an audit or a re-check came to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from flows.store import untold
from flows.store.damage import naming_damage
from flows.store.findings.alarms import Alarms, alarms_of
from flows.store.findings.read import count_findings
from flows.store.fleet import Subfleet, fleet, subfleets_of
from flows.store.stored_run import Run, stored_runs
from schemas.findings import FINDING_ALARMS
from schemas.results import VERDICTS

_LOSSES = {"not_mended": "gone but not mended", "axes_lost": "plants or lists that lost axes"}


@dataclass(frozen=True)
class Outcome:
    """What the flows return. Public."""

    run_id: str
    """The audit's run; after a re-check, the fleet's latest."""
    run_dir: Path
    counts: dict[str, int]
    """The axes of each verdict: in the audit's run; after a re-check, in the whole fleet."""
    regressions: int
    """The axes that got worse in this call."""
    added_run_ids: tuple[str, ...]
    """Empty after a re-check that found nothing changed."""
    new_findings: int = 0
    """The findings that are told for the first time, or again. `alarms` says why."""
    open_findings: int = 0
    """The findings that are not accepted, of the same axes as `counts`."""
    accepted_findings: int = 0
    accepted_counts: dict[str, int] = field(default_factory=dict)
    """The part of `counts` whose findings are all accepted."""
    accepted_regressions: int = 0
    """The same part of `regressions`."""
    alarms: dict[str, int] = field(default_factory=dict)
    """How often `--fail-on new` is met in each of its ways. It is empty on a quiet night."""
    alarm_run_ids: tuple[str, ...] = ()
    """The runs whose alarms those are: the added ones, and those that no nightly call has told."""


def audited(run: Run) -> Outcome:
    return _outcome(subfleets_of([run]), [run], [Alarms(run)], [run.run_id])


def rechecked(output: Path, added: Sequence[Run]) -> Outcome:
    runs, waiting = stored_runs(output), untold.run_ids(output)
    run_ids = [run.run_id for run in runs if run in added or run.run_id in waiting]
    with naming_damage(output):
        return _outcome(fleet(output), added, alarms_of(runs, run_ids), run_ids)


def earlier_alarms(outcome: Outcome) -> list[Alarms]:
    """The alarms that a re-check tells of runs that it did not add itself."""
    run_ids = set(outcome.alarm_run_ids) - set(outcome.added_run_ids)
    runs = stored_runs(outcome.run_dir.parents[1]) if run_ids else []
    return [alarms for alarms in alarms_of(runs, run_ids) if alarms.counts]


def in_words(counts: dict[str, int]) -> str:
    return ", ".join(f"{number:,} {verdict}" for verdict, number in counts.items() if number)


def findings_in_words(outcome: Outcome) -> str:
    lost = (
        f", {words}: {outcome.alarms[k]:,}" for k, words in _LOSSES.items() if k in outcome.alarms
    )
    return (
        f"{outcome.open_findings:,} open ({outcome.new_findings:,} new), "
        f"{outcome.accepted_findings:,} accepted{''.join(lost)}"
    )


def _outcome(
    subfleets: Sequence[Subfleet],
    added: Sequence[Run],
    alarms: Sequence[Alarms],
    run_ids: Sequence[str],
) -> Outcome:
    counts, accepted_counts = Counter(dict.fromkeys(VERDICTS, 0)), Counter[str]()
    for subfleet in subfleets:
        is_whole_run = subfleet.is_whole_audit and len(subfleet.run.audits) == 1
        counts.update(subfleet.run.manifest["counts"] if is_whole_run else _verdicts(subfleet))
        if subfleet.run.manifest.get("accepted_findings"):
            accepted_counts.update(_verdicts(subfleet, is_accepted=True))
    latest, findings = subfleets[-1].run, count_findings(subfleets)
    kinds = sum((Counter(each.counts) for each in alarms), Counter[str]())
    return Outcome(
        run_id=latest.run_id,
        run_dir=latest.path.resolve(),
        counts=dict(counts),
        regressions=sum(run.manifest["regressions"] for run in added),
        added_run_ids=tuple(run.run_id for run in added),
        new_findings=sum(kinds[kind] for kind in FINDING_ALARMS),
        open_findings=findings.open,
        accepted_findings=findings.accepted,
        accepted_counts=dict(accepted_counts),
        accepted_regressions=sum(map(_accepted_regressions, added)),
        alarms=dict(kinds),
        alarm_run_ids=tuple(run_ids),
    )


def _verdicts(subfleet: Subfleet, **cells: bool) -> dict[str, int]:
    rows = subfleet.scan("results").filter(True, **cells)
    return dict(rows.group_by("verdict").len().collect().rows())


def _accepted_regressions(run: Run) -> int:
    if not (run.manifest["regressions"] and run.manifest["accepted_findings"]):
        return 0
    accepted = run.scan("results").filter("is_accepted")
    both = run.scan("changes").filter("is_regression").join(accepted, on="axis_index", how="semi")
    return int(both.select(pl.len()).collect().item())
