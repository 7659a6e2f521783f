"""Where the lists of an audit lay, and what has become of them by a later audit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from flows.lists.files import find_files
from flows.store.audit_record import Audit, Folder, places_of, remember_folder
from flows.store.fleet import Subfleet
from flows.store.scope import Scope, file_name
from flows.tables.records import FileReading


class EarlierList(NamedTuple):
    """A list that brought axes of the fleet, as a later audit finds it."""

    source_file: str
    shown: str
    """Its path and sheet, as far as they are known."""
    scope: Scope
    """The plants, or the file's name, under which its axes stand in the fleet."""
    fate: Literal["read_again", "other_sheet", "gone", "moved", "elsewhere"]
    """A list is gone if it was read together with one that is read again, and else moved."""


def remember_lists(
    inputs: Sequence[Path], readings: Sequence[FileReading], output: Path
) -> dict[str, Folder]:
    """The place of each list among `inputs`, by its `source_file`."""
    files: dict[str, list[Path]] = {}
    for file in find_files(inputs)[0]:
        files.setdefault(file.name.casefold(), []).append(file)
    lists = {}
    for name in (reading.source_file for reading in readings if reading.role == "main"):
        # Lists that share a name have as many of their folders before it as tell them apart.
        folders = name.split("/")[:-1]
        for file in files.get(file_name(name).casefold(), ()):
            if not folders or list(file.absolute().parent.parts[-len(folders) :]) == folders:
                lists[name] = remember_folder(file, output)
    return lists


def earlier_lists(subfleet: Subfleet, audit: Audit, output: Path) -> Iterator[EarlierList]:
    """Each list of `subfleet`, with its fate in the new `audit`."""
    sheets: dict[Path, set[str | None]] = {}
    for reading in audit.list_readings:
        for path in _places(audit, reading["source_file"], output):
            sheets.setdefault(path, set()).add(reading["sheet"])
    readings = {each["source_file"]: each for each in subfleet.audit.list_readings}
    places = {name: _places(subfleet.audit, name, output) for name in readings}
    if not subfleet.audit.lists:
        places = _guessed_places(list(readings), list(sheets))
    was_together = any(path in sheets for paths in places.values() for path in paths)

    for name, scope in _scopes_by_list(subfleet).items():
        paths, sheet = places.get(name, []), readings[name]["sheet"] if name in readings else None
        read = set().union(*(sheets.get(path, ()) for path in paths))
        fate: Literal["read_again", "other_sheet", "gone", "moved", "elsewhere"] = "elsewhere"
        if read:
            fate = "read_again" if sheet in read else "other_sheet"
        elif paths and not any(map(Path.exists, paths)):
            fate = "gone" if was_together else "moved"
        shown = str(paths[0]) if paths else file_name(name)
        yield EarlierList(name, f"{shown} [{sheet}]" if sheet else shown, scope, fate)


def left_behind(
    subfleets: Sequence[Subfleet], audit: Audit, replaces: Scope, output: Path
) -> list[Subfleet]:
    """The axes that stay as they were, only because the lists of `audit` no longer have them."""
    found = []
    for subfleet in (each for each in subfleets if each.scope - replaces):
        lists = earlier_lists(subfleet, audit, output)
        scope = Scope.of_all(each.scope for each in lists if each.fate in ("read_again", "gone"))
        if scope - replaces:
            found.append(replace(subfleet, scope=scope - replaces))
    return found


def _places(audit: Audit, source_file: str, output: Path) -> list[Path]:
    return places_of(audit.lists[source_file], output) if source_file in audit.lists else []


def _guessed_places(names: Sequence[str], now: Sequence[Path]) -> dict[str, list[Path]]:
    """Before version 0.3 no place was stored. A list is taken to lie with today's namesakes."""
    known = {file_name(name) for name in names}
    namesakes = [path for path in now if path.name in known]
    return {name: [path.with_name(file_name(name)) for path in namesakes] for name in names}


def _scopes_by_list(subfleet: Subfleet) -> dict[str, Scope]:
    names = [reading["source_file"] for reading in subfleet.audit.list_readings]
    if len(names) == 1:
        return {names[0]: subfleet.scope}
    scopes: dict[str, Scope] = {}
    for name, plant in subfleet.results.select("source_file", "plant").unique().collect().rows():
        place = (
            Scope.named([plant], ()) if plant is not None else Scope.named((), [file_name(name)])
        )
        scopes[name] = scopes.get(name, Scope()) | place
    return dict(sorted(scopes.items()))
