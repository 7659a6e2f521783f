"""Steps that Prefect records as tasks."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

from prefect import Task, task
from prefect.cache_policies import NO_CACHE

from flows.run.steps import Function, Steps
from flows.store.stored_run import Run
from flows.tracking.records import announce


# The call comes as one opaque argument, so that Prefect neither walks nor hashes its frames.
@task(cache_policy=NO_CACHE, persist_result=False, retries=0)
def _step(call: Callable[[], Any]) -> Any:
    return call()


def task_for(step: Callable[..., Any]) -> Task[[Callable[[], Any]], Any]:
    return _step.with_options(name=step.__name__.strip("_"))


class TrackedSteps(Steps):
    tasks_run = 0

    def __call__(self, step: Function) -> Function:
        def run_as_task(*args: Any, **kwargs: Any) -> Any:
            self.tasks_run += 1
            return task_for(step)(partial(step, *args, **kwargs))

        return cast(Function, run_as_task)

    def published(self, run: Run) -> None:
        announce(run)
