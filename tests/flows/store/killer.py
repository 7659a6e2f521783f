"""Starts the command in its arguments for each line that it reads, and kills it on cue.

It forks, which saves each victim a second of imports. It must never start polars' threads itself.
"""

import importlib
import os
import signal
import sys

if __name__ == "__main__":
    for library in ("polars", "pandera.polars", "duckdb", "filelock", "click"):
        importlib.import_module(library)

    while sys.stdin.readline():
        if not (victim := os.fork()):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            importlib.import_module("flows.cli").main()
        print(victim, flush=True)
        sys.stdin.readline()
        os.kill(victim, signal.SIGKILL)
        print(os.waitstatus_to_exitcode(os.waitpid(victim, 0)[1]), flush=True)
