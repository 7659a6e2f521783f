"""`coupling-audit serve`."""

import signal
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from flows.cli import options
from flows.cli.console import quieten_prefect, tell

_EXAMPLES = """\b
Examples:
  coupling-audit serve --cron "0 2 * * *"
  coupling-audit serve --cron "30 5 * * mon" --catalog our-parts --keep 30
"""


@click.command(epilog=_EXAMPLES)
@click.option(
    "--cron",
    required=True,
    metavar="TIMES",
    help="Minute, hour, day, month and weekday, in this machine's time zone or that of TZ.",
)
@options.catalogs
@options.output
@options.reports
@options.accepted
@options.keep
@options.dask
def serve(
    cron: str, catalogs: tuple[Path, ...], output: Path, accepted: Path | None, **parameters: Any
) -> None:
    """Re-check on a schedule, as a Prefect deployment, until stopped.

    It uses your Prefect server, if one is configured, and else starts one on this machine.
    """
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        from flows.run.accepted import remembered
        from flows.run.recheck_plan import plan_recheck
        from flows.store.fleet import fleet

        # What would be refused tonight is refused now.
        plan_recheck(output, catalogs, remembered.for_recheck(accepted, output, fleet(output)))

        quieten_prefect()
        from flows.recheck import recheck
        from flows.tracking.schedule import serve_recheck

        # A catalog's link is kept, so that pointing it at a new edition takes effect.
        paths = {"output": output.resolve(), "catalogs": [path.absolute() for path in catalogs]}
        if accepted:
            parameters["accepted"] = accepted.absolute() if accepted.exists() else accepted
        serve_recheck(recheck, cron, parameters | paths | {"nightly": True}, tell)
    tell("Stopped.")
