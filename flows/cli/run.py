"""`coupling-audit run`."""

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from flows.cli import conclusion, options
from flows.cli.console import quieten_prefect, tell

if TYPE_CHECKING:
    from flows.outcome import Outcome

_EXAMPLES = """\b
Examples:
  coupling-audit run plant.xlsx
  coupling-audit run motors.xlsx --with spares.csv --with survey.xlsx
  coupling-audit run plant.xlsx --sheet Pumps --sheet Fans --column "Ref=axis_id"
  coupling-audit run exports/ --catalog our-parts --maker KTR --lang de
  coupling-audit run plant.csv --set ambient_temp_c=35 --fail-on fail --json
"""


@click.command(short_help="Audit axis lists.", epilog=_EXAMPLES)
@click.argument("inputs", nargs=-1, required=True, metavar="INPUT...", type=options.PATH)
@click.option(
    "--with",
    "with_files",
    multiple=True,
    type=options.PATH,
    metavar="FILE",
    help="Another list about the same axes, or a filled survey.xlsx. A later file's cell wins.",
)
@options.catalogs
@options.output
@options.reports
@click.option("--maker", "makers", multiple=True, help="Recommend only this maker's parts.")
@click.option("--series", multiple=True, help="Recommend only parts of this series.")
@click.option(
    "--max-utilisation",
    type=float,
    metavar="SHARE",
    help="Recommend only parts that are used this much or less, such as 0.8.",
)
@click.option(
    "--assume-typical", is_flag=True, help="Let verdicts rest on typical values in the empty cells."
)
@click.option(
    "--survey-rows",
    default="50",
    show_default=True,
    metavar="N|all",
    callback=lambda _, __, text: int(text) if text.isdecimal() else text.lower(),
    help="How many axes the survey lists. With all, also the reviews that would pass.",
)
@options.language
@options.settings
@options.columns
@click.option(
    "--set", "set_values", multiple=True, metavar="COLUMN=VALUE", help="Fill empty cells."
)
@options.sheets
@options.decimal
@options.encoding
@options.accepted
@options.keep
@options.fail_on
@options.as_json
@options.prefect
@options.dask
def run(
    fail_on: str | None, as_json: bool, prefect: bool, dask: str | None, **parameters: Any
) -> None:
    """Audit axis lists: CSV, Excel or Parquet files, or folders of them."""
    call = partial(_direct, parameters)
    if conclusion.is_tracked(prefect, dask):
        call = partial(_tracked, parameters | {"dask": dask})
    print_outcome = conclusion.print_json if as_json else conclusion.print_summaries
    conclusion.carry_out(call, print_outcome, fail_on, parameters)


def _direct(parameters: dict[str, Any]) -> "Outcome":
    from flows.outcome import audited
    from flows.reports.progress import progress
    from flows.run.parameters import AuditRequest
    from flows.run.pipeline import run_audit
    from flows.run.steps import Steps

    with progress() as on_progress:
        return audited(run_audit(AuditRequest(**parameters), Steps(on_progress)))


def _tracked(parameters: dict[str, Any]) -> "Outcome":
    quieten_prefect()
    from flows.audit import audit
    from flows.tracking.command import call_flow

    return call_flow(audit, parameters, tell)
