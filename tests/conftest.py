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
