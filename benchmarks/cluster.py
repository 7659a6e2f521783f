"""A Dask cluster on this machine, and the comparison of its tables with those of a direct run."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest.mock import patch

WORKERS = 2
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
_OF_THE_RUN = ("run_id", "created_at", "finished_at", "first_seen")


@contextmanager
def local_cluster(folder: Path) -> Iterator[str]:
    """Yields the scheduler's address. Meanwhile, commands start a Prefect server in `folder`."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
    environment |= {"PREFECT_HOME": str(folder / "prefect"), "DO_NOT_TRACK": "1"}
    notice = folder / "scheduler.json"
    with ExitStack() as stack:
        stack.enter_context(patch.dict(os.environ, environment, clear=True))
        log = stack.enter_context((folder / "cluster.log").open("w"))

        def start(*arguments: str) -> subprocess.Popen[bytes]:
            command = [sys.executable, "-m", "dask", *arguments, *_LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, stdout=log, stderr=log))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(notice))
        while not (notice.exists() and notice.read_text().endswith("}")):
            if scheduler.poll() is not None:
                sys.exit(f"The scheduler did not start:\n{Path(log.name).read_text()}")
            time.sleep(0.1)
        address = json.loads(notice.read_text())["address"]
        for _ in range(WORKERS):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        yield address


def differing_tables(one: Path, other: Path) -> list[str]:
    """Of two runs' folders. A table that only one has differs too."""
    import polars as pl

    def table(path: Path) -> pl.DataFrame:
        return pl.read_parquet(path).drop(_OF_THE_RUN, strict=False)

    def is_same(name: str) -> bool:
        if not ((one / name).exists() and (other / name).exists()):
            return False
        first, second = table(one / name), table(other / name)
        return first.schema == second.schema and first.equals(second)

    names = {path.name for run in (one, other) for path in run.glob("*.parquet")}
    return [name for name in sorted(names | {"results.parquet"}) if not is_same(name)]


if __name__ == "__main__":
    print(", ".join(differing_tables(*map(Path, sys.argv[1:]))))
