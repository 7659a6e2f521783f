"""A flag, a parameter of the flow and a field of the request are one thing."""

import inspect
from dataclasses import fields

import pytest

from flows.audit import audit
from flows.cli import cli
from flows.recheck import recheck
from flows.run.parameters import AuditRequest, RecheckRequest


@pytest.mark.parametrize(
    ("command", "flow", "request_type"),
    [("run", audit, AuditRequest), ("recheck", recheck, RecheckRequest)],
)
def test_the_three_have_the_same_names(command, flow, request_type):
    names = {field.name for field in fields(request_type)} | {"dask"}
    flags = {parameter.name for parameter in cli.commands[command].params}
    assert flags - {"fail_on", "as_json", "prefect"} == names
    assert set(inspect.signature(flow.fn).parameters) == names | {"nightly"}
