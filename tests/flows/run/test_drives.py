"""A drive is sized once, and each of its axes gets what it would have got alone."""

import polars as pl
from polars.testing import assert_frame_equal

from flows import api
from flows.run import partition
from flows.run.drives import merged_where_drives_repeat
from schemas.axes import AXIS_COLUMNS
from schemas.column import polars_schema

DRIVES = pl.DataFrame(
    {
        "coupling": ["ROTEX 19 92ShA 1a St", "ROTEX 38 92ShA - Ø30 - Ø32", None, None],
        "Description": ["Water pump", "Fan", "Main hoist", "Fan"],
        "motor_power_kw": [15.0, 7.5, 11.0, -1.0],
        "rated_speed_rpm": 1460.0,
        "drive_shaft_mm": [None, 38.0, None, None],
    }
)


def test_repeated_drives_across_partitions_get_the_tables_of_single_ones(monkeypatch):
    picks = [0, 1, 0, 3, 2, 1, 1, 0, 3, 2, 2, 0, 1]
    alone = api.audit_axes(DRIVES.with_columns(axis_id=pl.Series(list("0123"))))
    for module in (api, partition):
        monkeypatch.setattr(module, "PARTITION_AXES", 5)
    names = [f"{drive}-{n}" for n, drive in enumerate(picks)]
    fleet = api.audit_axes(DRIVES[picks].with_columns(axis_id=pl.Series(names)))

    assert fleet.results["axis_id"].to_list() == names
    for table in ("results", "checks", "recommendations", "input_issues"):
        for name in names:
            found, expected = (
                getattr(tables, table)
                .filter(axis_id=axis_id)
                .drop("axis_id", "axis_index", "source_row", strict=False)
                for tables, axis_id in ((fleet, name), (alone, name[0]))
            )
            if name[0] != "3" or table != "results":  # An invalid row's action names its line.
                assert_frame_equal(found, expected)
        assert getattr(fleet, table).height > getattr(alone, table).height


def test_partitions_are_merged_only_while_their_drives_are_few():
    def heights(*partitions):
        empty = polars_schema(AXIS_COLUMNS.values()).to_frame()
        frames = (
            pl.concat([empty, pl.DataFrame({"coupling": list(p)})], how="diagonal")
            for p in partitions
        )
        return [axes.height for axes in merged_where_drives_repeat(frames)]

    assert heights("abc", "def", "gh") == [3, 3, 2]
    assert heights("aab", "bba", "xyy", "z") == [6, 4]
    assert heights(*["aaa"] * 7) == [15, 6]
