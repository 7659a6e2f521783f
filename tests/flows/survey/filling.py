"""A survey as a person fills it in, and the two ways to pass it back."""

from pathlib import Path

import openpyxl
import polars as pl

from flows.catalog.load import load_catalog
from flows.catalog.survey_answers import with_survey_answers
from flows.lists.joined.with_files import read_with_files
from flows.lists.read_lists import read_exports
from flows.run.parameters import AuditRequest
from flows.run.pipeline import run_audit
from flows.run.steps import Steps
from flows.run.survey_history import with_records_from_runs
from flows.tables.records import ReadOptions

CASES = Path(__file__).parents[2] / "cases"
HEADER_ROW = 4
YELLOW = ("FFFFFBD6", "FFFFE680")


class Survey:
    """A cell is found by a text that names its row, and by its header."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)

    def rows(self, sheet):
        header, *rows = self.book[sheet].iter_rows(min_row=HEADER_ROW)
        return [{h.value: cell for h, cell in zip(header, row, strict=True)} for row in rows]

    def column(self, sheet, header):
        return [row[header].value for row in self.rows(sheet)]

    def row(self, sheet, name):
        (row,) = (r for r in self.rows(sheet) if name in [c.value for c in r.values()][:4])
        return row

    def asked(self, sheet, name):
        return yellow(self.row(sheet, name))

    def fill(self, sheet, name, answers):
        row = self.row(sheet, name)
        for header, answer in answers.items():
            row[header].value = answer

    def add_column(self, sheet, header):
        page = self.book[sheet]
        page.cell(HEADER_ROW, page.max_column + 1, header)

    def reverse(self, sheet, headers):
        """Sort just these columns."""
        rows = self.rows(sheet)
        for header in headers:
            for row, value in zip(rows, self.column(sheet, header)[::-1], strict=True):
                row[header].value = value

    def save(self, path):
        self.book.save(path)
        return path


def yellow(row):
    return [header for header, cell in row.items() if cell.fill.fgColor.rgb in YELLOW]


def audit(main, output, *with_files, **parameters):
    request = AuditRequest([main], output, reports=["survey"], with_files=with_files, **parameters)
    return run_audit(request, Steps())


def survey_of(run):
    return Survey(run.path / "survey.xlsx")


def verdicts(run):
    return dict(run.scan("results").select("axis_id", "verdict").collect().rows())


def read(main, *with_files, runs=(), **options):
    """The axes with their answers, without the cost of an audit."""
    further = read_with_files(with_files, [main], ReadOptions())
    return read_exports([main], ReadOptions(**options), with_records_from_runs(further, runs)[0])


def catalog_with(survey):
    further = read_with_files([survey], [CASES / "plant" / "spares.csv"], ReadOptions())
    return with_survey_answers(load_catalog(), further.survey_answers, "en")


def cells(export, column, by="axis_id"):
    """The filled cells of a column."""
    return dict(export.axes.select(by, column).drop_nulls().rows())


def said_of(export, file):
    issues = export.issues.filter(pl.col("source_file").str.starts_with(file))
    return issues["message"].to_list()
