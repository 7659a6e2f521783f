"""How large a file may be. Each limit is far above real use, and keeps a mistake from hanging."""

from pathlib import Path

from flows.errors import AuditError

FILE_BYTES = 16 * 10**9
ROWS = 50_000_000
COLUMNS = 1000
CELL_CHARACTERS = 100_000
LINE_BYTES = 10**7
UNPACKED_WORKBOOK_BYTES = 2 * 10**9
WORKBOOK_ROW_BYTES = 64_000_000
"""Of XML that has to be in memory at once: a row, or a part such as the styles."""
SHEET_CELLS = 60_000_000
"""Counted over the rectangle that holds the filled cells, since the reader allocates all of it."""


def enforce(source: Path | str, found: int, limit: int, what: str, cure: str) -> None:
    """Refuse the file if `found` is above the limit."""
    if found > limit:
        raise AuditError(f"{source} has more than the limit of {limit:,} {what}. {cure}")
