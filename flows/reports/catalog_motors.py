"""Which motors of the catalog a run used, and how far to trust their sources."""

from typing import NamedTuple

import polars as pl

from flows.catalog.languages import SECOND_HAND
from flows.reports.once_per_run import once_per_run
from flows.reports.stored_calculation import citations
from flows.store.stored_run import Run
from schemas.text import Language, Text

HEADING = Text("Motor figures from the catalog", "Motordaten aus dem Katalog")

_MOTORS_NAMED = 5
_COMPARE = Text(
    "Compare motor figures that are at second hand with the nameplate before you order.",
    "Motordaten aus zweiter Hand vor einer Bestellung mit dem Typenschild vergleichen.",
)


class MotorSource(NamedTuple):
    citation: str
    axes: int
    motors: str


@once_per_run
def motor_sources(run: Run, language: Language) -> list[MotorSource]:
    """The most used first. A motor that was found but gave no figure has no source."""
    used = (
        run.scan("results")
        .drop_nulls("motor_source")
        .group_by("motor_source")
        .agg(pl.len(), pl.col("catalog_motor_id").unique().sort().head(_MOTORS_NAMED + 1))
        .sort("len", "motor_source", descending=[True, False])
        .collect()
    )
    cited = citations(run, language) if used.height else {}
    sources = []
    for keys, axes, motors in used.rows():
        citation = " / ".join(cited.get(key.strip(), key) for key in keys.split(";"))
        named = ", ".join(motors[:_MOTORS_NAMED]) + (", …" if motors[_MOTORS_NAMED:] else "")
        sources.append(MotorSource(citation, axes, named))
    return sources


def second_hand_warning(sources: list[MotorSource], language: Language) -> str | None:
    says_so = any(words in source.citation for source in sources for words in SECOND_HAND)
    return _COMPARE.to(language) if says_so else None
