"""Sizing and reselection alone: the core on a whole list, the tests' reference on a sample of it.

Prints the seconds that each takes for one axis, as JSON.
"""

import json
import sys
import time
from pathlib import Path

from flows.catalog.designations import resolve
from flows.catalog.joins import join_catalog
from flows.catalog.load import load_catalog
from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.run.partition import PARTITION_AXES
from flows.tables.records import ReadOptions
from schemas.axes import AXIS_COLUMNS, ROW_COLUMNS
from sizing.judge import judge
from sizing.recommend import recommend
from sizing.selection.eligibility import Restrictions
from tests import reference

SAMPLE_AXES = 600


def seconds_per_axis(path: Path) -> dict[str, float]:
    catalog = load_catalog()
    axes = validate_axes(read_exports([path], ReadOptions()), "en", catalog).axes

    started = time.perf_counter()
    for partition in axes.select(*ROW_COLUMNS, *AXIS_COLUMNS).iter_slices(PARTITION_AXES):
        joined = join_catalog(partition, catalog, {}, "en").joined
        recommend(judge(joined, {}, "en"), Restrictions(), "en")
    core_s = (time.perf_counter() - started) / axes.height

    sample = axes.select(*AXIS_COLUMNS).sample(SAMPLE_AXES, seed=1)
    named = resolve(sample["coupling"].drop_nulls().unique(), catalog.parts, {})
    pairs = named.drop_nulls("drive_part_id").select("coupling", "drive_part_id", "load_part_id")
    installed = pairs.rows_by_key("coupling")
    rows = [{k: v for k, v in row.items() if v is not None} for row in sample.to_dicts()]
    parts = reference.load_catalog()
    started = time.perf_counter()
    for row in rows:
        fitted = installed.get(row.get("coupling"), [])
        # This judges the installed part too.
        reference.options(row, parts, fitted)
        reference.typical_part_id(row, parts, fitted)
    return {"core": core_s, "row_by_row": (time.perf_counter() - started) / SAMPLE_AXES}


if __name__ == "__main__":
    print(json.dumps(seconds_per_axis(Path(sys.argv[1]))))
