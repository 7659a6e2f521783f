"""The settings that judging and the survey depend on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import polars as pl

from flows.catalog.catalog import Catalog
from flows.errors import AuditError
from schemas.survey import DEFAULT_SURVEY_ROWS
from schemas.text import Language


@dataclass(frozen=True)
class Preferences:
    """They are stored with a run, for its re-check."""

    makers: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    stock_codes: Mapping[str, str] = field(default_factory=dict)
    language: Language = "en"
    assume_typical: bool = False
    typical: Mapping[str, Mapping[str, float | str | bool | None]] = field(default_factory=dict)
    """The site's changes to the typical values, for each group of axes."""
    max_utilisation: float | None = None
    survey_rows: int | Literal["all"] = DEFAULT_SURVEY_ROWS

    def __post_init__(self) -> None:
        if self.survey_rows != "all" and not (
            isinstance(self.survey_rows, int) and self.survey_rows > 0
        ):
            raise AuditError(
                f"--survey-rows {self.survey_rows}: give a whole number above 0, or all."
            )
        if self.max_utilisation is not None and not 0 < self.max_utilisation <= 1:
            raise AuditError(
                f"--max-utilisation {self.max_utilisation:g}: give a share above 0 and at most 1, "
                "such as 0.8 for 80 %."
            )

    def spelt_as_in(self, catalog: Catalog) -> "Preferences":
        """Makers and series in the catalog's spelling. A name that it lacks is an error."""
        makers = _spelt("maker", self.makers, catalog)
        series = _spelt("series", self.series, catalog)
        of_makers = catalog.parts.filter(pl.col("maker").is_in(makers))["series"]
        if makers and series and set(series).isdisjoint(of_makers):
            raise AuditError(
                f"--maker {', '.join(makers)} with --series {', '.join(series)}: no part is of "
                "both. Leave one of them out."
            )
        return replace(self, makers=makers, series=series)


def _spelt(column: str, names: tuple[str, ...], catalog: Catalog) -> tuple[str, ...]:
    known = catalog.parts[column].unique().sort().to_list()
    for name in names:
        if name.casefold() not in map(str.casefold, known):
            raise AuditError(
                f"--{column} {name}: the catalog has no such {column}. "
                f"Choose from {', '.join(known)}."
            )
    wanted = {name.casefold() for name in names}
    return tuple(name for name in known if name.casefold() in wanted)
