"""survey.xlsx: what to find out at the machines and at the desk, in a form that reads back."""

from flows.reports.survey.axis_forms import answers_form, walk_form
from flows.reports.survey.catalog_forms import couplings_form, motors_form
from flows.reports.survey.desk_form import desk_form
from flows.reports.survey.needs import open_axes
from flows.reports.survey.selection import Selection
from flows.reports.survey.writing import write_forms
from flows.store.stored_run import Run


def write(run: Run) -> None:
    language, selection, axes = run.manifest["language"], Selection(run), open_axes(run)
    others = [
        desk_form(selection, language),
        couplings_form(run, axes, language),
        motors_form(run, axes, language),
        *([answers_form(selection, language)] if selection.surveys else []),
    ]
    forms = [walk_form(selection, language), *(form for form in others if form.cells.height)]
    write_forms(run.path / "survey.xlsx", forms, language)
