"""One sheet of the survey, ready to be written: its cells, and what each is there for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import polars as pl

from schemas.survey import SurveySheet
from schemas.text import Text

# Excel holds 1,048,576 rows, but nobody walks round that many. Earlier answers are never cut.
MOST_OPEN_ROWS = 20_000


class Role(IntEnum):
    UNNEEDED = 0
    LABEL = 1
    """It says what the row is about."""
    KNOWN = 2
    """The audit has the value from elsewhere. It is an answer only if someone changes it."""
    ANSWERED = 3
    OPTIONAL = 4
    ASKED = 5
    ASKED_FIRST = 6


@dataclass(frozen=True)
class Form:
    sheet: SurveySheet
    instruction: Text
    cells: pl.DataFrame
    """Some of the sheet's columns, in their order."""
    roles: pl.DataFrame
    """The role of each cell in those columns that take answers."""
    hints: Mapping[str, Text]
    rows_left_out: int = 0
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The drop-down lists of columns that have no fixed vocabulary."""


def role_of(name: str, *cases: tuple[pl.Expr, Role]) -> pl.Expr:
    """The role of the first case that holds."""
    roles = (pl.when(holds).then(pl.lit(role.value, pl.UInt8)) for holds, role in cases)
    return pl.coalesce(*roles, pl.lit(Role.UNNEEDED.value, pl.UInt8)).alias(name)


def in_order(names: Sequence[str], hints: Mapping[str, Text]) -> list[str]:
    return [*(name for name in hints if name in names), *(n for n in names if n not in hints)]
