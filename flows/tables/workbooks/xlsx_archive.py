"""A workbook, prepared for fastexcel.

fastexcel looks for the parts of an .xlsx under their usual names, and holds any stretch of white
space in memory. So it gets a copy, which has just the worksheets, strings and styles.
"""

import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from flows.errors import AuditError
from flows.tables.workbooks.package import Package
from flows.tables.workbooks.rich_text import with_fonts_shown
from flows.tables.workbooks.sheet_xml import SheetFacts, inspect_sheet
from flows.tables.workbooks.styles import Styles, read_styles, with_usual_dates

_WORKBOOK = "xl/workbook.xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_EMPTY_SHEET = b"<worksheet><sheetData/></worksheet>"
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ValueError)

_Parts = dict[str, Iterable[bytes]]


@dataclass(frozen=True)
class Archive:
    content: bytes
    """The file for fastexcel to read, with the notes of `sheet_xml` in its cells."""
    sheets: Mapping[str, SheetFacts] = field(default_factory=dict)
    """Empty for other kinds of workbook."""
    styles: Styles = field(default_factory=Styles)


def open_archive(path: Path, only_sheet: str | None = None) -> Archive:
    """Open a workbook of any kind, and refuse one that is damaged or too large.

    With `only_sheet`, the other sheets of an .xlsx keep their names but are empty.
    """
    content = path.read_bytes()
    if not content.startswith(b"PK"):
        return Archive(content)
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            package = Package(path, archive)
            if "xl/workbook.bin" in package or "content.xml" in package:
                return Archive(_zipped(_all_parts(package)))
            main = package.related("", "officeDocument", _WORKBOOK)
            if main is None or not (workbook := package.parsed(main)).tag.endswith("workbook"):
                raise AuditError(f"{path} is an archive or a document, not a workbook. Unpack it.")
            return _xlsx(package, main, workbook, only_sheet)
    except (*_DAMAGE, ElementTree.ParseError):
        raise AuditError(f"{path} is a cut-off or damaged workbook. Save it again.") from None


def _all_parts(package: Package) -> _Parts:
    """The parts of an .xlsb or .ods as they are, but for padding."""
    return {
        part: package.chunks(part) if part.endswith((".xml", ".rels")) else package.pieces(part)
        for part in package.parts
    }


def _xlsx(
    package: Package, main: str, workbook: ElementTree.Element, only_sheet: str | None
) -> Archive:
    parts: _Parts = {}
    styles, sheets = Styles(), {}
    if part := package.related(main, "styles", "xl/styles.xml"):
        xml = package.parsed(part)
        styles, parts["xl/styles.xml"] = read_styles(xml), [with_usual_dates(xml)]
    if part := package.related(main, "sharedStrings", "xl/sharedStrings.xml"):
        parts["xl/sharedStrings.xml"] = map(with_fonts_shown, package.chunks(part))
    worksheets = list(_worksheets(package, main, workbook))
    for number, (sheet, part) in enumerate(worksheets):
        name, copy = sheet.attrib["name"], f"xl/worksheets/{number}.xml"
        if only_sheet is not None and name.casefold() != only_sheet.strip().casefold():
            parts[copy] = [_EMPTY_SHEET]
            continue
        links = package.relationships(part).values()
        sheets[name] = facts = inspect_sheet(
            f'{package.path}, sheet "{name}"',
            partial(package.chunks, part),
            styles,
            [package.parsed(each) for kind, each in links if kind == "table" and each in package],
            _asks_to_calculate(workbook),
        )
        parts[copy] = map(
            with_fonts_shown, (facts.annotated_xml or partial(package.chunks, part))()
        )
    parts |= _index(workbook, [sheet for sheet, _ in worksheets])
    return Archive(_zipped(parts), sheets, styles)


def _worksheets(
    package: Package, main: str, workbook: ElementTree.Element
) -> Iterator[tuple[ElementTree.Element, str]]:
    """The entry and the part of each sheet that has cells, unlike a chart or a macro module."""
    links = package.relationships(main)
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link_id = next((text for name, text in sheet.items() if name.endswith("}id")), "")
        if link_id and links[link_id].kind == "worksheet":
            yield sheet, links[link_id].part


def _asks_to_calculate(workbook: ElementTree.Element) -> bool:
    """Whether the stored results of formulas may be missing or old."""
    return any(
        each.get("fullCalcOnLoad") in _TRUE
        or each.get("calcCompleted") in _FALSE
        or (each.get("calcOnSave") in _FALSE and each.get("calcMode") == "manual")
        for each in workbook.iterfind("{*}calcPr")
    )


def _index(workbook: ElementTree.Element, sheets: list[ElementTree.Element]) -> _Parts:
    """The parts of the copy that list its sheets."""
    is_1904 = any(each.get("date1904") in _TRUE for each in workbook.iterfind("{*}workbookPr"))
    entries = "".join(
        f'<sheet name={quoteattr(sheet.attrib["name"])} r:id="{number}" '
        f"state={quoteattr(sheet.get('state', 'visible'))}/>"
        for number, sheet in enumerate(sheets)
    )
    main = (
        f'<workbook xmlns:r="{_RELATIONSHIPS}"><workbookPr date1904="{is_1904:d}"/>'
        f"<sheets>{entries}</sheets></workbook>"
    )
    targets = [f"worksheets/{number}.xml" for number in range(len(sheets))]
    return {
        _WORKBOOK: [main.encode()],
        "_rels/.rels": [_links("officeDocument", [_WORKBOOK])],
        "xl/_rels/workbook.xml.rels": [_links("worksheet", targets)],
    }


def _links(kind: str, targets: list[str]) -> bytes:
    links = "".join(
        f'<Relationship Id="{number}" Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for number, target in enumerate(targets)
    )
    return f"<Relationships>{links}</Relationships>".encode()


def _zipped(parts: _Parts) -> bytes:
    with zipfile.ZipFile(copy := BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, chunks in parts.items():
            with archive.open(name, "w", force_zip64=True) as file:
                file.writelines(chunks)
    return copy.getvalue()
