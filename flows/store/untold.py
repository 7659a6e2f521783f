"""Which runs no nightly call has told yet.

The first nightly call makes the folder `untold`. From then on each run is noted there, as an empty
file, before it is published. A nightly call removes the notes of the runs whose alarms it has
told. Removing a file needs neither a lock nor free space, and a killed call leaves it in place.
"""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from flows.store.disk import sync_names

UNTOLD = "untold"


def begin(output: Path) -> None:
    """The runs that are stored so far count as told."""
    (output / UNTOLD).mkdir(parents=True, exist_ok=True)


def note(output: Path, run_id: str) -> None:
    if (folder := output / UNTOLD).is_dir():
        (folder / run_id).touch()
        sync_names(folder)


def run_ids(output: Path) -> set[str]:
    return {path.name for path in output.glob(f"{UNTOLD}/*")}


def clear(output: Path, run_ids: Iterable[str]) -> None:
    for run_id in run_ids:
        with suppress(OSError):  # At worst an alarm is told twice.
            (output / UNTOLD / run_id).unlink()
