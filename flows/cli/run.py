"""`coupling-audit run`."""

import json
from pathlib import Path
from typing import Literal

import click

from flows.cli import options
from schemas.text import Language

_EXAMPLES = """\b
Examples:
  coupling-audit run plant.xlsx
  coupling-audit run exports/ --catalog our-parts --maker KTR --lang de
  coupling-audit run plant.csv --set ambient_temp_c=35 --fail-on fail --json
"""


@click.command(epilog=_EXAMPLES)
@click.argument(
    "inputs", nargs=-1, required=True, metavar="INPUT...", type=click.Path(path_type=Path)
)
@options.catalogs
@options.output
@options.reports
@click.option("--maker", "makers", multiple=True, help="Recommend only this maker's parts.")
@click.option("--series", multiple=True, help="Recommend only parts of this series.")
@click.option(
    "--lang",
    "language",
    type=click.Choice(["en", "de"]),
    default="en",
    help="The language of reasons and reports.",
)
@click.option(
    "--settings",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The site's own headers, units, stock codes and defaults, as TOML.",
)
@click.option(
    "--set", "set_values", multiple=True, metavar="COLUMN=VALUE", help="Fill empty cells."
)
@click.option("--sheet", help="The sheet of a workbook, if several could be the list.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, if in doubt.")
@click.option("--encoding", help="The encoding of text files, if in doubt, such as cp1250.")
@options.fail_on
@options.as_json
@options.prefect
def run(
    inputs: tuple[Path, ...],
    catalogs: tuple[Path, ...],
    output: Path,
    reports: tuple[str, ...],
    makers: tuple[str, ...],
    series: tuple[str, ...],
    language: Language,
    settings: Path | None,
    set_values: tuple[str, ...],
    sheet: str | None,
    decimal: Literal[".", ","] | None,
    encoding: str | None,
    fail_on: str | None,
    as_json: bool,
    prefect: bool,
) -> None:
    """Audit axis lists: CSV, Excel or Parquet files, or folders of them."""
    from flows.ingest.export import ReadOptions
    from flows.judging import Preferences
    from flows.pipeline import AuditRequest, run_audit
    from flows.settings import load_settings
    from flows.steps import Steps

    site = load_settings(settings, set_values)
    reading = ReadOptions(
        sheet, decimal, encoding, site.headers, site.units, site.defaults, language
    )
    preferences = Preferences(makers, series, site.stock_codes, language)
    stored = run_audit(
        AuditRequest(inputs, output, catalogs, reports, reading, preferences), Steps()
    )
    counts = stored.manifest["counts"]
    click.echo(
        json.dumps(
            {"run_id": stored.run_id, "run_dir": str(stored.path.resolve()), "counts": counts}
        )
    )
