"""How the steps of a run are carried out."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from flows.store.run import Run

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")
OnProgress = Callable[[str, float], None]


class Steps:
    """Plain calls, one after another. Under Prefect a subclass makes each step a task."""

    def __init__(self, on_progress: OnProgress | None = None) -> None:
        self._on_progress = on_progress

    def __call__(self, step: Function) -> Function:
        return step

    def map(
        self, step: Callable[..., Result], items: Sequence[Item], *args: Any
    ) -> Iterator[Result]:
        """`step(item, *args, steps)` for each of `items`, in order, as the caller asks for them."""
        return (step(item, *args, self) for item in items)

    def published(self, run: "Run") -> None:
        """Told of each run at once, since a later step may yet fail."""

    def progress(self, doing: str, share_done: float) -> None:
        if self._on_progress:
            self._on_progress(doing, share_done)
