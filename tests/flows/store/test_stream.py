import tomllib
from pathlib import Path

import polars as pl
import pytest

from flows.store.stream import ParquetStream


def test_frames_are_appended_by_column_name_and_another_schema_is_a_fault(tmp_path):
    first = pl.DataFrame({"a": [1], "^b$": ["x"]})
    stream = ParquetStream(tmp_path / "rows.parquet", first.schema)
    stream.append(first)
    stream.append(pl.DataFrame({"^b$": ["y"], "a": [2]}))
    for other in (first.cast({"a": pl.Float64}), first.drop("a"), first.with_columns(c=1)):
        with pytest.raises(AssertionError):
            stream.append(other)
    stream.close()
    assert pl.read_parquet(tmp_path / "rows.parquet").rows() == [(1, "x"), (2, "y")]


def test_polars_is_held_to_the_release_whose_unstable_call_is_tested():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))
    major, minor = map(int, pl.__version__.split(".")[:2])
    assert f"polars>={major}.{minor},<{major}.{minor + 1}" in project["project"]["dependencies"]
