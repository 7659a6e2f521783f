"""What an audit says when it overwrites or doubles axes of the fleet. No axis is judged here."""

import re
from dataclasses import replace

import polars as pl
import pytest

from flows.run.fleet_warnings import fleet_warnings
from flows.store.audit_record import Audit, remember_folder
from flows.store.draft import Draft
from flows.store.scope import Scope, file_name
from flows.store.stored_run import stored_runs
from tests.flows.store.support import ROOT

MODEL: Audit = stored_runs(ROOT / "tests/cases/release-0.2/output")[0].audits[0]


def audit(folder, lists, is_old_release=False):
    """Store a run of `lists`, which give "path [sheet]": "plant/tag tag …". Give its warnings."""
    output = folder / "output"
    draft, rows, readings, places = Draft(output), [], [], {}
    draft.path.mkdir(parents=True)
    for place, axes in lists.items():
        path, _, sheet = place.removesuffix("]").partition(" [")
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).touch()
        name = file_name(path) + (f" [{sheet}]" if sheet and len(lists) > 1 else "")
        readings.append(MODEL.readings[0] | {"source_file": name, "sheet": sheet or None})
        places[name] = remember_folder(folder / path, output)
        plant, _, tags = axes.rpartition("/")
        rows += [(plant or None, tag, name) for tag in tags.split()]
    schema = dict.fromkeys(("plant", "axis_id", "source_file"), pl.String)
    draft.write("results", pl.DataFrame(rows, schema, orient="row"))
    plants = sorted({plant for plant, *_ in rows if plant})
    files = sorted({file_name(name) for plant, _, name in rows if not plant})
    record = replace(
        MODEL, plants=plants, files=files, rows=len(rows), readings=readings, own_columns={}
    )
    record = replace(record, lists={} if is_old_release else places)
    replaces, runs = Scope.named(plants, map(file_name, places)), stored_runs(output)
    warnings = fleet_warnings(draft, record, replaces, runs)["message"].to_list()
    draft.seal(replaces, runs[-1] if runs else None, {"kind": "audit", "audits": [vars(record)]})
    draft.publish()
    return warnings


# The lists of one audit, those of the next, whether the former are deleted, and the warning.
CASES = {
    "the same list": ({"a.csv": "1 2"}, {"a.csv": "3 4"}, False, None),
    "another list": ({"a.csv": "1 2"}, {"b.csv": "3 4"}, True, None),
    "renamed": ({"a.csv": "1 2"}, {"b.csv": "1 2"}, True, 'twice.*retire "a.csv"'),
    "merged": ({"a.csv": "1", "b.csv": "2"}, {"a.csv": "1 2"}, False, 'twice.*retire "b.csv"'),
    "given a plant": ({"a.csv": "1 2"}, {"a.csv": "N/1 2"}, False, None),
    "plant renamed": ({"a.csv": "North/1 2"}, {"a.csv": "Nord/1 2"}, False, 'retire "North"'),
    "plant unread": ({"a.csv": "North/1 2"}, {"a.csv": "1 2"}, False, 'retire "North"'),
    "plant respelt": ({"a.csv": "Hall 1/1"}, {"b.csv": "HALL-1/2"}, False, "spells otherwise"),
    "sister plant": ({"a.csv": "North/1 2"}, {"b.csv": "South/1 2"}, False, None),
    "plants in turn": ({"a.csv": "North/1 2"}, {"a.csv": "South/3 4"}, False, None),
    "dated export": ({"mon.csv": "N/1 2"}, {"tue.csv": "N/1 2 3"}, False, None),
    "half a plant": ({"a.csv": "N/1 2"}, {"b.csv": "N/3 4"}, False, "replaces the plant “N”"),
    "two folders": ({"n/a.csv": "1 2"}, {"s/a.csv": "1 2"}, False, r"n.a\.csv, since.*same file"),
    "moved": ({"n/a.csv": "1 2"}, {"s/a.csv": "1 2"}, True, None),
    "second sheet": ({"a.xlsx [P]": "1"}, {"a.xlsx [F]": "2"}, False, r"a\.xlsx \[P\] with those"),
    "both sheets": ({"a.xlsx [P]": "1"}, {"a.xlsx [P]": "1", "a.xlsx [F]": "2"}, False, None),
    "gone": ({"a.csv": "N/1", "b.csv": "S/2"}, {"a.csv": "N/1"}, True, 'gone.*retire "S"'),
    "gone from a plant": ({"a.csv": "N/1", "b.csv": "N/2"}, {"a.csv": "N/1"}, True, "lost its"),
    "left out": ({"a.csv": "N/1", "b.csv": "S/2"}, {"a.csv": "N/1"}, False, None),
}


@pytest.mark.parametrize(("before", "after", "is_deleted", "words"), CASES.values(), ids=CASES)
def test_a_second_audit(tmp_path, before, after, is_deleted, words):
    assert audit(tmp_path, before) == []
    for path in before if is_deleted else ():
        (tmp_path / path).unlink()
    warnings = audit(tmp_path, after)
    assert [bool(re.search(words or "", warning)) for warning in warnings] == [True] * bool(words)


def test_a_list_is_missed_also_where_an_older_release_stored_no_paths(tmp_path):
    audit(tmp_path, {"a.csv": "N/1", "b.csv": "S/2"}, is_old_release=True)
    (tmp_path / "b.csv").unlink()
    (warning,) = audit(tmp_path, {"a.csv": "N/1"})
    assert "b.csv is gone from its folder" in warning
