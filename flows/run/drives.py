"""Between axes and their drives. Real fleets repeat, and each distinct drive is sized once."""

from collections.abc import Iterable, Iterator

import polars as pl

from schemas.axes import AXIS_COLUMNS
from sizing.tables import NOT_SIZED

# The axes of so many partitions may wait together for their drives.
_MOST_MERGED = 5


def merged_where_drives_repeat(partitions: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Joins neighbouring partitions as long as they have no more drives than one has axes."""
    waiting: list[pl.DataFrame] = []
    drives = pl.Series(dtype=pl.UInt64)
    for axes in partitions:
        own = axes[[name for name in AXIS_COLUMNS if name not in NOT_SIZED]].hash_rows().unique()
        drives = pl.concat([drives, own]).unique()
        if waiting and (len(drives) > waiting[0].height or len(waiting) == _MOST_MERGED):
            yield _emptied(waiting)
            drives = own
        waiting.append(axes)
        if len(drives) == waiting[0].height:
            # It is full, so its sizing need not wait for the next to be read.
            yield _emptied(waiting)
            drives = drives.clear()
    if waiting:
        yield _emptied(waiting)


def _emptied(waiting: list[pl.DataFrame]) -> pl.DataFrame:
    axes = pl.concat(waiting)
    waiting.clear()
    return axes


def for_each_axis(rows: pl.DataFrame, axes: pl.DataFrame, is_one_to_one: bool) -> pl.DataFrame:
    """The `rows` of each drive for each of its `axes`, after their cells. Both have its `row`."""
    places = rows["row"]
    if not is_one_to_one:
        pairs = (
            axes.select("row")
            .with_row_index("axis")
            .join(rows.select("row").with_row_index("place"), on="row", maintain_order="left_right")
        )
        rows, places = rows[pairs["place"]], pairs["axis"]
    return axes.drop("row")[places].hstack(rows.drop("row"))
