"""No test may touch the user's Prefect home, or a server that the user has configured."""

import os
import tempfile

import pytest


def pytest_configure(config):
    # Before collection, since importing Prefect already creates its home.
    environment, home = pytest.MonkeyPatch(), tempfile.TemporaryDirectory(prefix="prefect-")
    config.add_cleanup(home.cleanup)
    config.add_cleanup(environment.undo)
    for name in [name for name in os.environ if name.upper().startswith("PREFECT_")]:
        environment.delenv(name)
    environment.setenv("PREFECT_HOME", home.name)
    environment.setenv("DO_NOT_TRACK", "1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a worker. So do all that need the Prefect server, and they go first."""
    items.sort(key=lambda item: item.path.parent.name != "tracking")
    for item in items:
        is_tracked = item.path.parent.name == "tracking"
        item.add_marker(pytest.mark.xdist_group("prefect" if is_tracked else item.path.stem))
