"""`coupling-audit explain`."""

from pathlib import Path

import click

from flows.cli import options
from schemas.text import Language

_EXAMPLES = """\b
Examples:
  coupling-audit explain ktr-positioning
  coupling-audit explain X --machine "Lathe 12" --lang de
"""


@click.command(epilog=_EXAMPLES)
@click.argument("axis_id")
@click.option("--plant", help="The axis's plant, if its name is not unique.")
@click.option("--machine", help="The axis's machine, if its name is not unique.")
@click.option(
    "--lang",
    "language",
    type=click.Choice(["en", "de"]),
    help="The language of the calculation.  [default: the run's]",
)
@options.output
def explain(
    axis_id: str, plant: str | None, machine: str | None, language: Language | None, output: Path
) -> None:
    """Show the calculation of one axis, step by step, with the figures of its stored run."""
    from flows.reports.explanation import explanation, find_axis

    for run, result in find_axis(output, axis_id, plant, machine):
        click.echo(explanation(run, result, language or run.manifest["language"]))
