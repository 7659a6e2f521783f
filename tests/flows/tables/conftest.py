import pytest

from flows.tables.read_table import read_table
from flows.tables.records import ReadOptions
from schemas.axes import AXIS_COLUMNS


@pytest.fixture
def table_of(tmp_path):
    """Reads a path, or a file with the given text or bytes, at half the cost of validating it."""

    def run(content):
        if isinstance(content, str | bytes):
            path = tmp_path / "axes.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            content = path
        return read_table(content, AXIS_COLUMNS, ReadOptions())

    return run
