"""How the steps of a run are carried out."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from flows.store.stored_run import Run

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")
OnProgress = Callable[[str, float], None]

# One partition leaves cores idle while Python plans its next expressions. More would cost memory.
_AT_ONCE = 2


class Steps:
    """Plain calls. Under Prefect a subclass makes each step a task."""

    def __init__(self, on_progress: OnProgress | None = None) -> None:
        self._on_progress = on_progress

    def __call__(self, step: Function) -> Function:
        return step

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

    def published(self, run: "Run") -> None:
        """Told of each run at once, since a later step may yet fail."""

    def progress(self, doing: str, share_done: float) -> None:
        if self._on_progress:
            self._on_progress(doing, share_done)
