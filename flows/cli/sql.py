"""`coupling-audit sql`."""

import sys
from pathlib import Path

import click

from flows.cli import options

_EXAMPLES = """\b
Examples:
  coupling-audit sql "SHOW TABLES"
  coupling-audit sql "SELECT axis_id, reason FROM results WHERE verdict = 'fail'"
  coupling-audit sql "SELECT * FROM parts_to_order" --format csv > order.csv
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
def sql(query: str, output: Path, form: str) -> None:
    """Ask the stored runs a question, in DuckDB's SQL."""
    from flows.reports.labels import printable
    from flows.reports.sql_output import as_csv, as_json, as_table
    from flows.store.query import answer

    with answer(output, query) as rows:
        for text in {"table": as_table, "csv": as_csv, "json": as_json}[form](rows):
            if sys.stdout.isatty():
                click.echo("\n".join(map(printable, text.split("\n"))), nl=False)
            else:
                click.echo(text if form == "table" else text.encode(), nl=False)
