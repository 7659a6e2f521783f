"""`coupling-audit retire`."""

from pathlib import Path

import click

from flows.cli import options
from flows.cli.console import show, tell

_EXAMPLES = """\b
Examples:
  coupling-audit retire North
  coupling-audit retire motors-2025.xlsx
  coupling-audit sql "FROM fleet"          the names that the fleet has
"""


@click.command(short_help="Take a plant or a list out of the fleet.", epilog=_EXAMPLES)
@click.argument("names", nargs=-1, required=True, metavar="NAME...")
@options.output
def retire(names: tuple[str, ...], output: Path) -> None:
    """Take a plant, or a list that names no plant, out of the fleet.

    It is no longer re-checked or counted. Its stored runs stay, and a new audit brings it back.
    """
    from flows.store.retire import retire

    for name, axes in retire(output, names, lambda: tell("Waiting for another run")).items():
        counted = "1 axis has" if axes == 1 else f"{axes:,} axes have"
        show(f"Retired {name}: {counted} left the fleet. A new audit brings it back.")
