"""The parts of an .xlsx: its size, its sheets, its number formats and its wish to be calculated."""

import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.workbooks.number_formats import NumberFormat, read_format
from flows.tables.workbooks.sheet_xml import SheetFacts, inspect_sheet

_WORKBOOK, _STYLES = "xl/workbook.xml", "xl/styles.xml"
# Of the formats that a file need not spell out, only these add to a number.
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ValueError)


@dataclass(frozen=True)
class Archive:
    content: bytes
    """The file for fastexcel to read, with the notes of `sheet_xml` in its cells."""
    sheets: Mapping[str, SheetFacts] = field(default_factory=dict)
    """Empty for other kinds of workbook."""
    formats: Mapping[int, NumberFormat] = field(default_factory=dict)
    """By the number of the style, unless it shows a plain number."""


def open_archive(path: Path, only_sheet: str | None = None) -> Archive:
    """Open a workbook of any kind, and refuse one that is damaged or too large."""
    content = path.read_bytes()
    if not content.startswith(b"PK"):
        return Archive(content)
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            size_limits.enforce(
                path, size, size_limits.UNPACKED_WORKBOOK_BYTES, "bytes unpacked", "Save it as CSV."
            )
            names = set(archive.namelist())
            if not names & {_WORKBOOK, "xl/workbook.bin", "content.xml"}:
                raise AuditError(f"{path} is an archive or a document, not a workbook. Unpack it.")
            # This also finds a member that is larger than it claims to be.
            if archive.testzip():
                raise zipfile.BadZipFile
            if _WORKBOOK not in names:
                return Archive(content)
            return _inspected(path, content, archive, only_sheet)
    except (*_DAMAGE, ElementTree.ParseError):
        raise AuditError(f"{path} is a cut-off or damaged workbook. Save it again.") from None


def _inspected(
    path: Path, content: bytes, archive: zipfile.ZipFile, only_sheet: str | None
) -> Archive:
    workbook, formats = _parsed(archive, _WORKBOOK), _formats(archive)
    asks_to_calculate = any(
        each.get("fullCalcOnLoad") in ("1", "true")
        or {each.get("calcCompleted"), each.get("calcOnSave")} & {"0", "false"}
        for each in workbook.iterfind("{*}calcPr")
    )
    sheets, by_member = {}, {}
    for name, member in _sheet_members(archive, workbook):
        if only_sheet is None or name.casefold() == only_sheet.strip().casefold():
            sheets[name] = by_member[member] = inspect_sheet(
                f'{path}, sheet "{name}"', partial(archive.open, member), formats, asks_to_calculate
            )
    annotated = {
        member: facts.annotated_xml for member, facts in by_member.items() if facts.annotated_xml
    }
    if annotated:
        with zipfile.ZipFile(copy := BytesIO(), "w") as rewritten:
            for member in dict.fromkeys(archive.namelist()):
                with rewritten.open(member, "w", force_zip64=True) as file:
                    file.writelines(
                        annotated[member]() if member in annotated else [archive.read(member)]
                    )
        content = copy.getvalue()
    return Archive(content, sheets, formats)


def _parsed(archive: zipfile.ZipFile, member: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(member).lstrip())


def _sheet_members(
    archive: zipfile.ZipFile, workbook: ElementTree.Element
) -> Iterator[tuple[str, str]]:
    links = _parsed(archive, "xl/_rels/workbook.xml.rels")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((text for name, text in sheet.items() if name.endswith("}id")), None)
        target = targets.get(link, "").removeprefix("/").removeprefix("xl/")
        if member := _member(archive, f"xl/{target}"):
            yield sheet.attrib["name"], member


def _member(archive: zipfile.ZipFile, name: str) -> str | None:
    """Names in such an archive are the same in any case."""
    return next((each for each in archive.namelist() if each.lower() == name.lower()), None)


def _formats(archive: zipfile.ZipFile) -> dict[int, NumberFormat]:
    if not (member := _member(archive, _STYLES)):
        return {}
    styles = _parsed(archive, member)
    codes = _PERCENT_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    by_id = {number: read_format(code) for number, code in codes.items()}
    return {
        position: found
        for position, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (found := by_id.get(style.get("numFmtId", "")))
    }
