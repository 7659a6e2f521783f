"""The exact words to type or paste, whatever a header or a cell holds."""

import json
import re
import shlex
from collections.abc import Iterable

from flows.tables.headers.header_words import LONGEST_HEADER

# Within double quotes, some shell gives these a meaning. Headers are compared without them.
_SHELL_MARKS = re.compile(r'["“”„$`!\\\s]+')


def column_flag(header: str, name: str = "") -> str:
    """With no name, the column stays the user's own.

    >>> print(column_flag('Shaft\\n["]', "drive_shaft_mm"))
    --column "Shaft [ ]=drive_shaft_mm"
    """
    return f'--column "{_SHELL_MARKS.sub(" ", header[:LONGEST_HEADER]).strip()}={name}"'


def sheet_flags(sheets: Iterable[str]) -> str:
    return " ".join(f"--sheet {as_argument(sheet)}" for sheet in sheets)


def as_argument(text: str) -> str:
    """In double quotes, which every shell takes, unless a mark in it would act within them."""
    return shlex.quote(text) if re.search(r'["$`!]', text) else f'"{text}"'


def toml_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")


def toml_line(key: str, value: str | Iterable[str]) -> str:
    """
    >>> print(toml_line("Status", ["Spare", 'a "b"']))
    "Status" = ["Spare", "a \\"b\\""]
    """
    if isinstance(value, str):
        return f"{toml_text(key)} = {toml_text(value)}"
    return f"{toml_text(key)} = [{', '.join(map(toml_text, value))}]"


def quoted(texts: Iterable[str]) -> str:
    return ", ".join(f'"{" ".join(text.split())[:60]}"' for text in texts)
