"""Which files of accepted findings hold for an audit or a re-check, and what runs remember."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.paths import why_missing
from flows.run.accepted.axis_of_entry import ENTRY_PLACE, with_their_axes
from flows.run.accepted.entries import Entries, read_entries
from flows.run.accepted.ties import stored_ties
from flows.store.audit_record import Audit, Folder, places_of, remember_folder
from flows.store.fleet import Subfleet
from flows.store.scope import Scope
from flows.tables.records import ReadOptions

# In place of a file, it makes the runs forget theirs.
_NONE = "none"


@dataclass(frozen=True)
class Accepted:
    """The files that hold for one audit's axes, as they are today."""

    files: list[Folder]
    entries: Entries | None = None
    digest: str | None = None
    """Changes when an entry does, or when one's date passes."""

    def noted_in(self, audit: Audit) -> Audit:
        return replace(audit, accepted=self.files, accepted_digest=self.digest)

    def is_as_in(self, audit: Audit, output: Path) -> bool:
        was, now = (_paths(files, output) for files in (audit.accepted, self.files))
        return audit.accepted_digest == self.digest and was == now


def for_audit(
    named: Path | None,
    output: Path,
    fleet: Sequence[Subfleet],
    audit: tuple[Audit, Scope],
    axes: pl.DataFrame,
) -> Accepted:
    """The named file, or else those that the plants of `axes` had until now."""
    record, scope = audit
    earlier = [
        file for subfleet in fleet if subfleet.scope & scope for file in subfleet.audit.accepted
    ]
    files = _files(named, earlier, output)
    paths = _paths(files, output)
    sharing = [subfleet for subfleet in fleet if paths & _paths(subfleet.audit.accepted, output)]
    others = [(each.audit, each.results.filter(~scope.holds_row)) for each in sharing]
    ties = _ties_of_file(fleet, scope | Scope.of_all(each.scope for each in sharing))
    return _read(files, output, record, [(record, axes.lazy()), *others], ties)


def for_recheck(named: Path | None, output: Path, fleet: Sequence[Subfleet]) -> dict[str, Accepted]:
    """By the `run_id` of each audit. An entry may mean any axis of those that share its file."""
    files = {s.audit.run_id: _files(named, s.audit.accepted, output) for s in fleet}
    paths = {run_id: _paths(these, output) for run_id, these in files.items()}
    read: dict[str, Accepted] = {}
    found = {}
    for audit in (subfleet.audit for subfleet in fleet):
        mine = paths[audit.run_id]
        key = repr((sorted(mine), _options(audit)))
        if key not in read:
            sharing = [each for each in fleet if mine & paths[each.audit.run_id]]
            axes = [(each.audit, each.results) for each in sharing]
            ties = _ties_of_file(fleet, Scope.of_all(each.scope for each in sharing))
            read[key] = _read(files[audit.run_id], output, audit, axes, ties)
        found[audit.run_id] = read[key]
    return found


def every_file(named: Path | None, output: Path, fleet: Sequence[Subfleet]) -> set[Path]:
    files = [file for subfleet in fleet for file in subfleet.audit.accepted]
    return _paths([*files, *_files(named, (), output)], output)


def _ties_of_file(fleet: Sequence[Subfleet], served: Scope) -> pl.DataFrame | None:
    """An equal entry in the file of other plants is another decision, so its tie is left out."""
    ties, others = stored_ties(fleet), Scope.of_all(each.scope for each in fleet) - served
    if ties is None:
        return None
    is_of_others = others.holds_row.fill_null(False)
    return ties.with_columns(source_file="file_name").filter(~is_of_others).drop("source_file")


def _files(named: Path | None, remembered: Sequence[Folder], output: Path) -> list[Folder]:
    if named is not None:
        return [] if str(named) == _NONE else [remember_folder(named, output)]
    found = {}
    for file in remembered:
        if not (path := _place(file, output)).is_file():
            raise AuditError(
                f"{file['absolute']}: this file of accepted findings is gone. Put it back, name "
                f"its new place with --accepted, or accept nothing with --accepted {_NONE}."
            ) from why_missing(path)
        found[path] = file
    return list(found.values())


def _place(file: Folder, output: Path) -> Path:
    places = places_of(file, output)
    return next(filter(Path.is_file, places), places[0])


def _paths(files: Sequence[Folder], output: Path) -> set[Path]:
    return {_place(file, output) for file in files}


def _options(audit: Audit) -> ReadOptions:
    language = audit.preferences["language"]
    return ReadOptions(None, audit.decimal, audit.encoding, audit.key_headers, language=language)


def _read(
    files: list[Folder],
    output: Path,
    audit: Audit,
    axes: Sequence[tuple[Audit, pl.LazyFrame]],
    ties: pl.DataFrame | None,
) -> Accepted:
    if not files:
        return Accepted(files)
    options, each = _options(audit), []
    for file in files:
        path = _place(file, output)
        read = read_entries(path, options)
        # Warnings and entries are known by their file's name, which two files may share.
        name = pl.lit(path.name if len(files) == 1 else str(path))
        each.append([rows.with_columns(source_file=name) for rows in (read.rows, read.warnings)])
    entries = Entries(*map(pl.concat, zip(*each, strict=True)))
    content = entries.rows.drop(ENTRY_PLACE).sort(pl.all()).write_csv()
    digest = hashlib.sha256((content + entries.warnings.write_csv()).encode()).hexdigest()
    readings = [reading for record, _ in axes for reading in record.readings]
    entries = with_their_axes(entries, [rows for _, rows in axes], readings, options.language, ties)
    return Accepted(files, entries, digest)
