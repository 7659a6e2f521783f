"""Keeps foreign web pages away from the Prefect server that a command starts.

That server has no password, and any page in the user's browser can send requests to loopback.
Prefect's CORS settings are not enough: they stop neither a plain POST nor a WebSocket, nor a page
whose own host name has been pointed at loopback.
"""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

LOOPBACK = "127.0.0.1"
_HOST_NAMES = (LOOPBACK, "localhost")
_REFUSAL = b"This server answers only its own pages, and programs on this machine.\n"


@dataclass
class OwnOriginOnly:
    """An ASGI application that refuses foreign requests, and hands the others to `application`."""

    application: Callable[..., Awaitable[None]]
    port: int

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        if scope["type"] == "lifespan" or self._is_own(dict(scope["headers"])):
            await self.application(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await send({"type": "http.response.start", "status": HTTPStatus.FORBIDDEN})
            await send({"type": "http.response.body", "body": _REFUSAL})

    def _is_own(self, headers: dict[bytes, bytes]) -> bool:
        """A browser names the page behind a request as its origin. Other programs name none."""
        host, origin = (headers.get(name, b"").decode("latin-1") for name in (b"host", b"origin"))
        own_origins = [f"http://{name}:{self.port}" for name in _HOST_NAMES]
        return host.partition(":")[0] in _HOST_NAMES and origin in ("", *own_origins)
