"""Options that several commands share."""

import os
from pathlib import Path
from typing import Any

import click

from flows.paths import user_path
from flows.reports import REPORTS


class _UserPath(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        return user_path(value)


# For every path of every command. Whoever opens it says best what is wrong with it.
PATH = _UserPath()


def _parse_reports(_: click.Context, __: click.Parameter, text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(name.strip().lower() for name in text.split(",")))
    if names == ("none",):
        return ()
    if not set(names) <= set(REPORTS):
        raise click.BadParameter(f"give a comma list of {', '.join(REPORTS)}, or just none.")
    return names


def _check_output(_: click.Context, __: click.Parameter, folder: Path) -> Path:
    """polars and DuckDB take paths as UTF-8."""
    path = os.path.realpath(folder)
    if os.fsencode(path) != path.encode(errors="replace"):
        raise click.BadParameter(
            f"the path {path} is not UTF-8. Choose another folder, or set PYTHONUTF8=1."
        )
    return folder


output = click.option(
    "--output",
    type=PATH,
    default="output",
    show_default=True,
    callback=_check_output,
    metavar="DIR",
    help="The folder that holds the runs.",
)
catalogs = click.option(
    "--catalog",
    "catalogs",
    type=PATH,
    multiple=True,
    metavar="DIR",
    help="A folder to lay over the built-in catalog. May be repeated; the last wins.",
)
reports = click.option(
    "--reports",
    default=",".join(REPORTS),
    show_default=True,
    callback=_parse_reports,
    metavar="LIST",
    help="The reports to write, or none. Parquet is always written.",
)
language = click.option(
    "--lang",
    "language",
    type=click.Choice(["en", "de"]),
    default="en",
    help="English or German, for reasons, changes and reports.",
)
settings = click.option(
    "--settings",
    type=PATH,
    metavar="FILE",
    help="The site's own headers, words, units, stock codes and defaults, as TOML.",
)
columns = click.option(
    "--column",
    "columns",
    multiple=True,
    metavar='"HEADER=COLUMN"',
    help="Read your header as our column; with no COLUMN it stays yours. May be repeated.",
)
sheets = click.option(
    "--sheet",
    multiple=True,
    metavar="NAME",
    help="The sheet of a workbook, if several could be the list. May be repeated.",
)
decimal = click.option(
    "--decimal", type=click.Choice([".", ","]), help="The decimal mark, if in doubt."
)
encoding = click.option(
    "--encoding", help="The encoding of text files, if in doubt, such as cp1250."
)
fail_on = click.option(
    "--fail-on",
    type=click.Choice(["fail", "review", "regression", "new"]),
    help="Exit with 1 if any axis is at least this bad or got worse, or if there is anything new.",
)
accepted = click.option(
    "--accepted",
    type=PATH,
    metavar="FILE",
    help="Findings that the site lives with. The file is remembered; none forgets it.",
)
as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print the run and its counts as one JSON object."
)
prefect = click.option(
    "--prefect",
    is_flag=True,
    help="Run as a tracked Prefect flow: on the server at PREFECT_API_URL, else an embedded one.",
)
keep = click.option(
    "--keep",
    type=click.IntRange(min=1),
    metavar="N",
    help="Delete all but the newest N runs and those that the fleet needs.  [default: keep all]",
)
dask = click.option(
    "--dask", metavar="ADDRESS", help="Size on this Dask cluster, as a tracked Prefect flow."
)
