"""The workbook. xlsxwriter lays out each sheet, and polars writes the XML of its many rows."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import polars as pl
from xlsxwriter.utility import xl_range, xl_range_abs

from flows.reports.survey.form import Form, Role
from flows.reports.survey.layout import (
    FIRST_ROW,
    LOOKS,
    column_widths,
    is_text,
    lay_out,
    row_points,
)
from flows.reports.workbook.rows_xml import cell_xml, joined_xml
from flows.reports.workbook.splicing import Rows, StyleNumber, spliced_workbook
from schemas.labels import WORDS
from schemas.survey import CHOICES, MARK, SEAL, SHOWN, as_shown
from schemas.text import Language

_ROWS_AT_ONCE = 10_000


def write_forms(file: Path, forms: Sequence[Form], language: Language) -> None:
    with spliced_workbook(file) as workbook:
        # Twice, since no one place is kept by every program that may save the file.
        workbook.book.define_name(f"{MARK}{language}", "=1")
        workbook.book.set_properties({"keywords": f"{MARK}{language}"})
        choices = {name: words for form in forms for name, words in form.choices.items() if words}
        title = CHOICES.to(language)
        long_lists = {
            name: f"={title}!{xl_range_abs(0, column, len(words) - 1, column)}"
            for column, (name, words) in enumerate(choices.items())
        }
        for form in forms:
            cells = _as_written(form, language)
            widths = column_widths(form, cells, language)
            extent = xl_range(0, 0, FIRST_ROW + cells.height - 1, cells.width - 1)
            xml = partial(_rows_xml, form, cells, row_points(cells, widths))
            workbook.add_rows(
                lay_out(workbook.book, workbook.styles, form, cells, widths, long_lists, language),
                Rows(FIRST_ROW, extent, list(LOOKS.values()), xml),
            )
        # A list that is written into a drop-down itself must be short, and cannot hold a comma.
        page = workbook.book.add_worksheet(title)
        page.hide()
        for column, words in enumerate(choices.values()):
            for row, word in enumerate(words):
                page.write_string(row, column, word)


def _as_written(form: Form, language: Language) -> pl.DataFrame:
    """The cells in words for people, and the record of what the audit showed in each row."""
    columns, roles = form.sheet.columns, form.roles
    shown = [
        pl.when(roles[name] != Role.ANSWERED).then(as_shown(columns[name]))
        for name in roles.columns
        if form.cells[name].count() and name not in form.sheet.key
    ]
    words = {word: name.to(language) for word, name in WORDS.items()}
    cells = form.cells.with_columns(
        pl.col(name).cast(pl.String).replace(words)
        for name in roles.columns
        if columns[name].words or columns[name].dtype is pl.Boolean
    )
    if SEAL.name in cells:  # The sheets about axes show no values among their answers.
        return cells
    as_text = pl.concat_str(pl.lit(None, pl.String), *shown, ignore_nulls=True).alias(SHOWN.name)
    # Not at the end, where it could be left behind when the rows are sorted.
    return cells.insert_column(cells.width - 1, form.cells.with_columns(as_text)[SHOWN.name])


def _rows_xml(
    form: Form, cells: pl.DataFrame, points: pl.Series, number_of: StyleNumber
) -> Iterator[bytes]:
    def cell(name: str) -> pl.Expr:
        styles = pl.Series([str(number_of(LOOKS[role, is_text(cells[name])])) for role in Role])
        role = (
            pl.col(f"role {name}") if name in form.roles else pl.repeat(Role.LABEL.value, pl.len())
        )
        empty = pl.lit('<c s="' + styles + '"/>').gather(role)
        if not cells[name].count():
            return empty
        return cell_xml(pl.col(name), pl.lit(styles).gather(role), cells[name]).fill_null(empty)

    table = cells.hstack(form.roles.rename("role {}".format)).with_row_index("row", FIRST_ROW + 1)
    table = table.with_columns(points=points)
    start_of_row = pl.format('<row r="{}" ht="{}" customHeight="1">', "row", "points")
    row = [start_of_row, *map(cell, cells.columns), pl.lit("</row>")]
    for batch in table.iter_slices(_ROWS_AT_ONCE):
        yield joined_xml(batch, row)
