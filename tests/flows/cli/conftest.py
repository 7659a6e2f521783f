import pytest

from tests.flows.cli.processes import Site


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Site(tmp_path)


@pytest.fixture
def command(site):
    return site.call
