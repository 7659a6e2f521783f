"""`coupling-audit recheck`."""

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from flows.cli import conclusion, options
from flows.cli.console import quieten_prefect, show, tell

if TYPE_CHECKING:
    from flows.outcome import Outcome

_EXAMPLES = """\b
Examples:
  coupling-audit recheck --catalog input/catalog-gs19-2012
  coupling-audit recheck --accepted accepted.xlsx --fail-on new --keep 30
"""


@click.command(epilog=_EXAMPLES)
@options.catalogs
@options.output
@options.reports
@options.accepted
@options.keep
@options.fail_on
@options.as_json
@options.prefect
@options.dask
def recheck(
    fail_on: str | None, as_json: bool, prefect: bool, dask: str | None, **parameters: Any
) -> None:
    """Judge each plant's latest audit against today's catalog.

    The exports are not needed. If nothing has changed, no run is added.
    """
    call = partial(_direct, parameters)
    if conclusion.is_tracked(prefect, dask):
        call = partial(_tracked, parameters | {"dask": dask})
    conclusion.carry_out(call, _print_json if as_json else _print, fail_on, parameters)


def _direct(parameters: dict[str, Any]) -> "Outcome":
    from flows.outcome import rechecked
    from flows.reports.progress import progress
    from flows.run.parameters import RecheckRequest
    from flows.run.pipeline import run_recheck
    from flows.run.steps import Steps

    request = RecheckRequest(**parameters)
    with progress() as on_progress:
        return rechecked(request.output, run_recheck(request, Steps(on_progress)))


def _tracked(parameters: dict[str, Any]) -> "Outcome":
    quieten_prefect()
    from flows.recheck import recheck
    from flows.tracking.command import call_flow

    return call_flow(recheck, parameters, tell)


def _print_json(outcome: "Outcome") -> None:
    conclusion.print_json(outcome, added_run_ids=outcome.added_run_ids)


def _print(outcome: "Outcome") -> None:
    from flows.outcome import findings_in_words, in_words

    conclusion.print_summaries(outcome)
    if outcome.added_run_ids:
        click.echo()
    else:
        click.echo(f"Nothing has changed since run {outcome.run_id}, so no run was added.")
    _print_untold(outcome)
    click.echo(f"The fleet: {in_words(outcome.counts)}.")
    if outcome.open_findings or outcome.accepted_findings:
        click.echo(f"Its findings: {findings_in_words(outcome)}.")


def _print_untold(outcome: "Outcome") -> None:
    """The alarms of earlier runs, which no nightly call has told."""
    from flows.outcome import earlier_alarms
    from flows.reports.finding_news import untold_lines

    for alarms in earlier_alarms(outcome):
        for line in untold_lines(alarms):
            show(line)
        click.echo()
