import re

import pytest

from flows.store.views import views
from schemas.findings import FINDING_ALARMS, LOSS_ALARMS
from tests.flows.store.support import ROOT, ask, history

RESULTS, OPERATION = (
    (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("results.md", "operation.md")
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return history(tmp_path_factory)


def test_every_view_file_and_manifest_key_is_named(project):
    output, runs = project
    names = [view.name for view in views(output, runs)]
    names += [path.name.removesuffix(".parquet") for path in runs[0].path.iterdir()]
    names += [*runs[0].manifest, *runs[0].manifest["audits"][0]]
    assert [name for name in names if f"`{name}`" not in RESULTS] == []


def test_every_alarm_is_named():
    assert re.findall(r"^\| `(\w+)` \|", OPERATION, re.MULTILINE) == [*FINDING_ALARMS, *LOSS_ALARMS]


@pytest.mark.parametrize("query", re.findall(r"```sql\n(.*?)```", RESULTS, re.DOTALL))
def test_each_query_finds_rows(project, query):
    assert ask(project[0], query)
