"""The zip file of a workbook: its parts, and the relationships by which they are found."""

import posixpath
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from zipfile import ZipFile

from flows.tables import size_limits

_PIECE_BYTES = 4 * 2**20
# How a row of a sheet ends, and an entry of the shared strings.
_RECORD_ENDS = (b"row>", b"si>")


class Relationship(NamedTuple):
    kind: str
    """The last word of its type, such as "worksheet"."""
    part: str


class Package:
    def __init__(self, path: Path, archive: ZipFile) -> None:
        self.path, self._archive = path, archive
        self._members = {_key(member.filename): member for member in archive.infolist()}
        size = sum(member.file_size for member in archive.infolist())
        limit = size_limits.UNPACKED_WORKBOOK_BYTES
        size_limits.enforce(path, size, limit, "bytes unpacked", "Save it as CSV.")

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._members

    @property
    def parts(self) -> list[str]:
        return [member.filename.replace("\\", "/") for member in self._members.values()]

    def relationships(self, part: str = "") -> dict[str, Relationship]:
        """What `part` points to, by the id of the relationship. "" is the package itself."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for link in self.parsed(listing) if listing in self else ():
            target = link.get("Target", "").replace("\\", "/")
            usual = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            # Some programs leave out the slash before a path from the top.
            spellings = (usual, unquote(usual), target)
            found[link.get("Id", "")] = Relationship(
                link.get("Type", "").rpartition("/")[2],
                next((each for each in spellings if each in self), usual),
            )
        return found

    def related(self, part: str, kind: str, usual: str) -> str | None:
        """The part of this kind that `part` points to, or else the one with the usual name."""
        linked = (link.part for link in self.relationships(part).values() if link.kind == kind)
        return next((each for each in (*linked, usual) if each in self), None)

    def parsed(self, part: str) -> ElementTree.Element:
        """A part other than a sheet, as a tree."""
        xml = b""
        for chunk in self.chunks(part):
            xml += chunk
            self._enforce_size(xml)
        return ElementTree.fromstring(xml.lstrip())

    def chunks(self, part: str) -> Iterator[bytes]:
        """The XML of a part, in chunks of whole rows or strings, so that no cell is cut in two."""
        pending = b""
        for piece in self.pieces(part):
            # No cell is as long as a piece, so one of nothing but white space is padding.
            if len(piece) < _PIECE_BYTES or not piece.isspace():
                pending += piece
                cuts = (pending.rfind(end) + len(end) for end in _RECORD_ENDS if end in pending)
                if cut := next(cuts, 0):
                    yield pending[:cut]
                    pending = pending[cut:]
                self._enforce_size(pending)
        yield pending

    def pieces(self, part: str) -> Iterator[bytes]:
        """The bytes of a part. Reading them to the end checks its size and checksum."""
        with self._archive.open(self._members[_key(part)]) as file:
            while piece := file.read(_PIECE_BYTES):
                yield piece

    def _enforce_size(self, xml: bytes) -> None:
        what = "bytes in a row, or in a part that is no sheet"
        cure = "Copy the list into a new workbook, or save it as CSV."
        size_limits.enforce(self.path, len(xml), size_limits.WORKBOOK_ROW_BYTES, what, cure)


def _key(part: str) -> str:
    """Excel finds a part whatever the case of its name, and with either kind of slash."""
    return part.replace("\\", "/").lstrip("/").lower()
