"""A text file as blocks of whole rows, in UTF-8 and with one kind of line end."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from flows.errors import AuditError
from flows.tables import size_limits

BLOCK_BYTES = 16 * 2**20


def blocks(path: Path, encoding: str) -> Iterator[tuple[int, int, bytes]]:
    """Yield the number of each block's first line, its count of line ends, and its bytes."""
    line, pending = 1, b""
    for piece, is_last in _pieces(path, encoding):
        pending += piece
        if line == 1:
            pending = pending.removeprefix(codecs.BOM_UTF8)
        if b"\r" in pending:
            # A \r at the very end may be half of a \r\n.
            held = b"\r" if pending.endswith(b"\r") and not is_last else b""
            pending = (
                pending.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n") + held
            )
        end = len(pending) if is_last else _end_of_rows(pending)
        block, pending = pending[:end], pending[end:]
        size_limits.enforce(
            path, len(pending), size_limits.LINE_BYTES, "bytes in a line", "Export it again."
        )
        if block:
            line_ends = block.count(b"\n")
            yield line, line_ends, block.rstrip(b"\0\x1a") if is_last else block
            line += line_ends


def _pieces(path: Path, encoding: str) -> Iterator[tuple[bytes, bool]]:
    decoder = codecs.getincrementaldecoder(encoding)()
    with path.open("rb") as file:
        while True:
            piece = file.read(BLOCK_BYTES)
            is_last = not file.peek(1)
            try:
                if encoding != "utf-8":
                    piece = decoder.decode(piece, is_last).encode()
            except UnicodeError:
                raise _undecodable(path, encoding) from None
            yield piece, is_last
            if is_last:
                return


def text_of(path: Path, block: bytes) -> str:
    """Decode a block, and refuse the file if it is not the UTF-8 that it seemed to be."""
    try:
        return block.decode()
    except UnicodeDecodeError:
        raise _undecodable(path, "utf-8") from None


def _undecodable(path: Path, encoding: str) -> AuditError:
    place = str(path)
    try:
        with path.open(encoding=encoding, errors="replace") as file:
            damaged = (number for number, text in enumerate(file, start=1) if "\ufffd" in text)
            place += f", line {next(damaged, 1)}"
    except UnicodeError:
        pass  # Not even its start is in that encoding.
    return AuditError(
        f"{place} is not valid {encoding}: the file is cut off, or mixes encodings. Save it again "
        "as UTF-8, or name its encoding with --encoding."
    )


def _end_of_rows(text: bytes) -> int:
    """The last line end that is not inside quotes."""
    last = text.rfind(b"\n") + 1
    if b'"' not in text:
        return last
    end, quotes = last, text.count(b'"', 0, last)
    while quotes % 2 and end:
        if last - end > 4 * size_limits.CELL_CHARACTERS:
            return last  # No cell is that long, so the odd quote is an inch mark or a slip.
        start = text.rfind(b"\n", 0, end - 1) + 1
        quotes -= text.count(b'"', start, end)
        end = start
    return end
