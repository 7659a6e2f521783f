"""What `run` and `recheck` share: the choice of Prefect, and the way that they end."""

import json
import os
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click

from flows.cli.console import has_reader_left, output_fault, tell

if TYPE_CHECKING:
    from flows.outcome import Outcome

FAIL_ON_MET = 1
_FIGURES = (
    "regressions",
    "new_findings",
    "open_findings",
    "accepted_findings",
    "accepted_counts",
    "accepted_regressions",
    "alarms",
)


def is_tracked(prefect: bool, dask: str | None) -> bool:
    return prefect or dask is not None or bool(os.environ.get("PREFECT_API_URL"))


def carry_out(
    call: Callable[[], "Outcome"],
    print_outcome: Callable[["Outcome"], None],
    fail_on: str | None,
    parameters: Mapping[str, Any],
) -> None:
    """Make the call, print its outcome, and exit with 1 if `fail_on` is met.

    With `--fail-on new`, the alarms count as told only once all of that is printed.
    """
    from flows.run.nightly import mark_as_told, nightly_call

    with nightly_call(parameters["output"], fail_on == "new"):
        outcome = call()
    if _is_printed(print_outcome, outcome) and fail_on == "new":
        mark_as_told(parameters["output"], outcome.alarm_run_ids, parameters["keep"])
    exit_if_met(fail_on, outcome)


def _is_printed(print_outcome: Callable[["Outcome"], None], outcome: "Outcome") -> bool:
    from flows.store.damage import naming_damage

    try:
        with naming_damage(outcome.run_dir.parents[1]):
            print_outcome(outcome)
        fault = output_fault()
    except OSError as error:  # A terminal that has gone away raises at once.
        fault = error
    if fault and not has_reader_left(fault):
        with suppress(OSError):
            tell(
                f"Warning: the summary could not be written ({fault.strerror}). The results are "
                f"in {outcome.run_dir}, and the next call with --fail-on new tells what is new."
            )
    return fault is None


def print_json(outcome: "Outcome", **more: object) -> None:
    shown = {"run_id": outcome.run_id, "run_dir": str(outcome.run_dir), "counts": outcome.counts}
    click.echo(json.dumps(shown | {name: getattr(outcome, name) for name in _FIGURES} | more))


def print_summaries(outcome: "Outcome") -> None:
    from flows.reports.terminal import print_summary
    from flows.store.stored_run import Run

    for position, run_id in enumerate(outcome.added_run_ids):
        if position:
            click.echo()
        print_summary(Run(outcome.run_dir.with_name(run_id)))


def exit_if_met(fail_on: str | None, outcome: "Outcome") -> None:
    from schemas.changes import SEVERITY

    if fail_on == "new":
        is_met = bool(outcome.new_findings or outcome.alarms)
    elif fail_on == "regression":
        is_met = outcome.regressions > outcome.accepted_regressions
    else:
        not_accepted = Counter(outcome.counts) - Counter(outcome.accepted_counts)
        worst = max((SEVERITY[verdict] for verdict in not_accepted), default=0)
        is_met = fail_on is not None and worst >= SEVERITY[fail_on]
    if is_met:
        sys.exit(FAIL_ON_MET)
