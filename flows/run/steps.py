"""The steps of a run, by name. A plain run calls them; under Prefect each is a named task."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from itertools import chain, islice
from typing import Any, Generic, TypeVar

from flows.catalog.joins import join_catalog
from flows.catalog.load import load_catalog
from flows.catalog.survey_answers import with_survey_answers
from flows.lists.joined.with_files import read_with_files
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.reports import write_reports
from flows.run.recheck_plan import plan_recheck
from flows.run.result_tables import validate_results
from flows.run.survey_history import with_records_from_runs
from flows.store.changes.compare import find_changes
from flows.store.draft import Draft
from flows.store.duckdb_file import refresh_views_file
from flows.store.findings.record import record_findings
from flows.store.prune import prune_runs
from flows.store.stored_run import Run
from sizing.judge import judge
from sizing.recommend import recommend

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")
OnProgress = Callable[[str, float], None]

# One partition leaves cores idle while Python plans its next expressions. More would cost memory.
_AT_ONCE = 2


class Step(Generic[Function]):
    """A function that `Steps` offers under the name of its attribute."""

    def __init__(self, function: Function) -> None:
        self.function = function

    def __set_name__(self, _: type, name: str) -> None:
        self.name = name

    def __get__(self, steps: "Steps", _: type) -> Function:
        return steps.named(self.name, self.function)


class Steps:
    """In the order in which a run takes them. `pipeline.py` calls them."""

    read_catalog = Step(load_catalog)
    read_further_lists = Step(read_with_files)
    read_survey_history = Step(with_records_from_runs)
    read_survey_parts = Step(with_survey_answers)
    read_axes = Step(read_exports)
    validate_axes = Step(validate_axes)
    # A re-check takes this one in place of those above.
    plan_recheck = Step(plan_recheck)

    # For each partition of the axes.
    join_catalog = Step(join_catalog)
    size = Step(judge)
    reselect = Step(recommend)
    validate_results = Step(validate_results)
    store_tables = Step(Draft.append)

    find_changes = Step(find_changes)
    record_findings = Step(record_findings)
    store_manifest = Step(Draft.seal)
    write_reports = Step(write_reports)
    publish_run = Step(Draft.publish)
    prune_runs = Step(prune_runs)
    refresh_views = Step(refresh_views_file)

    def __init__(self, on_progress: OnProgress | None = None) -> None:
        self._on_progress = on_progress

    def named(self, name: str, function: Function) -> Function:
        """What to call for the step `name`."""
        return function

    def map(
        self, step: Callable[..., Result], items: Iterable[Item], *args: Any
    ) -> Iterator[Result]:
        """`step(item, *args, steps)` for each of `items`, in order, as the caller asks for them."""
        items = iter(items)
        first = list(islice(items, 2))
        if len(first) == 1:
            yield step(first[0], *args, self)
            return
        items = chain(iter(first), items)
        del first
        with ThreadPoolExecutor(_AT_ONCE) as threads:
            begun: deque[Future[Result]] = deque()
            for item in items:
                call = partial(step, item, *args, self)
                begun.append(threads.submit(copy_context().run, call))
                if len(begun) > _AT_ONCE:
                    yield begun.popleft().result()
            while begun:
                yield begun.popleft().result()

    def published(self, run: Run) -> None:
        """Is told of each run at once, since a later step may yet fail."""

    def progress(self, doing: str, share_done: float) -> None:
        if self._on_progress:
            self._on_progress(doing, share_done)
