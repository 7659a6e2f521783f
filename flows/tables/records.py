"""What the user says about a file, and the record of how it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from schemas.text import Language


@dataclass(frozen=True)
class ReadOptions:
    """What the user said about the files, beyond what they say themselves."""

    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    headers: Mapping[str, str] = field(default_factory=dict)
    """The site's header -> our column."""
    units: Mapping[str, str] = field(default_factory=dict)
    """Our column -> its unit, where a file names none."""
    defaults: Mapping[str, str] = field(default_factory=dict)
    """Our column -> the value for its empty cells."""
    language: Language = "en"
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Our column -> the site's word -> ours, or "" for no value."""
    skip: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The site's header -> the cells that put a row out of scope."""
    sheets: Sequence[str] = ()
    """In place of `sheet`, if several are named. Each is an axis list."""
    expected_headers: Sequence[str] = ()
    """Headers that some list should have, so that a slip in typing one does not pass in silence."""


@dataclass(frozen=True)
class HeaderReading:
    header: str
    column: str | None
    """Our column, or None for one of the user's own."""
    unit: str | None
    carried_as: str | None = None
    """The name under which a user's own column stands in the results. It may be read as well."""


@dataclass(frozen=True)
class FileReading:
    """How one file was read. It is stored with the run, as JSON."""

    source_file: str
    sha256: str
    format: Literal["text", "parquet", "excel"]
    rows: int
    encoding: str | None
    separator: str | None
    decimal: Literal[".", ","] | None
    sheet: str | None
    header_row: int | None
    headers: list[HeaderReading]
    ignored: list[str]
    """What was passed over, in words: title rows, page headers, other sheets."""
    role: Literal["main", "joined", "survey"] = "main"
    """Whether it brought the rows, or came with --with. Older runs do not say."""
    skipped_rows: int = 0
    """The rows that `[skip]` put out of scope. `ignored` has their lines."""
    repeated_tags: int = 0
    """The rows that got a name of their own, since they share their tag."""
