"""Prefect's server as a child process on loopback: `python -m flows.tracking.server_process PORT`.

It prints its port once it answers, and stops when its standard input ends. That happens however
the parent dies, so it is never orphaned.
"""

import asyncio
import gc
import os
import socket
import sys
import threading

import uvicorn

from flows.tracking.own_origin import LOOPBACK, OwnOriginOnly


class _Server(uvicorn.Server):
    def handle_exit(self, sig: int, frame: object) -> None:
        """A service manager signals the parent too, which needs us until it has ended in order."""


def _listen(wanted_port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, wanted_port))
    except OSError:
        return socket.create_server((LOOPBACK, 0))


def _stop_with_parent(server: uvicorn.Server) -> None:
    os.read(sys.stdin.fileno(), 1)
    server.should_exit = True


async def _serve(server: uvicorn.Server, listener: socket.socket) -> None:
    serving = asyncio.create_task(server.serve([listener]))
    while not (server.started or serving.done()):
        await asyncio.wait([serving], timeout=0.05)
    if server.started:
        gc.freeze()
        gc.enable()
        print(listener.getsockname()[1], flush=True)
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    await serving


def main(wanted_port: int) -> None:
    gc.disable()  # The start builds many objects and little garbage.
    listener = _listen(wanted_port)
    port = listener.getsockname()[1]
    os.environ["PREFECT_UI_API_URL"] = f"http://{LOOPBACK}:{port}/api"
    from prefect.server.api.server import create_app  # It reads that setting when imported.

    config = uvicorn.Config(
        lambda: OwnOriginOnly(create_app(), port),
        factory=True,
        lifespan="on",
        log_level="warning",
        timeout_graceful_shutdown=5,
    )
    server = _Server(config)
    threading.Thread(target=_stop_with_parent, args=(server,), daemon=True).start()
    asyncio.run(_serve(server, listener))


if __name__ == "__main__":
    main(int(sys.argv[1]))
