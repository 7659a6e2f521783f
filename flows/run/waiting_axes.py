"""The validated axes of an audit, handed out a partition at a time."""

from collections import deque
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryFile

import polars as pl

# A million axes take 0.5 GB, and sizing needs over 2 GB beside them.
MOST_AXES_IN_MEMORY = 2_000_000


def waiting_partitions(axes: pl.DataFrame, size: int, folder: Path) -> Iterator[pl.DataFrame]:
    """Holds none that it has handed out. Those of a very long list wait on disk, in `folder`."""
    waiting, is_long = deque(axes.iter_slices(size)), axes.height > MOST_AXES_IN_MEMORY
    del axes
    if not is_long:
        while waiting:
            yield waiting.popleft()
        return
    with TemporaryFile(dir=folder) as file:
        lengths = []
        while waiting:
            packed = BytesIO()
            waiting.popleft().write_ipc(packed, compression="lz4")
            lengths.append(file.write(packed.getbuffer()))
        file.seek(0)
        for length in lengths:
            yield pl.read_ipc(file.read(length))
