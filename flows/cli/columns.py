"""`coupling-audit columns`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import click

from flows.cli import options
from flows.cli.console import show

_EXAMPLES = """\b
Examples:
  coupling-audit columns plant.xlsx
  coupling-audit columns plant.xlsx --write settings.toml
  coupling-audit columns
"""


@click.command(short_help="Show how each header of a list is read.", epilog=_EXAMPLES)
@click.argument("inputs", nargs=-1, metavar="[LIST]...", type=options.PATH)
@click.option(
    "--write",
    "target",
    type=options.PATH,
    metavar="FILE",
    help="Save what is shown as a settings file to edit.",
)
@options.settings
@options.columns
@options.sheets
@options.decimal
@options.encoding
@options.language
def columns(
    inputs: Sequence[Path],
    target: Path | None,
    settings: Path | None,
    columns: Sequence[str],
    sheet: Sequence[str],
    decimal: Literal[".", ","] | None,
    encoding: str | None,
    language: Literal["en", "de"],
) -> None:
    """Show how each header of a list is read and why, or what it might be.

    With no list, show our columns and the headers that mean them.
    """
    from flows.lists.columns import our_columns, overview, printout, settings_file
    from flows.lists.settings import load_settings

    if not inputs:
        if target:
            raise click.UsageError("--write needs a list: coupling-audit columns LIST --write FILE")
        lines = our_columns.lines(language)
    else:
        site = load_settings(settings, (), columns)
        found = overview.overview(inputs, site.read_options(sheet, decimal, encoding, language))
        if target:
            settings_file.write(target, found, site, settings)
        lines = printout.lines(found, target, settings)
    for line in lines:
        show(line)
