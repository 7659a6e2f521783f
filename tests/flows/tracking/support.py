import os
import socket
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import httpx
import psutil

from tests.flows.cli.processes import DEADLINE_S, until

MARKUP = "<img src=x>|[a](b)"


class Api:
    """A Prefect server's REST interface."""

    def __init__(self, url):
        self.url = url

    def post(self, path, **body):
        return self.send("POST", path, **body)

    def send(self, method, path, **body):
        url = f"{self.url}/{path}"
        answer = httpx.request(method, url, json=body, timeout=DEADLINE_S, trust_env=False)
        return answer.json() if answer.raise_for_status().content else None

    def find(self, kind, **filters):
        return self.post(f"{kind}/filter", **filters)

    def of(self, flow_run, kind):
        return self.find(kind, flow_runs={"id": {"any_": [flow_run["id"]]}})

    def flow_runs(self, flow, **filters):
        """The runs of `flow` that have started, the oldest first."""
        return self.find(
            "flow_runs",
            flows={"name": {"any_": [flow]}},
            flow_runs={"start_time": {"is_null_": False}},
            sort="START_TIME_ASC",
            **filters,
        )

    def events(self, name):
        return self.post("events/filter", filter={"event": {"name": [name]}})["events"]


class Nightly(NamedTuple):
    api: Api
    deployment: dict
    log: Path


def stop(process, log, number):
    """Signal `serve` as a terminal or `kill` does, and hold it to a clean end."""
    family = psutil.Process(process.pid).children(recursive=True)
    (os.killpg if number.name == "SIGINT" else os.kill)(process.pid, number)
    assert process.wait(DEADLINE_S) == 0, log.read_text()
    assert log.read_text().endswith("Stopped.\n")
    assert "Traceback" not in log.read_text()
    until(lambda: all(map(has_ended, family)))


def kill_family(process):
    parent = psutil.Process(process.pid)
    family = [parent, *parent.children(recursive=True)]
    for member in family:
        with suppress(psutil.NoSuchProcess):
            member.kill()
    until(lambda: all(map(has_ended, family)))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def dead_address():
    """A port of our own, on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"
