"""No test may touch the user's Prefect home, or a server that the user has configured."""

import os
import tempfile

import pytest

from flows.cli.tuning import tune_process


def pytest_configure(config):
    # Before collection, since importing Prefect already creates its home.
    environment, home = pytest.MonkeyPatch(), tempfile.TemporaryDirectory(prefix="prefect-")
    config.add_cleanup(home.cleanup)
    config.add_cleanup(environment.undo)
    for name in [name for name in os.environ if name.upper().startswith("PREFECT_")]:
        environment.delenv(name)
    environment.setenv("PREFECT_HOME", home.name)
    environment.setenv("DO_NOT_TRACK", "1")
    if hasattr(config, "workerinput"):
        # The workers have the cores already, and polars' own threads would only take turns.
        environment.setenv("POLARS_MAX_THREADS", "1")
    tune_process()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a worker. So do those of a folder that share a server or large samples.

    Those folders take longest, and go first, so that no worker is left with one at the end.
    """
    items.sort(key=lambda item: (_group(item) != "tracking", _group(item) != "sizing"))
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_group(item)))


def _group(item):
    folders = item.path.relative_to(item.config.rootpath).parts
    return min({"tracking", "sizing"}.intersection(folders), default=item.path.stem)
