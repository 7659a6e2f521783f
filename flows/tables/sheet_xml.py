"""What fastexcel does not tell of an .xlsx: its unpacked size, error cells and merged cells."""

import html
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from flows.errors import AuditError
from flows.tables import size_limits

_PIECE_BYTES = 8 * 2**20
_ERRORS = pl.Schema({"key": pl.String(), "source_row": pl.Int64(), "text": pl.String()})
_MERGED = pl.Schema({"key": pl.String(), "first": pl.Int64(), "last": pl.Int64()})
_TAG = r"<(?:[a-z0-9]+:)?"
_FILLED_CELL = rf"{_TAG}c [^>]*[^/]>"
_ERROR_CELL = rf'{_TAG}c [^>]*t="e"[^>]*>(?:{_TAG}f[^>]*>(?:[^<]*</[^>]*>)?)?{_TAG}v>[^<]*'
# A program that writes formulas leaves them without a result until Excel has saved the file.
_OPEN_FORMULA = rf"{_TAG}c [^>]*>{_TAG}f(?: [^>]*)?>[^<]*</f>(?:<v ?/>|<v></v>)?</c>"


@dataclass(frozen=True)
class SheetMarks:
    errors: pl.DataFrame = field(default_factory=_ERRORS.to_frame)
    merged: pl.DataFrame = field(default_factory=_MERGED.to_frame)


def inspect_archive(path: Path) -> dict[str, SheetMarks]:
    """The marks of each sheet, after holding the limits. Empty for other kinds of workbook."""
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            return {}
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            size_limits.hold(
                path, size, size_limits.UNPACKED_WORKBOOK_BYTES, "bytes unpacked", "Save it as CSV."
            )
            names = set(archive.namelist())
            if not names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
                raise AuditError(f"{path} is an archive or a document, not a workbook. Unpack it.")
            # This also finds a member that is larger than it claims to be.
            if archive.testzip():
                raise zipfile.BadZipFile
            return {
                sheet: _marks(f'{path}, sheet "{sheet}"', archive, member)
                for sheet, member in _sheets(archive)
                if member in names
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ValueError):
        raise AuditError(f"{path} is a cut-off or damaged workbook. Save it again.") from None


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    if "xl/workbook.xml" not in archive.namelist():
        return

    def elements(member: str, tag: str) -> list[dict[str, str]]:
        text = archive.read(member).decode(errors="replace")
        tags = re.findall(rf'{_TAG}{tag}\s((?:[^>"]|"[^"]*")*)>', text)
        return [dict(re.findall(r'(\w+)="([^"]*)"', attributes)) for attributes in tags]

    links = elements("xl/_rels/workbook.xml.rels", "Relationship")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in elements("xl/workbook.xml", "sheet"):
        target = targets.get(sheet.get("id"), "")
        yield html.unescape(sheet["name"]), target[1:] if target[:1] == "/" else f"xl/{target}"


def _pieces(archive: zipfile.ZipFile, member: str) -> Iterator[pl.Series]:
    pending = b""
    with archive.open(member) as file:
        while piece := file.read(_PIECE_BYTES):
            rows, end, pending = (pending + piece).rpartition(b"row>")
            yield pl.Series("tag", [(rows + end).decode(errors="replace")])
    yield pl.Series("tag", [pending.decode(errors="replace")])


def _find(xml: pl.Series, pattern: str) -> pl.DataFrame:
    return xml.str.extract_all(pattern).explode().drop_nulls().to_frame()


def _position(letters: pl.Expr) -> pl.Expr:
    """0 for column A. In base 36 the letter A is the digit 10."""
    digits = (
        letters.str.reverse().str.slice(n, 1).str.to_integer(base=36, strict=False)
        for n in range(3)
    )
    return pl.sum_horizontal((digit - 9) * 26**n for n, digit in enumerate(digits)) - 1


def _marks(place: str, archive: zipfile.ZipFile, member: str) -> SheetMarks:
    tag = pl.col("tag")
    letters = tag.str.extract(r' r(?:ef)?="([A-Z]+)')
    row = tag.str.extract(r' r(?:ef)?="[A-Z]+([0-9]{1,9})').cast(pl.Int64)
    key = _position(letters).cast(pl.String)
    errors, merged, width, height = [], [], 0, 0
    for xml in _pieces(archive, member):
        filled = _find(xml, _FILLED_CELL).select(letters=letters, row=row)
        widest = filled.select(pl.col("letters").unique()).select(_position(pl.first()).max() + 1)
        width = max(width, widest.item() or 0)
        height = max(height, filled.select(pl.col("row").max()).item() or 0)
        cure = "Delete stray cells far from the list, or save it as CSV."
        size_limits.hold(place, width * height, size_limits.SHEET_CELLS, "cells", cure)
        formulas = _find(xml, _OPEN_FORMULA).filter(~tag.str.contains('^[^>]*t="str"'))
        for found, text in (
            (_find(xml, _ERROR_CELL), tag.str.extract("([^>]*)$")),
            (formulas, pl.lit("#UNCALCULATED!")),
        ):
            errors.append(found.with_columns(key=key, source_row=row, text=text).drop("tag"))
        last = tag.str.extract("([0-9]{1,9})$").cast(pl.Int64)
        ranges = _find(xml, rf'{_TAG}mergeCell ref="[A-Z]+[0-9]+:[A-Z]+[0-9]+')
        merged.append(ranges.select(key=key, first=row, last=last))
    return SheetMarks(pl.concat(errors).drop_nulls(), pl.concat(merged))
