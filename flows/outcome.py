"""What an audit or a re-check came to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from flows.store.findings.read import count_findings
from flows.store.fleet import Subfleet, fleet, subfleets_of
from flows.store.stored_run import Run
from schemas.results import VERDICTS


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
    """The findings that came in this call, or whose acceptance lapsed."""
    open_findings: int = 0
    """The findings that are not accepted, of the same axes as `counts`."""
    accepted_findings: int = 0
    accepted_counts: dict[str, int] = field(default_factory=dict)
    """The part of `counts` whose findings are all accepted."""
    accepted_regressions: int = 0
    """The same part of `regressions`."""


def audited(run: Run) -> Outcome:
    return _outcome(subfleets_of([run]), [run])


def rechecked(output: Path, added: Sequence[Run]) -> Outcome:
    return _outcome(fleet(output), added)


def in_words(counts: dict[str, int]) -> str:
    return ", ".join(f"{number:,} {verdict}" for verdict, number in counts.items() if number)


def findings_in_words(outcome: Outcome) -> str:
    return (
        f"{outcome.open_findings:,} open ({outcome.new_findings:,} new), "
        f"{outcome.accepted_findings:,} accepted"
    )


def _outcome(subfleets: Sequence[Subfleet], added: Sequence[Run]) -> Outcome:
    counts, accepted_counts = Counter(dict.fromkeys(VERDICTS, 0)), Counter[str]()
    for subfleet in subfleets:
        is_whole_run = subfleet.is_whole_audit and len(subfleet.run.audits) == 1
        counts.update(subfleet.run.manifest["counts"] if is_whole_run else _verdicts(subfleet))
        if subfleet.run.manifest.get("accepted_findings"):
            accepted_counts.update(_verdicts(subfleet, is_accepted=True))
    latest, findings = subfleets[-1].run, count_findings(subfleets)
    return Outcome(
        run_id=latest.run_id,
        run_dir=latest.path.resolve(),
        counts=dict(counts),
        regressions=sum(run.manifest["regressions"] for run in added),
        added_run_ids=tuple(run.run_id for run in added),
        new_findings=sum(run.manifest["new_findings"] for run in added),
        open_findings=findings.open,
        accepted_findings=findings.accepted,
        accepted_counts=dict(accepted_counts),
        accepted_regressions=sum(map(_accepted_regressions, added)),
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
