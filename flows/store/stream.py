"""One Parquet file, written frame by frame. polars alone can only write from a source it pulls."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Full, Queue

import polars as pl
from polars.io.plugins import register_io_source

_POLL_S = 0.1
# A reader that wants a stretch of axes decodes whole groups, so these are smaller than usual.
_GROUP_ROWS = 50_000


class ParquetStream:
    def __init__(self, path: Path, schema: pl.Schema) -> None:
        self._schema = schema
        self._waiting: Queue[pl.DataFrame | None] = Queue(maxsize=1)
        thread = ThreadPoolExecutor(max_workers=1)
        self._writing = thread.submit(self._write, path)
        thread.shutdown(wait=False)

    def append(self, frame: pl.DataFrame) -> None:
        if dict(frame.schema) != dict(self._schema):
            raise AssertionError(f"{frame.schema} cannot be appended to {self._schema}")
        self._hand_over(frame.select(pl.selectors.by_name(self._schema.names())))

    def close(self) -> None:
        self._hand_over(None)
        self._writing.result()

    def _hand_over(self, frame: pl.DataFrame | None) -> None:
        while not self._writing.done():
            try:
                return self._waiting.put(frame, timeout=_POLL_S)
            except Full:
                continue
        return self._writing.result()

    def _frames(self, *_: object) -> Iterator[pl.DataFrame]:
        while (frame := self._waiting.get()) is not None:
            yield frame
            del frame  # Not to be held while the next is made.

    def _write(self, path: Path) -> None:
        source = register_io_source(self._frames, schema=self._schema)
        try:
            source.sink_parquet(
                path, compression="snappy", row_group_size=_GROUP_ROWS, engine="streaming"
            )
        finally:
            # After a failure, polars may have left a thread of its own waiting for a frame.
            with suppress(Full):
                self._waiting.put_nowait(None)
