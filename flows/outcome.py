"""What an audit or a re-check came to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flows.store.fleet import fleet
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


def audited(run: Run) -> Outcome:
    return _outcome(run, run.manifest["counts"], [run])


def rechecked(output: Path, added: Sequence[Run]) -> Outcome:
    shares = fleet(output)
    counts = Counter(dict.fromkeys(VERDICTS, 0))
    for share in shares:
        counts.update(dict(share.scan("results").group_by("verdict").len().collect().rows()))
    return _outcome(shares[-1].run, counts, added)


def in_words(counts: dict[str, int]) -> str:
    return ", ".join(f"{number:,} {verdict}" for verdict, number in counts.items() if number)


def _outcome(latest: Run, counts: dict[str, int], added: Sequence[Run]) -> Outcome:
    return Outcome(
        run_id=latest.run_id,
        run_dir=latest.path.resolve(),
        counts=dict(counts),
        regressions=sum(run.manifest["regressions"] for run in added),
        added_run_ids=tuple(run.run_id for run in added),
    )
