"""The files that a list of paths means, and a short name for each."""

import glob
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from flows.errors import AuditError
from flows.tables.read_table import PARQUET_START
from schemas.runs import MANIFEST

_ENDINGS = (
    ".csv",
    ".tsv",
    ".tab",
    ".txt",
    ".parquet",
    ".pq",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".xls",
    ".ods",
)
# Notes, and the tables of a catalog.
_OTHER_STEMS = ("readme", "liesmich", "notes", "parts", "grip", "sources")
_LOCK_FILE = "~$"
_SPARK_MARKS = ("_SUCCESS", "_temporary", "_metadata", "_common_meta")


def find_files(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The files to read, each once, and those in folders that are passed over."""
    files: dict[Path, Path] = {}
    others = []
    named = [match for path in paths for match in _matches(path)]
    # A shell's *.xlsx takes in the lock file of a workbook that is open in Excel.
    for path in [path for path in named if not path.name.startswith(_LOCK_FILE)] or named:
        try:
            found = list(_walk(path, set())) if path.is_dir() else [(path, True)]
            for file in (file for file, is_list in found if is_list):
                files.setdefault(file.resolve(), file)
        except (OSError, RuntimeError) as error:  # RuntimeError: a link that leads to itself.
            raise AuditError(
                f"{path} cannot be read ({error}). Check the path and its permissions."
            ) from error
        if not any(is_list for _, is_list in found):
            raise AuditError(
                f"{path} holds no axis list. Put CSV, Excel or Parquet files there, or name a file."
            )
        others += [file for file, is_list in found if not is_list]
    if not files:
        raise AuditError("No input is named. Name a file or a folder.")
    return list(files.values()), [file for file in others if file.resolve() not in files]


def _matches(path: Path) -> list[Path]:
    """Windows leaves * and ? to the program. Brackets are part of a name, as in `plant[1].csv`."""
    if not {"*", "?"} & set(str(path)) or os.path.lexists(path):
        return [path]
    found = glob.glob(str(path).replace("[", "[[]"), recursive=True)  # noqa: PTH207 - any root
    return sorted(map(Path, found)) or [path]


def as_known(file: Path, known_names: Sequence[str]) -> Path:
    """`axes.csv` as the known `Axes.csv`, if the file system takes both for one, as on Windows."""
    if file.name not in known_names:
        for name in known_names:
            with suppress(OSError):
                if name.casefold() == file.name.casefold() and file.samefile(file.with_name(name)):
                    return file.with_name(name)
    return file


def _walk(folder: Path, seen: set[Path]) -> Iterator[tuple[Path, bool]]:
    seen.add(folder.resolve())
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", _LOCK_FILE, *_SPARK_MARKS)):
            continue
        if not path.is_dir():
            yield path, _is_list(path)
        elif not _is_run(path) and path.resolve() not in seen:
            yield from _walk(path, seen)


def _is_run(folder: Path) -> bool:
    """Of an output folder only the runs are left out, since it may hold lists too."""
    return (folder / MANIFEST).exists() and (folder / "results.parquet").exists()


def _is_list(path: Path) -> bool:
    if path.suffix or not path.is_file():
        return path.suffix.lower() in _ENDINGS and path.stem.lower() not in _OTHER_STEMS
    with path.open("rb") as file:
        return file.read(4) == PARQUET_START


def short_names(files: Sequence[Path]) -> list[str]:
    """Each file's name, with as many of its folders as it takes to tell it from the others.

    >>> short_names([Path("x/north/a.csv"), Path("x/south/a.csv"), Path("x/b.csv")])
    ['north/a.csv', 'south/a.csv', 'b.csv']
    """
    parts = [file.absolute().parts for file in files]
    depths = [1] * len(files)
    while True:
        names = ["/".join(part[-depth:]) for part, depth in zip(parts, depths, strict=True)]
        counts = Counter(names)
        clashing = [
            n for n, name in enumerate(names) if counts[name] > 1 and depths[n] < len(parts[n])
        ]
        if not clashing:
            # A name that the system cannot decode would not fit into a table.
            return [
                name.encode(errors="surrogateescape").decode(errors="replace") for name in names
            ]
        for position in clashing:
            depths[position] += 1


def write_new_file(path: Path, content: bytes) -> None:
    """A file that is there already is kept, since someone may have filled it in."""
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        raise AuditError(f"{path} is there already. Choose another name, or delete it.") from None
    except OSError as error:
        raise AuditError(
            f"{path} cannot be written ({error.strerror}). Choose another folder."
        ) from None
