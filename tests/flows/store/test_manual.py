import re

import pytest

from flows.store.views import views
from tests.flows.store.manual import PAGE, with_current_tables
from tests.flows.store.support import ask, history

TEXT = PAGE.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return history(tmp_path_factory)


def test_the_column_tables_are_current():
    assert with_current_tables(TEXT) == TEXT, "Run python -m tests.flows.store.manual"


def test_every_view_file_and_manifest_key_is_named(project):
    output, runs = project
    names = [view.name for view in views(output, runs)]
    names += [path.name for path in runs[0].path.iterdir()]
    names += [*runs[0].manifest, *runs[0].manifest["audits"][0]]
    assert [name for name in names if f"`{name}`" not in TEXT] == []


@pytest.mark.parametrize("query", re.findall(r"```sql\n(.*?)```", TEXT, re.DOTALL))
def test_each_query_finds_rows(project, query):
    assert ask(project[0], query)
