import pytest

from flows.lists.read_lists import read_exports
from flows.lists.validate import validate_axes
from flows.store.stored_run import stored_runs
from flows.tables.records import ReadOptions
from tests.flows.built_once import built_once
from tests.flows.reports.audits import PLANT, audit


@pytest.fixture(scope="session")
def plant_run(tmp_path_factory):
    """The one audit of the whole example plant, with its page."""
    output = built_once(tmp_path_factory, "plant", lambda to: audit(PLANT, to, reports="html"))
    return stored_runs(output)[0]


@pytest.fixture
def read(tmp_path):
    """Reads and validates a path, or a file with the given text or bytes."""

    def run(content, **options):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "axes.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        options = ReadOptions(**options)
        return validate_axes(read_exports([path], options), options.language)

    return run


@pytest.fixture
def read_column(read):
    """Reads a list whose axes are sound, but for one more column with these cells."""

    def run(header, *cells, **options):
        rows = "".join(f"X{n};encoder;{cell}\n" for n, cell in enumerate(cells))
        return read(f"axis_id;application;{header}\n{rows}", **options)

    return run
