from datetime import date

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from flows.run import waiting_axes


@pytest.mark.parametrize("most_in_memory", [4, 5])
def test_partitions_are_the_same_from_disk_and_from_memory(most_in_memory, monkeypatch, tmp_path):
    monkeypatch.setattr(waiting_axes, "MOST_AXES_IN_MEMORY", most_in_memory)
    axes = pl.DataFrame({"axis_id": [f"a tag too long to be inlined {n}" for n in range(5)]})
    axes = axes.with_columns(empty=pl.lit(None, pl.Float64), fitted=date(2020, 1, 2))

    partitions = list(waiting_axes.waiting_partitions(axes, 2, tmp_path))

    assert [partition.height for partition in partitions] == [2, 2, 1]
    assert_frame_equal(pl.concat(partitions), axes)
    assert not list(tmp_path.iterdir())
