"""The command line. Commands import their work when they run, so that --help stays quick."""

import io
import os
import signal
import sys
import traceback
from threading import Event

import click

from flows.cli.catalog import catalog
from flows.cli.columns import columns
from flows.cli.console import DEBUG, harden_streams, require_output, tell
from flows.cli.explain import explain
from flows.cli.recheck import recheck
from flows.cli.retire import retire
from flows.cli.run import run
from flows.cli.serve import serve
from flows.cli.sql import sql
from flows.cli.template import template
from flows.cli.tuning import tune_process
from flows.errors import AuditError

UNUSABLE, OUR_FAULT, INTERRUPTED = 2, 3, 130
_INTERRUPTION = Event()

_EXAMPLES = """\b
Examples:
  coupling-audit template axes.xlsx      an empty list to fill in
  coupling-audit run axes.xlsx           audit it; the reports land in ./output
  coupling-audit columns plant.xlsx      how each header of your own list is read
  coupling-audit explain X1              the calculation of one axis
  coupling-audit recheck                 what has changed with today's catalog

\b
Exit status:
  0  the audit ran            2  the input, catalog or call is unusable
  1  --fail-on was met        3  a fault of this program
"""


@click.group(
    commands=[run, columns, recheck, retire, serve, explain, sql, catalog, template],
    epilog=_EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="coupling-audit")
def cli() -> None:
    """Size every shaft coupling of a plant at once, by its maker's own method."""


def main() -> None:
    tune_process()
    harden_streams()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _on_ctrl_c)
    try:
        # On Windows click would take each argument for a pattern, even a query or `plant[1].csv`.
        cli(prog_name="coupling-audit", standalone_mode=False, windows_expand_args=False)
        require_output()
    except SystemExit:
        raise
    except BaseException as error:  # A panic in polars is no Exception.
        if os.environ.get(DEBUG):
            traceback.print_exc()
        message, status = _ending(error)
        tell(message)
        sys.exit(status)


def _ending(error: BaseException) -> tuple[str, int]:
    if _INTERRUPTION.is_set() or isinstance(error, click.Abort):
        return "Interrupted. Stored runs are unharmed.", INTERRUPTED
    if isinstance(error, AuditError):
        return f"Error: {error}", UNUSABLE
    if isinstance(error, click.ClickException):
        error.show(usage := io.StringIO())
        return usage.getvalue().rstrip(), UNUSABLE
    return (
        f"Error: a fault of coupling-audit itself ({type(error).__name__}: {error}). Stored "
        f"runs are unharmed. Please report it; {DEBUG}=1 shows where it arose."
    ), OUR_FAULT


def _on_ctrl_c(*_: object) -> None:
    """Libraries turn Ctrl-C into errors of their own, which must not count as our fault."""
    _INTERRUPTION.set()
    raise KeyboardInterrupt
