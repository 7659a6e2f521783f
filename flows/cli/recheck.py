"""`coupling-audit recheck`."""

from typing import TYPE_CHECKING, Any

import click

from flows.cli import conclusion, options
from flows.cli.console import quieten_prefect, tell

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
    is_tracked = conclusion.is_tracked(prefect, dask)
    outcome = _tracked(parameters | {"dask": dask}) if is_tracked else _direct(parameters)
    if as_json:
        conclusion.print_json(outcome, added_run_ids=outcome.added_run_ids)
    else:
        _print(outcome)
    conclusion.exit_if_met(fail_on, outcome)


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


def _print(outcome: "Outcome") -> None:
    from flows.outcome import findings_in_words, in_words

    conclusion.print_summaries(outcome)
    if outcome.added_run_ids:
        click.echo()
    else:
        click.echo(f"Nothing has changed since run {outcome.run_id}, so no run was added.")
    click.echo(f"The fleet: {in_words(outcome.counts)}.")
    if outcome.open_findings or outcome.accepted_findings:
        click.echo(f"Its findings: {findings_in_words(outcome)}.")
