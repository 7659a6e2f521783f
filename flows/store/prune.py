"""Removes old runs, for `--keep N`."""

import shutil
from contextlib import suppress
from pathlib import Path

from flows.store.draft import DRAFTS
from flows.store.fleet import subfleets_of
from flows.store.stored_run import stored_runs


def prune_runs(output: Path, keep: int) -> None:
    """Remove the runs before the last `keep`, but none without which the fleet would differ.

    A run stays if it holds axes of the fleet, or if older axes would return without it.
    """
    runs = stored_runs(output)
    fleet = subfleets_of(runs)
    for run in runs[: max(len(runs) - keep, 0)]:
        others = [other for other in runs if other is not run]
        if subfleets_of(others) == fleet:
            # Windows refuses while a file is open. The next prune will try again.
            with suppress(OSError):
                (output / DRAFTS).mkdir(exist_ok=True)  # A copy may lack hidden folders.
                # First out of view, so that nobody sees half a run.
                shutil.rmtree(run.path.rename(output / DRAFTS / run.run_id), ignore_errors=True)
                runs = others
