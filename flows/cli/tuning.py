"""Settings of the whole process, which a command may make and a library must not."""

import atexit
import gc
import os
import sys


def tune_process() -> None:
    """Call before polars is imported."""
    # Imports make many objects and no garbage. The last collection, at exit, frees nothing either.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # A thread that comes back from polars should not wait 5 ms for the interpreter.
    sys.setswitchinterval(0.0005)
    # By default freed memory goes back to the system just before the next partition wants it.
    # With one arena for all threads and sizes, what one thread frees also serves the others.
    os.environ.setdefault(
        "_RJEM_MALLOC_CONF", "dirty_decay_ms:20000,narenas:1,oversize_threshold:0"
    )
