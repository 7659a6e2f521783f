"""The steps of `flows/run/steps.py` as Prefect tasks."""

from collections.abc import Callable
from functools import cache
from typing import Any, cast

from prefect import Task
from prefect.cache_policies import NO_CACHE
from prefect.utilities.annotations import quote

from flows.run.steps import Function, Steps
from flows.store.stored_run import Run
from flows.tracking.records import announce


@cache
def task_for(name: str, function: Callable[..., Any]) -> Task[..., Any]:
    """Frames are too large to hash or to keep, and the flow decides what is retried."""
    return Task(function, name=name, cache_policy=NO_CACHE, persist_result=False, retries=0)


class TrackedSteps(Steps):
    tasks_run = 0

    def named(self, name: str, function: Function) -> Function:
        def run_as_task(*args: Any, **kwargs: Any) -> Any:
            self.tasks_run += 1
            # Without `quote`, Prefect would search each argument for futures, and rebuild it.
            quoted = {key: quote(value) for key, value in kwargs.items()}
            return task_for(name, function)(*map(quote, args), **quoted)

        return cast(Function, run_as_task)

    def published(self, run: Run) -> None:
        announce(run)
