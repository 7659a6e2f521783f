"""What goes into sizing and comes out of it has the columns that `sizing/tables.py` declares."""

from typing import Annotated, get_args, get_origin, get_type_hints

from flows.run.steps import Steps
from tests.sizing.support import audit, sample, thin_sample


def test_each_table_has_its_declared_columns_and_types():
    seen = []

    class Watching(Steps):
        def named(self, name, function):
            def watched(*args):
                seen.append(function(*args))
                return seen[-1]

            return watched

    audit([axis for axis, _ in [*sample(2, 200), *thin_sample(2, 60)]], steps=Watching())
    (joined, _, _), judgement, recommendation, _ = seen
    declared = [
        (getattr(tables, name), get_args(hint)[1])
        for tables in (joined, judgement, recommendation)
        for name, hint in get_type_hints(type(tables), include_extras=True).items()
        if get_origin(hint) is Annotated
    ]
    assert len(declared) >= 9
    for table, schema in declared:
        assert table.schema == schema
