"""The lists that some files hold: one for each file, or one for each sheet that is named."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from flows.errors import AuditError
from flows.lists.files import short_names
from flows.tables.headers.cures import quoted
from flows.tables.read_table import is_workbook, os_errors_in_words
from flows.tables.records import FileReading, ReadOptions


class ListSource(NamedTuple):
    file: Path
    sheet: str | None
    """None leaves the choice to the reader."""
    name: str
    """The `source_file` of its rows: "plant.xlsx", or "plant.xlsx [Pumps]" for one of several."""


def list_sources(files: Sequence[Path], options: ReadOptions) -> list[ListSource]:
    """Of several sheets, each workbook gives those that it has. None may be missing everywhere."""
    names = dict(zip(files, short_names(files), strict=True))
    present = {file: _sheets_of(file) for file in files} if options.sheets else {}
    sources = []
    for file, name in names.items():
        if sheets := present.get(file):
            wanted = [sheets[key] for key in map(_key, options.sheets) if key in sheets]
            if not wanted:
                raise _no_such_sheet([file], options.sheets, list(sheets.values()))
            sources += [ListSource(file, sheet, f"{name} [{sheet}]") for sheet in wanted]
        else:
            sources.append(ListSource(file, options.sheet, name))
    every = {key: sheet for sheets in present.values() for key, sheet in sheets.items()}
    if every and (missing := [sheet for sheet in options.sheets if _key(sheet) not in every]):
        raise _no_such_sheet([f for f in files if present[f]], missing, list(every.values()))
    return sources


def file_of(reading: FileReading) -> str:
    """The name of a list without its sheet."""
    return reading.source_file.removesuffix(f" [{reading.sheet}]")


def _key(sheet: str) -> str:
    return sheet.strip().casefold()


def _sheets_of(file: Path) -> dict[str, str]:
    with os_errors_in_words(file):
        if not is_workbook(file):
            return {}
        from flows.tables.workbooks.sheets import sheet_names

        return {_key(name): name for name in sheet_names(file)}


def _no_such_sheet(files: Sequence[Path], missing: Sequence[str], sheets: list[str]) -> AuditError:
    return AuditError(
        f"{', '.join(map(str, files[:5]))}: there is no sheet {quoted(missing)}. Give --sheet one "
        f"of {quoted(sheets)}."
    )
