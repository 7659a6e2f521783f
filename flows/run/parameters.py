"""The parameters of an audit and of a re-check, as a command or a flow is given them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Literal

from flows.errors import AuditError
from flows.lists.settings import Settings, load_settings
from flows.paths import user_path
from flows.reports import REPORTS
from flows.run.preferences import Preferences
from flows.tables.records import ReadOptions
from schemas.survey import DEFAULT_SURVEY_ROWS
from schemas.text import Language


@dataclass
class _Request:
    def __post_init__(self) -> None:
        """A path may come as text, and may begin with `~`."""
        for field in fields(self):
            value = getattr(self, field.name)
            if field.type == Sequence[Path]:
                setattr(self, field.name, tuple(map(user_path, value)))
            elif field.type == Path:
                setattr(self, field.name, user_path(value))
            elif field.type == Path | None:
                setattr(self, field.name, user_path(value) if value else None)


@dataclass
class AuditRequest(_Request):
    """Each field is a flag of `coupling-audit run`, and a parameter of the flow `audit`."""

    inputs: Sequence[Path]
    output: Path = Path("output")
    catalogs: Sequence[Path] = ()
    reports: Sequence[str] = tuple(REPORTS)
    makers: Sequence[str] = ()
    series: Sequence[str] = ()
    language: Language = "en"
    settings: Path | None = None
    set_values: Sequence[str] = ()
    sheet: str | Sequence[str] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    keep: int | None = None
    """Prune all runs but the last so many, and those that the fleet needs."""
    with_files: Sequence[Path] = ()
    assume_typical: bool = False
    max_utilisation: float | None = None
    accepted: Path | None = None
    """If there is none, the plants keep the file that they had."""
    columns: Sequence[str] = ()
    survey_rows: int | Literal["all"] = DEFAULT_SURVEY_ROWS

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.inputs:
            raise AuditError("inputs is empty. Name at least one axis list, or a folder of them.")

    @cached_property
    def site(self) -> Settings:
        return load_settings(self.settings, self.set_values, self.columns)

    @cached_property
    def reading(self) -> ReadOptions:
        return self.site.read_options(self.sheet, self.decimal, self.encoding, self.language)

    @cached_property
    def preferences(self) -> Preferences:
        return Preferences(
            tuple(self.makers),
            tuple(self.series),
            self.site.stock_codes,
            self.language,
            self.assume_typical,
            self.site.typical,
            self.max_utilisation,
            self.survey_rows,
        )


@dataclass
class RecheckRequest(_Request):
    """Each field is a flag of `coupling-audit recheck`, and a parameter of the flow `recheck`."""

    output: Path = Path("output")
    catalogs: Sequence[Path] = ()
    """If there are none, each plant gets the folders of its own audit, read afresh."""
    reports: Sequence[str] = tuple(REPORTS)
    keep: int | None = None
    accepted: Path | None = None
