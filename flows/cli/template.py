"""`coupling-audit template`."""

from pathlib import Path

import click

from flows.cli import options

_EXAMPLES = """\b
Examples:
  coupling-audit template
  coupling-audit template plant.csv
"""


@click.command(short_help="Write an empty axis list to fill in.", epilog=_EXAMPLES)
@click.argument("file", default="axes.xlsx", type=options.PATH)
def template(file: Path) -> None:
    """Write an empty axis list to fill in: FILE ends in .xlsx or .csv (default: axes.xlsx)."""
    from flows.lists.template import write_template

    write_template(file)
    click.echo(f"Wrote {file}. Fill in one row for each axis, then audit it with `run`.")
