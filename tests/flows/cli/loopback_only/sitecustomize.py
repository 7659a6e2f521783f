"""On the PYTHONPATH of a test's processes, it refuses and notes every address but loopback."""

import gc
import os
import sys
from pathlib import Path

_LOOPBACK = ("127.0.0.1", b"127.0.0.1", "localhost", "::1")


def _guard(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto"):
        host = arguments[1][0] if isinstance(arguments[1], tuple) else "localhost"
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in _LOOPBACK:
        with Path(os.environ["BEYOND_LOOPBACK_LOG"]).open("a") as log:
            log.write(f"{event} {host} by {sys.orig_argv}\n")
        raise OSError(f"{host} is not loopback")


if __name__ == "sitecustomize":
    sys.addaudithook(_guard)
    gc.set_threshold(200_000)  # As the command line does. It speeds up the imports of the others.
