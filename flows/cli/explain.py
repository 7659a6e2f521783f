"""`coupling-audit explain`."""

from pathlib import Path

import click

from flows.cli import options

_EXAMPLES = """\b
Examples:
  coupling-audit explain ktr-positioning
  coupling-audit explain X --machine "Lathe 12" --output audits
"""


@click.command(short_help="Show the calculation of one axis.", epilog=_EXAMPLES)
@click.argument("axis_id")
@click.option("--plant", help="The axis's plant, if its name is not unique.")
@click.option("--machine", help="The axis's machine, if its name is not unique.")
@options.output
def explain(axis_id: str, plant: str | None, machine: str | None, output: Path) -> None:
    """Show the calculation of one axis, step by step, with the figures of its stored run."""
    from flows.reports.explanation import explanation
    from flows.store.damage import naming_damage
    from flows.store.lookup import find_axis

    with naming_damage(output):
        found = find_axis(output, axis_id, plant, machine)
        text = "\n\n".join(explanation(subfleet, result) for subfleet, result in found)
    click.echo(text)
