"""What `run` and `recheck` share: the choice of Prefect, and the way that they end."""

import json
import os
import sys
from collections import Counter
from typing import TYPE_CHECKING

import click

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
)


def is_tracked(prefect: bool, dask: str | None) -> bool:
    return prefect or dask is not None or bool(os.environ.get("PREFECT_API_URL"))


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
        is_met = outcome.new_findings > 0
    elif fail_on == "regression":
        is_met = outcome.regressions > outcome.accepted_regressions
    else:
        not_accepted = Counter(outcome.counts) - Counter(outcome.accepted_counts)
        worst = max((SEVERITY[verdict] for verdict in not_accepted), default=0)
        is_met = fail_on is not None and worst >= SEVERITY[fail_on]
    if is_met:
        sys.exit(FAIL_ON_MET)
