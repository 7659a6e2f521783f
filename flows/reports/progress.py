"""A progress bar for the person who waits at a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

# A run that ends sooner shows no bar, and does not pay for importing one.
PATIENCE_S = 2.0
_REFRESH_S = 0.1


class _Bar(Thread):
    """Has a thread of its own, since a long step reports nothing until it ends."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.finished = Event()
        self._latest = ("", 0.0)

    def on_progress(self, doing: str, share_done: float) -> None:
        self._latest = (doing, share_done)

    def run(self) -> None:
        if self.finished.wait(PATIENCE_S):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

        with Progress(
            SpinnerColumn("line"),
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task("", total=1)
            while not self.finished.wait(_REFRESH_S):
                doing, share_done = self._latest
                # A full bar would stop the spinner, though the reports are still to write.
                bar.update(task, description=doing, completed=min(share_done, 0.99), refresh=True)


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """Yield `on_progress(doing, share_done)`. It shows on stderr, if that is a terminal."""
    bar = _Bar()
    if sys.stderr.isatty():
        bar.start()
    try:
        yield bar.on_progress
    finally:
        bar.finished.set()
        if bar.is_alive():
            bar.join()
