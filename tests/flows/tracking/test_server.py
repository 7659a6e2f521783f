"""Whom our own server answers, and what is said of a user's server that is of no use."""

from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import httpx
import pytest
from prefect.settings import (
    PREFECT_API_KEY,
    PREFECT_API_URL,
    PREFECT_CLOUD_API_URL,
    temporary_settings,
)
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from flows.errors import AuditError
from flows.tracking.server import prefect_server
from tests.flows.tracking.support import dead_address

_FOREIGN = "https://plant-news.invalid"


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Origin", "http://127.0.0.1:{port}", 200),
        ("Origin", "http://localhost:{port}", 200),
        ("Origin", _FOREIGN, 403),
        ("Origin", "http://127.0.0.1:1", 403),
        ("Origin", "null", 403),
        ("Host", "plant-news.invalid:{port}", 403),
    ],
)
def test_our_server_answers_only_its_own_pages(api, header, value, status):
    headers = {header: value.format(port=httpx.URL(api.url).port)}
    assert api.send("POST", "flows/count", headers=headers).status_code == status


def test_a_foreign_page_can_neither_change_a_deployment_nor_listen_to_events(nightly, api):
    path, headers = f"deployments/{nightly.deployment['id']}", {"Origin": _FOREIGN}
    for method in ("OPTIONS", "PATCH", "DELETE"):
        assert api.send(method, path, headers=headers, json={"paused": True}).status_code == 403
    assert api.send("GET", path).json()["paused"] is False
    with pytest.raises(InvalidStatus, match="403"):
        events = api.url.replace("http", "ws") + "/events/out"
        connect(events, origin=_FOREIGN, subprotocols=["prefect"], proxy=None).close()


def _refusal(settings):
    with (
        temporary_settings(settings),
        pytest.raises(AuditError) as refusal,
        prefect_server(pytest.fail, scheduling=False),
    ):
        pass
    return str(refusal.value)


def test_an_unreachable_server_is_named_without_its_password():
    with dead_address() as address:
        message = _refusal({PREFECT_API_URL: f"http://me:secret@{address}/api"})
    assert f"http://{address}/api" in message
    assert "unset PREFECT_API_URL" in message
    assert "secret" not in message


class _RejectsEveryKey(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_error(401, "Unauthorized")


@contextmanager
def _mock_of_prefect_cloud():
    with HTTPServer(("127.0.0.1", 0), _RejectsEveryKey) as server:
        Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/api"
        finally:
            server.shutdown()


def test_a_key_that_prefect_cloud_rejects_is_the_users_to_mend():
    with _mock_of_prefect_cloud() as cloud:
        workspace = f"{cloud}/accounts/a/workspaces/w"
        message = _refusal(
            {PREFECT_CLOUD_API_URL: cloud, PREFECT_API_URL: workspace, PREFECT_API_KEY: "made-up"}
        )
    assert "401 Unauthorized" in message
    assert "Correct PREFECT_API_KEY" in message
    assert "made-up" not in message
