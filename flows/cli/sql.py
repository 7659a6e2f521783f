"""`coupling-audit sql`."""

import sys
from pathlib import Path

import click

from flows.cli import options
from flows.cli.console import show

_EXAMPLES = """\b
Examples:
  coupling-audit sql "SHOW TABLES"
  coupling-audit sql "SELECT axis_id, reason FROM results WHERE verdict = 'fail'"
  coupling-audit sql "SELECT * FROM parts_to_order" --to order.xlsx
"""


@click.command(epilog=_EXAMPLES)
@click.argument("query")
@options.output
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    help="How to print the rows. CSV and JSON are UTF-8.",
)
@click.option(
    "--to",
    "file",
    type=options.PATH,
    metavar="FILE",
    help="Write the rows to a .csv for Excel, an .xlsx or a .parquet file, and print none.",
)
def sql(query: str, output: Path, form: str, file: Path | None) -> None:
    """Ask the stored runs a question, in DuckDB's SQL."""
    if file is None:
        _print(query, output, form)
    elif form == "table" or file.suffix.lower() == f".{form}" == ".csv":
        _save(query, output, file)
    else:
        raise click.UsageError("The ending of --to gives the format. Leave out --format.")


def _save(query: str, output: Path, file: Path) -> None:
    from flows.reports.query_to_file import save
    from flows.store.fleet import fleet
    from flows.store.query import answer

    with answer(output, query) as rows:
        save(rows, file, fleet(output)[-1].run)
    show(f"Wrote {file}.")


def _print(query: str, output: Path, form: str) -> None:
    from flows.reports.captions import printable
    from flows.reports.query_as_text import as_csv, as_json, as_table
    from flows.store.query import answer

    with answer(output, query) as rows:
        for text in {"table": as_table, "csv": as_csv, "json": as_json}[form](rows):
            if sys.stdout.isatty():
                click.echo("\n".join(map(printable, text.split("\n"))), nl=False)
            else:
                click.echo(text if form == "table" else text.encode(), nl=False)
