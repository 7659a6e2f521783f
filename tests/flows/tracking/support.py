import os
import re
import socket
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple

import httpx
import psutil

from tests.flows.cli.processes import COMMAND, DEADLINE_S, until

MARKUP = "<img src=x>|[a](b)"
CRON_DAY = date.today() + timedelta(days=3)


class Api:
    """A Prefect server's REST interface."""

    def __init__(self, url):
        self.url = url

    def post(self, path, **body):
        return self.send("POST", path, json=body).raise_for_status().json()

    def send(self, method, path, **options):
        # It is plain HTTP, and loading the certificates would cost more than the request.
        options |= {"timeout": DEADLINE_S, "trust_env": False, "verify": False}
        send = partial(httpx.request, method, f"{self.url}/{path}", **options)
        # The server says 503 while its database is busy.
        return until(lambda: (answer := send()).status_code != 503 and answer)

    def find(self, kind, **filters):
        return self.post(f"{kind}/filter", **filters)

    def of(self, flow_run, kind):
        return self.find(kind, flow_runs={"id": {"any_": [flow_run["id"]]}})

    def runs_of(self, deployment):
        of_it = {"id": {"any_": [deployment["id"]]}}
        return self.find("flow_runs", deployments=of_it, sort="EXPECTED_START_TIME_ASC")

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
    scheduled: dict
    log: Path


@contextmanager
def serving(site, *flags):
    """`serve`, due at noon of `CRON_DAY`. Yields it, its log, and a wait for a pattern in that."""
    serve = ("serve", "--cron", f"0 12 {CRON_DAY.day} {CRON_DAY.month} *", "--reports", "none")
    with site.started("serve", *COMMAND, *serve, *flags) as (process, log):

        def printed(pattern):
            assert process.poll() is None, log.read_text("utf-8")
            return re.search(pattern, log.read_text("utf-8"))

        try:
            yield process, log, lambda pattern: until(lambda: printed(pattern))[0]
        finally:
            if process.poll() is None:
                _kill_family(process)


def stop(process, log, number):
    """Signal `serve` as a terminal or `kill` does, and hold it to a clean end."""
    family = psutil.Process(process.pid).children(recursive=True)
    (os.killpg if number.name == "SIGINT" else os.kill)(process.pid, number)
    assert process.wait(DEADLINE_S) == 0, log.read_text()
    assert log.read_text().endswith("Stopped.\n")
    assert "Traceback" not in log.read_text()
    until(lambda: all(map(has_ended, family)))


def _kill_family(process):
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
