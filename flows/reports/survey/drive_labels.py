"""The cells that tell a person which drive a row is about, and the hidden ones that record it."""

from collections.abc import Mapping, Sequence

import polars as pl

from flows.lists.joined.survey.drive_record import DriveRecord, packed, records_of, seal_of
from flows.lists.joined.survey.lapsed_answers import motor_in_words
from flows.store.listed_axes import listed_axes
from flows.store.stored_run import Run
from schemas.axes import APPLICATIONS
from schemas.driven_machines import SEPARATOR
from schemas.labels import WORDS
from schemas.survey import RECORDS, ROW_NAMES, SEAL
from schemas.text import Language

Records = Mapping[int, DriveRecord]

_LONGEST_TEXT = 60
_MOST_TEXTS = 5
_MOTOR_FIGURES_SHOWN = 3


def drive_records(run: Run, indices: pl.Series) -> Records:
    records: dict[int, DriveRecord] = {}
    for audit in run.audits:
        its = indices.filter(
            indices.is_between(audit.first_index, audit.first_index + audit.rows - 1)
        )
        if len(its):
            records |= records_of(listed_axes(run, audit), its, audit.readings)
    return records


def described(records: Sequence[DriveRecord], language: Language) -> list[pl.Series]:
    """The columns `about` and `drive`."""
    words = {name: WORDS[name].to(language) for name in APPLICATIONS}

    def about(record: DriveRecord) -> str | None:
        texts = dict.fromkeys([*record.machine, *record.told_apart_by])
        shown_anyway = (*record.key.values(), *record.motor.values())
        news = [words.get(text, text)[:_LONGEST_TEXT] for text in texts if text not in shown_anyway]
        return SEPARATOR.join(news[:_MOST_TEXTS]) or None

    def drive(record: DriveRecord) -> str | None:
        motor = motor_in_words(record, language, _MOTOR_FIGURES_SHOWN)
        return "\n".join(filter(None, (motor, record.coupling))) or None

    return [pl.Series(cell.__name__, map(cell, records), pl.String) for cell in (about, drive)]


def sealed(
    cells: pl.DataFrame, first_answer: int, drives: Sequence[Sequence[DriveRecord]]
) -> pl.DataFrame:
    """`cells` with each row's records before its answers, and its seal behind them.

    The seal is not the last column, where it could be left behind when whole rows are sorted.
    """
    records = [packed(each) for each in drives]
    names = cells.select(pl.selectors.by_name(ROW_NAMES, require_all=False)).rows()
    seals = [seal_of(*row) for row in zip(names, records, strict=True)]
    cells = cells.clone().insert_column(first_answer, pl.Series(RECORDS.name, records, pl.String))
    return cells.insert_column(cells.width - 1, pl.Series(SEAL.name, seals, pl.String))
