"""The command line. Commands import their work when they run, so that --help stays quick."""

import os
import sys
import traceback

import click

from flows.cli.catalog import catalog
from flows.cli.explain import explain
from flows.cli.run import run
from flows.errors import AuditError

UNUSABLE, OUR_FAULT, INTERRUPTED = 2, 3, 130

_EXAMPLES = """\b
Examples:
  coupling-audit template axes.xlsx      an empty list to fill in
  coupling-audit run axes.xlsx           audit it; the reports land in ./output
  coupling-audit explain X1              the calculation of one axis

\b
Exit status:
  0  the audit ran            2  the input, catalog or call is unusable
  1  --fail-on was met        3  a fault of this program
"""


@click.group(
    commands=[run, explain, catalog],
    epilog=_EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="coupling-audit")
def cli() -> None:
    """Size every shaft coupling of a plant at once, by its maker's own method."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console or pipe that cannot show Ø must not end the run.
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        cli(prog_name="coupling-audit")
    except AuditError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(UNUSABLE)
    except SystemExit:
        raise
    except BaseException as error:  # A panic in polars is no Exception.
        if os.environ.get("COUPLING_AUDIT_DEBUG"):
            traceback.print_exc()
        click.echo(
            f"Error: a fault of coupling-audit itself ({type(error).__name__}: {error}). Stored "
            "runs are unharmed. Please report it; COUPLING_AUDIT_DEBUG=1 shows where it arose.",
            err=True,
        )
        sys.exit(OUR_FAULT)
