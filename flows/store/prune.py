"""Removes old runs, for `--keep N`."""

import shutil
from contextlib import suppress
from pathlib import Path

from flows.store import untold
from flows.store.draft import DRAFTS
from flows.store.fleet import Subfleet, subfleets_of
from flows.store.stored_run import Run, stored_runs


def prune_runs(output: Path, keep: int) -> None:
    """Remove the runs before the last `keep`, but none without which the fleet would differ.

    A run stays if it holds axes of the fleet, or if older axes would return without it.
    The same holds for the fleet as it was last told, against which new findings are measured.
    """
    runs = stored_runs(output)
    waiting = untold.run_ids(output)

    def fleets(runs: list[Run]) -> tuple[list[Subfleet], list[Subfleet]]:
        return subfleets_of(runs), subfleets_of([r for r in runs if r.run_id not in waiting])

    needed = fleets(runs)
    for run in runs[: max(len(runs) - keep, 0)]:
        others = [other for other in runs if other is not run]
        if fleets(others) == needed:
            # Windows refuses while a file is open. The next prune will try again.
            with suppress(OSError):
                (output / DRAFTS).mkdir(exist_ok=True)  # A copy may lack hidden folders.
                # First out of view, so that nobody sees half a run.
                shutil.rmtree(run.path.rename(output / DRAFTS / run.run_id), ignore_errors=True)
                runs = others
    untold.clear(output, waiting - {run.run_id for run in runs})
