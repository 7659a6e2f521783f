"""survey.xlsx: what to find out at the machines, in a form that `--with` reads back."""

from flows.reports.survey.axes_form import axes_form
from flows.reports.survey.catalog_forms import couplings_form, motors_form
from flows.reports.survey.needs import open_axes
from flows.reports.survey.writing import write_forms
from flows.store.stored_run import Run


def write(run: Run) -> None:
    language, axes = run.manifest["language"], open_axes(run)
    forms = [
        axes_form(run, language),
        couplings_form(run, axes, language),
        motors_form(run, axes, language),
    ]
    write_forms(run.path / "survey.xlsx", forms, language)
