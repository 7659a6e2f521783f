"""Which files of the user's catalog folders have shrunk since an earlier run."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath
from typing import Any

from schemas.text import Language, Text

Readings = Iterable[Mapping[str, Any]]

_FORGOTTEN = Text(
    "The run before used the catalog file {file}, and this one does not. An axis may pass only "
    "for lack of its figures. Unless you meant that, put it back, or name its folder with "
    "--catalog.",
    "Der vorige Lauf hat die Katalogdatei {file} verwendet, dieser nicht. Eine Achse besteht "
    "womöglich nur, weil deren Werte fehlen. Falls nicht gewollt, die Datei zurücklegen oder ihren "
    "Ordner mit --catalog angeben.",
)
_EMPTY = Text(
    "The catalog file {file} has no rows. An axis may pass only for lack of its figures. Fill it "
    "again, or leave it out.",
    "Die Katalogdatei {file} hat keine Zeilen. Eine Achse besteht womöglich nur, weil deren Werte "
    "fehlen. Die Datei wieder füllen oder weglassen.",
)


def lost_overlay_files(before: Readings, now: Readings) -> list[str]:
    """The files that are gone or have fewer rows.

    A new file of the same table that is no shorter counts as the next edition of one that is gone.
    """
    was, has = _rows_by_file(before), _rows_by_file(now)

    def rows_now(file: str) -> int:
        editions = (
            rows for new, rows in has.items() if new not in was and _is_same_table(new, file)
        )
        return has[file] if file in has else max(editions, default=0)

    return [file for file, rows in was.items() if rows_now(file) < rows]


def overlay_warnings(before: Readings, now: Readings, language: Language) -> list[str]:
    """One for each file that is forgotten, was emptied, or lies in a folder that gives nothing."""
    before, now = list(before), list(now)
    has, lost = _rows_by_file(now), lost_overlay_files(before, now)
    contents = {reading["sha256"] for reading in now}
    forgotten = (
        _rows_by_file(each for each in before if each["sha256"] not in contents).keys() - has
    )
    giving = {PurePosixPath(file).parent for file, rows in has.items() if rows}
    empty = [
        file
        for file, rows in has.items()
        if not rows and (file in lost or PurePosixPath(file).parent not in giving)
    ]
    return [
        *(_FORGOTTEN.to(language).format(file=file) for file in sorted(forgotten)),
        *(_EMPTY.to(language).format(file=file) for file in empty),
    ]


def _rows_by_file(readings: Readings) -> Counter[str]:
    rows = Counter[str]()
    for reading in readings:
        rows[reading["source_file"]] += reading["rows"]
    return rows


def _is_same_table(one: str, other: str) -> bool:
    return PurePosixPath(one).stem.casefold() == PurePosixPath(other).stem.casefold()
