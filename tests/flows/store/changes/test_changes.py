from dataclasses import replace

import pytest
from polars.testing import assert_frame_equal

from flows.store.changes import compare
from flows.store.comparison import Comparison
from flows.store.fleet import Subfleet, fleet
from schemas import validation
from schemas.changes import CHANGE_COLUMNS
from tests.flows.store.support import history


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    return history(tmp_path_factory)[1]


def test_a_plants_first_audit_has_no_changes(runs):
    for run in (runs[0], runs[2]):
        assert run.scan("changes").collect().is_empty()
        assert (run.manifest["previous_run_ids"], run.manifest["regressions"]) == ([], 0)


def test_each_change_has_its_cause(runs):
    changes = runs[1].scan("changes").collect()
    validation.validate(validation.table_schema("changes", CHANGE_COLUMNS.values()), changes)
    problems = runs[1].scan("results").collect()["reason"]

    def invalid(index):
        return f"the row is invalid: {problems[index].removesuffix('.')}"

    edits = "Ambient temperature: 40 °C → 79.5 °C; Operating factor: 4 → empty"
    columns = ("axis_index", "axis_id", "change", "old_verdict", "new_verdict", "cause")
    assert changes.select(columns).rows() == [
        (1, "hotter", "changed", "pass", "review", edits),
        (2, "other-maker", "changed", "fail", "fail", "Makers to recommend: all → RINGFEDER"),
        (3, "garbled", "changed", "pass", "invalid", invalid(3)),
        (4, "doubled", "changed", "pass", "invalid", invalid(4)),
        (5, "doubled", "added", None, "invalid", "new in the list"),
        (6, "coded", "changed", "review", "pass", "the stock codes in the settings"),
        (7, "mended", "changed", "invalid", "pass", "the row is no longer invalid"),
        (8, "new", "added", None, "fail", "new in the list"),
        (None, "removed", "gone", "pass", None, "no longer in the list"),
    ]
    assert changes.filter("is_regression")["axis_id"].to_list() == ["hotter", "garbled", "doubled"]
    assert runs[1].manifest["regressions"] == 3
    assert runs[1].manifest["previous_run_ids"] == [runs[0].run_id]


def test_batches_make_no_difference(tmp_path_factory, monkeypatch):
    output, (first, second, _) = history(tmp_path_factory)
    new = fleet(output)[1]
    old = Subfleet(first, first.audits[0], new.scope)
    monkeypatch.setattr(compare, "BATCH_AXES", 4)
    found = compare.find_changes(second.run_id, [Comparison(old, new)])
    assert_frame_equal(found, second.scan("changes").collect())

    german = replace(new.audit, preferences=new.audit.preferences | {"language": "de"})
    causes = compare.find_changes(second.run_id, [Comparison(old, replace(new, audit=german))])[
        "cause"
    ]
    assert causes[0] == "Umgebungstemperatur: 40 °C → 79,5 °C; Betriebsfaktor: 4 → leer"
    assert causes[1] == "Hersteller für Vorschläge: alle → RINGFEDER"
