"""What a run remembers of the audit that brought some of its axes, so that it can judge them anew.

An audit's run has one such record. A re-check's has one for each audit that it took axes from.
"""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypedDict

from flows.errors import AuditError
from flows.paths import why_missing
from flows.store.scope import Scope
from schemas.axes import AXIS_COLUMNS


class Folder(TypedDict):
    absolute: str
    relative: str | None
    """Seen from the output folder, for a project that is moved as a whole."""


@dataclass(frozen=True)
class Audit:
    run_id: str
    """The run that read the exports. It may since have been pruned."""
    plants: list[str]
    files: list[str]
    """The names of the files that have rows with no plant."""
    first_index: int
    rows: int
    first_issue: int
    issues: int
    """So many rows of `input_issues`, from `first_issue` on, come from reading, not judging."""
    own_columns: dict[str, str]
    """The user's own columns, with their types."""
    preferences: dict[str, Any]
    catalogs: list[Folder]
    decimal: Literal[".", ","] | None
    encoding: str | None
    readings: list[dict[str, Any]]
    accepted: list[Folder] = field(default_factory=list)
    """The files of accepted findings."""
    accepted_digest: str | None = None
    key_headers: dict[str, str] = field(default_factory=dict)
    """The site's headers for plant, machine and axis, with which those files are read."""
    survey_answers: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    """The couplings and motors that a survey answered, which extend the catalog."""
    lists: dict[str, Folder] = field(default_factory=dict)
    """Where each list lay, by its `source_file`. Versions before 0.3 did not store this."""
    survey_records: dict[str, str] = field(default_factory=dict)
    """What earlier runs knew of the drives in those rows of a survey that record nothing."""

    @property
    def scope(self) -> Scope:
        return Scope.named(self.plants, self.files)

    @property
    def list_readings(self) -> list[dict[str, Any]]:
        """The readings of the files that brought the rows, without those of --with."""
        return [reading for reading in self.readings if reading.get("role", "main") == "main"]

    @property
    def file_digests(self) -> list[tuple[str, str | None]]:
        """The content of all its files, each with the sheet that was read."""
        return [(reading["sha256"], reading["sheet"]) for reading in self.readings]

    @property
    def read_columns(self) -> set[str]:
        """The axis columns for which its lists had a header."""
        columns = {h["column"] for reading in self.list_readings for h in reading["headers"]}
        return columns & AXIS_COLUMNS.keys()

    def catalog_folders(self, output: Path) -> tuple[Path, ...]:
        """Where its overlays are today."""
        return tuple(self._find(folder, output) for folder in self.catalogs)

    def _find(self, folder: Folder, output: Path) -> Path:
        for place in places_of(folder, output):
            if place.is_dir():
                return place
        raise AuditError(
            f"{folder['absolute']}: the audit {self.run_id} used this catalog folder, and it is "
            "gone. Put it back, name its new place with --catalog, or audit the plant again."
        ) from why_missing(Path(folder["absolute"]))


def places_of(folder: Folder, output: Path) -> list[Path]:
    """Where to look for it, in this order."""
    paths = filter(None, (folder["absolute"], folder["relative"]))
    return [(output / path).resolve() for path in paths]


def remember_folder(folder: Path, output: Path) -> Folder:
    # Links stay as they are, since "current" may point at another edition tomorrow.
    absolute, relative = os.path.abspath(folder), None  # noqa: PTH100
    with suppress(ValueError):  # On Windows there is no way from one drive to another.
        relative = Path(os.path.relpath(absolute, output.resolve())).as_posix()
    return Folder(absolute=absolute, relative=relative)
